//! Random small groups, against their lists of elements.

use std::collections::HashSet;

use control::{Control, Rng};
use perm_group::{Homomorphism, PermGroup, Permutation};
use proptest::prelude::*;

/// A random subgroup of one of some groups that have many kinds of subgroups.
fn random_group(rng: &mut Rng) -> PermGroup {
    let parents = [
        "S6",
        "GL(2,5)",
        "(1,2,3,4),(1,2),(1,5)(2,6)(3,7)(4,8)",
        "(1,2),(1,2,3),(1,4,7)(2,5,8)(3,6,9),(1,4)(2,5)(3,6)",
        "(1,2),(1,3,5,7,9)(2,4,6,8,10),(1,3)(2,4)",
    ];
    let parent = parents[rng.index(parents.len())];
    let parent = PermGroup::named(parent).unwrap_or_else(|_| parent.parse().unwrap());
    PermGroup::new(
        (0..=rng.below(3)).map(|_| parent.random_element(rng).pow(1 + rng.below(3) as i64)),
    )
}

fn closure(group: &PermGroup) -> HashSet<Permutation> {
    let (mut all, mut queue) = (HashSet::new(), vec![group.identity()]);
    while let Some(x) = queue.pop() {
        if all.insert(x.clone()) {
            queue.extend(group.generators().iter().map(|g| &x * g));
        }
    }
    all
}

fn assert_is(subgroup: &PermGroup, group: &PermGroup, wanted: impl Fn(&Permutation) -> bool) {
    let expected: HashSet<_> = group.elements().filter(wanted).collect();
    assert_eq!(subgroup.order(), expected.len().into());
    assert_eq!(closure(subgroup), expected);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default()
    })]

    #[test]
    fn subgroups_are_as_defined(seed: u64) {
        let (mut rng, control) = (Rng::new(seed), Control::default());
        let group = random_group(&mut rng);
        assert_is(&group, &group, |_| true);
        assert_is(&group.stabilizer(&[2, 4]), &group, |g| g.image(2) == 2 && g.image(4) == 4);

        let (x, y) = (group.random_element(&mut rng), group.random_element(&mut rng).pow(2));
        let centralizer = group.centralizer(std::slice::from_ref(&y), &control).unwrap();
        assert_is(&centralizer, &group, |g| y.conjugate_by(g) == y);
        let found = group.conjugating_element(&x, &y, &control).unwrap();
        prop_assert_eq!(found.is_some(), group.elements().any(|g| x.conjugate_by(&g) == y));
        prop_assert!(found.is_none_or(|g| group.contains(&g) && x.conjugate_by(&g) == y));

        let subgroup = group.subgroup(&[y, centralizer.random_element(&mut rng)]).unwrap();
        let sylow = group.sylow_subgroup(2, &control).unwrap();
        for h in [&subgroup, &sylow] {
            let normalizes = |g: &_| h.generators().iter().all(|x| h.contains(&x.conjugate_by(g)));
            assert_is(&group.normalizer(h, &control).unwrap(), &group, normalizes);
        }
        prop_assert!(group.contains_group(&sylow));
        prop_assert_eq!(closure(&sylow).len(), 1 << closure(&group).len().trailing_zeros());

        let action = group.coset_action(&subgroup, &control).unwrap();
        let map = Homomorphism::new(&group, action.generators()).unwrap();
        assert_is(&subgroup, &group, |g| map.apply(g).unwrap().image(0) == 0);
        assert_is(&map.kernel(), &group, |g| map.apply(g).unwrap().is_identity());
        let image = map.apply(&x).unwrap();
        prop_assert_eq!(map.apply(&map.preimage(&image).unwrap()), Some(image));
    }

    #[test]
    fn classes_are_as_defined(seed: u64) {
        let mut rng = Rng::new(seed);
        let group = random_group(&mut rng);
        let classes = group.conjugacy_classes(&Control::default()).unwrap();
        for (i, class) in classes.all().iter().enumerate() {
            let x = class.representative();
            let members: HashSet<_> = group.elements().map(|g| x.conjugate_by(&g)).collect();
            prop_assert_eq!(class.size(), &members.len().into());
            prop_assert!(members.iter().all(|y| classes.class_of(y) == Some(i)));
            prop_assert_eq!(classes.class_of(&x.pow(-2)), Some(class.power(-2)));
        }
    }
}

#[test]
fn images_that_break_a_relation_are_refused() {
    let c3 = PermGroup::named("C3").unwrap();
    let error = Homomorphism::new(&c3, &["(1,2)".parse().unwrap()]).unwrap_err();
    assert_eq!(error, perm_group::Error::NotAHomomorphism);
}

/// From degree 64 on, the search tries each choice on one cycle first.
#[test]
fn centralisers_and_conjugacy_in_a_large_degree() {
    let (mut rng, control) = (Rng::new(3), Control::default());
    for name in ["SL(2,9)", "GL(2,9)", "PSL(2,67)", "D256", "Q96"] {
        let group = PermGroup::named(name).unwrap();
        let all: Vec<_> = group.elements().take(6000).collect();
        for _ in 0..12 {
            let [x, g] = [(); 2].map(|()| group.random_element(&mut rng));
            let centralizer = group.centralizer(std::slice::from_ref(&x), &control).unwrap();
            assert!(all.iter().all(|h| centralizer.contains(h) == (x.conjugate_by(h) == x)));
            for y in [x.conjugate_by(&g), x.inverse(), g] {
                match group.conjugating_element(&x, &y, &control).unwrap() {
                    Some(h) => assert!(group.contains(&h) && x.conjugate_by(&h) == y),
                    None => assert!(all.iter().all(|h| x.conjugate_by(h) != y)),
                }
            }
        }
    }
}
