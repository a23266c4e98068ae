//! Whole condensations of matrix actions, beside GAP's orb.

use anyhow::{Context, Result};
use control::Control;
use finite_linalg::Matrix;

use super::measure::measure;
use super::table::{Bench, Row};
use crate::singer::{Example, example};

/// The seconds of the same work in orb, and the bytes of its orbit.
fn orb(example: &Example, p: u64, k: usize) -> Result<(f64, f64)> {
    let literal = |g: &Matrix| {
        format!("ImmutableMatrix({p}, {:?} * Z({p})^0)", g.iter_rows().collect::<Vec<_>>())
    };
    let Example { orbit, subgroup } = example;
    let (a, b, h) =
        (literal(&orbit.generators()[0]), literal(&orbit.generators()[1]), literal(subgroup));
    let (point, action) = (
        literal(&orbit.action().rows(orbit.point())?),
        ["OnRight", "OnSubspacesByCanonicalBasis"][k.min(1)],
    );
    let script = format!(
        r#"if LoadPackage("orb") <> true then Error("no orb"); fi;
        gens := [{a}, {b}];; point := {point}{};; start := Runtime();;
        o := Orb(gens, point, {action}, rec(treehashsize := 4000037, storenumbers := true));; Enumerate(o);;
        suborbits := FindSuborbits(o, [{h}]);;
        for g in gens do OrbitIntersectionMatrix(suborbits, g); od;
        Print("\n", Runtime() - start, " ", MemoryUsage(o), "\n");"#,
        if k == 0 { "[1]" } else { "" }
    );
    let output = crate::peers::gap(&script, &[])?;
    let (time, bytes) = output
        .lines()
        .last()
        .and_then(|line| line.split_once(' '))
        .context("orb printed no time")?;
    Ok((time.parse::<f64>()? / 1e3, bytes.parse()?))
}

pub fn run(bench: &mut Bench) -> Result<()> {
    for (p, n, k, order, is_long, has_peer) in [
        (2, 20, 0, 8525, false, true),
        (3, 13, 0, 797_161, false, true),
        (2, 12, 2, 4095, true, true),
        (2, 24, 0, 13_923, false, false),
        (2, 27, 0, 262_657, true, false),
    ] {
        let name = format!(
            "GL({n},{p}) on {}",
            if k == 0 { "vectors".into() } else { format!("{k}-spaces") }
        );
        if (is_long && !bench.options.full) || !bench.options.wants(&name) {
            continue;
        }
        let example = example(p, n, k, order)?;
        let (Example { orbit, subgroup }, (_, idle)) = (&example, measure(|| ())?);
        let work = || {
            orbit.condense(
                std::slice::from_ref(subgroup),
                orbit.generators(),
                &Default::default(),
                &Control::default(),
            )
        };
        let (counts, cost) = measure(work)?;
        let points = counts?.points();
        let bytes = cost
            .peak_bytes
            .zip(idle.peak_bytes)
            .map_or(f64::NAN, |(peak, idle)| peak.saturating_sub(idle) as f64);
        let row = Row::new(format!("{name}, {points} points"), cost)
            .note(format!("{:.1} bytes a point", bytes / points as f64));
        bench.push(match has_peer.then(|| orb(&example, p, k)) {
            Some(Ok((seconds, bytes))) => row
                .beside("orb", Ok(seconds))
                .target(50.0)
                .note(format!("orb {:.0}", bytes / points as f64)),
            Some(Err(error)) => row.beside("orb", Err(error)),
            None => row,
        });
    }
    Ok(())
}
