//! Columns of a table modulo large primes, for sums that doubles cannot settle.
//!
//! No word-size prime is 1 modulo the exponent of every group, but a sum over two or three columns
//! needs only their conductors.

use std::sync::Arc;

use foldhash::HashMap;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use number_theory::{inv_mod, lcm, mul_mod, prime_with_roots};

use crate::CharacterTable;

/// Each prime lies between 2^`PRIME_BITS` and 2⁶⁰, so 256 products of residues fit a `u128`.
pub(crate) const PRIME_BITS: u64 = 59;
const DELAYED_PRODUCTS: usize = 255;

/// GF(p) with a root of unity of order `n`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Field {
    pub p: u64,
    n: u64,
    root: u64,
}

impl Field {
    /// The field of the least prime above `start` that is 1 modulo `n`.
    fn after(start: u64, n: u64) -> Self {
        let (p, root) = prime_with_roots(n, start).expect("n is far below the largest word");
        Self { p, n, root }
    }

    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let add = |sum: u128, (&x, &y): (&u64, &u64)| sum + u128::from(x) * u128::from(y);
        let chunks = a.chunks(DELAYED_PRODUCTS).zip(b.chunks(DELAYED_PRODUCTS));
        chunks.fold(0, |sum, (a, b)| a.iter().zip(b).fold(sum, add) % u128::from(self.p)) as u64
    }

    pub fn residue(self, value: &BigUint) -> u64 {
        (value % self.p).to_u64().expect("a residue is below its modulus")
    }
}

pub(crate) struct Reductions<'a> {
    pub table: &'a CharacterTable,
    pub inverse_classes: Vec<usize>,
    fields: HashMap<u64, Vec<Field>>,
    /// By prime, order of the root, and class.
    columns: HashMap<(u64, u64, usize), Arc<[u64]>>,
}

impl<'a> Reductions<'a> {
    pub fn new(table: &'a CharacterTable) -> Self {
        let inverse_classes = table.inverse_classes();
        Self { table, inverse_classes, fields: HashMap::default(), columns: HashMap::default() }
    }

    /// The `index`-th field that holds the values at up to three classes.
    pub fn field(&mut self, classes: &[usize], index: usize) -> Field {
        let n = self.conductor(classes).expect("three conductors are below 2^48");
        let fields = self.fields.entry(n).or_default();
        while fields.len() <= index {
            fields.push(Field::after(fields.last().map_or(1 << PRIME_BITS, |last| last.p), n));
        }
        fields[index]
    }

    fn conductor(&self, classes: &[usize]) -> Option<u64> {
        let n = classes.iter().try_fold(1, |n, &class| lcm(n, self.table.class_conductor(class)?));
        n.filter(|&n| n < 1 << 48)
    }

    pub fn column(&mut self, field: Field, class: usize) -> Arc<[u64]> {
        let values = &self.table.values;
        let reduce = || {
            let mut known = HashMap::default();
            let image = |&value: &u32| {
                let image =
                    || values.distinct[value as usize].reduce_mod(field.p, field.n, field.root);
                *known
                    .entry(value)
                    .or_insert_with(|| image().expect("the values are integers of the field"))
            };
            values.columns[class].iter().map(image).collect()
        };
        self.columns.entry((field.p, field.n, class)).or_insert_with(reduce).clone()
    }

    /// Whether the Hermitian product of two columns, an integer within `distance` of `expected`, is that.
    pub fn columns_have_product(
        &mut self,
        a: usize,
        b: usize,
        expected: &BigUint,
        distance: f64,
    ) -> bool {
        if distance < 0.99 {
            return true;
        }
        (0..=(distance.log2() + 1.0) as u64 / PRIME_BITS).all(|index| {
            let field = self.field(&[a, b], index as usize);
            let (left, right) =
                (self.column(field, a), self.column(field, self.inverse_classes[b]));
            field.dot(&left, &right) == field.residue(expected)
        })
    }

    /// Whether the table is singular modulo a prime that splits it; false if no word holds such a prime.
    pub fn is_singular(&mut self) -> bool {
        let classes: Vec<usize> = (0..self.table.class_count()).collect();
        let Some(field) = self.conductor(&classes).map(|n| Field::after(1 << PRIME_BITS, n)) else {
            return false;
        };
        let p = field.p;
        let mut lines: Vec<Vec<u64>> =
            classes.iter().map(|&c| self.column(field, c).to_vec()).collect();
        while let Some(line) = lines.pop() {
            let pivot =
                line.iter().enumerate().find_map(|(place, &x)| Some((place, inv_mod(x, p)?)));
            let Some((place, inverse)) = pivot else { return true };
            for other in &mut lines {
                let scale = mul_mod(other[place], p - inverse, p);
                other
                    .iter_mut()
                    .zip(&line)
                    .for_each(|(x, &y)| *x = (*x + mul_mod(scale, y, p)) % p);
            }
        }
        false
    }
}
