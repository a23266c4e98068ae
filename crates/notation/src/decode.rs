//! Bytes to characters.
//!
//! Data is ASCII in every format that we read, so the choice of a legacy code page can change only
//! comments and titles. Bytes that are not UTF-8 are taken as Windows-1252 as far as its blanks
//! and dashes go, and otherwise as Latin-1.

use std::borrow::Cow;

pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, &'static str> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("UTF-32 is not read; save the file as UTF-8");
        }
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        [1..=255, 0, 1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0, 1..=255, 0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => str::from_utf8(bytes).map_or_else(|_| legacy(bytes).into(), Cow::from),
    };
    if text.contains('\0') {
        Err("this is binary data, where text was expected")
    } else {
        Ok(unfenced(text))
    }
}

/// A text that is one code block of Markdown, without its fences. Each line keeps its number.
fn unfenced(text: Cow<'_, str>) -> Cow<'_, str> {
    let inside = || {
        let (before, rest) = text.trim_end().strip_suffix("\n```")?.split_once("```")?;
        let (language, body) = rest.split_once('\n')?;
        let opens = before.trim_start_matches('\u{feff}').trim().is_empty()
            && language.trim_end().bytes().all(|byte| byte.is_ascii_alphanumeric());
        opens.then(|| format!("{before}\n{body}\n"))
    };
    inside().map_or(text, Cow::from)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (pairs, odd) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().map(|&p| unit(p))).collect();
    text.ok().filter(|_| odd.is_empty()).ok_or("broken UTF-16 text")
}

fn legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| match byte {
            0x85 => '…',
            0x93 => '“',
            0x94 => '”',
            0x96 => '–',
            _ => char::from(byte),
        }));
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::Source;

    fn read(bytes: Vec<u8>) -> String {
        Source::from_bytes("f", bytes).unwrap().text().unwrap().as_str().to_owned()
    }

    #[test]
    fn every_encoding_gives_the_clean_text() {
        let (typed, clean) = ("1\u{a0}\u{2212}2\r\n# \u{e9}\r", "1 -2\n# \u{e9}\n");
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{typed}");
            assert_eq!(read(text.encode_utf16().flat_map(u16::to_le_bytes).collect()), clean);
            assert_eq!(read(text.encode_utf16().flat_map(u16::to_be_bytes).collect()), clean);
            assert_eq!(read(text.into_bytes()), clean);
        }
        assert_eq!(read(b"1\xa0\x962\r\n# \xe9\n\x1a".to_vec()), clean);
    }

    #[test]
    fn a_code_block_gives_its_content() {
        assert_eq!(read("```csv\r\n0,1\r\n```\r\n".into()), "\n0,1\n");
        assert_eq!(read("0\n```\n1\n```".into()), "0\n```\n1\n```");
    }

    #[test]
    fn binary_data_is_no_text() {
        let source = Source::from_bytes("f", vec![2, 0, 0, 0, 1, 0, 0, 0]).unwrap();
        assert!(source.text().unwrap_err().cause().contains("binary"));
    }
}
