//! What a search finds, and the reasons for what it does not.

use std::fmt;

use character_table::CharacterTable;
use cyclotomic::Cyclotomic;
use num_bigint::BigUint;
use serde::Serialize;

/// All the maps that meet some conditions, in orbits under the automorphisms that keep those conditions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct PossibleMaps {
    orbits: Vec<Vec<Vec<usize>>>,
    obstruction: Option<Obstruction>,
}

impl PossibleMaps {
    pub(crate) fn new(mut orbits: Vec<Vec<Vec<usize>>>) -> Self {
        orbits.sort_unstable();
        Self { obstruction: orbits.is_empty().then_some(Obstruction::Exhausted), orbits }
    }

    pub(crate) fn none(obstruction: Obstruction) -> Self {
        Self { orbits: Vec::new(), obstruction: Some(obstruction) }
    }

    /// The number of maps.
    pub fn count(&self) -> usize {
        self.orbits.iter().map(Vec::len).sum()
    }

    /// The maps in lexicographic order, each as the list of the images of the classes.
    pub fn maps(&self) -> Vec<Vec<usize>> {
        let mut maps = self.orbits.concat();
        maps.sort_unstable();
        maps
    }

    /// The orbits, each sorted, in the order of their least maps.
    pub fn orbits(&self) -> &[Vec<Vec<usize>>] {
        &self.orbits
    }

    /// The map, if there is exactly one.
    pub fn unique(&self) -> Option<&[usize]> {
        (self.count() == 1).then(|| &self.orbits[0][0][..])
    }

    /// Why there is no map, if there is none.
    pub fn obstruction(&self) -> Option<&Obstruction> {
        self.obstruction.as_ref()
    }
}

/// Why no map meets the conditions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Obstruction {
    /// Before any choice is made, a class has lost all its images.
    NoImage {
        /// The class.
        class: usize,
        /// Each class of the right element order, and why it is no image.
        excluded: Vec<(usize, Reason)>,
    },
    /// Some maps came as far as the last tests, and failed them; this is one.
    Rejected {
        /// The map.
        map: Vec<usize>,
        /// What it fails.
        violation: Violation,
    },
    /// Every class has a possible image by itself, but the search finds no choice for all together.
    Exhausted,
}

/// Why one class cannot be the image of another, given the images that the other classes still have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// The element order is wrong.
    ElementOrder,
    /// The centralizer order of the image is no multiple of that of the class.
    CentralizerOrder,
    /// The image has fewer elements than the class.
    ClassSize,
    /// The map would not commute with the Galois action, so some composite would be no character.
    Galois,
    /// The map would not commute with a power map.
    PowerMap {
        /// The prime of that map.
        p: u64,
    },
    /// χ(gᵖ) would not be congruent to χ(g)ᵖ modulo p, or the power would leave a kernel.
    PowerValue {
        /// The character χ.
        character: usize,
    },
    /// Some multiplicity would have a prime in its denominator.
    Congruence {
        /// That prime.
        q: u64,
    },
    /// A multiplicity would be negative.
    Negative {
        /// The character of the target, to be restricted or symmetrised.
        character: usize,
        /// The character of the source.
        constituent: usize,
    },
    /// The given approximation or permutation character does not allow it.
    Approximation,
}

/// Counts characters from 1, as `X.1`.
impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ElementOrder => write!(f, "its element order is wrong"),
            Self::CentralizerOrder => {
                write!(f, "its centralizer order is no multiple of that of the class")
            }
            Self::ClassSize => write!(f, "it has fewer elements than the class"),
            Self::Galois => write!(f, "the map would not commute with Galois conjugation"),
            Self::PowerMap { p } => {
                write!(f, "the map would not commute with the power maps for {p}")
            }
            Self::PowerValue { character } => {
                write!(
                    f,
                    "X.{} cannot take its value there at such a power",
                    character.saturating_add(1)
                )
            }
            Self::Congruence { q } => {
                write!(f, "some multiplicity would have {q} in its denominator")
            }
            Self::Negative { character, constituent } => {
                write!(
                    f,
                    "X.{} would give X.{} a negative multiplicity",
                    character.saturating_add(1),
                    constituent.saturating_add(1)
                )
            }
            Self::Approximation => {
                write!(f, "the given partial map or permutation character excludes it")
            }
        }
    }
}

/// A condition that a whole map fails.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Violation {
    /// The image of one class is impossible.
    Image {
        /// The class.
        class: usize,
        /// Its image under the map.
        image: usize,
        /// What is wrong with that.
        reason: Reason,
    },
    /// The restriction of χ, or for a power map (χᵖ − χ∘f)/p, is no character.
    Multiplicity {
        /// The character χ.
        character: usize,
        /// An irreducible character of the source.
        constituent: usize,
        /// Their scalar product, which is negative or no integer.
        multiplicity: Cyclotomic,
    },
    /// A class multiplication coefficient shrinks.
    StructureConstant {
        /// The classes of x, y and z in xy = z.
        classes: [usize; 3],
        /// The number of solutions in the subgroup, for one z.
        #[serde(serialize_with = "notation::json::integer")]
        inner: BigUint,
        /// The smaller number for the images.
        #[serde(serialize_with = "notation::json::integer")]
        outer: BigUint,
    },
    /// A fusion onto a factor group takes an irreducible character to one that is not.
    Inflation {
        /// The character of the factor group.
        character: usize,
    },
    /// The map does not afford the given permutation character.
    PermutationCharacter {
        /// A class of the target at which the induced trivial character differs from it.
        class: usize,
    },
}

fn name(table: &CharacterTable, class: usize) -> String {
    let number = class.saturating_add(1);
    table
        .class_names()
        .get(class)
        .map_or_else(|| number.to_string(), |name| format!("{name} ({number})"))
}

impl Violation {
    /// A sentence that names the classes of the two tables; for a power map, give its table twice.
    pub fn describe(&self, source: &CharacterTable, target: &CharacterTable) -> String {
        match self {
            Self::Image { class, image, reason } => {
                format!(
                    "class {} cannot go to {}: {reason}",
                    name(source, *class),
                    name(target, *image)
                )
            }
            Self::Multiplicity { character, constituent, multiplicity } => format!(
                "X.{} of {} gives a class function in which X.{} of {} has multiplicity {multiplicity}",
                character.saturating_add(1),
                target.identifier(),
                constituent.saturating_add(1),
                source.identifier(),
            ),
            Self::StructureConstant { classes, inner, outer } => {
                let [x, y, z] = classes.map(|class| name(source, class));
                format!(
                    "the class multiplication coefficient of {x}, {y}, {z} is {inner}, but that of their images is {outer}"
                )
            }
            Self::Inflation { character } => {
                format!(
                    "X.{} of {} does not inflate to an irreducible character",
                    character.saturating_add(1),
                    target.identifier()
                )
            }
            Self::PermutationCharacter { class } => {
                format!(
                    "the permutation character has another value at class {}",
                    name(target, *class)
                )
            }
        }
    }
}

impl Obstruction {
    /// Some lines that name the classes of the two tables; for a power map, give its table twice.
    pub fn describe(&self, source: &CharacterTable, target: &CharacterTable) -> String {
        match self {
            Self::NoImage { class: 0, excluded }
                if excluded[..] == [(0, Reason::CentralizerOrder)] =>
            {
                format!("the order {} does not divide {}", source.order(), target.order())
            }
            Self::NoImage { class, excluded } if excluded.is_empty() => {
                format!(
                    "class {} has no image: no class has the element order that it needs",
                    name(source, *class)
                )
            }
            Self::NoImage { class, excluded } => {
                let lines = excluded
                    .iter()
                    .map(|(image, reason)| format!("\n  not {}: {reason}", name(target, *image)));
                format!("class {} has no image{}", name(source, *class), lines.collect::<String>())
            }
            Self::Rejected { map, violation } => format!(
                "each map that is left fails a test, such as {}:\n  {}",
                crate::ParaMap::from_map(map),
                violation.describe(source, target)
            ),
            Self::Exhausted => "each class has possible images, but no choice of them makes every \
                multiplicity a nonnegative integer and meets the other conditions"
                .to_owned(),
        }
    }
}
