use condensation::{CondenseOptions, Counts, Error, PointKind};
use control::{Control, Shard};
use perm_group::PermGroup;

use crate::linear;

/// What does not depend on the order of the orbits: each row with the lengths of the orbits that it meets.
fn shape(counts: &Counts) -> Vec<Vec<(u64, bool, u64, u64)>> {
    let lengths = counts.orbit_lengths();
    let entries = |rows: &Vec<Vec<(u32, u64)>>| {
        let entry = |i: usize, &(j, count): &(u32, u64)| {
            (lengths[i], i == j as usize, lengths[j as usize], count)
        };
        let mut all: Vec<_> = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().map(move |pair| entry(i, pair)))
            .collect();
        all.sort_unstable();
        all
    };
    counts.intersections().iter().map(entries).collect()
}

#[test]
fn landmarks_give_the_counts_of_the_permutations() {
    let control = Control::default();
    for (q, n, k, kind, power) in [
        (2, 14, 1, PointKind::Vectors, 43),
        (2, 8, 2, PointKind::Subspaces, 1),
        (4, 6, 1, PointKind::Lines, 13),
        (5, 5, 2, PointKind::Subspaces, 11),
        (9, 4, 2, PointKind::Subspaces, 5),
    ] {
        let orbit = linear(q, n, k, kind);
        let [singer, transvection] = orbit.generators() else { unreachable!() };
        let (h, elements) = (singer.pow(power).unwrap(), [transvection.mul(singer).unwrap()]);
        let listed = orbit
            .permutations(&[h.clone(), elements[0].clone()], 1 << 20, &control)
            .unwrap()
            .unwrap();
        let expected =
            Counts::of_permutations(&PermGroup::new([listed[0].clone()]), &listed[1..]).unwrap();
        // The small budget makes landmarks so rare that some orbits have none.
        for memory in [1 << 30, 2 * 40 * 400 * rayon::current_num_threads() as u64] {
            let mut options = CondenseOptions::default();
            options.memory = memory;
            let counts =
                orbit.condense(std::slice::from_ref(&h), &elements, &options, &control).unwrap();
            assert_eq!(shape(&counts), shape(&expected), "GF({q})^{n}");
        }
    }
}

#[test]
fn shards_that_are_killed_and_resumed_merge_to_the_single_run() {
    // The orbit of length 17, on a spread, is too short to be met early.
    let (orbit, control, folder) =
        (linear(2, 8, 4, PointKind::Subspaces), Control::default(), tempfile::tempdir().unwrap());
    let (subgroup, paths) =
        (&orbit.generators()[..1], [0, 1].map(|i| folder.path().join(i.to_string())));
    for (i, path) in (0..).zip(&paths) {
        let mut options = CondenseOptions::default();
        options.checkpoint = Some(path.clone());
        let run = || {
            orbit
                .condense_shard(
                    subgroup,
                    orbit.generators(),
                    Shard::new(i, 2).unwrap(),
                    &options,
                    &control,
                )
                .unwrap()
        };
        run();
        let bytes = std::fs::read(path).unwrap();
        std::fs::write(path, &bytes[..bytes.len() * 3 / 4]).unwrap();
        run();
    }
    let whole = orbit
        .condense(subgroup, orbit.generators(), &CondenseOptions::default(), &control)
        .unwrap();
    assert_eq!(Counts::merge(&paths).unwrap(), whole);
    assert_eq!((whole.points(), whole.subgroup_order()), (200_787, Some(&255u8.into())));
    assert_eq!(whole.traces(&"17".parse().unwrap()), Err(Error::NotCoprime(17)));
    assert!(Counts::merge(&paths[..1]).is_err());
}
