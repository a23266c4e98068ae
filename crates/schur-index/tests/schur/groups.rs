use character_table::GroupTable;
use control::{Control, Rng};
use cyclotomic::AbelianField;
use perm_group::PermGroup;
use proptest::prelude::*;
use schur_index::classical::{self, DyadicType};
use schur_index::{CyclotomicAlgebra, Error, Place, wedderburn_decomposition};

use crate::{random_algebra, seeded};

fn table(group: &PermGroup) -> GroupTable {
    GroupTable::new(group, &Control::default()).unwrap()
}

#[test]
fn division_algebras_are_those_of_feits_list() {
    for (name, expected) in [
        ("SL(2,5)", "2: 2 at ∞; 4: 2 at 3, ∞; 6: 2 at 2, ∞"),
        ("U3(3)", "6: 2 at 3, ∞"),
        ("U3(5)", "20: 2 at 5, ∞"),
        ("McL", "3520: 2 at 5, ∞; 4752: 2 at 3, ∞"),
        ("Q16", "2: 2 at ∞"),
        ("Q8", "2: 2 at 2, ∞"),
        ("D32", ""),
        ("M22", ""),
        ("C1", ""),
    ] {
        let group = table(&PermGroup::named(name).unwrap());
        let sum = wedderburn_decomposition(&group, &AbelianField::rationals(), &Control::default())
            .unwrap();
        let division = sum.components().iter().filter(|c| c.schur_index() > 1);
        let found: Vec<_> =
            division.map(|c| format!("{}: {}", c.degree(), c.local_indices())).collect();
        assert_eq!(found.join("; "), expected);
    }
}

#[test]
fn dyadic_groups_are_recognised() {
    for (algebra, expected) in [
        ("[1,Rationals,4,[2,3,2]]", Some(DyadicType::Q8)),
        ("[1,Rationals,4,[2,3,0]]", None),
        ("[1,Rationals,12,[[2,5,3],[2,7,0]],[[9]]]", Some(DyadicType::Dyadic(3))),
        ("[1,Rationals,12,[[2,5,3],[2,7,6]],[[3]]]", None),
        ("[1,Rationals,12,[[2,5,0],[2,7,6]],[[0]]]", Some(DyadicType::CentralProduct(3))),
    ] {
        let algebra: CyclotomicAlgebra = algebra.parse().unwrap();
        let found = classical::dyadic_type(&algebra.defining_group().unwrap(), &Control::default());
        assert_eq!(found, Ok(expected), "{algebra}");
        assert_eq!(algebra.local_indices().at(&2.into()) == 2, expected.is_some());
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_indicator_and_benards_formula_agree(seed: u64, count in 0..=2usize) {
        let (mut rng, control) = (Rng::new(seed), Control::default());
        let group = table(&match count {
            0 => PermGroup::named(["SL(2,7)", "SL(2,9)", "SL(2,11)", "2.A7"][rng.index(4)])?,
            _ => random_algebra(count, &mut rng).defining_group()?,
        });
        let field: AbelianField = ["Rationals", "NF(7,[6])", "CF(3)", "NF(5,[4])"][rng.index(4)].parse()?;
        for component in wedderburn_decomposition(&group, &field, &control)?.components().iter().rev().take(4) {
            let (chi, indices) = (component.characters()[0], component.local_indices());
            prop_assert_eq!(classical::real_index_by_indicator(group.table(), chi, &field)?, indices.at(&Place::Infinity));
            for p in group.table().primes() {
                match classical::local_index_by_benard(&group, chi, p, &field, &control) {
                    Err(Error::NotApplicable(_)) => prop_assert!(group.table().order() % (p * p) == 0u8.into()),
                    index => prop_assert_eq!(index?, indices.at(&p.into())),
                }
            }
        }
    }
}
