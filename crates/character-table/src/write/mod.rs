//! Writing a table: as JSON, for GAP, and for people.

mod display;
mod gap;
mod json;
mod latex;
mod letters;
