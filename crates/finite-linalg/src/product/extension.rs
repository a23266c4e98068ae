//! Products over GF(pᵏ), k > 1.
//!
//! A matrix over GF(pᵏ) is a polynomial in z whose k coefficients, its *planes*, are matrices over
//! GF(p). A product is a sum of terms w·L(A)·L(B), where L is a linear form in the planes and w an
//! element of the field, so all cubic work is done by the kernels of the prime field.

use super::Temporary;
use super::prime::{self, Packed};
use crate::field::Term;
#[cfg(target_arch = "x86_64")]
use crate::kernel::gfni::Gfni;
use crate::kernel::{Block, BlockMut, Planes};
use crate::{Field, Matrix};

/// Up to this many rows of A, or words in a plane of B, one product that pairs all planes is quickest.
const SCHOOLBOOK_ROWS: usize = 32;
const SCHOOLBOOK_WORDS: usize = 64;

/// Adds AB to C; none of them is empty.
pub(super) fn add_product(c: &mut Matrix, a: &Matrix, b: &Matrix) {
    let (field, lanes, left, right) = (a.field(), a.field().lanes(), planes(a), planes(b));
    if a.rows() <= SCHOOLBOOK_ROWS || b.rows() * b.plane_words() <= SCHOOLBOOK_WORDS {
        return add_all_pairs(c, a, b);
    }
    #[cfg(target_arch = "x86_64")]
    if let (2, Some(gfni)) = (lanes.p, Gfni::new(lanes.isa))
        && !prime::strassen_pays(lanes, a.plane(0), b.plane(0))
    {
        let parallel = prime::threads_pay(c.packed().len(), a.plane_words());
        return gfni.add_terms(field.terms(), whole_rows(c), &left, &right, parallel);
    }
    let mut room = None;
    add_terms(field, whole_rows(c), &left, &mut |number, c, a| {
        prime::add_product(lanes, c, a, form(field, &field.terms()[number], &right, &mut room));
    });
}

/// The forms of all terms in a matrix that is not empty, as right factors.
pub(super) fn pack(b: &Matrix) -> Packed {
    let (field, shape) = (b.field(), (b.rows(), b.plane_words()));
    Packed::new(field.lanes(), field.terms().len(), shape, &|number, pack| {
        pack(form(field, &field.terms()[number], &planes(b), &mut None));
    })
}

/// Adds the product of A by packed forms to C. A band of rows meets all terms while it is in the cache.
pub(super) fn add_packed_product(c: &mut Matrix, a: &Matrix, forms: &Packed) {
    forms.for_each_band(whole_rows(c), &|rows, c| {
        let band = planes(a).part(rows, 0..a.plane_words());
        add_terms(a.field(), c, &band, &mut |number, c, a| forms.add_band(number, c, a));
    });
}

fn planes(matrix: &Matrix) -> Planes<'_> {
    Planes::new(matrix.plane(0), matrix.field().degree() as usize)
}

/// The term's linear form in the planes, which is computed in `room` unless it is one plane.
fn form<'a>(
    field: &Field,
    term: &Term,
    of: &Planes<'a>,
    room: &'a mut Option<Temporary>,
) -> Block<'a> {
    if let [(plane, 1)] = term.form[..] {
        return of.plane(plane);
    }
    let room = room.get_or_insert_with(|| Temporary::new(of.rows(), of.words()));
    let planes: Vec<_> = term.form.iter().map(|&(plane, c)| (c, of.plane(plane))).collect();
    field.lanes().set_blocks(room.write(), &planes);
    room.read()
}

fn whole_rows(matrix: &mut Matrix) -> BlockMut<'_> {
    let (rows, width) = (matrix.rows(), matrix.row_words());
    BlockMut::new(matrix.packed_mut(), rows, width, width)
}

/// Adds all terms to the whole rows of C. Given the number of a term and L(A), `multiply`
/// adds L(A)·L(B) to a block.
fn add_terms(
    field: &Field,
    mut c: BlockMut,
    a: &Planes,
    multiply: &mut dyn FnMut(usize, BlockMut, Block),
) {
    let (rows, width, k) = (c.rows, c.words, a.count());
    let words = width / k;
    let (mut room, mut products, mut waiting) = (None, Vec::new(), Vec::new());
    for (number, term) in field.terms().iter().enumerate() {
        let left = form(field, term, a, &mut room);
        if let [(plane, 1)] = term.weight[..] {
            multiply(number, c.part(0..rows, plane * words..(plane + 1) * words), left);
        } else {
            if products.len() == waiting.len() {
                products.push(Temporary::new(rows, words));
            }
            multiply(number, products[waiting.len()].clear(field.lanes()), left);
            waiting.push(term);
        }
        if waiting.len() == k || (number + 1 == field.terms().len() && !waiting.is_empty()) {
            add_weighted(field, c.part(0..rows, 0..width), &waiting, &products);
            waiting.clear();
        }
    }
}

/// Adds each product times the weight of its term to the planes of C, in one pass.
fn add_weighted(field: &Field, c: BlockMut, terms: &[&Term], products: &[Temporary]) {
    let (lanes, words) = (field.lanes(), c.words / field.degree() as usize);
    lanes.for_each_band(c, &|rows, mut band| {
        lanes.isa.vectorize(
            #[inline(always)]
            || {
                for (i, source) in rows.enumerate() {
                    for (term, product) in terms.iter().zip(products) {
                        let (row, addend) = (band.row(i), product.read().row(source));
                        for &(plane, digit) in &term.weight {
                            lanes.add_scaled_inline(&mut row[plane * words..], digit, addend);
                        }
                    }
                }
            },
        );
    });
}

/// Multiplies each plane of A, as a row of its own, by whole packed rows of B, and sums by Horner's rule.
fn add_all_pairs(c: &mut Matrix, a: &Matrix, b: &Matrix) {
    let (field, words) = (a.field(), b.plane_words());
    let (lanes, k) = (field.lanes(), field.degree() as usize);
    let mut pairs = Temporary::new(a.rows() * k, k * words);
    let planes = Block::new(a.packed(), a.rows() * k, a.plane_words(), a.plane_words());
    let rows = Block::new(b.packed(), b.rows(), k * words, k * words);
    prime::add_product(lanes, pairs.clear(lanes), planes, rows);
    let mut sum = vec![0; (2 * k - 1) * words];
    lanes.isa.vectorize(
        #[inline(always)]
        || {
            for i in 0..a.rows() {
                sum.fill(0);
                for plane in 0..k {
                    let part = pairs.read().row(i * k + plane);
                    lanes.add_scaled_inline(&mut sum[plane * words..], 1, part);
                }
                for top in (k..2 * k - 1).rev() {
                    let (lower, top) = sum[(top - k) * words..].split_at_mut(k * words);
                    for &(plane, digit) in field.reduction() {
                        lanes.add_scaled_inline(&mut lower[plane * words..], digit, &top[..words]);
                    }
                }
                lanes.add_scaled_inline(c.words_mut(i), 1, &sum);
            }
        },
    );
}
