//! The p-blocks of ordinary characters.
//!
//! Two characters share a block when their central characters |C|·χ(g)/χ(1) agree modulo every prime
//! ideal over p on the regular classes. There p is unramified, so they agree modulo p itself.

use cyclotomic::Cyclotomic;
use num_bigint::BigUint;

use crate::{CharacterTable, Error};

/// A p-block of irreducible characters.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Block {
    /// The d such that the defect groups have order pᵈ.
    pub defect: u32,
    /// The characters, ascending.
    pub characters: Vec<usize>,
    /// The height of each of them.
    pub heights: Vec<u32>,
}

pub(crate) fn valuation(n: &BigUint, p: u64) -> u32 {
    let quotient = |n: &BigUint| (n % p == BigUint::ZERO).then(|| n / p);
    std::iter::successors(quotient(n), quotient).count() as u32
}

impl CharacterTable {
    /// The p-blocks, in the order of their first characters, in about k² operations on values.
    ///
    /// # Errors
    /// [`Error::NotOrdinary`] and [`Error::NotPrime`].
    ///
    /// # Examples
    /// ```
    /// let a5 = character_table::CharacterTable::built_in("A5").ok_or("no table")?;
    /// let blocks = a5.blocks(2)?;
    /// assert_eq!((blocks[0].defect, &blocks[0].characters[..]), (2, &[0, 1, 2, 4][..]));
    /// assert_eq!(blocks[1].defect, 0); // the Steinberg character
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "PrimeBlocks")]
    pub fn blocks(&self, p: u64) -> Result<Vec<Block>, Error> {
        self.check_ordinary()?;
        if !number_theory::is_prime(p) {
            return Err(Error::NotPrime(p));
        }
        let regular = self.regular_classes(p);
        let mut found: Vec<(Vec<Cyclotomic>, Vec<usize>)> = Vec::new();
        for (i, chi) in self.irreducibles.iter().enumerate() {
            let over = chi[0].scaled(p);
            let over_p = |&c: &usize| chi[c].scaled(self.class_sizes[c].clone()).checked_div(&over);
            let central: Vec<_> = regular.iter().map(over_p).collect::<Result<_, _>>()?;
            let agrees = |other: &[Cyclotomic]| {
                let is_integral =
                    |(a, b): (&Cyclotomic, _)| a.checked_sub(b).is_ok_and(|x| x.is_integral());
                other.iter().zip(&central).all(is_integral)
            };
            match found.iter_mut().find(|(other, _)| agrees(other)) {
                Some((_, characters)) => characters.push(i),
                None => found.push((central, vec![i])),
            }
        }
        let exponents: Vec<u32> =
            self.degrees().iter().map(|degree| valuation(degree, p)).collect();
        let block = |(_, characters): (_, Vec<usize>)| {
            let least = characters.iter().map(|&i| exponents[i]).min().unwrap_or(0);
            let heights = characters.iter().map(|&i| exponents[i] - least).collect();
            Block { defect: valuation(self.order(), p).saturating_sub(least), characters, heights }
        };
        Ok(found.into_iter().map(block).collect())
    }
}
