//! Binary files of the C MeatAxe: three little-endian integers, then rows or images.

use finite_linalg::{Field, Matrix};

use super::{Fields, Object, permutation};

const HEADER_BYTES: usize = 12;
/// What stands for zero among the logarithms of the big kernel.
pub(super) const ZERO_LOGARITHM: u16 = 0xFFFF;

/// How a row is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packing {
    /// Each byte is a number in base q, with the first entry as its highest digit.
    HighFirst,
    /// The same with the first entry as the lowest digit.
    LowFirst,
    /// Two bytes an entry: its logarithm.
    Logarithms,
    /// Two bytes an entry: its number.
    Numbers,
}

/// The entries in a byte, for q ≤ 256.
pub(super) fn per_byte(order: u32) -> usize {
    256u32.ilog(order.max(2)).max(1) as usize
}

impl Packing {
    pub fn row_bytes(self, order: u32, cols: u64) -> u128 {
        match self {
            Self::HighFirst | Self::LowFirst => cols.div_ceil(per_byte(order) as u64).into(),
            Self::Logarithms | Self::Numbers => 2 * u128::from(cols),
        }
    }

    /// The entries of each valid byte or pair of bytes, one after another, and how many each has.
    fn table(self, field: &Field) -> (Vec<u32>, usize) {
        let (q, m) = (field.order(), per_byte(field.order()));
        let digit = |byte: u32, i: usize| {
            byte / q.pow(if self == Self::LowFirst { i } else { m - 1 - i } as u32) % q
        };
        match self {
            Self::Numbers => ((0..q).collect(), 1),
            Self::Logarithms => {
                ((0..q - 1).map(|i| field.pow(field.generator(), i.into())).collect(), 1)
            }
            _ => (
                (0..q.pow(m as u32)).flat_map(|byte| (0..m).map(move |i| digit(byte, i))).collect(),
                m,
            ),
        }
    }

    /// The matrix in `data`, which has exactly its length.
    pub fn unpack(
        self,
        field: &Field,
        rows: usize,
        cols: usize,
        data: &[u8],
    ) -> Result<Matrix, String> {
        let mut matrix = Matrix::zero(field, rows, cols).map_err(|error| error.to_string())?;
        let ((table, m), mut row) = (self.table(field), Vec::new());
        let width = if matches!(self, Self::HighFirst | Self::LowFirst) { 1 } else { 2 };
        for (i, bytes) in data
            .chunks_exact((self.row_bytes(field.order(), cols as u64) as usize).max(1))
            .enumerate()
        {
            row.clear();
            for unit in bytes.chunks_exact(width) {
                let code = unit.iter().rfold(0, |code, &byte| code << 8 | usize::from(byte));
                match table.get(code * m..(code + 1) * m) {
                    Some(entries) => row.extend_from_slice(entries),
                    None if self == Self::Logarithms && code == usize::from(ZERO_LOGARITHM) => {
                        row.push(0)
                    }
                    None => {
                        return Err(format!(
                            "row {}, column {}: the value {code} stands for no entries of {field}",
                            i + 1,
                            row.len() + 1
                        ));
                    }
                }
            }
            matrix.set_row(i, &row[..cols]).map_err(|error| error.to_string())?;
        }
        Ok(matrix)
    }
}

/// An object that has been measured but not read.
struct Section<'a> {
    /// The order of the field, or `None` for permutations.
    order: Option<u32>,
    rows: usize,
    cols: usize,
    packing: Packing,
    data: &'a [u8],
}

/// Cuts the file into objects, if those over fields up to 256 have this packing.
fn sections(bytes: &[u8], small: Packing) -> Result<Vec<Section<'_>>, String> {
    let (mut rest, mut sections) = (bytes, Vec::new());
    while !rest.is_empty() {
        let fault = |cause: &str| format!("byte {}: {cause}", bytes.len() - rest.len());
        let (header, body) = rest
            .split_at_checked(HEADER_BYTES)
            .ok_or_else(|| fault("the file ends inside a header"))?;
        let [kind, rows, cols] = [0, 1, 2].map(|i| i32::from_le_bytes(header.as_chunks().0[i]));
        let (Ok(rows), Ok(cols)) = (usize::try_from(rows), usize::try_from(cols)) else {
            return Err(fault("the header has a negative size"));
        };
        let packing = if kind > 256 { Packing::Logarithms } else { small };
        let (order, length) = match kind {
            -1 if cols == 0 || (rows == 0 && cols > 1) => {
                return Err(fault("the header announces no permutation with a point"));
            }
            -1 => (None, 4 * rows as u128 * cols as u128),
            -2 => return Err(fault("this is a polynomial, not a matrix")),
            ..0 => {
                return Err(fault(
                    "the header is not that of a matrix over a finite field, nor of permutations",
                ));
            }
            _ => (Some(kind as u32), rows as u128 * packing.row_bytes(kind as u32, cols as u64)),
        };
        if length > body.len() as u128 {
            return Err(fault(&format!(
                "the header announces {length} bytes, but the file ends after {}",
                body.len()
            )));
        }
        let data;
        (data, rest) = body.split_at(length as usize);
        sections.push(Section { order, rows, cols, packing, data });
    }
    Ok(sections)
}

/// Only the length tells the two kernels apart, so the big one is taken if it alone fits the file.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Object>, String> {
    let standard = sections(bytes, Packing::HighFirst);
    let (mut objects, mut fields) = (Vec::new(), Fields::default());
    for Section { order, rows, cols, packing, data } in
        standard.or_else(|fault| sections(bytes, Packing::Logarithms).or(Err(fault)))?
    {
        if let Some(order) = order {
            let field = fields.get(order.into()).map_err(|error| error.to_string())?;
            objects.push(Object::Matrix(packing.unpack(&field, rows, cols, data)?));
        } else {
            for number in 0..cols {
                objects
                    .push(read_permutation(data[4 * rows * number..][..4 * rows].as_chunks().0)?);
            }
        }
    }
    Ok(objects)
}

/// Points count from 0 if a 0 occurs, else from 1. Some old files have the bytes of an image in the other order.
fn read_permutation(words: &[[u8; 4]]) -> Result<Object, String> {
    let read = |decode: fn([u8; 4]) -> u32| {
        let images: Vec<u64> = words.iter().map(|&word| decode(word).into()).collect();
        permutation(&images, u64::from(!images.contains(&0)))
    };
    let found = read(u32::from_le_bytes).or_else(|fault| read(u32::from_be_bytes).or(Err(fault)));
    found.map(Object::Permutation).map_err(|(place, cause)| format!("image {}: {cause}", place + 1))
}
