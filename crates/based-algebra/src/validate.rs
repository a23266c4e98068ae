//! The axioms: an identity, associativity, and an involution that reverses products.

use std::collections::BTreeMap;

use control::Control;
use cyclotomic::Cyclotomic;

use crate::arithmetic::{add_to, product};
use crate::{BasedAlgebra, Error};

impl BasedAlgebra {
    /// Finds the identity among the elements that act on each basis element as 0 or as 1, on both sides.
    pub(crate) fn with_identity(mut self) -> Result<Self, Error> {
        let mut projects = vec![true; self.rank()];
        for k in self.basis() {
            for (i, j, value) in self.constants_of(k) {
                let is_one = value.to_i64() == Some(1);
                projects[i as usize] &= is_one && j == k;
                projects[j as usize] &= is_one && i == k;
            }
        }
        let fixes = |e: u32| self.basis().all(|k| !self.constant(e, k, k).is_zero());
        let candidates: Vec<u32> = self.basis().filter(|&e| projects[e as usize]).collect();
        if let Some(&one) = candidates.iter().find(|&&e| fixes(e)) {
            self.basis().for_each(|e| projects[e as usize] = e == one);
        }
        let unfixed = self.basis().find(|&k| {
            let count = |side: fn(&crate::Term) -> u32| {
                self.terms(k).iter().filter(|term| projects[side(term) as usize]).count()
            };
            count(|term| term.left) != 1 || count(|term| term.right) != 1
        });
        if let Some(k) = unfixed.or((self.rank() == 0).then_some(0)) {
            return Err(Error::NoIdentity(k as usize));
        }
        self.identity = self.basis().filter(|&e| projects[e as usize]).collect();
        Ok(self)
    }

    /// Checks that the product is associative.
    ///
    /// The elements y with (xy)z = x(yz) for all x and z form a subalgebra, so only generators are tried
    /// as the middle factor (Light's test).
    ///
    /// # Errors
    /// [`Error::NotAssociative`] with a triple that fails, or [`Error::Cancelled`].
    pub fn check_associative(&self, control: &Control) -> Result<(), Error> {
        let products = Products::new(self);
        let stage = control.stage("checking associativity", Some(self.rank() as u64));
        let (mut known, mut reached) = (vec![false; self.rank()], Vec::new());
        for j in self.basis() {
            stage.advance(1)?;
            if known[j as usize] {
                continue;
            }
            for i in self.basis() {
                control.check()?;
                if let Some(l) = products.first_failure(i, j) {
                    return Err(Error::NotAssociative([i, j, l].map(|x| x as usize)));
                }
            }
            products.generate(j, &mut known, &mut reached);
        }
        Ok(())
    }

    /// Gives the algebra the involution bᵢ ↦ b_`images[i]`.
    ///
    /// # Errors
    /// Unless that map has order at most 2 and reverses every product.
    pub fn with_involution(mut self, images: Vec<u32>) -> Result<Self, Error> {
        self.check_reversing(&images)?;
        self.involution = Some(images);
        Ok(self)
    }

    /// Gives the algebra the involution for which only bᵢbᵢ* involves the identity, if there is one.
    #[must_use]
    pub fn with_inferred_involution(mut self) -> Self {
        let mut images = vec![u32::MAX; self.rank()];
        let mut terms = self.identity.iter().flat_map(|&e| self.terms(e));
        let unique =
            terms.all(|t| std::mem::replace(&mut images[t.left as usize], t.right) == u32::MAX);
        if unique && self.check_reversing(&images).is_ok() {
            self.involution = Some(images);
        }
        self
    }

    /// Forgets the involution, so that the fusions become the semifusions.
    #[must_use]
    pub fn without_involution(mut self) -> Self {
        self.involution = None;
        self
    }

    fn check_reversing(&self, images: &[u32]) -> Result<(), Error> {
        check_involutory(images, self.rank())?;
        let reversed = |[i, j, k]: [usize; 3]| self.constant(images[j], images[i], images[k]);
        match self.constants().find(|(at, value)| reversed(*at) != *value) {
            Some(([i, j, _], _)) => Err(Error::NotReversing([i, j])),
            None => Ok(()),
        }
    }
}

pub(crate) fn check_involutory(images: &[u32], rank: usize) -> Result<(), Error> {
    let image = |i: usize| images.get(i).map(|&image| image as usize).filter(|&image| image < rank);
    match (0..rank.max(images.len())).find(|&i| image(i).and_then(image) != Some(i)) {
        Some(i) => Err(Error::NotAnInvolution(i)),
        None => Ok(()),
    }
}

/// For each i, the triples (j, k, λᵢⱼₖ) in ascending order.
struct Products(Vec<Vec<(u32, u32, Cyclotomic)>>);

impl Products {
    fn new(algebra: &BasedAlgebra) -> Self {
        let mut rows = vec![Vec::new(); algebra.rank()];
        for ([i, j, k], value) in algebra.constants() {
            rows[i].push((j as u32, k as u32, value));
        }
        rows.iter_mut().for_each(|row| row.sort_by_key(|&(j, _, _)| j));
        Self(rows)
    }

    fn product(&self, i: u32, j: u32) -> &[(u32, u32, Cyclotomic)] {
        let row = &self.0[i as usize];
        let rest = &row[row.partition_point(|term| term.0 < j)..];
        &rest[..rest.iter().take_while(|term| term.0 == j).count()]
    }

    /// The least l with (bᵢbⱼ)bₗ ≠ bᵢ(bⱼbₗ).
    fn first_failure(&self, i: u32, j: u32) -> Option<u32> {
        let mut difference = Sums::new(self.0.len());
        for (_, k, outer) in self.product(i, j) {
            self.0[*k as usize]
                .iter()
                .for_each(|(l, m, inner)| add_to(difference.at(*l, *m), &product(outer, inner)));
        }
        for (l, k, outer) in &self.0[j as usize] {
            self.product(i, *k)
                .iter()
                .for_each(|(_, m, inner)| add_to(difference.at(*l, *m), &-product(outer, inner)));
        }
        difference.first_nonzero_row()
    }

    /// Marks `first`, and then each element that is the only unmarked one in a product of marked ones.
    fn generate(&self, first: u32, known: &mut [bool], reached: &mut Vec<u32>) {
        let mut next = reached.len();
        known[first as usize] = true;
        reached.push(first);
        while let Some(&a) = reached.get(next) {
            next += 1;
            for earlier in 0..next {
                let b = reached[earlier];
                for product in [self.product(a, b), self.product(b, a)] {
                    let mut unknown =
                        product.iter().map(|term| term.1).filter(|&k| !known[k as usize]);
                    if let (Some(k), None) = (unknown.next(), unknown.next()) {
                        known[k as usize] = true;
                        reached.push(k);
                    }
                }
            }
        }
    }
}

/// A square array of sums, dense at the ranks where constants can be dense.
enum Sums {
    Dense(usize, Vec<Cyclotomic>),
    Sparse(BTreeMap<(u32, u32), Cyclotomic>),
}

impl Sums {
    const DENSE_RANK: usize = 256;

    fn new(rank: usize) -> Self {
        match rank {
            0..=Self::DENSE_RANK => Self::Dense(rank, vec![Cyclotomic::default(); rank * rank]),
            _ => Self::Sparse(BTreeMap::new()),
        }
    }

    fn at(&mut self, row: u32, column: u32) -> &mut Cyclotomic {
        match self {
            Self::Dense(rank, sums) => &mut sums[row as usize * *rank + column as usize],
            Self::Sparse(sums) => sums.entry((row, column)).or_default(),
        }
    }

    fn first_nonzero_row(&self) -> Option<u32> {
        match self {
            Self::Dense(rank, sums) => {
                sums.iter().position(|x| !x.is_zero()).map(|at| (at / rank) as u32)
            }
            Self::Sparse(sums) => sums.iter().find(|(_, x)| !x.is_zero()).map(|(&(row, _), _)| row),
        }
    }
}
