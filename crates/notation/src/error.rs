//! The error of every reader.

use std::fmt;

/// Bad input: which file, where in it, and why. It prints as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: String,
    place: Option<Place>,
    cause: String,
}

/// A position in a text, with its surroundings for a front to draw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
    /// The end of what the line holds before the position.
    pub before: String,
    /// The start of what the line holds from the position on.
    pub after: String,
}

/// Characters kept on each side of a position.
const EXCERPT: usize = 36;

impl Place {
    pub(crate) fn find(text: &str, offset: usize) -> Self {
        let (head, tail) = text.split_at(text.floor_char_boundary(offset));
        let start = &head[head.rfind('\n').map_or(0, |end| end + 1)..];
        let column = start.chars().count() + 1;
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        Self {
            line: head.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column,
            before: start.chars().skip(column.saturating_sub(EXCERPT)).map(printable).collect(),
            after: tail.chars().take(EXCERPT).take_while(|&c| c != '\n').map(printable).collect(),
        }
    }
}

impl Error {
    /// A fault of the file as a whole. [`Text::error_at`](crate::Text::error_at) gives one a place.
    pub fn new(file: &str, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details { file: file.to_owned(), place: None, cause: cause.to_string() }))
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// The name of the input; empty for a text that has none.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// Where the fault is, if it is in one place of a text.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, place, cause } = &*self.0;
        match (file.as_str(), place) {
            ("", None) => f.write_str(cause),
            ("", Some(Place { line: 1, column, .. })) => write!(f, "column {column}: {cause}"),
            ("", Some(Place { line, column, .. })) => {
                write!(f, "line {line}, column {column}: {cause}")
            }
            (_, None) => write!(f, "{file}: {cause}"),
            (_, Some(Place { line, column, .. })) => write!(f, "{file}:{line}:{column}: {cause}"),
        }
    }
}

impl std::error::Error for Error {}
