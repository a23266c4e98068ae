//! Enumeration, order by order. No peer program is available, so the baseline is the published method.

use anyhow::Result;
use coherent_enum::{Enumeration, Method};
use control::Control;

use super::measure::{Cost, measure};
use super::table::{Bench, Row};

/// The plain method is run up to this order.
const LAST_PLAIN: usize = 13;

fn time(job: &Enumeration) -> Result<(u64, Cost)> {
    let (tally, cost) = measure(|| job.count(&Control::default()))?;
    Ok((tally?.count, cost))
}

pub fn run(bench: &mut Bench) -> Result<()> {
    let (last_configuration, last_scheme) = if bench.options.full { (18, 26) } else { (16, 22) };
    for order in 8..=last_configuration {
        let (name, job) =
            (format!("configurations of order {order}"), Enumeration::configurations(order));
        if bench.options.wants(&name) {
            let (count, cost) = time(&job)?;
            let row = Row::new(name, cost).note(count.to_string());
            let plain = (order <= LAST_PLAIN)
                .then(|| time(&job.method(Method::Plain)).map(|(_, cost)| cost.seconds));
            bench.push(if let Some(seconds) = plain {
                row.beside("the plain method", seconds)
            } else {
                row
            });
        }
    }
    for order in 16..=last_scheme {
        let name = format!("schemes of order {order}");
        if bench.options.wants(&name) {
            let (count, cost) = time(&Enumeration::schemes(order))?;
            bench.push(Row::new(name, cost).note(count.to_string()));
        }
    }
    Ok(())
}
