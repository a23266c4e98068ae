//! The fusions of actual subgroups and homomorphisms.
//!
//! The classes of a [`GroupTable`](character_table::GroupTable) are in the order of its columns, so these are
//! also the fusions between computed tables.

use perm_group::{ConjugacyClasses, Homomorphism, Permutation};

use crate::Error;

fn classes_of_images(
    source: &ConjugacyClasses,
    target: &ConjugacyClasses,
    image: impl Fn(&Permutation) -> Option<Permutation>,
) -> Result<Vec<usize>, Error> {
    let class = |g: &Permutation| {
        let class = image(g).and_then(|image| target.class_of(&image));
        class.ok_or_else(|| Error::Invalid(format!("{g} does not map into the group")))
    };
    source.group().generators().iter().try_for_each(|generator| class(generator).map(drop))?;
    source.all().iter().map(|own| class(own.representative())).collect()
}

/// The class of the group that holds each class of a subgroup, at the cost of one look-up for each.
///
/// # Errors
/// If the first group is not a subgroup of the second.
///
/// # Examples
/// ```
/// let control = control::Control::default();
/// let s4 = perm_group::PermGroup::named("S4")?;
/// let d8 = s4.sylow_subgroup(2, &control)?;
/// let mut map = ctbl_maps::fusion::of_subgroup(&d8.conjugacy_classes(&control)?, &s4.conjugacy_classes(&control)?)?;
/// map.sort();
/// map.dedup();
/// assert_eq!(map.len(), 4); // all but the class of the 3-cycles
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "FusionConjugacyClasses")]
pub fn of_subgroup(
    subgroup: &ConjugacyClasses,
    group: &ConjugacyClasses,
) -> Result<Vec<usize>, Error> {
    classes_of_images(subgroup, group, |g| Some(g.clone()))
}

/// The class of `target` that holds the image of each class of `source`. This covers factor groups too.
///
/// # Errors
/// If the homomorphism is not defined on all of the source, or leaves the target.
#[doc(alias = "FusionConjugacyClasses", alias = "FusionConjugacyClassesOp")]
pub fn of_homomorphism(
    homomorphism: &Homomorphism,
    source: &ConjugacyClasses,
    target: &ConjugacyClasses,
) -> Result<Vec<usize>, Error> {
    classes_of_images(source, target, |g| homomorphism.apply(g))
}
