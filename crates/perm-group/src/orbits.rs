//! The orbits of some permutations on their points.

use crate::Permutation;

/// The partition of the points into orbits, numbered in the order of their least points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbits {
    points: Vec<u32>,
    ends: Vec<u32>,
    numbers: Vec<u32>,
}

impl Orbits {
    /// The orbits of generators that map the first `degree` points among themselves.
    pub(crate) fn new<'a>(
        degree: usize,
        generators: impl IntoIterator<Item = &'a Permutation> + Clone,
    ) -> Self {
        let mut numbers = vec![u32::MAX; degree];
        let (mut points, mut ends) = (Vec::with_capacity(degree), Vec::new());
        for least in 0..degree {
            if numbers[least] != u32::MAX {
                continue;
            }
            let (number, mut next) = (ends.len() as u32, points.len());
            numbers[least] = number;
            points.push(least as u32);
            while let Some(&point) = points.get(next) {
                next += 1;
                for image in generators.clone().into_iter().map(|g| g.image(point)) {
                    if std::mem::replace(&mut numbers[image as usize], number) == u32::MAX {
                        points.push(image);
                    }
                }
            }
            ends.push(points.len() as u32);
        }
        Self { points, ends, numbers }
    }

    /// The number of orbits.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// For each point, the number of its orbit.
    pub fn numbers(&self) -> &[u32] {
        &self.numbers
    }

    /// The orbits. Each begins with its least point and goes on in breadth-first order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.count()).map(|number| self.numbered(number))
    }

    /// The orbit of a point; empty for one that is not below the degree.
    pub fn of(&self, point: u32) -> &[u32] {
        self.numbers.get(point as usize).map_or(&[], |&number| self.numbered(number as usize))
    }

    fn numbered(&self, number: usize) -> &[u32] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.points[start as usize..self.ends[number] as usize]
    }
}
