//! An installed copy of the GAP Character Table Library, and the tables that are built in.

mod built_in;
mod generic;

use std::cell::Cell;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use notation::gap::Value;
use notation::{Error, Source, Text};
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::read::mot::{BRAUER_ADVICE, Record, export_advice};
use crate::read::value::permutation;
use crate::{CharacterTable, TableBuilder};

/// The most tables that one construction may draw on, which also ends a circular one.
const MAX_PARTS: usize = 64;

/// The ordinary tables of an installed GAP Character Table Library (CTblLib), by name.
///
/// It opens the records that are self-contained, direct products, or permuted copies of other tables.
#[derive(Clone, Debug)]
pub struct Library {
    folder: PathBuf,
    /// Each identifier and the file that holds it.
    files: HashMap<String, String>,
    /// Each name in lower case and its identifier.
    identifiers: HashMap<String, String>,
}

/// The file of this name, or its gzipped form.
fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    [folder.join(name), folder.join(format!("{name}.gz"))].into_iter().find(|path| path.is_file())
}

fn open(folder: &Path, name: &str) -> Result<Text, Error> {
    Source::open(find(folder, name).unwrap_or_else(|| folder.join(name)))?.text()
}

/// An index file is a description and then the data.
fn index<T: DeserializeOwned>(folder: &Path, name: &str) -> Result<T, Error> {
    let text = open(folder, name)?;
    let (_, data): (IgnoredAny, T) =
        serde_json::from_str(text.as_str()).map_err(|error| text.error(error))?;
    Ok(data)
}

impl Library {
    /// Opens the library in the folder of the package, or in its `data` folder.
    ///
    /// # Errors
    /// If the folder lacks the library's index of names.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let given = folder.as_ref();
        let has_index = |folder: &PathBuf| find(folder, "firstnames.json").is_some();
        let folder = [given.to_owned(), given.join("data")]
            .into_iter()
            .find(has_index)
            .ok_or_else(|| {
                let cause =
                    "not the folder of GAP's package CTblLib: it has no data/firstnames.json";
                Error::new(&given.display().to_string(), cause)
            })?;
        let mut library =
            Self { folder, files: HashMap::default(), identifiers: HashMap::default() };
        for (file, identifiers) in
            index::<Vec<(String, Vec<String>)>>(&library.folder, "firstnames.json")?
        {
            for identifier in identifiers {
                library.identifiers.insert(identifier.to_lowercase(), identifier.clone());
                library.files.insert(identifier, file.clone());
            }
        }
        for names in index::<Vec<Vec<String>>>(&library.folder, "othernames.json")? {
            for name in names.iter().skip(1) {
                library.identifiers.entry(name.to_lowercase()).or_insert_with(|| names[0].clone());
            }
        }
        Ok(library)
    }

    /// The identifiers of all the ordinary tables, sorted.
    pub fn identifiers(&self) -> Vec<&str> {
        let mut identifiers: Vec<&str> = self.files.keys().map(String::as_str).collect();
        identifiers.sort_unstable();
        identifiers
    }

    /// The identifier of the table with this name, in any letter case. `M12M3` names the third maximal
    /// subgroup of M12.
    pub fn identifier(&self, name: &str) -> Option<String> {
        let name = name.to_lowercase();
        self.identifiers.get(&name).cloned().or_else(|| {
            let (group, number) = name.rsplit_once('m')?;
            let place = number.parse::<usize>().ok()?.checked_sub(1)?;
            let (_, record) = self.record(self.identifiers.get(group)?).ok()?;
            self.identifiers
                .get(&record.maximal_subgroups.get(place)?.as_ref()?.to_lowercase())
                .cloned()
        })
    }

    /// Reads and checks the table of this name, with its stored fusions.
    ///
    /// # Errors
    /// If no table has the name, or its record needs another construction; the message then names it,
    /// and says how to export the table from GAP.
    #[doc(alias = "CharacterTableFromLibrary")]
    pub fn table(&self, name: &str) -> Result<CharacterTable, Error> {
        self.build(name, &Constructor::new(Some(self)))
    }

    fn build(&self, name: &str, constructor: &Constructor) -> Result<CharacterTable, Error> {
        let (text, record) =
            self.record(&self.identifier(name).ok_or_else(|| self.unknown(name))?)?;
        record.build(&text, constructor)
    }

    fn unknown(&self, name: &str) -> Error {
        let ordinary = name.rsplit_once("mod").and_then(|(group, _)| self.identifier(group));
        let cause = match (ordinary, notation::suggest(name, self.identifiers())) {
            (Some(_), _) => BRAUER_ADVICE.to_owned(),
            (None, Some(near)) => format!("the library has no table {name}; did you mean {near}?"),
            (None, None) => format!("the library has no table {name}"),
        };
        Error::new(&self.folder.display().to_string(), cause)
    }

    fn record(&self, identifier: &str) -> Result<(Text, Record), Error> {
        let file = self.files.get(identifier).ok_or_else(|| self.unknown(""))?;
        let text = open(&self.folder, &format!("{file}.tbl"))?;
        let start = format!("MOT(\"{identifier}\"");
        let line = text.lines().find(|(_, line)| line.starts_with(&start));
        let (offset, _) =
            line.ok_or_else(|| text.error(format!("the record of {identifier} is missing")))?;
        let record = Record::parse(&text, offset)?;
        Ok((text, record))
    }
}

/// Carries out the constructions in records.
pub(crate) struct Constructor<'a> {
    library: Option<&'a Library>,
    parts: Cell<usize>,
    /// The table that was asked for, which the advice names even if only a part of it is at fault.
    wanted: std::cell::OnceCell<String>,
}

impl<'a> Constructor<'a> {
    pub fn new(library: Option<&'a Library>) -> Self {
        Self { library, parts: Cell::new(0), wanted: std::cell::OnceCell::new() }
    }

    fn refuse(&self, text: &Text, at: &Value, cause: String) -> Error {
        let advice = export_advice(self.wanted.get().map_or("", String::as_str));
        text.error_at(at.offset, format!("{cause}; {advice}"))
    }

    pub fn construct(
        &self,
        text: &Text,
        identifier: &str,
        construction: &Value,
    ) -> Result<TableBuilder, Error> {
        self.wanted.get_or_init(|| identifier.to_owned());
        let [kind, rest @ ..] = construction.list(text)? else {
            return Err(construction.expected(text, "a construction"));
        };
        let (factors, permutations) = match (kind.string(text)?, rest) {
            ("ConstructDirectProduct", [factors, rest @ ..]) => (factors.list(text)?, rest),
            ("ConstructPermuted", [_, permutations @ ..]) => (&rest[..1], permutations),
            (other, _) => {
                let cause =
                    format!("{identifier} is made by {other}, which only GAP can carry out");
                return Err(self.refuse(text, kind, cause));
            }
        };
        let mut factors = factors.iter().map(|factor| self.part(text, factor));
        let first = factors
            .next()
            .ok_or_else(|| construction.expected(text, "a product with factors"))??;
        let product = factors.try_fold(first, |product, factor| {
            product
                .direct_product(&factor?)
                .map_err(|error| text.error_at(construction.offset, error))
        })?;
        let k = product.class_count();
        let images = |place: usize| match permutations.get(place) {
            Some(cycles) => permutation(text, cycles, k),
            None => Ok((0..k).collect()),
        };
        Ok(product.to_builder().permuted(&images(0)?, &images(1)?))
    }

    /// `[name]`, or a family and its parameters.
    fn part(&self, text: &Text, part: &Value) -> Result<CharacterTable, Error> {
        if self.parts.replace(self.parts.get() + 1) >= MAX_PARTS {
            return Err(
                text.error_at(part.offset, format!("the construction has over {MAX_PARTS} parts"))
            );
        }
        match part.list(text)? {
            [name] => {
                let name = name.string(text)?;
                match self.library {
                    Some(library) => library.build(name, self),
                    None => CharacterTable::built_in(name).ok_or_else(|| {
                        self.refuse(
                            text,
                            part,
                            format!("the construction needs the library, for {name}"),
                        )
                    }),
                }
            }
            [family, parameters] => {
                let list = parameters.list(text).unwrap_or(std::slice::from_ref(parameters));
                let numbers: Vec<u64> =
                    list.iter().map(|n| n.integer(text)).collect::<Result<_, _>>()?;
                let family = family.string(text)?;
                let unknown = || {
                    self.refuse(
                        text,
                        part,
                        format!("only GAP can make the generic table {family} {numbers:?}"),
                    )
                };
                let table = generic::table(family, &numbers).ok_or_else(unknown)?;
                table
                    .and_then(TableBuilder::build)
                    .map_err(|error| text.error_at(part.offset, error))
            }
            _ => Err(part.expected(text, "the name of a table, or a family and its parameter")),
        }
    }
}
