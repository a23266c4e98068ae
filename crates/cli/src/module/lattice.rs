//! The verb on the lattice of submodules.

use anyhow::{Context as _, Result, ensure};
use meataxe::{Error, Lattice, LatticeOptions, Structure};
use serde_json::json;

use super::Input;
use super::factors::{Table, heading};
use crate::context::{Answer, Context};
use crate::layout;
use crate::matrix::save::suffixed;

/// Up to this many submodules are listed without being asked for.
const LISTED: usize = 50;
/// A larger SVG is not legible.
const DRAWN: usize = 200;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Give up past N submodules
    #[arg(long, value_name = "N", default_value_t = LatticeOptions::default().limit)]
    limit: usize,
    /// List every submodule with its maximal submodules, also if there are more than 50
    #[arg(long)]
    list: bool,
    /// With -o NAME, write a basis of submodule K to NAME.K
    #[arg(long, requires = "output")]
    bases: bool,
}

/// For each submodule, its maximal submodules and the factor by which it exceeds each.
fn maximal_submodules(lattice: &Lattice) -> Vec<Vec<(usize, usize)>> {
    let mut below = vec![Vec::new(); lattice.count()];
    for edge in lattice.graph().raw_edges() {
        below[edge.target().index()].push((edge.source().index(), edge.weight));
    }
    below
}

pub fn run(
    Arguments { input, limit, list, bases }: &Arguments,
    context: &Context,
) -> Result<Answer> {
    let (module, mut options) = (input.load()?, LatticeOptions::default());
    options.limit = *limit;
    let structure = context.compute(|control| Structure::new(&module, control))?;
    let lattice = context.compute(|control| structure.lattice(&options, control)).map_err(
        |error| match error {
            Error::TooManySubmodules(_) => anyhow::anyhow!("{error}; --limit raises it"),
            other => other.into(),
        },
    )?;
    let (table, graph) = (Table::new(structure.factors()), lattice.graph());
    if let Some((path, ending)) = context.take_output_as(&["dot", "svg"]) {
        let picture = if ending == "dot" { dot(&lattice, &table) } else { svg(&lattice)? };
        context.write(path, |out| out.write_all(picture.as_bytes()))?;
    } else if *bases && let Some(path) = context.take_output() {
        for node in graph.node_indices() {
            let space = lattice.submodule(node, context.control())?;
            space
                .map(|space| {
                    input.saver.write(context, &suffixed(path, node.index()), &space.basis())
                })
                .transpose()?;
        }
    }
    let mut keys = json!({ "dimension": module.dimension(), "factors": table.json(), "count": lattice.count() });
    let mut text =
        format!("{}{}\n{} submodules\n", heading(&module), table.text(), lattice.count());
    if *list || lattice.count() <= LISTED {
        let (mut rows, mut all) =
            (vec![["number", "dimension", "maximal submodules"].map(String::from)], Vec::new());
        for (number, (dimension, below)) in
            graph.node_weights().zip(maximal_submodules(&lattice)).enumerate()
        {
            let named = below.iter().map(|&(lower, factor)| (lower, &table.names[factor]));
            all.push(
                json!({ "dimension": dimension, "maximal": named.clone().collect::<Vec<_>>() }),
            );
            let maximal =
                layout::join(named.map(|(lower, name)| format!("{lower} ({name})")), ", ");
            rows.push([number.to_string(), dimension.to_string(), maximal]);
        }
        keys["submodules"] = all.into();
        text += &layout::columns(&rows);
    }
    context.answer(|| keys, || text)
}

/// The submodules are labelled with their dimensions.
fn svg(lattice: &Lattice) -> Result<String> {
    let (graph, count) = (lattice.graph(), lattice.count());
    ensure!(
        count <= DRAWN,
        "an SVG is limited to {DRAWN} submodules, but there are {count}: write a .dot file"
    );
    let labels = graph.node_weights().map(usize::to_string).collect();
    let covers =
        graph.raw_edges().iter().map(|edge| (edge.target().index(), edge.source().index()));
    let diagram = fusion::Diagram::from_covers(labels, covers.collect());
    Ok(diagram.context("the submodules do not ascend")?.to_svg())
}

/// The edges are labelled too, with the factors.
fn dot(lattice: &Lattice, table: &Table) -> String {
    let mut dot = String::from("graph submodules {\n  rankdir=BT;\n");
    let nodes = lattice.graph().node_weights().enumerate();
    dot.extend(nodes.map(|(number, dimension)| format!("  {number} [label=\"{dimension}\"];\n")));
    for edge in lattice.graph().raw_edges() {
        let (lower, upper) = (edge.source().index(), edge.target().index());
        dot += &format!("  {lower} -- {upper} [label=\"{}\"];\n", table.names[edge.weight]);
    }
    dot + "}\n"
}
