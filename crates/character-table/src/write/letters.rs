//! Letters for the irrational values of a table, given out down the columns as GAP does.

use cyclotomic::Cyclotomic;
use foldhash::HashMap;

use crate::CharacterTable;
use crate::table::letters;

/// How a value comes from the one that a letter stands for.
#[derive(Clone, Copy)]
pub(super) enum Image {
    Same,
    ComplexConjugate,
    /// The other root of a real quadratic.
    Star,
}

pub(super) struct Letters {
    pub definitions: Vec<(String, Cyclotomic)>,
    /// For each irrational value: its sign, the kind of image, and the place of the definition.
    uses: HashMap<Cyclotomic, (&'static str, Image, usize)>,
}

impl Letters {
    pub fn new(table: &CharacterTable) -> Self {
        let mut all = Self { definitions: Vec::new(), uses: HashMap::default() };
        for value in (0..table.class_count())
            .flat_map(|class| table.irreducibles.iter().map(move |row| &row[class]))
        {
            if !value.is_rational() && !all.uses.contains_key(value) {
                all.define(value);
            }
        }
        all
    }

    fn define(&mut self, value: &Cyclotomic) {
        let place = self.definitions.len();

        let images = [
            (Image::Same, Some(value.clone())),
            (Image::ComplexConjugate, Some(value.conj())),
            (Image::Star, value.quadratic_conjugate()),
        ];
        for (kind, image) in images.into_iter().filter_map(|(kind, image)| Some((kind, image?))) {
            self.uses.entry(-&image).or_insert(("-", kind, place));
            self.uses.entry(image).or_insert(("", kind, place));
        }
        self.definitions.push((letters(place + 1).to_uppercase(), value.clone()));
    }

    /// Spells a value, with a dot for zero; `mark` spells an image of a letter.
    pub fn spell(
        &self,
        value: &Cyclotomic,
        dot: &str,
        mark: impl Fn(Image, &str) -> String,
    ) -> String {
        match self.uses.get(value) {
            Some(&(sign, kind, place)) => {
                format!("{sign}{}", mark(kind, &self.definitions[place].0))
            }
            None if value.is_zero() => dot.to_owned(),
            None => value.to_string(),
        }
    }
}

/// Splits columns of these widths into runs that each fit `room`, but hold at least one column.
pub(super) fn blocks(widths: &[usize], room: usize) -> Vec<std::ops::Range<usize>> {
    let (mut blocks, mut used) = (Vec::<std::ops::Range<usize>>::new(), 0);
    for (column, &width) in widths.iter().enumerate() {
        used += width;
        match blocks.last_mut() {
            Some(block) if used <= room => block.end += 1,
            _ => {
                blocks.push(column..column + 1);
                used = width;
            }
        }
    }
    blocks
}
