use finite_linalg::{Error, Subspace};

use super::*;

/// The reduced echelon form by the textbook's method, and the rows that raised the rank.
fn plain_echelon(matrix: &Matrix) -> (Vec<Vec<u32>>, Vec<usize>) {
    let field = matrix.field();
    let lead = |row: &[u32]| row.iter().position(|&x| x != 0);
    let clear = |row: &mut Vec<u32>, by: &[u32]| {
        let c = row[lead(by).unwrap()];
        row.iter_mut().zip(by).for_each(|(x, &y)| *x = field.sub(*x, field.mul(c, y)));
    };
    let (mut basis, mut independent): (Vec<Vec<u32>>, _) = (vec![], vec![]);
    for (i, mut row) in matrix.iter_rows().enumerate() {
        basis.iter().for_each(|by| clear(&mut row, by));
        if let Some(scale) = lead(&row).and_then(|j| field.inv(row[j])) {
            row.iter_mut().for_each(|x| *x = field.mul(*x, scale));
            basis.iter_mut().for_each(|old| clear(old, &row));
            basis.push(row);
            independent.push(i);
        }
    }
    basis.sort_by_key(|row| lead(row));
    (basis, independent)
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn echelon_forms_are_the_textbook_ones(field in any_field(), m in any_size(), n in any_size(), seed: u64) {
        let rng = &mut Rng::new(seed);
        let mut a = deficient(&field, m, n, rng);
        let (mut space, more) = (Subspace::span(&a), deficient(&field, n / 2, n, rng));
        prop_assert_eq!((rows_of(&space.basis()), a.independent_rows()), plain_echelon(&a));
        prop_assert_eq!(a.rank(), space.dimension());

        let (meet, before) = (space.intersection(&Subspace::span(&more)).unwrap(), space.dimension());
        let new = space.extend(&more).unwrap();
        prop_assert_eq!(meet.dimension() + space.dimension(), before + more.rank());
        a.append(&more).unwrap();
        let (mut basis, independent) = plain_echelon(&a);
        prop_assert_eq!(&rows_of(&space.basis()), &basis);
        prop_assert_eq!(new, independent[before..].iter().map(|i| i - m).collect::<Vec<_>>());

        basis.resize(a.rows(), vec![0; n]);
        a.echelonize_blocks(a.rows());
        prop_assert_eq!(rows_of(&a), basis);
    }

    #[test]
    fn null_spaces_solutions_and_inverses(field in any_field(), m in any_size(), n in any_size(), seed: u64) {
        let rng = &mut Rng::new(seed);
        let a = deficient(&field, m, n, rng);
        let null = a.null_space().unwrap();
        prop_assert!(null.mul(&a).unwrap().is_zero());
        prop_assert_eq!((null.rows(), null.rank()), (m - a.rank(), m - a.rank()));

        let inside = random(&field, 5, m, rng).mul(&a).unwrap();
        prop_assert_eq!(a.solve(&inside).unwrap().unwrap().mul(&a), Ok(inside));
        let any = random(&field, 2, n, rng);
        prop_assert_eq!(a.solve(&any).unwrap().is_some(), Subspace::span(&a).contains(&any).unwrap());

        let square = random(&field, n, n, rng);
        match square.inverse() {
            Ok(inverse) => prop_assert!(inverse.mul(&square).unwrap().is_identity()),
            Err(error) => prop_assert!(error == Error::Singular && square.rank() < n),
        }
    }
}
