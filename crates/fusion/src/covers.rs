//! Diagrams of partial orders whose covering pairs are known.

use crate::Diagram;

impl Diagram {
    /// Returns the diagram with these labels and pairs (upper, lower), or `None` unless each pair is two
    /// nodes of which the upper has the larger number.
    pub fn from_covers(labels: Vec<String>, covers: Vec<(usize, usize)>) -> Option<Self> {
        let ascends = covers.iter().all(|&(upper, lower)| lower < upper && upper < labels.len());
        ascends.then_some(Self { labels, covers })
    }
}
