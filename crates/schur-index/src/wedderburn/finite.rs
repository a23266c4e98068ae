//! Semisimple group algebras over finite fields, where every division algebra is a field.

use character_table::GroupTable;
use num_bigint::BigUint;
use number_theory::{inv_mod, mul_mod};

use super::characters::{families, word};
use crate::Error;

/// The component Mₛ(GF(qᵏ)) of a group algebra over GF(q).
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct FiniteComponent {
    /// The k irreducibles that belong to it, counted from 0: an orbit of the q-th power map.
    pub characters: Vec<usize>,
    /// s, which is their degree.
    pub matrix_size: u64,
    /// qᵏ.
    #[serde(serialize_with = "notation::json::integer")]
    pub center_order: BigUint,
}

/// The Wedderburn decomposition of the group algebra over GF(q), by ascending degree.
///
/// # Errors
/// If q is no prime power, or shares a factor with the order of the group.
///
/// # Examples
/// ```
/// let c7 = character_table::GroupTable::new(&perm_group::PermGroup::named("C7")?, &Default::default())?;
/// let fields = schur_index::finite_wedderburn_decomposition(&c7, 2)?;
/// assert!(fields.iter().map(|c| c.center_order.to_string()).eq(["2", "8", "8"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn finite_wedderburn_decomposition(
    group: &GroupTable,
    q: u64,
) -> Result<Vec<FiniteComponent>, Error> {
    let no_field =
        || Error::Invalid(format!("there is no field GF({q}): {q} is not a prime power"));
    let (p, _) = number_theory::prime_power(q).ok_or_else(no_field)?;
    let (order, degrees) = (word(group.table().order()), group.table().degrees());
    if order.is_multiple_of(p) {
        let cause = format!(
            "the characteristic {p} divides the order {order}, so the group algebra is not semisimple"
        );
        return Err(Error::Invalid(cause));
    }
    let mut components = Vec::new();
    for mut family in families(group)? {
        let n = family.field.conductor();
        let fixed = cyclotomic::AbelianField::fixed_by(
            n,
            family.field.stabilizer().iter().copied().chain([q]),
        )?;
        while let Some(&(first, a)) = family.members.first() {
            let back = inv_mod(a, n).unwrap_or(1);
            let orbit =
                family.members.extract_if(.., |&mut (_, b)| fixed.is_fixed_by(mul_mod(b, back, n)));
            let mut characters: Vec<usize> = orbit.map(|(chi, _)| chi).collect();
            characters.sort_unstable();
            let center_order = BigUint::from(q).pow(characters.len() as u32);
            components.push(FiniteComponent {
                characters,
                matrix_size: word(&degrees[first]),
                center_order,
            });
        }
    }
    components.sort_by_key(|component| (component.matrix_size, component.characters.len()));
    Ok(components)
}
