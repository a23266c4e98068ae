//! The table from canonical forms to the numbers of Hanaki and Miyamoto's list.

use anyhow::Result;
use coherent_config::{Catalogue, Name};
use control::Control;
use rayon::prelude::*;

use super::Data;

const HEADER: &str = "\
# issai-names 1
# An order, then ten hexadecimal digits for each of its schemes in turn: a digest of the canonical form.
# The numbers are those of A. Hanaki and I. Miyamoto's classification, with the thin schemes last as in
# the GAP package AssociationSchemes. Made by `cargo xtask data names --catalogue DIR`.
";

pub fn make(data: &mut Data) -> Result<()> {
    let Some(folder) = &data.options.catalogue else {
        println!("  skipped: give --catalogue a folder with the lists asNN.g7.gz");
        return Ok(());
    };
    let (catalogue, control) = (Catalogue::in_folder(folder), Control::default());
    let line = |order: usize| {
        let list: Vec<_> =
            catalogue.of_order(order, &control)?.into_iter().map(|(_, scheme)| scheme).collect();
        Ok(Name::table_line(&list, &control)?)
    };
    let orders: Vec<usize> = (3..=30).chain([32, 33, 34, 38]).collect();
    let lines: Vec<String> = orders.into_par_iter().map(line).collect::<Result<_>>()?;
    data.write(
        "crates/coherent-config/data/names.txt",
        (HEADER.to_owned() + &lines.concat()).as_bytes(),
    )
}
