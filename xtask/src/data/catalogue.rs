//! The built-in catalogue: every scheme of the orders that we enumerate, and constructed ones beyond.

use anyhow::{Result, ensure};
use coherent_config::{Catalogue, Name};
use coherent_enum::Enumeration;
use control::Control;

use super::Data;

pub fn make(data: &mut Data) -> Result<()> {
    let control = Control::default();
    // Of isomorphic schemes the first is kept, and so as28no176 has the relations of its construction.
    let mut schemes = super::constructed::schemes(&control)?;
    for order in (3..=26).chain([28]) {
        let found = Enumeration::schemes(order).collect(&control)?;
        ensure!(
            Some(found.len()) == Name::count(order),
            "order {order} has {} schemes",
            found.len()
        );
        schemes.extend(found.into_iter().map(|one| one.configuration));
    }
    data.write("crates/coherent-config/data/catalogue.txt.gz", &Catalogue::pack(schemes, &control)?)
}
