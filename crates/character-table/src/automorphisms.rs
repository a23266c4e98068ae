//! The permutations of the columns of a matrix that keep its set of rows.
//!
//! Rows and columns get colours, which are hashes of what an automorphism must keep, and these are
//! refined until they are stable. Singling out one column after another gives a base. Then, from the
//! end of the base back, each possible image of a base point is tried unless the automorphisms found
//! so far reach it. Colours are invariants, so none is missed; each one found is checked exactly, so
//! a collision of hashes can only cost time. After the first refinement few rows and columns share
//! a colour, and only those are looked at again.

use std::hash::Hash;

use control::{Cancelled, Control};
use num_bigint::BigUint;
use perm_group::canon::mix;

use crate::values::Values;
use crate::{CharacterTable, Error};

/// A group of permutations of classes.
#[derive(Clone, Debug)]
pub struct Automorphisms {
    generators: Vec<Vec<usize>>,
    order: BigUint,
}

impl Automorphisms {
    /// Generators, each as the list of the images of the classes. None is the identity.
    pub fn generators(&self) -> &[Vec<usize>] {
        &self.generators
    }

    /// The order of the group.
    pub fn order(&self) -> &BigUint {
        &self.order
    }
}

/// The permutations of the columns that permute the rows, counted with their repeats.
///
/// # Errors
/// [`Error::Length`] if the rows differ in length, and [`Error::Cancelled`].
#[doc(alias = "MatrixAutomorphisms")]
pub fn matrix_automorphisms<T: Clone + Eq + Hash>(
    matrix: &[Vec<T>],
    control: &Control,
) -> Result<Automorphisms, Error> {
    let width = matrix.first().map_or(0, Vec::len);
    matrix.iter().try_for_each(|row| crate::error::check_length("a row", row.len(), width))?;
    let values = Values::new(matrix);
    Ok(search(&values.rows, &vec![0; width], &[], control)?)
}

impl CharacterTable {
    /// The permutations of the classes that keep the set of irreducibles, whatever they do to element
    /// orders. For k classes this mostly takes a few times k² steps.
    ///
    /// # Errors
    /// [`Cancelled`].
    #[doc(alias = "MatrixAutomorphisms")]
    pub fn matrix_automorphisms(&self, control: &Control) -> Result<Automorphisms, Cancelled> {
        search(&self.values.rows, &vec![0; self.class_count()], &[], control)
    }

    /// The matrix automorphisms that also keep the element orders and commute with the stored power maps.
    ///
    /// # Errors
    /// [`Cancelled`].
    ///
    /// # Examples
    /// ```
    /// let table = character_table::CharacterTable::built_in("3.McL").ok_or("no table")?;
    /// let control = control::Control::default();
    /// assert_eq!(*table.matrix_automorphisms(&control)?.order(), 32u32.into());
    /// assert_eq!(*table.automorphisms(&control)?.order(), 16u32.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "AutomorphismsOfTable", alias = "TableAutomorphisms")]
    pub fn automorphisms(&self, control: &Control) -> Result<Automorphisms, Cancelled> {
        let maps: Vec<&[usize]> = self.power_maps.values().map(Vec::as_slice).collect();
        search(&self.values.rows, &self.element_orders, &maps, control)
    }

    /// The matrix automorphisms that keep a colour of each class and commute with some maps.
    ///
    /// # Errors
    /// [`Error::Length`], [`Error::NoSuchClass`] and [`Error::Cancelled`].
    pub fn automorphisms_preserving<T: Clone + Eq + Hash>(
        &self,
        colours: &[T],
        maps: &[&[usize]],
        control: &Control,
    ) -> Result<Automorphisms, Error> {
        let k = self.class_count();
        crate::error::check_length("the list of colours", colours.len(), k)?;
        maps.iter().try_for_each(|map| crate::error::check_map("a map", map, k, k))?;
        let colours: Vec<u64> =
            Values::new(&[colours.to_vec()]).rows[0].iter().map(|&c| c.into()).collect();
        Ok(search(&self.values.rows, &colours, maps, control)?)
    }
}

#[derive(Clone)]
struct Colouring {
    rows: Vec<u64>,
    columns: Vec<u64>,
}

impl Colouring {
    fn invariant(&self) -> u64 {
        self.columns.iter().fold(0, |sum, &colour| sum.wrapping_add(colour))
    }
}

fn by_colour(places: &[usize], colours: &[u64]) -> Vec<usize> {
    let mut sorted = places.to_vec();
    sorted.sort_unstable_by_key(|&place| colours[place]);
    sorted
}

/// The sets of two or more of `places` that share a colour.
fn cells(places: &[usize], colours: &[u64]) -> Vec<Vec<usize>> {
    let sorted = by_colour(places, colours);
    let runs = sorted.chunk_by(|&a, &b| colours[a] == colours[b]);
    runs.filter(|run| run.len() > 1).map(<[usize]>::to_vec).collect()
}

struct Search<'a> {
    matrix: &'a [Vec<u32>],
    colours: &'a [u64],
    maps: &'a [&'a [usize]],
    /// The rows and columns that may still move, and a hash of each entry where they cross.
    rows: Vec<usize>,
    columns: Vec<usize>,
    hashes: Vec<u64>,
    /// The colouring before each base point is singled out, with the cell of that point first.
    path: Vec<(Colouring, Vec<usize>)>,
}

fn search(
    matrix: &[Vec<u32>],
    colours: &[u64],
    maps: &[&[usize]],
    control: &Control,
) -> Result<Automorphisms, Cancelled> {
    let (rows, columns) = (Vec::new(), Vec::new());
    let mut search =
        Search { matrix, colours, maps, rows, columns, hashes: Vec::new(), path: Vec::new() };
    search.find_base();
    let mut group = Automorphisms { generators: Vec::new(), order: 1u32.into() };
    let mut orbits: Vec<usize> = (0..colours.len()).collect();
    for (level, (colouring, cell)) in search.path.iter().enumerate().rev().skip(1) {
        let mut failed: Vec<usize> = Vec::new();
        for &image in &cell[1..] {
            if failed.iter().chain(&cell[..1]).any(|&tried| orbits[tried] == orbits[image]) {
                continue;
            }
            let fixed = search.path[..level].iter().map(|(_, cell)| cell[0]);
            match search.extend(&Vec::from_iter(fixed.chain([image])), colouring, control)? {
                Some(generator) => {
                    merge_orbits(&mut orbits, &generator);
                    group.generators.push(generator);
                }
                None => failed.push(image),
            }
        }
        group.order *= cell.iter().filter(|&&point| orbits[point] == orbits[cell[0]]).count();
    }
    Ok(group)
}

fn merge_orbits(labels: &mut [usize], generator: &[usize]) {
    for (point, &image) in generator.iter().enumerate() {
        let (kept, dropped) = (labels[point], labels[image]);
        if kept != dropped {
            labels.iter_mut().filter(|label| **label == dropped).for_each(|label| *label = kept);
        }
    }
}

impl Search<'_> {
    fn focus(&mut self, rows: Vec<usize>, columns: Vec<usize>) {
        let line = |&row: &usize| {
            let row = &self.matrix[row];
            columns.iter().map(move |&column| mix(row[column].into()) | 1)
        };
        self.hashes = rows.iter().flat_map(line).collect();
        (self.rows, self.columns) = (rows, columns);
    }

    fn find_base(&mut self) {
        let columns = self.colours.iter().map(|&colour| mix(colour)).collect();
        let mut colouring = Colouring { rows: vec![0; self.matrix.len()], columns };
        self.focus((0..self.matrix.len()).collect(), (0..self.colours.len()).collect());
        self.refine(&mut colouring);
        let open = |places: &[usize], colours: &[u64]| cells(places, colours).concat();
        self.focus(open(&self.rows, &colouring.rows), open(&self.columns, &colouring.columns));
        while let Some(cell) =
            cells(&self.columns, &colouring.columns).into_iter().max_by_key(Vec::len)
        {
            let next = self.single_out(&colouring, cell[0]);
            self.path.push((std::mem::replace(&mut colouring, next), cell));
        }
        self.path.push((colouring, Vec::new()));
    }

    fn single_out(&self, colouring: &Colouring, column: usize) -> Colouring {
        let mut next = colouring.clone();
        next.columns[column] = mix(!next.columns[column]);
        self.refine(&mut next);
        next
    }

    fn refine(&self, colouring: &mut Colouring) {
        let Colouring { rows, columns } = colouring;
        let count = |columns: &[u64]| {
            by_colour(&self.columns, columns).chunk_by(|&a, &b| columns[a] == columns[b]).count()
        };
        let (mut before, mut pushed) = (count(columns), vec![0u64; columns.len()]);
        for _ in 0..=self.columns.len() {
            let weights: Vec<u64> = self.columns.iter().map(|&column| columns[column]).collect();
            let mut sums = vec![0u64; weights.len()];
            for (&row, line) in self.rows.iter().zip(self.hashes.chunks(weights.len().max(1))) {
                let add = |sum: u64, (a, b): (&u64, &u64)| sum.wrapping_add(a.wrapping_mul(*b));
                let colour = mix(line.iter().zip(&weights).fold(rows[row], add));
                sums.iter_mut().zip(line).for_each(|(sum, hash)| *sum = add(*sum, (hash, &colour)));
                rows[row] = colour;
            }
            for (label, map) in (1u64..).zip(self.maps) {
                for &column in &self.columns {
                    let image = map[column];
                    pushed[column] = pushed[column].wrapping_add(mix(columns[image] ^ label));
                    pushed[image] = pushed[image].wrapping_add(mix(columns[column] ^ !label));
                }
            }
            for (&column, sum) in self.columns.iter().zip(sums) {
                columns[column] =
                    mix(columns[column].wrapping_add(sum) ^ std::mem::take(&mut pushed[column]));
            }
            let after = count(columns);
            if std::mem::replace(&mut before, after) >= after {
                break;
            }
        }
    }

    /// An automorphism that takes the first base points to `images`. All but the last of these are already
    /// singled out in `colouring`.
    fn extend(
        &self,
        images: &[usize],
        colouring: &Colouring,
        control: &Control,
    ) -> Result<Option<Vec<usize>>, Cancelled> {
        control.check()?;
        let (next, (model, cell)) =
            (self.single_out(colouring, images[images.len() - 1]), &self.path[images.len()]);
        if next.invariant() != model.invariant() {
            return Ok(None);
        }
        let Some(&point) = cell.first() else {
            let candidate = matching(&self.columns, &model.columns, &next.columns);
            let on_rows = matching(&self.rows, &model.rows, &next.rows);
            let fits =
                self.path.iter().zip(images).all(|((_, cell), &image)| candidate[cell[0]] == image);
            return Ok((fits && self.is_automorphism(&candidate, &on_rows)).then_some(candidate));
        };
        // Trying the base point itself first gives generators that move few classes.
        let others = self.columns.iter().copied().filter(|&column| column != point);
        for column in std::iter::once(point).chain(others) {
            if next.columns[column] == model.columns[point]
                && let Some(found) = self.extend(&[images, &[column]].concat(), &next, control)?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// `on_rows` is a guess at the action on the rows, which spares sorting them.
    fn is_automorphism(&self, images: &[usize], on_rows: &[usize]) -> bool {
        let keeps = |column: usize| {
            self.colours[images[column]] == self.colours[column]
                && self.maps.iter().all(|map| map[images[column]] == images[map[column]])
        };
        let moved: Vec<usize> =
            (0..images.len()).filter(|&column| images[column] != column).collect();
        let as_guessed = |(row, &image): (usize, &usize)| {
            let agrees =
                |column: usize| self.matrix[image][images[column]] == self.matrix[row][column];
            if row == image {
                moved.iter().copied().all(agrees)
            } else {
                (0..images.len()).all(agrees)
            }
        };
        let sorted_rows = |column: &dyn Fn(usize) -> usize| {
            let permuted =
                |row: &Vec<u32>| (0..row.len()).map(|c| row[column(c)]).collect::<Vec<_>>();
            let mut rows: Vec<_> = self.matrix.iter().map(permuted).collect();
            rows.sort_unstable();
            rows
        };
        (0..images.len()).all(keeps)
            && (on_rows.iter().enumerate().all(as_guessed)
                || sorted_rows(&|c| images[c]) == sorted_rows(&|c| c))
    }
}

/// The permutation of `places` that takes one colouring to another, as far as any does.
fn matching(places: &[usize], from: &[u64], to: &[u64]) -> Vec<usize> {
    let mut images: Vec<usize> = (0..from.len()).collect();
    for (place, image) in by_colour(places, from).into_iter().zip(by_colour(places, to)) {
        images[place] = image;
    }
    images
}
