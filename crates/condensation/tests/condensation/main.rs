//! Implicit methods against explicit ones, and both against theorems.

mod direct;
mod foulkes;
mod modules;
mod orbitals;

use condensation::{MatrixAction, Orbit, PointKind};
use control::{Control, Rng};
use finite_linalg::{Field, Matrix};

/// GL(n, q), by a Singer cycle and a transvection, on the orbit of the first k unit vectors.
fn linear(q: u64, n: usize, k: usize, kind: PointKind) -> Orbit<MatrixAction> {
    let (field, mut rng) = (Field::new(q).unwrap(), Rng::new(1));
    let mut random = std::iter::repeat_with(|| Matrix::random(&field, n, n, &mut rng).unwrap());
    let singer =
        random.find(|g| g.order(&Control::default()) == Ok((q.pow(n as u32) - 1).into())).unwrap();
    let transvection =
        Matrix::from_fn(&field, n, n, |i, j| u32::from(i == j || (i, j) == (0, 1))).unwrap();
    let point = Matrix::from_fn(&field, k, n, |i, j| u32::from(i == j)).unwrap();
    Orbit::of_matrices(vec![singer, transvection], &point, kind).unwrap()
}
