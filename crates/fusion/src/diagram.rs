//! Hasse diagrams: the covering pairs of a partial order.

use based_algebra::Partition;
use control::{Cancelled, Control};
use foldhash::HashMap;
use petgraph::graph::DiGraph;

use crate::sets::{contains, members};

/// The covering pairs of a partial order on labelled nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    pub(crate) labels: Vec<String>,
    pub(crate) covers: Vec<(usize, usize)>,
}

impl Diagram {
    /// Returns the diagram of some distinct partitions of one set, each above those that it refines.
    ///
    /// For N partitions of r elements it takes about rN²/64 steps.
    ///
    /// # Errors
    /// [`Cancelled`] when `control` is.
    ///
    /// # Examples
    /// ```
    /// use based_algebra::Partition;
    /// let chain = [[0, 0, 0], [0, 1, 1], [0, 1, 2]].map(Partition::from_labels);
    /// assert_eq!(fusion::Diagram::of_partitions(&chain, &Default::default())?.covers(), [(1, 0), (2, 1)]);
    /// # Ok::<(), control::Cancelled>(())
    /// ```
    #[doc(alias = "PosetOfHomogeneousFusionOrbits")]
    pub fn of_partitions(partitions: &[Partition], control: &Control) -> Result<Self, Cancelled> {
        let (count, ranks) =
            (partitions.len(), partitions.iter().map(Partition::rank).collect::<Vec<_>>());
        let stage = control.stage("covering pairs", Some(count as u64));
        // For two elements, the partitions that have them in one block.
        let mut together = HashMap::default();
        let joining = |pair: [u32; 2]| {
            let mut set = vec![0u64; count.div_ceil(64)];
            for (number, partition) in partitions.iter().enumerate() {
                let [a, b] = pair.map(|i| partition.labels().get(i as usize));
                set[number / 64] |= u64::from(a == b) << (number % 64);
            }
            set
        };
        let mut covers = Vec::new();
        for (upper, partition) in partitions.iter().enumerate() {
            stage.advance(1)?;
            let mut below = joining([0, 0]);
            for pair in partition
                .blocks()
                .iter()
                .flat_map(|block| block[1..].iter().map(|&i| [block[0], i]))
            {
                let set = together.entry(pair).or_insert_with(|| joining(pair));
                below.iter_mut().zip(set).for_each(|(below, set)| *below &= *set);
            }
            let mut below: Vec<usize> =
                members(&below).map(|i| i as usize).filter(|&i| ranks[i] < ranks[upper]).collect();
            below.sort_by_key(|&lower| ranks[lower]);
            while let Some(lower) = below.pop() {
                covers.push((upper, lower));
                below.retain(|&other| !partitions[lower].refines(&partitions[other]));
            }
        }
        covers.sort_unstable();
        Ok(Self { labels: partitions.iter().map(Partition::to_string).collect(), covers })
    }

    /// The diagram of the order that some pairs (upper, lower) generate. Along each, `heights` must fall.
    pub(crate) fn generated(
        labels: Vec<String>,
        heights: &[usize],
        mut pairs: Vec<(usize, usize)>,
    ) -> Self {
        pairs.retain(|&(upper, lower)| heights[upper] > heights[lower]);
        pairs.sort_by_key(|&(upper, lower)| {
            (heights[upper], upper, std::cmp::Reverse(heights[lower]))
        });
        let mut below = vec![vec![0u64; labels.len().div_ceil(64)]; labels.len()];
        pairs.retain(|&(upper, lower)| {
            let is_cover = !contains(&below[upper], lower as u32);
            below[upper] = below[upper].iter().zip(&below[lower]).map(|(a, b)| a | b).collect();
            below[upper][lower / 64] |= 1 << (lower % 64);
            is_cover
        });
        pairs.sort_unstable();
        Self { labels, covers: pairs }
    }

    /// Returns the diagram of the classes of nodes that share a key, in the order of their first nodes.
    ///
    /// One class is above another if some of their members are. Each gets the label that `label` makes from
    /// its first node and its size. Comparable nodes must have different keys, as isomorphic fusions do.
    #[must_use]
    pub fn quotient<K: std::hash::Hash + Eq>(
        &self,
        key: impl Fn(usize) -> K,
        label: impl Fn(usize, usize) -> String,
    ) -> Self {
        let (mut numbers, mut classes) = (HashMap::default(), Vec::new());
        let mut class = |node: usize| {
            let number = *numbers.entry(key(node)).or_insert(classes.len());
            classes.resize(classes.len().max(number + 1), (node, 0));
            classes[number].1 += 1;
            number
        };
        let class_of: Vec<usize> = (0..self.labels.len()).map(&mut class).collect();
        let mut pairs: Vec<_> =
            self.covers.iter().map(|&(upper, lower)| (class_of[upper], class_of[lower])).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let labels = classes.iter().map(|&(first, size)| label(first, size)).collect();
        Self::generated(labels, &heights(classes.len(), &pairs), pairs)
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

    /// The pairs (upper, lower) with nothing between them, in ascending order. The lower is the coarser.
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

/// For each node, the length of the longest chain down from it; at most `count` even with cycles.
pub(crate) fn heights(count: usize, pairs: &[(usize, usize)]) -> Vec<usize> {
    let (mut heights, mut rising) = (vec![0; count], true);
    while std::mem::take(&mut rising) {
        for &(upper, lower) in pairs {
            if heights[upper] <= heights[lower] && heights[lower] < count {
                (heights[upper], rising) = (heights[lower] + 1, true);
            }
        }
    }
    heights
}
