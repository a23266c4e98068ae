//! Matrix products.
//!
//! A matrix over GF(pᵏ) is a polynomial in z whose k coefficients, its *planes*, are matrices over
//! GF(p). A product is a sum of terms w·L(A)·L(B), where L is a linear form in the planes and w an
//! element of the field, so all cubic work is done by the kernels of the prime field.

mod prime;
mod strassen;

use std::fmt;

use crate::field::Term;
use crate::kernel::memory::Scratch;
use crate::kernel::{Block, BlockMut, Lanes};
use crate::{Error, Field, Matrix, Result};
use prime::Packed;

/// Up to this many rows of A, or words in a plane of B, one product that pairs all planes is quickest.
const SCHOOLBOOK_ROWS: usize = 32;
const SCHOOLBOOK_WORDS: usize = 64;

impl Matrix {
    /// The product AB, in O(n³) operations of the field; Strassen-Winograd lowers that for large n.
    ///
    /// Large products run on the current `rayon` pool.
    ///
    /// # Errors
    /// [`Error::FieldsDiffer`], [`Error::Shapes`] or [`Error::TooLarge`].
    ///
    /// # Examples
    /// ```
    /// use finite_linalg::{Field, Matrix};
    /// let gf4 = Field::new(4)?; // 2 is z, and 3 is z + 1 = z²
    /// let a = Matrix::from_rows(&gf4, &[[2, 1], [0, 2]])?;
    /// assert_eq!(a.mul(&a)?, Matrix::from_rows(&gf4, &[[3, 0], [0, 3]])?);
    /// # Ok::<(), finite_linalg::Error>(())
    /// ```
    #[doc(alias = "zmu")]
    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.check_factor(other.field(), other.shape())?;
        let mut product = Self::zero(self.field(), self.rows(), other.cols())?;
        product.accumulate(self, other);
        Ok(product)
    }

    /// Adds AB to this matrix.
    ///
    /// # Errors
    /// [`Error::FieldsDiffer`] or [`Error::Shapes`].
    pub fn add_product(&mut self, a: &Self, b: &Self) -> Result<()> {
        a.check_factor(b.field(), b.shape())?;
        self.check_like(a.field(), (a.rows(), b.cols()))?;
        self.accumulate(a, b);
        Ok(())
    }

    fn check_factor(&self, field: &Field, shape: (usize, usize)) -> Result<()> {
        self.field().check_same(field)?;
        if self.cols() == shape.0 { Ok(()) } else { Err(Error::Shapes(self.shape(), shape)) }
    }

    /// The product of matrices that are known to fit.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::blank(self.field(), self.rows(), other.cols());
        product.accumulate(self, other);
        product
    }

    /// Adds AB, for matrices that are known to fit.
    pub(crate) fn accumulate(&mut self, a: &Self, b: &Self) {
        let lanes = a.field().lanes();
        if a.rows() == 0 || b.rows() == 0 || b.cols() == 0 {
        } else if a.field().degree() == 1 {
            prime::add_product(lanes, self.plane_mut(0), a.plane(0), b.plane(0));
        } else if a.rows() <= SCHOOLBOOK_ROWS || b.rows() * b.plane_words() <= SCHOOLBOOK_WORDS {
            self.accumulate_all_pairs(a, b);
        } else {
            let mut right = Temporary::new(b.rows(), b.plane_words());
            self.accumulate_terms(a, |_, term, c, left| {
                prime::add_product(lanes, c, left, right.form(b, term));
            });
        }
    }

    /// Adds the terms of a product; `multiply` adds L(A)·L(B) to its block, given L(A).
    fn accumulate_terms(
        &mut self,
        a: &Self,
        mut multiply: impl FnMut(usize, &Term, BlockMut, Block),
    ) {
        let field = a.field();
        let mut left = Temporary::new(a.rows(), a.plane_words());
        let mut products = Vec::new();
        let (mut waiting, batch) = (Vec::new(), field.degree() as usize);
        for (number, term) in field.terms().iter().enumerate() {
            if let [(plane, 1)] = term.weight[..] {
                multiply(number, term, self.plane_mut(plane), left.form(a, term));
                continue;
            }
            if products.len() == waiting.len() {
                products.push(Temporary::new(a.rows(), self.plane_words()));
            }
            multiply(
                number,
                term,
                products[waiting.len()].clear(field.lanes()),
                left.form(a, term),
            );
            waiting.push(term);
            if waiting.len() == batch {
                self.add_weighted(field.lanes(), &std::mem::take(&mut waiting), &products);
            }
        }
        self.add_weighted(field.lanes(), &waiting, &products);
    }

    /// Adds each product times the weight of its term, in one pass over this matrix.
    fn add_weighted(&mut self, lanes: Lanes, terms: &[&Term], products: &[Temporary]) {
        let (rows, words, width) = (self.rows(), self.plane_words(), self.row_words());
        lanes.for_each_band(
            BlockMut::new(self.packed_mut(), rows, width, width),
            &|rows, mut band| {
                lanes.isa.vectorize(
                    #[inline(always)]
                    || {
                        for (i, source) in rows.enumerate() {
                            for (term, product) in terms.iter().zip(products) {
                                let (row, addend) = (band.row(i), product.read().row(source));
                                for &(plane, digit) in &term.weight {
                                    lanes.add_scaled_inline(
                                        &mut row[plane * words..],
                                        digit,
                                        addend,
                                    );
                                }
                            }
                        }
                    },
                );
            },
        );
    }

    /// Multiplies each plane of A, as a row of its own, by whole packed rows of B, and sums by Horner's rule.
    fn accumulate_all_pairs(&mut self, a: &Self, b: &Self) {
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
                            lanes.add_scaled_inline(
                                &mut lower[plane * words..],
                                digit,
                                &top[..words],
                            );
                        }
                    }
                    lanes.add_scaled_inline(self.words_mut(i), 1, &sum);
                }
            },
        );
    }
}

/// A block in scratch space.
struct Temporary {
    scratch: Scratch,
    rows: usize,
    words: usize,
}

impl Temporary {
    fn new(rows: usize, words: usize) -> Self {
        Self { scratch: Scratch::new(rows * words), rows, words }
    }

    #[inline(always)]
    fn read(&self) -> Block<'_> {
        Block::new(self.scratch.words(), self.rows, self.words, self.words)
    }

    fn write(&mut self) -> BlockMut<'_> {
        BlockMut::new(self.scratch.words_mut(), self.rows, self.words, self.words)
    }

    fn clear(&mut self, lanes: Lanes) -> BlockMut<'_> {
        lanes.set_blocks(self.write(), &[]);
        self.write()
    }

    fn negate(&mut self, lanes: Lanes) {
        lanes.negate(self.scratch.words_mut());
    }

    /// The term's linear form in the planes of the matrix, computed here unless it is one plane.
    fn form<'a>(&'a mut self, matrix: &'a Matrix, term: &Term) -> Block<'a> {
        if let [(plane, 1)] = term.form[..] {
            return matrix.plane(plane);
        }
        let planes: Vec<_> = term.form.iter().map(|&(plane, c)| (c, matrix.plane(plane))).collect();
        matrix.field().lanes().set_blocks(self.write(), &planes);
        self.read()
    }
}

/// A right factor, laid out once for the kernels so that many batches of rows can pass through it.
///
/// Over a prime field it takes the memory of the matrix, or twice that. Over GF(pᵏ) it holds up to
/// k^1.6 planes instead of k. Threads may share it.
///
/// # Examples
/// ```
/// use finite_linalg::{Field, Matrix, Prepared};
/// let gf2 = Field::new(2)?;
/// let shift = Prepared::new(&Matrix::from_images(&gf2, &[1, 2, 0], 3)?);
/// let points = Matrix::from_packed(&gf2, 3, vec![0b001, 0b110])?;
/// assert_eq!(shift.apply(&points)?.packed(), [0b010, 0b101]);
/// # Ok::<(), finite_linalg::Error>(())
/// ```
pub struct Prepared {
    field: Field,
    shape: (usize, usize),
    /// One for each term of the field's product; none if the matrix is empty.
    terms: Vec<Packed>,
}

impl Prepared {
    /// Lays out the matrix, in O(rows · cols) operations.
    pub fn new(matrix: &Matrix) -> Self {
        let field = matrix.field().clone();
        let mut terms = Vec::new();
        if !matrix.packed().is_empty() {
            let planes = if field.degree() == 1 { 0 } else { matrix.rows() };
            let mut form = Temporary::new(planes, matrix.plane_words());
            terms.extend(
                field.terms().iter().map(|t| Packed::new(field.lanes(), form.form(matrix, t))),
            );
        }
        Self { field, shape: matrix.shape(), terms }
    }

    /// The product of `rows` by the prepared matrix.
    ///
    /// # Errors
    /// [`Error::FieldsDiffer`], [`Error::Shapes`] or [`Error::TooLarge`].
    pub fn apply(&self, rows: &Matrix) -> Result<Matrix> {
        rows.check_factor(&self.field, self.shape)?;
        let mut images = Matrix::zero(&self.field, rows.rows(), self.shape.1)?;
        self.accumulate(&mut images, rows);
        Ok(images)
    }

    /// Replaces `images` by the product of `rows` by the prepared matrix, and keeps its allocation.
    ///
    /// # Errors
    /// [`Error::FieldsDiffer`], [`Error::Shapes`] or [`Error::TooLarge`].
    pub fn apply_into(&self, rows: &Matrix, images: &mut Matrix) -> Result<()> {
        rows.check_factor(&self.field, self.shape)?;
        images.reset(&self.field, rows.rows(), self.shape.1)?;
        self.accumulate(images, rows);
        Ok(())
    }

    /// The product by rows that are known to fit.
    pub(crate) fn image(&self, rows: &Matrix) -> Matrix {
        let mut images = Matrix::blank(&self.field, rows.rows(), self.shape.1);
        self.accumulate(&mut images, rows);
        images
    }

    fn accumulate(&self, images: &mut Matrix, rows: &Matrix) {
        match &self.terms[..] {
            _ if rows.rows() == 0 => {}
            [] => {}
            [only] => only.add_product(images.plane_mut(0), rows.plane(0)),
            terms => {
                images.accumulate_terms(rows, |number, _, c, a| terms[number].add_product(c, a))
            }
        }
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Prepared({} x {} over {})", self.shape.0, self.shape.1, self.field)
    }
}
