//! Permutation files of the ATLAS and the C MeatAxe. Each reader returns `None` for another format.

use notation::{Error, Source, Text};

use super::{Generators, from_one};
use crate::Permutation;

fn collect(list: Vec<Permutation>, file: &str) -> Result<Generators, Error> {
    let degree = list.first().map(Permutation::degree);
    if list.iter().any(|g| Some(g.degree()) != degree) {
        return Err(Error::new(file, "the permutations have different degrees"));
    }
    Ok(Generators { list, degree })
}

/// Objects of three little-endian words, −1, the degree and the count, and then the images.
pub(super) fn binary(source: &Source) -> Option<Result<Generators, Error>> {
    source.bytes().starts_with(&[0xff; 4]).then(|| {
        let broken =
            || source.error("a binary permutation file is cut short, or holds another object");
        let (words, odd) = source.bytes().as_chunks();
        let words: Vec<u32> = words.iter().map(|&word| u32::from_le_bytes(word)).collect();
        let (mut rest, mut list) = (&words[..], Vec::new());
        while let [u32::MAX, degree @ 1..=u32::MAX, count, tail @ ..] = rest {
            let len = (*degree as usize).saturating_mul(*count as usize);
            let (data, after) = tail.split_at_checked(len).ok_or_else(broken)?;
            for images in data.chunks(*degree as usize) {
                let shift = u32::from(images.contains(&0));
                let g = from_one(images.iter().map(|image| image.saturating_add(shift)));
                list.push(g.map_err(|cause| source.error(cause))?);
            }
            rest = after;
        }
        if rest.is_empty() && odd.is_empty() { collect(list, source.name()) } else { Err(broken()) }
    })
}

/// The degree and the count, if this line is the header of permutations.
fn header(line: &str) -> Option<(usize, usize)> {
    let inner = line.split('"').nth(1).unwrap_or(line);
    let words: Vec<&str> =
        inner.split([' ', '\t', '=']).filter(|w| !w.is_empty()).take(5).collect();
    match words[..] {
        ["permutation", "degree" | "deg", degree] => Some((degree.parse().ok()?, 1)),
        ["12", "1", degree, count] => Some((degree.parse().ok()?, count.parse().ok()?)),
        // In fixed columns, a degree of six digits runs into the 1 before it.
        ["12", joined, count] if joined.len() == 7 => {
            Some((joined.strip_prefix('1')?.parse().ok()?, count.parse().ok()?))
        }
        _ => None,
    }
}

pub(super) fn text(text: &Text) -> Option<Result<Generators, Error>> {
    let content = text.lines().map(|(_, line)| line.split('#').next().unwrap_or(line).trim());
    let mut lines = content.filter(|line| !line.is_empty()).peekable();
    header(lines.peek()?)?;
    Some(objects(text, lines))
}

fn objects<'a>(text: &Text, mut lines: impl Iterator<Item = &'a str>) -> Result<Generators, Error> {
    let error = |part: &str, cause: String| text.error_at(text.offset_of(part), cause);
    let mut list = Vec::new();
    while let Some(head) = lines.next() {
        let (degree, count) = header(head)
            .ok_or_else(|| error(head, "there are more images than the header states".into()))?;
        let (wanted, mut images) = (degree.saturating_mul(count), Vec::new());
        while images.len() < wanted {
            let short =
                || format!("the header states {wanted} images, but {} follow", images.len());
            let line = lines.next().ok_or_else(|| error(head, short()))?;
            for word in line.split_ascii_whitespace() {
                let expected = |_| error(word, format!("expected a point, found `{word:.24}`"));
                images.push(word.parse().map_err(expected)?);
            }
        }
        if images.len() > wanted {
            return Err(error(head, "there are more images than the header states".into()));
        }
        for part in images.chunks(degree.max(1)) {
            list.push(from_one(part.iter().copied()).map_err(|cause| error(head, cause))?);
        }
    }
    collect(list, text.name())
}
