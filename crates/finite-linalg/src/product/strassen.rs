//! One level of Winograd's form of Strassen's product: seven products of halves instead of eight.
//!
//! The halves end on word boundaries. What is left over in each dimension, less than two rows or two
//! words, is a thin product of its own.

use super::Temporary;
use super::prime::add_product as product;
use crate::kernel::{Block, BlockMut, Lanes};

/// Adds AB to C.
pub(super) fn add_product(lanes: Lanes, mut c: BlockMut, a: Block, b: Block) {
    let (m, k, n) = (a.rows / 2 * 2, b.rows / (2 * lanes.per_word()) * 2, b.words / 2 * 2);
    let depth = k * lanes.per_word();
    add_even_product(lanes, c.part(0..m, 0..n), a.part(0..m, 0..k), b.part(0..depth, 0..n));
    product(lanes, c.part(0..m, 0..n), a.part(0..m, k..a.words), b.part(depth..b.rows, 0..n));
    product(
        lanes,
        c.part(0..m, n..b.words),
        a.part(0..m, 0..a.words),
        b.part(0..b.rows, n..b.words),
    );
    product(lanes, c.part(m..a.rows, 0..b.words), a.part(m..a.rows, 0..a.words), b);
}

fn quarters(block: Block) -> [Block; 4] {
    let (m, n) = (block.rows / 2, block.words / 2);
    [(0, 0), (0, n), (m, 0), (m, n)].map(|(i, j)| block.part(i..i + m, j..j + n))
}

fn quarter<'a>(block: &'a mut BlockMut, i: usize, j: usize) -> BlockMut<'a> {
    let (m, n) = (block.rows / 2, block.words / 2);
    block.part((i - 1) * m..i * m, (j - 1) * n..j * n)
}

fn add_even_product(lanes: Lanes, mut c: BlockMut, a: Block, b: Block) {
    let ([a11, a12, a21, a22], [b11, b12, b21, b22]) = (quarters(a), quarters(b));
    let mut x = Temporary::new(a11.rows, a11.words);
    let mut y = Temporary::new(b11.rows, b11.words);
    let mut z = Temporary::new(a11.rows, b11.words);
    let (c, minus) = (&mut c, lanes.p - 1);

    lanes.set_blocks(x.write(), &[(1, a21), (1, a22)]);
    lanes.set_blocks(y.write(), &[(1, b12), (minus, b11)]);
    product(lanes, z.clear(lanes), x.read(), y.read());
    lanes.add_blocks(quarter(c, 1, 2), &[(1, z.read())]);
    lanes.add_blocks(quarter(c, 2, 2), &[(1, z.read())]);

    product(lanes, z.clear(lanes), a11, b11);
    lanes.add_blocks(quarter(c, 1, 1), &[(1, z.read())]);
    product(lanes, quarter(c, 1, 1), a12, b21);

    lanes.add_blocks(x.write(), &[(minus, a11)]);
    y.negate(lanes);
    lanes.add_blocks(y.write(), &[(1, b22)]);
    product(lanes, z.write(), x.read(), y.read());
    lanes.add_blocks(quarter(c, 1, 2), &[(1, z.read())]);

    x.negate(lanes);
    lanes.add_blocks(x.write(), &[(1, a12)]);
    product(lanes, quarter(c, 1, 2), x.read(), b22);
    y.negate(lanes);
    lanes.add_blocks(y.write(), &[(1, b21)]);
    product(lanes, quarter(c, 2, 1), a22, y.read());

    lanes.set_blocks(x.write(), &[(1, a11), (minus, a21)]);
    lanes.set_blocks(y.write(), &[(1, b22), (minus, b12)]);
    product(lanes, z.write(), x.read(), y.read());
    lanes.add_blocks(quarter(c, 2, 1), &[(1, z.read())]);
    lanes.add_blocks(quarter(c, 2, 2), &[(1, z.read())]);
}

#[cfg(test)]
mod tests {
    use control::Rng;

    use crate::{Field, Matrix};

    #[test]
    fn one_level_agrees_with_the_kernel_on_odd_shapes() {
        let mut rng = Rng::new(1);
        for p in [2, 3, 5, 251, 65521] {
            let field = Field::new(p).unwrap();
            for (m, k, n) in [(64, 256, 256), (33, 455, 321), (2, 129, 130), (51, 191, 449)] {
                let [a, b, mut c] = [(m, k), (k, n), (m, n)]
                    .map(|(rows, cols)| Matrix::random(&field, rows, cols, &mut rng).unwrap());
                let expected = c.add(&a.mul(&b).unwrap()).unwrap();
                super::add_product(field.lanes(), c.plane_mut(0), a.plane(0), b.plane(0));
                assert_eq!(c, expected, "GF({p}), {m} x {k} x {n}");
            }
        }
    }
}
