//! Square matrices of colours, with the colours fixed or free to be renamed.

use super::{Cells, Structure, StructureError, mix};

/// A square matrix with entries 0, …, r − 1, whose rows and columns are permuted together.
///
/// With fixed colours the vertices are the n points. With free colours, colour c is one more vertex,
/// n + c, so that an automorphism or a labelling permutes the points and the colours at once.
#[derive(Clone, Debug)]
pub struct ColourMatrix<'a> {
    order: usize,
    entries: &'a [u32],
    transpose: Vec<u32>,
    /// Two hashes for each colour when colours are fixed; empty when they are free.
    hashes: Vec<[u64; 2]>,
    free_colours: usize,
}

impl<'a> ColourMatrix<'a> {
    /// The matrix with these entries, row by row, whose symmetries must keep each colour.
    ///
    /// # Errors
    /// [`StructureError`] unless there are `order`² entries, which use all of 0, …, r − 1.
    pub fn with_fixed_colours(order: usize, entries: &'a [u32]) -> Result<Self, StructureError> {
        let matrix = Self::with_free_colours(order, entries)?;
        let hashes = (0..matrix.free_colours as u64).map(|c| [mix(!(2 * c)), mix(!(2 * c + 1))]);
        Ok(Self { hashes: hashes.collect(), free_colours: 0, ..matrix })
    }

    /// The matrix with these entries, row by row, whose symmetries may permute the colours.
    ///
    /// # Errors
    /// [`StructureError`] unless there are `order`² entries, which use all of 0, …, r − 1.
    pub fn with_free_colours(order: usize, entries: &'a [u32]) -> Result<Self, StructureError> {
        if order.checked_mul(order) != Some(entries.len()) {
            return Err(StructureError::NotSquare { entries: entries.len(), order });
        }
        let colours = entries.iter().max().map_or(0, |&most| most as usize + 1);
        let mut used = vec![false; colours.min(entries.len() + 1)];
        for &colour in entries {
            if let Some(flag) = used.get_mut(colour as usize) {
                *flag = true;
            }
        }
        if let Some(colour) = used.iter().position(|&flag| !flag) {
            return Err(StructureError::UnusedColour { colour: colour as u32 });
        }
        let mut transpose = Vec::with_capacity(entries.len());
        for column in 0..order {
            transpose.extend(entries[column..].iter().step_by(order));
        }
        Ok(Self { order, entries, transpose, hashes: Vec::new(), free_colours: colours })
    }

    fn row(&self, point: u32) -> &[u32] {
        &self.entries[point as usize * self.order..][..self.order]
    }

    fn column(&self, point: u32) -> &[u32] {
        &self.transpose[point as usize * self.order..][..self.order]
    }

    fn spread_fixed(&self, cells: &Cells, point: u32, keys: &mut [u64]) {
        let weight = cells.weight(point);
        for ((key, &out), &back) in keys.iter_mut().zip(self.row(point)).zip(self.column(point)) {
            let hash = self.hashes[out as usize][0].wrapping_add(self.hashes[back as usize][1]);
            *key = key.wrapping_add(weight.wrapping_mul(hash));
        }
    }

    /// Each of the triples (x, y, colour) tells each member the cells of the other two.
    fn spread_free(&self, cells: &Cells, point: u32, keys: &mut [u64]) {
        let (point_keys, colour_keys) = keys.split_at_mut(self.order);
        let colour_weight = |colour: u32| cells.weight(self.order as u32 + colour);
        let weight = mix(cells.weight(point)) | 1;
        let arcs = self.row(point).iter().zip(self.column(point));
        for ((other, key), (&out, &back)) in (0..).zip(point_keys).zip(arcs) {
            let hash = colour_weight(out).wrapping_add(colour_weight(back).rotate_left(29));
            *key = key.wrapping_add(weight.wrapping_mul(hash));
            let key = &mut colour_keys[out as usize];
            *key =
                key.wrapping_add(weight.wrapping_mul(hash ^ cells.weight(other).rotate_left(13)));
        }
    }

    fn keeps(&self, images: &[u32], point: u32, rename: impl Fn(u32) -> u32) -> bool {
        let image = images[point as usize];
        let keeps = |from: &[u32], to: &[u32]| {
            from.iter().zip(images).all(|(&colour, &y)| to[y as usize] == rename(colour))
        };
        keeps(self.row(point), self.row(image)) && keeps(self.column(point), self.column(image))
    }
}

impl Structure for ColourMatrix<'_> {
    fn vertex_count(&self) -> usize {
        self.order + self.free_colours
    }

    fn vertex_colour(&self, vertex: u32) -> u64 {
        match self.entries.get(vertex as usize * (self.order + 1)) {
            Some(&colour) if self.free_colours == 0 => colour.into(),
            Some(_) => 0,
            None => 1,
        }
    }

    fn spread(&self, cells: &Cells, fresh: &[u32], keys: &mut [u64]) {
        if self.free_colours == 0 {
            fresh.iter().for_each(|&point| self.spread_fixed(cells, point, keys));
        } else if fresh.iter().all(|&vertex| (vertex as usize) < self.order) {
            fresh.iter().for_each(|&point| self.spread_free(cells, point, keys));
        } else {
            for point in 0..self.order as u32 {
                self.spread_free(cells, point, keys);
                let diagonal = self.order + self.row(point)[point as usize] as usize;
                keys[diagonal] = keys[diagonal].wrapping_add(cells.weight(point));
                let key = &mut keys[point as usize];
                *key = key.wrapping_add(cells.weight(diagonal as u32));
            }
        }
    }

    fn is_automorphism(&self, images: &[u32]) -> bool {
        let order = self.order as u32;
        let moved = |vertex: &u32| images[*vertex as usize] != *vertex;
        if (order..images.len() as u32).any(|colour| moved(&colour)) {
            let rename = |colour: u32| images[(order + colour) as usize] - order;
            (0..order).all(|point| self.keeps(images, point, rename))
        } else {
            (0..order).filter(moved).all(|point| self.keeps(images, point, |colour| colour))
        }
    }

    fn describe(&self, labels: &[u32], description: &mut Vec<u64>) {
        let points = &super::search::inverse(labels)[..self.order];
        let rename = |colour: u32| labels.get(self.order + colour as usize).map_or(colour, |&c| c);
        for &x in points {
            description.extend(points.iter().map(|&y| u64::from(rename(self.row(x)[y as usize]))));
        }
    }

    /// Points come before colours, and the more cells their rows vary on the better.
    fn priority(&self, cells: &Cells, cell: &[u32]) -> u64 {
        let is_points = |cell: &&[u32]| (cell[0] as usize) < self.order;
        if !is_points(&cell) {
            return 0;
        }
        let varies = |other: &&[u32]| {
            cell.iter().any(|&x| {
                let row = self.row(x);
                let mut colours = other.iter().filter(|&&y| y != x).map(|&y| row[y as usize]);
                colours.next().is_some_and(|first| colours.any(|colour| colour != first))
            })
        };
        1 + cells.unresolved().take_while(is_points).filter(varies).count() as u64
    }
}
