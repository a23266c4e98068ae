//! Orbits of a growing set of permutations, each named by its least point.

#[derive(Clone, Debug, Default)]
pub(super) struct Orbits {
    parent: Vec<u32>,
}

impl Orbits {
    pub(super) fn reset(&mut self, count: usize) {
        self.parent.clear();
        self.parent.extend(0..count as u32);
    }

    pub(super) fn is_least(&self, point: u32) -> bool {
        self.parent[point as usize] == point
    }

    pub(super) fn least(&mut self, mut point: u32) -> u32 {
        while !self.is_least(point) {
            let above = self.parent[self.parent[point as usize] as usize];
            self.parent[point as usize] = above;
            point = above;
        }
        point
    }

    /// Joins each point to its image, and tells whether any two orbits became one.
    pub(super) fn join(&mut self, moves: &[(u32, u32)]) -> bool {
        let mut joined = false;
        for &(point, image) in moves {
            let (a, b) = (self.least(point), self.least(image));
            self.parent[a.max(b) as usize] = a.min(b);
            joined |= a != b;
        }
        joined
    }
}
