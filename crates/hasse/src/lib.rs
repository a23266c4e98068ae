#![doc = include_str!("../README.md")]

mod picture;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;

use petgraph::graph::DiGraph;

/// Why some pairs make no partial order.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A pair names this node, which has no label.
    #[error("there is no node {0}")]
    NoSuchNode(usize),
    /// This node lies on a cycle, or above one.
    #[error("the pairs below node {0} make a cycle")]
    Cycle(usize),
}

/// The covering pairs of a partial order on labelled nodes, which count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    labels: Vec<String>,
    covers: Vec<(usize, usize)>,
    /// For each node, the length of the longest chain down from it.
    heights: Vec<usize>,
}

impl Diagram {
    /// Returns the diagram with these covering pairs (upper, lower), at the cost of sorting them.
    ///
    /// That nothing lies between the two of a pair is trusted; [`generated`](Self::generated) sees to it.
    ///
    /// # Errors
    /// A node out of range, or a cycle.
    pub fn new(labels: Vec<String>, mut covers: Vec<(usize, usize)>) -> Result<Self, Error> {
        covers.sort_unstable();
        covers.dedup();
        Ok(Self { heights: heights(labels.len(), &covers)?, labels, covers })
    }

    /// As [`new`](Self::new), with no reason for a refusal.
    pub fn from_covers(labels: Vec<String>, covers: Vec<(usize, usize)>) -> Option<Self> {
        Self::new(labels, covers).ok()
    }

    /// Returns the diagram of the order that some pairs (upper, lower) generate.
    ///
    /// For N nodes it takes N² bits, and N/64 steps for each pair.
    ///
    /// # Errors
    /// A node out of range, or a cycle of two or more nodes.
    #[doc(alias = "HasseDiagramBinaryRelation")]
    pub fn generated(labels: Vec<String>, mut pairs: Vec<(usize, usize)>) -> Result<Self, Error> {
        pairs.retain(|(upper, lower)| upper != lower);
        let heights = heights(labels.len(), &pairs)?;
        // All that is below a node is then known before the node is used, and covers come first.
        pairs.sort_by_key(|&(upper, lower)| (heights[upper], upper, Reverse(heights[lower])));
        let mut below = vec![vec![0u64; labels.len().div_ceil(64)]; labels.len()];
        pairs.retain(|&(upper, lower)| {
            let is_cover = below[upper][lower / 64] >> (lower % 64) & 1 == 0;
            if is_cover {
                below[upper] = below[upper].iter().zip(&below[lower]).map(|(a, b)| a | b).collect();
                below[upper][lower / 64] |= 1 << (lower % 64);
            }
            is_cover
        });
        Self::new(labels, pairs)
    }

    /// Returns the diagram of the classes of nodes that share a key, in the order of their first nodes.
    ///
    /// One class is above another if some of their members are. Each gets the label that `label` makes from
    /// its first node and its size. The cost is that of [`generated`](Self::generated) on the classes.
    ///
    /// # Errors
    /// [`Error::Cycle`] if two classes are each above the other. The orbits of a group never are.
    pub fn quotient<K: Hash + Eq>(
        &self,
        key: impl Fn(usize) -> K,
        label: impl Fn(usize, usize) -> String,
    ) -> Result<Self, Error> {
        let (mut numbers, mut classes) = (HashMap::new(), Vec::new());
        let class = |node: usize| {
            let number = *numbers.entry(key(node)).or_insert(classes.len());
            classes.resize(classes.len().max(number + 1), (node, 0));
            classes[number].1 += 1;
            number
        };
        let class_of: Vec<usize> = (0..self.labels.len()).map(class).collect();
        let pairs = self.covers.iter().map(|&(upper, lower)| (class_of[upper], class_of[lower]));
        let labels = classes.iter().map(|&(first, size)| label(first, size));
        Self::generated(labels.collect(), pairs.collect())
    }

    /// Gives each node the label that `label` makes from its number.
    #[must_use]
    pub fn with_labels(mut self, label: impl FnMut(usize) -> String) -> Self {
        self.labels = (0..self.labels.len()).map(label).collect();
        self
    }

    /// The label of each node.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The pairs (upper, lower) with nothing between them, in ascending order.
    pub fn covers(&self) -> &[(usize, usize)] {
        &self.covers
    }

    /// The digraph with an arc down each covering pair.
    pub fn to_graph(&self) -> DiGraph<String, ()> {
        let mut graph = DiGraph::new();
        let nodes: Vec<_> = self.labels.iter().map(|label| graph.add_node(label.clone())).collect();
        graph.extend_with_edges(
            self.covers.iter().map(|&(upper, lower)| (nodes[upper], nodes[lower])),
        );
        graph
    }
}

/// Settles each node once all those under it are settled.
fn heights(count: usize, pairs: &[(usize, usize)]) -> Result<Vec<usize>, Error> {
    let (mut above, mut waiting) = (vec![Vec::new(); count], vec![0usize; count]);
    for &(upper, lower) in pairs {
        *waiting.get_mut(upper).ok_or(Error::NoSuchNode(upper))? += 1;
        above.get_mut(lower).ok_or(Error::NoSuchNode(lower))?.push(upper);
    }
    let mut settled: Vec<usize> = (0..count).filter(|&node| waiting[node] == 0).collect();
    let mut heights = vec![0; count];
    while let Some(lower) = settled.pop() {
        for &upper in &above[lower] {
            heights[upper] = heights[upper].max(heights[lower] + 1);
            waiting[upper] -= 1;
            settled.extend((waiting[upper] == 0).then_some(upper));
        }
    }
    waiting.iter().position(|&left| left > 0).map_or(Ok(heights), |node| Err(Error::Cycle(node)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blank(count: usize) -> Vec<String> {
        vec![String::new(); count]
    }

    /// The n-cube has n·2ⁿ⁻¹ edges, and its quotient by the size of a subset is a chain.
    #[test]
    fn the_subsets_of_seven_things() {
        let pairs = (0..128).flat_map(|a| (0..128).map(move |b| (a, b)));
        let cube =
            Diagram::generated(blank(128), pairs.filter(|(a, b)| a & b == *b).collect()).unwrap();
        assert_eq!(cube.covers().len(), 7 * 64);
        let chain = cube.quotient(usize::count_ones, |_, size| size.to_string()).unwrap();
        assert_eq!(chain.labels(), ["1", "7", "21", "35", "35", "21", "7", "1"]);
        assert!(chain.covers().iter().copied().eq((1..8).zip(0..)));
        assert!(matches!(
            cube.quotient(|a| a.count_ones() % 2, |_, _| String::new()),
            Err(Error::Cycle(_))
        ));
    }

    #[test]
    fn only_partial_orders_are_accepted() {
        assert_eq!(Diagram::new(blank(2), vec![(0, 2)]), Err(Error::NoSuchNode(2)));
        assert_eq!(Diagram::new(blank(2), vec![(1, 1)]), Err(Error::Cycle(1)));
        assert!(Diagram::new(blank(0), Vec::new()).unwrap().to_svg().ends_with("</svg>\n"));
    }

    #[test]
    fn a_label_stays_text() {
        let diagram = Diagram::new(vec!["<\"&\\".into()], Vec::new()).unwrap();
        assert!(diagram.to_svg().contains(r#">&lt;"&amp;\<"#));
        assert!(diagram.to_dot().contains(r#""<\"&amp;\\""#));
    }
}
