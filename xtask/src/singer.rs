//! Large actions that need no file: a general linear group, and a subgroup of a Singer cycle in it.

use anyhow::{Context, Result};
use condensation::{MatrixAction, Orbit, PointKind};
use control::{Control, Rng};
use finite_linalg::{Field, Matrix};

pub struct Example {
    pub orbit: Orbit<MatrixAction>,
    pub subgroup: Matrix,
}

/// GL(n, p) on its vectors if k = 0, and otherwise on its k-spaces, with a cyclic subgroup of this order.
pub fn example(p: u64, n: usize, k: usize, order: u64) -> Result<Example> {
    let (field, mut rng, units) = (Field::new(p)?, Rng::new(1), p.pow(n as u32) - 1);
    let mut random =
        std::iter::repeat_with(|| Matrix::random(&field, n, n, &mut rng)).map_while(Result::ok);
    let singer = random
        .find(|g| g.order(&Control::default()) == Ok(units.into()))
        .context("no Singer cycle")?;
    let transvection = Matrix::from_fn(&field, n, n, |i, j| u32::from(i == j || (i, j) == (0, 1)))?;
    let point = Matrix::identity(&field, n)?.submatrix(0..k.max(1), 0..n)?;
    let (subgroup, kind) = (
        singer.pow(units / order)?,
        if k == 0 { PointKind::Vectors } else { PointKind::Subspaces },
    );
    // The Singer cycle commutes with the subgroup, so its product with the transvection is the harder generator.
    Ok(Example {
        orbit: Orbit::of_matrices(vec![singer.mul(&transvection)?, transvection], &point, kind)?,
        subgroup,
    })
}
