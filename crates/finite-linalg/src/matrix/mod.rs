//! Dense matrices: how they are stored, made and read.

mod arithmetic;
mod columns;
mod rearrange;
mod transpose;

use std::fmt;

use bytemuck::cast_slice_mut;
use control::Rng;

pub(crate) use columns::Selection;

use crate::kernel::{Block, BlockMut, Lanes, memory};
use crate::{Error, Field, Result};

/// A dense matrix over a finite field. Vectors are rows, and matrices act from the right.
///
/// Entries are the numbers that [`Field`] describes. There may be no rows or no columns.
///
/// # Packed rows
/// A row over GF(pᵏ) is k *planes*, one after another; plane i holds digit i of every entry. A digit
/// takes 1 bit for p = 2, 2 bits for p = 3, 8 for p < 256 and else 16. The first is in the lowest bits
/// of the first word, and a plane is padded with zeros to whole words. So equal rows have equal words,
/// which may be hashed and stored: see [`packed`](Self::packed) and [`from_packed`](Self::from_packed).
#[derive(PartialEq, Eq, Hash)]
pub struct Matrix {
    field: Field,
    rows: usize,
    cols: usize,
    plane_words: usize,
    data: Vec<u64>,
}

impl Matrix {
    /// The most rows, and the most columns.
    pub const MAX_SIDE: usize = 1 << 30;
    /// The most bytes of entries.
    pub const MAX_BYTES: u64 = 1 << 38;

    /// The bytes that the entries of a matrix of this shape take.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_SIDE`](Self::MAX_SIDE) or [`MAX_BYTES`](Self::MAX_BYTES).
    pub fn bytes_needed(field: &Field, rows: usize, cols: usize) -> Result<usize> {
        let row_bytes = |cols| 8 * field.lanes().words(cols) * field.degree() as usize;
        (rows.max(cols) <= Self::MAX_SIDE)
            .then(|| rows.checked_mul(row_bytes(cols)))
            .flatten()
            .filter(|&bytes| bytes as u64 <= Self::MAX_BYTES)
            .ok_or(Error::TooLarge(rows, cols))
    }

    /// The zero matrix.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    #[doc(alias = "NullMat")]
    pub fn zero(field: &Field, rows: usize, cols: usize) -> Result<Self> {
        let data = memory::try_zeroed(Self::bytes_needed(field, rows, cols)? / 8);
        Ok(Self::with_data(field, rows, cols, data.ok_or(Error::TooLarge(rows, cols))?))
    }

    /// The n × n identity matrix.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    #[doc(alias = "IdentityMat")]
    pub fn identity(field: &Field, n: usize) -> Result<Self> {
        let mut identity = Self::zero(field, n, n)?;
        (0..n).for_each(|i| identity.put(i, i, 1));
        Ok(identity)
    }

    /// A uniformly random matrix.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    #[doc(alias = "RandomMat")]
    pub fn random(field: &Field, rows: usize, cols: usize, rng: &mut Rng) -> Result<Self> {
        let mut matrix = Self::zero(field, rows, cols)?;
        let Lanes { p, bits, .. } = field.lanes();
        for word in &mut matrix.data {
            *word = match p {
                2 => rng.next_u64(),
                _ => (0..64).step_by(bits).fold(0, |word, bit| word | rng.below(p.into()) << bit),
            };
        }
        let mask = matrix.last_word_mask();
        matrix.planes_mut().for_each(|plane| plane[plane.len() - 1] &= mask);
        Ok(matrix)
    }

    /// The matrix with these rows; 0 × 0 if there are none.
    ///
    /// # Errors
    /// [`Error::Shapes`] for rows of different lengths, [`Error::NotAnElement`] or [`Error::TooLarge`].
    pub fn from_rows(field: &Field, rows: &[impl AsRef<[u32]>]) -> Result<Self> {
        let mut matrix =
            Self::zero(field, rows.len(), rows.first().map_or(0, |row| row.as_ref().len()))?;
        rows.iter().enumerate().try_for_each(|(i, row)| matrix.set_row(i, row.as_ref()))?;
        Ok(matrix)
    }

    /// The matrix whose entry in row i and column j is `entry(i, j)`.
    ///
    /// # Errors
    /// [`Error::NotAnElement`] or [`Error::TooLarge`].
    pub fn from_fn(
        field: &Field,
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> u32,
    ) -> Result<Self> {
        let (mut matrix, mut row) = (Self::zero(field, rows, cols)?, Vec::new());
        for i in 0..rows {
            row.clear();
            row.extend((0..cols).map(|j| entry(i, j)));
            matrix.set_row(i, &row)?;
        }
        Ok(matrix)
    }

    /// The matrix whose row i has a 1 in column `images[i]` and nothing else: that of a permutation, for one.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] or [`Error::TooLarge`].
    #[doc(alias = "PermutationMat")]
    pub fn from_images(field: &Field, images: &[u32], cols: usize) -> Result<Self> {
        let mut matrix = Self::zero(field, images.len(), cols)?;
        matrix.add_images(1, images)?;
        Ok(matrix)
    }

    /// The matrix with these packed rows of `cols` entries, which it takes over without a copy.
    ///
    /// # Errors
    /// [`Error::BadPacking`] for a partial row, a digit that is not below p or padding that is not
    /// zero; [`Error::TooLarge`].
    pub fn from_packed(field: &Field, cols: usize, words: Vec<u64>) -> Result<Self> {
        let row_words = Self::bytes_needed(field, 1, cols)? / 8;
        let rows = words.len().checked_div(row_words).unwrap_or(0);
        Self::bytes_needed(field, rows, cols)?;
        let matrix = Self::with_data(field, rows, cols, words);
        let last_words = match matrix.plane_words {
            0 | 1 => matrix.data.iter().fold(0, |any, word| any | word),
            words => matrix.data.chunks_exact(words).fold(0, |any, plane| any | plane[words - 1]),
        };
        let is_valid = matrix.data.len() == rows * row_words
            && field.lanes().is_reduced(&matrix.data)
            && last_words & !matrix.last_word_mask() == 0;
        if is_valid { Ok(matrix) } else { Err(Error::BadPacking(field.order())) }
    }

    /// The field of the entries.
    #[inline]
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The numbers of rows and of columns.
    #[inline]
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// The words in a packed row.
    #[inline]
    pub fn row_words(&self) -> usize {
        self.plane_words * self.field.degree() as usize
    }

    /// All packed rows, one after another.
    #[inline]
    pub fn packed(&self) -> &[u64] {
        &self.data
    }

    /// Packed row i, if there is one.
    #[inline]
    pub fn packed_row(&self, i: usize) -> Option<&[u64]> {
        (i < self.rows).then(|| self.words(i))
    }

    /// All packed rows, without a copy.
    pub fn into_packed(self) -> Vec<u64> {
        self.data
    }

    /// The entry in row i and column j, if there is one.
    #[inline]
    pub fn get(&self, i: usize, j: usize) -> Option<u32> {
        (i < self.rows && j < self.cols).then(|| self.at(i, j))
    }

    /// Sets the entry in row i and column j.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] or [`Error::NotAnElement`].
    pub fn set(&mut self, i: usize, j: usize, entry: u32) -> Result<()> {
        self.put(
            check_index(i, self.rows)?,
            check_index(j, self.cols)?,
            self.field.check_element(entry)?,
        );
        Ok(())
    }

    /// The entries of row i, if there is one.
    pub fn row(&self, i: usize) -> Option<Vec<u32>> {
        (i < self.rows).then(|| self.entries(i))
    }

    /// The entries of each row in turn.
    pub fn iter_rows(&self) -> impl ExactSizeIterator<Item = Vec<u32>> {
        (0..self.rows).map(|i| self.entries(i))
    }

    /// Replaces row i.
    ///
    /// # Errors
    /// [`Error::OutOfRange`], [`Error::Shapes`] or [`Error::NotAnElement`].
    pub fn set_row(&mut self, i: usize, entries: &[u32]) -> Result<()> {
        check_index(i, self.rows)?;
        if entries.len() != self.cols {
            return Err(Error::Shapes((1, self.cols), (1, entries.len())));
        }
        self.field.check_element(entries.iter().fold(0, |most, &entry| most.max(entry)))?;
        self.put_row(i, entries);
        Ok(())
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.data.iter().all(|&word| word == 0)
    }

    /// Whether this is an identity matrix.
    pub fn is_identity(&self) -> bool {
        let ones = |i: usize| self.words(i).iter().map(|word| word.count_ones()).sum::<u32>();
        self.rows == self.cols && (0..self.rows).all(|i| self.at(i, i) == 1 && ones(i) == 1)
    }
}

/// Access without checks, for shapes and entries that are known to be right.
impl Matrix {
    fn with_data(field: &Field, rows: usize, cols: usize, data: Vec<u64>) -> Self {
        Self { field: field.clone(), rows, cols, plane_words: field.lanes().words(cols), data }
    }

    /// A zero matrix that is no larger than ones that exist already.
    pub(crate) fn blank(field: &Field, rows: usize, cols: usize) -> Self {
        let words = rows * field.lanes().words(cols) * field.degree() as usize;
        Self::with_data(field, rows, cols, memory::resident(words))
    }

    /// A zero matrix that is about to be filled.
    pub(crate) fn resident(field: &Field, rows: usize, cols: usize) -> Result<Self> {
        let data = memory::try_resident(Self::bytes_needed(field, rows, cols)? / 8);
        Ok(Self::with_data(field, rows, cols, data.ok_or(Error::TooLarge(rows, cols))?))
    }

    /// Makes this a zero matrix, in the same allocation if that is large enough.
    pub(crate) fn reset(&mut self, field: &Field, rows: usize, cols: usize) -> Result<()> {
        let words = Self::bytes_needed(field, rows, cols)? / 8;
        if self.data.capacity() < words
            || self.field.kernel() != field.kernel()
            || self.field != *field
        {
            *self = Self::resident(field, rows, cols)?;
        } else {
            self.data.clear();
            self.data.resize(words, 0);
            (self.rows, self.cols, self.plane_words) = (rows, cols, field.lanes().words(cols));
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn plane_words(&self) -> usize {
        self.plane_words
    }

    #[inline(always)]
    pub(crate) fn words(&self, i: usize) -> &[u64] {
        &self.data[i * self.row_words()..][..self.row_words()]
    }

    #[inline(always)]
    pub(crate) fn words_mut(&mut self, i: usize) -> &mut [u64] {
        let words = self.row_words();
        &mut self.data[i * words..][..words]
    }

    pub(crate) fn packed_mut(&mut self) -> &mut [u64] {
        &mut self.data
    }

    pub(crate) fn plane(&self, number: usize) -> Block<'_> {
        let start = (number * self.plane_words).min(self.data.len());
        Block::new(&self.data[start..], self.rows, self.plane_words, self.row_words())
    }

    pub(crate) fn plane_mut(&mut self, number: usize) -> BlockMut<'_> {
        let (start, stride) = ((number * self.plane_words).min(self.data.len()), self.row_words());
        BlockMut::new(&mut self.data[start..], self.rows, self.plane_words, stride)
    }

    /// Each plane of each row; none if there are no columns.
    fn planes_mut(&mut self) -> impl Iterator<Item = &mut [u64]> {
        self.data.chunks_exact_mut(self.plane_words.max(1))
    }

    /// The bits of a plane's last word that hold entries.
    fn last_word_mask(&self) -> u64 {
        u64::MAX >> (64 * self.plane_words - self.cols * self.field.lanes().bits)
    }

    #[inline(always)]
    pub(crate) fn at(&self, i: usize, j: usize) -> u32 {
        entry_of(&self.field, self.words(i), self.plane_words, j)
    }

    #[inline]
    pub(crate) fn put(&mut self, i: usize, j: usize, entry: u32) {
        let (lanes, words, digits) =
            (self.field.lanes(), self.plane_words, self.field.digits(entry));
        let row = self.words_mut(i);
        digits
            .enumerate()
            .for_each(|(plane, digit)| lanes.set(&mut row[plane * words..], j, digit));
    }

    pub(crate) fn entries(&self, i: usize) -> Vec<u32> {
        let (lanes, mut entries) = (self.field.lanes(), vec![0; self.cols]);
        for plane in self.words(i).rchunks_exact(self.plane_words.max(1)) {
            for (entries, word) in entries.chunks_mut(lanes.per_word()).zip(plane) {
                for (j, entry) in entries.iter_mut().enumerate() {
                    *entry = *entry * lanes.p
                        + ((word >> (j * lanes.bits)) as u32 & ((1 << lanes.bits) - 1));
                }
            }
        }
        entries
    }

    pub(crate) fn put_row(&mut self, i: usize, entries: &[u32]) {
        let (lanes, words) = (self.field.lanes(), self.plane_words.max(1));
        if self.field.degree() == 1 {
            return put_digits(lanes, self.words_mut(i), entries);
        }
        let (mut rest, mut digits) = (entries.to_vec(), vec![0; entries.len()]);
        for plane in self.words_mut(i).chunks_exact_mut(words) {
            rest.iter_mut()
                .zip(&mut digits)
                .for_each(|(rest, digit)| (*rest, *digit) = lanes.divide(*rest));
            put_digits(lanes, plane, &digits);
        }
    }

    pub(crate) fn check_like(&self, field: &Field, shape: (usize, usize)) -> Result<()> {
        self.field.check_same(field)?;
        if self.shape() == shape { Ok(()) } else { Err(Error::Shapes(self.shape(), shape)) }
    }

    /// The side of a square matrix.
    pub(crate) fn side(&self) -> Result<usize> {
        if self.rows == self.cols {
            Ok(self.rows)
        } else {
            Err(Error::NotSquare(self.rows, self.cols))
        }
    }
}

/// Entry j of a packed row whose planes have `words` words.
#[inline(always)]
pub(crate) fn entry_of(field: &Field, row: &[u64], words: usize, j: usize) -> u32 {
    let lanes = field.lanes();
    (0..field.degree() as usize)
        .rfold(0, |entry, plane| entry * lanes.p + lanes.get(&row[plane * words..], j))
}

fn put_digits(lanes: Lanes, plane: &mut [u64], digits: &[u32]) {
    match lanes.bits {
        8 => cast_slice_mut(plane)
            .iter_mut()
            .zip(digits)
            .for_each(|(to, &d): (&mut u8, _)| *to = d as u8),
        16 => cast_slice_mut(plane)
            .iter_mut()
            .zip(digits)
            .for_each(|(to, &d): (&mut u16, _)| *to = d as u16),
        bits => {
            for (word, digits) in plane.iter_mut().zip(digits.chunks(lanes.per_word())) {
                *word = digits.iter().rfold(0, |word, &digit| word << bits | u64::from(digit));
            }
        }
    }
}

fn check_index(index: usize, bound: usize) -> Result<usize> {
    if index < bound { Ok(index) } else { Err(Error::OutOfRange(index, bound)) }
}

impl Clone for Matrix {
    fn clone(&self) -> Self {
        self.band(0..self.rows)
    }
}

/// The numbers of the entries, one row a line.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = (self.field.order() - 1).ilog10() as usize + 1;
        for row in self.iter_rows() {
            let entries: Vec<_> = row.iter().map(|entry| format!("{entry:width$}")).collect();
            writeln!(f, "{}", entries.join(" "))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// The longest side at which the entries are shown.
        const SHOWN: usize = 32;
        write!(f, "{} x {} over {}", self.rows, self.cols, self.field)?;
        if self.rows.max(self.cols) <= SHOWN { write!(f, "\n{self}") } else { Ok(()) }
    }
}
