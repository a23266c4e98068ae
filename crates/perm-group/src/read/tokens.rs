//! The tokens of a text of generators. Unlike in GAP, a line break can be one.

use notation::{Error, Text};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    /// Saturated at the largest value, which is beyond every degree.
    Number(u32),
    Name(&'a str),
    Mark(char),
    LineEnd,
    End,
}

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    pub text: &'a Text,
    /// The next token, and where it starts.
    pub next: Token<'a>,
    pub offset: usize,
    /// The number of open brackets. Inside any, line breaks are blanks.
    pub depth: usize,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a Text) -> Self {
        let mut tokens =
            Self { text, next: Token::LineEnd, offset: 0, depth: 0, rest: text.as_str() };
        tokens.skip_prompt();
        tokens
    }

    fn skip_prompt(&mut self) {
        let line = self.rest.trim_start_matches(' ');
        let prompts: &[&str] = if self.depth == 0 { &["gap>", "sage:", ">"] } else { &["....:"] };
        let continued = line.strip_prefix("> ").filter(|rest| !rest.trim_start().starts_with(';'));
        let prompt = prompts.iter().find_map(|prompt| line.strip_prefix(prompt));
        self.rest = prompt.or(continued).unwrap_or(line);
    }

    /// Moves on, and returns the token that was next.
    pub fn advance(&mut self) -> Token<'a> {
        let passed = self.next;
        match passed {
            Token::Mark('(' | '[' | '<') => self.depth += 1,
            Token::Mark(')' | ']' | '>') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.next = self.scan();
        passed
    }

    fn scan(&mut self) -> Token<'a> {
        loop {
            self.rest = self.rest.trim_start_matches([' ', '\t', '"', '\'']);
            self.offset = self.text.offset_of(self.rest);
            let Some(first) = self.rest.chars().next() else { return Token::End };
            if let Some(joined) = self.rest.strip_prefix("\\\n") {
                self.rest = joined;
            } else if first == '#' || self.rest.starts_with("//") {
                self.take_while(|c| c != '\n');
            } else if first.is_ascii_digit() {
                return self.number();
            } else if first.is_alphabetic() || first == '_' {
                return Token::Name(self.take_while(|c| c.is_alphanumeric() || c == '_'));
            } else {
                self.rest = &self.rest[first.len_utf8()..];
                if first != '\n' {
                    return Token::Mark(first);
                }
                self.skip_prompt();
                if self.depth == 0 {
                    return Token::LineEnd;
                }
            }
        }
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn number(&mut self) -> Token<'a> {
        let mut value = 0u32;
        loop {
            for digit in self.take_while(|c| c.is_ascii_digit()).bytes() {
                value = value.saturating_mul(10).saturating_add((digit - b'0').into());
            }
            match self.rest.strip_prefix("\\\n") {
                Some(joined) => self.rest = joined,
                None => return Token::Number(value),
            }
        }
    }

    /// Passes the rest of the line, whatever it holds.
    pub fn skip_line(&mut self) {
        self.take_while(|c| c != '\n');
        self.next = self.scan();
    }

    /// The line from the next token on.
    pub fn line(&self) -> &'a str {
        self.text.as_str()[self.offset..].lines().next().unwrap_or("")
    }

    pub fn eat(&mut self, mark: char) -> bool {
        self.next == Token::Mark(mark) && self.advance() == Token::Mark(mark)
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = self.text.describe(self.offset);
        self.text.error_at(self.offset, format!("expected {what}, found {found}"))
    }
}
