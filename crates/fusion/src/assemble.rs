//! From the possible blocks to the fusions.
//!
//! Each node of the search is itself a fusion, with some of its blocks declared final. It takes its
//! smallest other block and the first element of that. A finer fusion with the same final blocks puts that
//! element in one of the possible blocks, so each is made final in turn, and refinement gives a child unless
//! it splits a final block. Last, the block itself becomes final.
//!
//! A group that fixes every block of the node permutes the choices. One choice stands for its orbit, which
//! later siblings and their descendants then leave out. So every orbit of fusions is met, and with no
//! symmetry each fusion is met exactly once.

use based_algebra::BasedAlgebra;
use control::{Control, Rng};

use crate::Error;
use crate::refine::{Guard, State};
use crate::sets::{SetTable, contains, fill};
use crate::symmetry::Group;

pub(crate) struct Assembly<'a, 'b> {
    algebra: &'a BasedAlgebra,
    blocks: &'b SetTable,
    /// The blocks that an open node has ruled out.
    excluded: Vec<bool>,
    rng: Rng,
    visit: &'b mut dyn FnMut(&State<'a>) -> Result<(), Error>,
    control: &'b Control,
}

impl<'a, 'b> Assembly<'a, 'b> {
    /// Visits at least one member of each orbit of `group` on the fusions that refine `root`.
    pub(crate) fn run(
        algebra: &'a BasedAlgebra,
        mut root: State<'a>,
        blocks: &'b SetTable,
        group: &Group,
        visit: &'b mut dyn FnMut(&State<'a>) -> Result<(), Error>,
        control: &'b Control,
    ) -> Result<(), Error> {
        if !root.refine() {
            return Ok(());
        }
        let mut this = Self {
            algebra,
            blocks,
            excluded: vec![false; blocks.len()],
            rng: Rng::new(0),
            visit,
            control,
        };
        let all: Vec<u32> = (0..blocks.len() as u32).collect();
        let (candidates, group) = (this.fitting(&root, &all), group.thinned(&mut this.rng));
        drop(all);
        this.explore(root, candidates, &group)
    }

    /// The candidates that are not excluded and lie properly inside a block that is not final.
    fn fitting(&self, state: &State<'a>, candidates: &[u32]) -> Vec<u32> {
        let words = self.blocks.words();
        let mut masks = vec![0; words * state.blocks.len()];
        for (block, mask) in masks.chunks_mut(words).enumerate() {
            if state.blocks[block].guard == Guard::Free {
                fill(mask, state.members(block).iter().copied());
            }
        }
        let fits = |&number: &u32| {
            let set = self.blocks.get(number);
            let mask = &masks[words * self.home(state, number)..][..words];
            set.iter().zip(mask).all(|(set, mask)| set & !mask == 0)
                && set != mask
                && !self.excluded[number as usize]
        };
        candidates.iter().copied().filter(fits).collect()
    }

    /// The block of the first element of a candidate.
    fn home(&self, state: &State<'a>, number: u32) -> usize {
        let set = self.blocks.get(number);
        let word = set.iter().position(|&word| word != 0).unwrap_or_default();
        state.label(64 * word as u32 + set[word].trailing_zeros())
    }

    fn explore(
        &mut self,
        mut state: State<'a>,
        mut candidates: Vec<u32>,
        group: &Group,
    ) -> Result<(), Error> {
        (self.visit)(&state)?;
        let mut is_open = vec![false; state.blocks.len()];
        candidates.iter().for_each(|&number| is_open[self.home(&state, number)] = true);
        let mut open: Vec<usize> = (0..is_open.len()).filter(|&block| is_open[block]).collect();
        open.sort_by_key(|&block| state.members(block).len());
        (0..is_open.len())
            .filter(|&block| !is_open[block])
            .for_each(|block| state.blocks[block].guard = Guard::Whole);
        for block in open {
            if state.blocks[block].guard == Guard::Free {
                self.split(&state, block, &candidates, group)?;
                let transpose = state.label(self.algebra.transpose(state.members(block)[0]));
                [block, transpose]
                    .into_iter()
                    .for_each(|block| state.blocks[block].guard = Guard::Whole);
                candidates
                    .retain(|&number| state.blocks[self.home(&state, number)].guard == Guard::Free);
            }
        }
        Ok(())
    }

    /// Explores the children in which `block` splits.
    fn split(
        &mut self,
        state: &State<'a>,
        block: usize,
        candidates: &[u32],
        group: &Group,
    ) -> Result<(), Error> {
        let first = state.members(block).iter().copied().min().unwrap_or_default();
        let (blocks, mut child, mut ruled_out) = (self.blocks, state.clone(), Vec::new());
        for &number in candidates {
            let set = blocks.get(number);
            if !contains(set, first) || self.excluded[number as usize] {
                continue;
            }
            self.control.check()?;
            let orbit = (!group.is_trivial()).then(|| group.orbit(set));
            child.clone_from(state);
            child.carve(block, Guard::Whole, |i| contains(set, i));
            if child.refine() {
                let fitting = self.fitting(&child, candidates);
                let orbit = orbit.as_ref().filter(|_| !fitting.is_empty());
                let stabiliser =
                    orbit.map(|orbit| group.stabiliser(orbit, &mut self.rng)).unwrap_or_default();
                self.explore(child.clone(), fitting, &stabiliser)?;
            }
            for image in orbit
                .iter()
                .flat_map(|orbit| orbit.sets.iter())
                .filter_map(|image| blocks.find(image))
            {
                if !std::mem::replace(&mut self.excluded[image as usize], true) {
                    ruled_out.push(image);
                }
            }
        }
        ruled_out.into_iter().for_each(|number| self.excluded[number as usize] = false);
        Ok(())
    }
}
