//! The main path against PARI, against theorems, and against the classical routes.

mod algebras;
mod groups;
mod quaternions;

use control::Rng;
use cyclotomic::AbelianField;
use proptest::test_runner::{Config, RngSeed};
use schur_index::{CyclotomicAlgebra, Generator};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), ..Config::default() }
}

fn unit(n: u64, rng: &mut Rng) -> u64 {
    loop {
        let a = 1 + rng.below(n);
        if number_theory::gcd(a, n) == 1 {
            return a;
        }
    }
}

/// A consistent presentation with this many generators, by trial.
fn random_algebra(count: usize, rng: &mut Rng) -> CyclotomicAlgebra {
    loop {
        let n = [4, 8, 12, 16, 18, 20, 21, 24, 28, 36, 40, 60][rng.index(12)];
        let modulus = n * [1, 1, 7, 5][rng.index(4)];
        let actions: Vec<u64> = (0..count).map(|_| unit(modulus, rng)).collect();
        let center = AbelianField::fixed_by(modulus, actions.clone()).unwrap();
        for _ in 0..40 {
            let order = |b| number_theory::multiplicative_order(b, n).unwrap();
            let mut root = || rng.below(n) * [1, n / 4, n / 2][rng.index(3)];
            let generators: Vec<_> =
                actions.iter().map(|&b| Generator { a: order(b), b, c: root() }).collect();
            let commutators: Vec<Vec<u64>> =
                (1..count).map(|k| (k..count).map(|_| root()).collect()).collect();
            if let Ok(algebra) = CyclotomicAlgebra::new(&center, n, &generators, &commutators) {
                return algebra;
            }
        }
    }
}
