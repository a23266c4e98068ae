//! Configurations in the form in which they are built.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use coherent_config::{ColourMatrix, Configuration};
use control::Control;
use foldhash::HashMap;

use super::Block;
use crate::Error;

/// A scheme on one fiber, with a fixed numbering of its points.
pub(crate) struct Fiber {
    pub size: usize,
    pub rank: usize,
    pub entries: Vec<u8>,
    /// Generators of CAut, on the points.
    pub symmetries: Vec<Vec<u32>>,
    /// By the entries of another fiber, every coherent block to it.
    pub blocks: Mutex<HashMap<Vec<u8>, Arc<Vec<Block>>>>,
}

impl Fiber {
    pub fn new(scheme: &Configuration, control: &Control) -> Result<Arc<Self>, Error> {
        let size = scheme.order();
        if !scheme.is_homogeneous() || size > crate::MAX_SCHEME_ORDER {
            return Err(Error::Invalid(format!(
                "a fiber must be a scheme on at most {} points",
                crate::MAX_SCHEME_ORDER
            )));
        }
        let group = scheme.colour_automorphisms(control)?;
        Ok(Arc::new(Self {
            size,
            rank: scheme.rank(),
            entries: scheme.matrix().entries().iter().map(|&relation| relation as u8).collect(),
            symmetries: group.generators().iter().map(|images| images[..size].to_vec()).collect(),
            blocks: Mutex::default(),
        }))
    }

    #[inline]
    pub fn at(&self, x: usize, y: usize) -> usize {
        self.entries[x * self.size + y].into()
    }
}

/// Fibers on consecutive points. Each block between two numbers its own relations from 0.
#[derive(Clone, Default)]
pub(crate) struct Part {
    pub fibers: Vec<Arc<Fiber>>,
    pub order: usize,
    entries: Vec<u8>,
}

impl From<&Arc<Fiber>> for Part {
    fn from(fiber: &Arc<Fiber>) -> Self {
        Self { fibers: vec![fiber.clone()], order: fiber.size, entries: fiber.entries.clone() }
    }
}

impl Part {
    /// The direct sum, in which one relation joins any two fibers from different parts.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self> + Clone) -> Self {
        let order = parts.clone().into_iter().map(|part| part.order).sum();
        let (mut sum, mut start) =
            (Self { fibers: Vec::new(), order, entries: vec![0; order * order] }, 0);
        for part in parts {
            for (x, row) in part.entries.chunks(part.order).enumerate() {
                sum.entries[(start + x) * order + start..][..part.order].copy_from_slice(row);
            }
            sum.fibers.extend(part.fibers.iter().cloned());
            start += part.order;
        }
        sum
    }

    /// The entries of two fibers with one relation between them, for tests that need no more.
    pub fn of_two(x: &Fiber, y: &Fiber) -> Self {
        let bare = |fiber: &Fiber| Self {
            fibers: Vec::new(),
            order: fiber.size,
            entries: fiber.entries.clone(),
        };
        Self::sum(&[bare(x), bare(y)])
    }

    /// The points of each fiber.
    pub fn spans(&self) -> Vec<Range<usize>> {
        let mut end = 0;
        let span = |fiber: &Arc<Fiber>| {
            end += fiber.size;
            end - fiber.size..end
        };
        self.fibers.iter().map(span).collect()
    }

    #[inline]
    pub fn at(&self, x: usize, y: usize) -> u8 {
        self.entries[x * self.order + y]
    }

    /// Writes a block and its transpose, with its corner at this row and column.
    pub fn set(&mut self, row: usize, column: usize, block: &Block) {
        for (x, entries) in (row..).zip(block.rows()) {
            for (y, &relation) in (column..).zip(entries) {
                (self.entries[x * self.order + y], self.entries[y * self.order + x]) =
                    (relation, relation);
            }
        }
    }

    /// Whether each product of a relation from p to q and one from q to r is constant on each from p to r.
    pub fn is_uniform(&self, [p, q, r]: [&Range<usize>; 3]) -> bool {
        let mut known: Vec<Vec<[u8; 2]>> = vec![Vec::new(); r.len()];
        let mut paths = Vec::with_capacity(q.len());
        p.clone().flat_map(|x| r.clone().map(move |y| (x, y))).all(|(x, y)| {
            paths.clear();
            paths.extend(q.clone().map(|z| [self.at(x, z), self.at(z, y)]));
            paths.sort_unstable();
            let Some(first) = known.get_mut(usize::from(self.at(x, y))) else { return false };
            if first.is_empty() {
                first.clone_from(&paths);
            }
            *first == paths
        })
    }

    /// The relation matrix, with the relations numbered by first appearance.
    pub fn matrix(&self) -> Result<ColourMatrix, Error> {
        let numbers: Vec<usize> = self
            .fibers
            .iter()
            .enumerate()
            .flat_map(|(i, fiber)| std::iter::repeat_n(i, fiber.size))
            .collect();
        let (mut names, mut used) = (vec![u32::MAX; self.fibers.len().pow(2) * self.order], 0);
        Ok(ColourMatrix::from_fn(self.order, |x, y| {
            let name = &mut names[(numbers[x] * self.fibers.len() + numbers[y]) * self.order
                + usize::from(self.at(x, y))];
            if *name == u32::MAX {
                (*name, used) = (used, used + 1);
            }
            *name
        })?)
    }
}
