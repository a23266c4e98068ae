use cyclotomic::Cyclotomic;
use meataxe::{Error, brauer_character_value};

use super::*;

fn value(element: &Matrix) -> Cyclotomic {
    brauer_character_value(element, &Control::default()).unwrap()
}

fn cycle(order: u64, n: u32) -> Module {
    let shift = Permutation::from_images((1..=n).map(|i| i % n).collect()).unwrap();
    Module::from_permutations(&field(order), &[shift]).unwrap()
}

#[test]
fn brauer_values_follow_the_conway_polynomials() {
    let z = |order| Matrix::from_rows(&field(order), &[[field(order).generator()]]).unwrap();
    for order in [3, 4, 7, 9, 64] {
        assert_eq!(value(&z(order)), Cyclotomic::root_of_unity(order - 1, 1).unwrap());
    }
    let unipotent = Matrix::from_rows(&field(3), &[[1, 1], [0, 1]]).unwrap();
    assert_eq!(brauer_character_value(&unipotent, &Control::default()), Err(Error::NotRegular(3)));
}

#[test]
fn brauer_values_are_additive_multiplicative_and_blind_to_the_field() {
    for (order, larger, n) in
        [(2, 4, 21), (2, 64, 23), (3, 81, 26), (4, 16, 17), (3, 9, 23), (5, 25, 31)]
    {
        let factors = cycle(order, n).composition_factors(&Control::default()).unwrap();
        let elements: Vec<_> =
            factors.iter().map(|f| f.simple.module().matrices().unwrap()[0].clone()).collect();
        assert!(Cyclotomic::checked_sum(elements.iter().map(value)).unwrap().is_zero());
        for (g, h) in elements.iter().zip(&elements[1..]) {
            assert_eq!(value(&g.kronecker(h).unwrap()), value(g).checked_mul(&value(h)).unwrap());
            assert_eq!(value(&h.extend_field(&field(larger)).unwrap()), value(h));
            assert_eq!(value(&h.inverse().unwrap()), value(h).conj());
        }
    }
}

#[test]
fn standard_bases_make_isomorphic_modules_equal() {
    let (module, control) = (natural("M11", 3), Control::default());
    let change = invertible(module.field(), 11, &mut Rng::new(0));
    let seed = Matrix::from_images(module.field(), &[0], 11).unwrap();
    let standard = |module: &Module, seed: &Matrix| {
        module
            .in_basis(&module.standard_basis(seed, &control).unwrap())
            .unwrap()
            .matrices()
            .unwrap()
            .into_owned()
    };
    let moved = seed.mul(&change.inverse().unwrap()).unwrap();
    assert_eq!(standard(&module, &seed), standard(&module.in_basis(&change).unwrap(), &moved));
}

proptest! {
    #![proptest_config(config(60))]

    /// They respect products, and their traces are the coefficients of det(1 − tA) and of its reciprocal.
    #[test]
    fn symmetric_and_exterior_powers(order in prop::sample::select(&[2, 3, 4, 7, 9][..]), n in 0..6usize, r in 0..5usize, seed: u64) {
        let (field, rng) = (field(order), &mut Rng::new(seed));
        let [a, b] = [(); 2].map(|()| Matrix::random(&field, n, n, rng).unwrap());
        let polynomial = a.characteristic_polynomial(&Control::default()).unwrap();
        let module = Module::new(vec![a.mul(&b).unwrap(), a, b]).unwrap();
        let trace = |power: Module| {
            let [ab, a, b] = &power.matrices().unwrap()[..] else { panic!("three generators") };
            assert_eq!(&a.mul(b).unwrap(), ab);
            a.trace()
        };
        let coefficient = |i: usize| n.checked_sub(i).map_or(0, |j| polynomial.coefficient(j));
        prop_assert_eq!(field.mul(field.pow(field.neg(1), r as u64), trace(module.exterior_power(r).unwrap())), coefficient(r));
        let terms = (0..=r).map(|i| field.mul(coefficient(i), trace(module.symmetric_power(r - i).unwrap())));
        prop_assert_eq!(terms.fold(0, |sum, term| field.add(sum, term)), u32::from(r == 0));
    }

    #[test]
    fn permutations_behave_as_their_matrices(order in prop::sample::select(&[2, 3, 4, 5][..]), seed: u64) {
        let (held, control) = (natural("D12", order), Control::default());
        let dense = Module::new(held.matrices().unwrap().into_owned()).unwrap();
        let vector = Matrix::random(held.field(), 1, held.dimension(), &mut Rng::new(seed)).unwrap();
        let derived = |module: &Module| {
            let (sub, quotient) = module.split(&module.spin(&vector, &control).unwrap()).unwrap();
            let others = [module.tensor_product(module), module.dual(), module.restrict(&"ab,[a,b]^-1".parse().unwrap())];
            let all = [sub, quotient, module.transpose()].into_iter().chain(others.map(Result::unwrap));
            all.map(|module| module.matrices().unwrap().into_owned()).collect::<Vec<_>>()
        };
        prop_assert_eq!(derived(&held), derived(&dense));
    }
}
