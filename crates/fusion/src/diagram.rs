//! The covering pairs among partitions.

use based_algebra::Partition;
use control::Control;
use foldhash::HashMap;
use hasse::Diagram;

use crate::Error;
use crate::sets::members;

/// Returns the diagram of some distinct partitions of one set, each above those that it refines.
///
/// For N partitions of r elements it takes about rN²/64 steps.
///
/// # Errors
/// [`Error::Cancelled`] when `control` is.
///
/// # Examples
/// ```
/// use based_algebra::Partition;
/// let chain = [[0, 0, 0], [0, 1, 1], [0, 1, 2]].map(Partition::from_labels);
/// assert_eq!(fusion::diagram(&chain, &Default::default())?.covers(), [(1, 0), (2, 1)]);
/// # Ok::<(), fusion::Error>(())
/// ```
#[doc(alias = "PosetOfHomogeneousFusionOrbits")]
pub fn diagram(partitions: &[Partition], control: &Control) -> Result<Diagram, Error> {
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
        for pair in
            partition.blocks().iter().flat_map(|block| block[1..].iter().map(|&i| [block[0], i]))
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
    Ok(Diagram::new(partitions.iter().map(Partition::to_string).collect(), covers)?)
}
