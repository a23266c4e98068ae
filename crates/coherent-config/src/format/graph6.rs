//! nauty's graph6 and digraph6: the order, then the adjacency bits, six to a byte, each byte plus 63.

use notation::Text;

use crate::matrix::checked_order;
use crate::{ColourMatrix, Error};

const OFFSET: u8 = 63;

/// The lines that are not blank, with their offsets.
pub(super) fn lines(text: &Text) -> impl Iterator<Item = (usize, &str)> {
    text.lines().map(|(offset, line)| (offset, line.trim())).filter(|(_, line)| !line.is_empty())
}

pub(super) fn looks_like(text: &Text) -> bool {
    let is_code =
        |line: &str| body(line.as_bytes()).1.iter().all(|byte| (OFFSET..=126).contains(byte));
    lines(text).next().is_some_and(|(_, line)| line.starts_with(">>") || is_code(line))
}

/// Whether the line is a digraph, and what follows its header and mark.
fn body(line: &[u8]) -> (bool, &[u8]) {
    let line =
        line.strip_prefix(b">>graph6<<").or(line.strip_prefix(b">>digraph6<<")).unwrap_or(line);
    line.strip_prefix(b"&").map_or((false, line), |rest| (true, rest))
}

impl ColourMatrix {
    /// Reads one line of graph6 or digraph6 as the matrix with one colour for arcs and a lesser one for
    /// the other pairs.
    ///
    /// # Errors
    /// [`Error::Parameters`] for a bad byte or length, or [`Error::TooLarge`].
    pub fn from_graph6(line: &[u8]) -> Result<Self, Error> {
        let (directed, body) = body(line.trim_ascii());
        let bad = |cause: String| {
            Error::Parameters(format!("not {}graph6: {cause}", if directed { "di" } else { "" }))
        };
        if let Some(byte) = body.iter().find(|byte| !(OFFSET..=126).contains(byte)) {
            return Err(bad(format!("`{}` is not one of its characters", byte.escape_ascii())));
        }
        let (size, bits) = match body {
            [126, 126, ..] => return Err(Error::TooLarge),
            [126, rest @ ..] => rest.split_at_checked(3),
            _ => body.split_at_checked(1),
        }
        .ok_or_else(|| bad("the number of vertices is cut short".into()))?;
        let n = checked_order(Some(
            size.iter().fold(0, |n, byte| n << 6 | usize::from(byte - OFFSET)),
        ))?;
        let needed = if directed { n * n } else { n * (n - 1) / 2 }.div_ceil(6);
        if bits.len() != needed {
            return Err(bad(format!(
                "{n} vertices need {needed} characters after the size, not {}",
                bits.len()
            )));
        }
        let bit = |at: usize| u32::from((bits[at / 6] - OFFSET) >> (5 - at % 6) & 1);
        Self::from_fn(n, |x, y| match (x.min(y), x.max(y)) {
            _ if directed => bit(x * n + y),
            (low, high) if low < high => bit(high * (high - 1) / 2 + low),
            _ => 0,
        })
    }
}
