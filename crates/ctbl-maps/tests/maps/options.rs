use character_table::{GroupTable, StoredFusion};
use control::Control;
use ctbl_maps::{
    Error, FusionOptions, Obstruction, ParaMap, PowerMapOptions, Reason, Violation, fusion, orbits,
    power,
};
use perm_group::{Homomorphism, PermGroup};

use crate::{fusions, power_maps, table};

#[test]
fn a_partial_map_selects_among_the_maps() {
    let (h, g) = (table("U3(3)"), table("J4"));
    let all = fusions(&h, &g, &Default::default()).maps();
    for partial in ["[,,,,6]", "[,,,,,,,,12]", "[,,,,,,,,,,[14,16]]", "[,3]"] {
        let (mut options, partial) =
            (FusionOptions::default(), partial.parse::<ParaMap>().unwrap());
        let expected = Vec::from_iter(
            all.iter()
                .filter(|map| (0..14).all(|class| partial.allows(class, &map[class])))
                .cloned(),
        );
        options.approximation = Some(partial);
        assert_eq!(fusions(&h, &g, &options).maps(), expected);
    }
    let (mcl, mut options) = (table("3.McL"), PowerMapOptions::default());
    options.approximation = Some(format!("[{}8]", ",".repeat(34)).parse().unwrap());
    assert_eq!(power_maps(&mcl, 3, &options).unique().unwrap()[34..36], [7, 8]);
}

#[test]
fn a_permutation_character_selects_the_maps_that_afford_it() {
    let (h, g) = (table("D8"), table("M12"));
    let induced = |map: &Vec<usize>| h.induce(&h.trivial_character(), map, &g).unwrap();
    let all = fusions(&h, &g, &Default::default()).maps();
    for pi in all.iter().map(induced) {
        let mut options = FusionOptions::default();
        let expected = Vec::from_iter(all.iter().filter(|map| induced(map) == pi).cloned());
        options.permutation_character = Some(pi);
        assert!(expected.len() < all.len());
        assert_eq!(fusions(&h, &g, &options).maps(), expected);
    }
}

#[test]
fn own_characters_are_the_only_ones_tested() {
    let (h, g, mut options) = (table("5:4xa5"), table("HS"), FusionOptions::default());
    options.structure_constants = false;
    options.characters = Some(Vec::new());
    let unrestricted = fusions(&h, &g, &options).maps();
    let chi = g.irreducibles()[1].clone();
    let expected = Vec::from_iter(
        unrestricted
            .iter()
            .filter(|map| h.is_character(&g.restrict(&chi, map).unwrap()).unwrap())
            .cloned(),
    );
    assert!(!expected.is_empty() && expected.len() < unrestricted.len());
    options.characters = Some(vec![chi]);
    for least in [2, u64::MAX] {
        options.parameters.get_or_insert_default().min_ambiguity = least;
        assert_eq!(fusions(&h, &g, &options).maps(), expected);
    }
}

#[test]
fn brauer_tables_take_their_maps_from_the_ordinary_ones() {
    let (h, g) = (table("A5mod2"), table("J1mod2"));
    assert_eq!(fusions(&h, &g, &Default::default()).maps(), [[0, 1, 2, 3], [0, 1, 3, 2]]);
    for p in [2, 3, 5, 19] {
        assert_eq!(power_maps(&g, p, &Default::default()).maps(), [g.power_map(p as i64).unwrap()]);
    }
}

#[test]
fn a_missing_power_map_is_searched_for() {
    let (whole, control) = (table("M12"), Control::default());
    let mut bare = whole.clone();
    whole.primes().into_iter().for_each(|p| drop(bare.remove_power_map(p)));
    for n in [-6, 0, 4, 15, i64::MIN] {
        assert_eq!(power::power_map(&bare, n, &control), Ok(whole.power_map(n).ok()));
    }
    assert_eq!(
        fusions(&table("M11"), &bare, &Default::default()),
        fusions(&table("M11"), &whole, &Default::default())
    );
    let mut open = table("Q8");
    open.remove_power_map(2);
    assert_eq!(power::power_map(&open, 2, &control), Ok(table("Q8").power_map(2).ok()));
    let mut open = table("3.McL");
    open.remove_power_map(3);
    assert_eq!(power::power_map(&open, 3, &control), Ok(None));
    assert_eq!(power::power_class(&open, 1, 3, &control), Ok(Some(0)));
}

#[test]
fn reasons_name_the_condition() {
    let none = fusions(&table("A5"), &table("L3(2)"), &Default::default());
    assert_eq!(
        none.obstruction(),
        Some(&Obstruction::NoImage { class: 0, excluded: vec![(0, Reason::CentralizerOrder)] })
    );

    // GAP lists fusions that only the structure constants exclude.
    let mut options = FusionOptions::default();
    options.structure_constants = false;
    let (h, g) = (table("M11"), table("B"));
    let (loose, strict) =
        (fusions(&h, &g, &options).maps(), fusions(&h, &g, &Default::default()).maps());
    assert_eq!(
        fusion::allowed_by_structure_constants(&h, &g, &loose, false, &Control::default()).unwrap(),
        strict
    );
    assert!(strict.len() < loose.len());
    for map in loose.iter().filter(|map| !strict.contains(map)) {
        let violation =
            fusion::violation(&h, &g, map, &Default::default(), &Control::default()).unwrap();
        let Some(Violation::StructureConstant { classes: [x, y, z], inner, outer }) = violation
        else {
            panic!("{violation:?}")
        };
        assert!(inner > outer);
        assert_eq!(h.structure_constants().unwrap().coefficient(x, y, z), Ok(inner));
        assert_eq!(g.structure_constants().unwrap().coefficient(map[x], map[y], map[z]), Ok(outer));
    }
}

#[test]
fn wrong_stored_maps_are_caught() {
    let (mut a5, mut cover, control) = (table("A5"), table("2.A5"), Control::default());
    assert_eq!(ctbl_maps::check_stored_fusions(&cover, &a5, &control), Ok(vec![None]));
    let wrong =
        StoredFusion::new("A5", vec![0, 0, 1, 2, 2, 3, 4, 3, 4]).with_specification("wrong");
    cover.store_fusion(wrong, &mut a5).unwrap();
    assert_eq!(
        ctbl_maps::check_stored_fusions(&cover, &a5, &control).unwrap()[1],
        Some(Violation::Inflation { character: 1 })
    );
    a5.store_power_map(2, vec![0, 0, 2, 3, 4]).unwrap();
    let faults = ctbl_maps::check_stored_power_maps(&a5, &control).unwrap();
    assert_eq!(
        faults[0],
        (2, Some(Violation::Image { class: 3, image: 3, reason: Reason::Galois }))
    );
    assert_eq!(power_maps(&a5, 2, &Default::default()).maps(), [[0, 0, 2, 4, 3]]);
}

#[test]
fn a_homomorphism_inflates_irreducibles_and_a_subgroup_has_a_possible_fusion() {
    let (control, s4) = (Control::default(), PermGroup::named("S4").unwrap());
    let d8 = s4.sylow_subgroup(2, &control).unwrap();
    let action = s4.coset_action(&d8, &control).unwrap();
    let [inner, whole, factor] =
        [&d8, &s4, &action].map(|group| GroupTable::new(group, &control).unwrap());
    let onto = Homomorphism::new(&s4, action.generators()).unwrap();
    let map = fusion::of_homomorphism(&onto, whole.classes(), factor.classes()).unwrap();
    for chi in factor.table().irreducibles() {
        assert!(
            whole.table().irreducibles().contains(&factor.table().restrict(chi, &map).unwrap())
        );
    }
    let map = fusion::of_subgroup(inner.classes(), whole.classes()).unwrap();
    assert!(fusions(inner.table(), whole.table(), &Default::default()).maps().contains(&map));
    assert!(fusion::of_subgroup(whole.classes(), inner.classes()).is_err());
}

#[test]
fn a_contradiction_leaves_the_map_as_it_was() {
    let mut map: ParaMap = "[[1,2],3]".parse().unwrap();
    assert_eq!(map.meet(&"[1,4]".parse().unwrap()), Err(Error::Contradiction(1)));
    assert_eq!(map.to_string(), "[ [ 1, 2 ], 3 ]");
}

#[test]
fn automorphisms_leave_a_member_of_each_orbit() {
    let mut map: ParaMap = "[[1,2,3],[1,2,3],[1,2,3]]".parse().unwrap();
    assert_eq!(
        orbits::narrow_by_automorphisms(&mut map, &[vec![1, 0, 2], vec![1, 2, 0]]),
        Ok(vec![0, 1])
    );
    assert_eq!(map.to_string(), "[ 1, [ 1, 2 ], [ 1, 2, 3 ] ]");
}

#[test]
fn a_cancelled_search_stops() {
    let control = Control::default();
    control.cancel();
    let stopped = ctbl_maps::possible_class_fusions(
        &table("M11"),
        &table("M12"),
        &Default::default(),
        &control,
    );
    assert_eq!(stopped, Err(Error::Cancelled(control::Cancelled)));
}
