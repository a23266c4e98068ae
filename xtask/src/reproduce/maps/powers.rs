//! Sections 73.1, 73.2 and 73.6: power maps.

use anyhow::{Context, Result};
use character_table::{CharacterTable, element_orders_from_power_maps};
use control::Control;
use ctbl_maps::{ParaMap, SearchOptions, orbits, possible_power_maps, power};

use super::{Chapter, classes, list, maps, narrowed, or_fail, or_unknown, table};

const SQUARES: &str = "[[1,1,3,4,5,2,2,8,3,4,11,12,6,14,9,1,1,2,2,3,4,5,6,8,9,9,10,11,12,16,16,16,16,17,17,\
    18,18,18,18,20,20,20,20,22,22,24,24,25,26,28,28,29,29]]";
const CONGRUENT_SQUARES: &str = "true;[1,1,3,4,5,2,2,8,3,4,11,12,[6,7],14,9,1,1,2,2,3,4,5,[6,7],8,9,9,10,11,12,\
    16,16,16,16,17,17,18,18,[18,19],[18,19],20,20,20,20,22,22,24,24,[25,26],[25,26],28,28,29,29]";
const S7_SQUARES: &str = "[1,1,3,4,[2,9,10],6,3,8,1,1,[2,9,10],3,[3,4],6,[7,12]]";

/// The cube maps of 3.McL, which differ at classes 35 and 36.
fn cubes(middle: &str) -> String {
    format!(
        "[1,1,1,4,4,4,1,1,1,1,11,11,11,14,14,14,17,17,17,4,4,4,4,4,4,29,29,29,26,26,26,32,32,32,{middle},\
        37,37,37,40,40,40,43,43,43,11,11,11,52,52,52,49,49,49,14,14,14,14,14,14,37,37,37,37,37,37]"
    )
}

fn last_stored(table: &CharacterTable) -> u64 {
    table.stored_power_maps().keys().copied().max().unwrap_or(0)
}

fn stored(table: &CharacterTable) -> String {
    list(
        (1..=last_stored(table))
            .map(|n| table.stored_power_maps().get(&n).map(|map| classes(map)).unwrap_or_default()),
    )
}

pub fn searches(chapter: &mut Chapter) -> Result<()> {
    let (control, mut l32) = (&Control::default(), table("L3(2)")?);
    chapter.row(
        "73.1-1 the stored power maps of L3(2)",
        "[,[1,1,3,2,5,6],[1,2,1,4,6,5],,,,[1,2,3,4,1,1]]",
        || Ok(stored(&l32)),
    );
    chapter.row("73.1-1 its 5th power map", "[1,2,3,4,6,5]", || {
        Ok(or_fail(power::store_power_map(&mut l32, 5, control)?))
    });
    let printed = "[,[1,1,3,2,5,6],[1,2,1,4,6,5],,[1,2,3,4,6,5],,[1,2,3,4,1,1]]";
    chapter.row("73.1-1 the stored maps after that", printed, || Ok(stored(&l32)));
    chapter.row("73.1-1 class 2 to the 137th", "2", || {
        Ok(power::power_class(&l32, 1, 137, control)?.context("open")? + 1)
    });

    let mut u43 = table("U4(3).4")?;
    chapter.row("73.1-2 the possible square maps of U4(3).4", SQUARES, || {
        Ok(maps(&possible_power_maps(&u43, 2, &Default::default(), control)?.maps()))
    });
    chapter.row("73.1-3 its last stored power map", "7", || Ok(last_stored(&u43)));
    let printed = "[1,2,3,3,3,4,4,5,6,6,?,?,8,9,12,2,2,4,4,6,6,6,8,10,12,12,12,?,?,4,4,4,4,4,4,8,8,8,8,\
        12,12,12,12,12,12,20,20,24,24,?,?,?,?]";
    chapter.row("73.1-3 element orders without the 7th power map", printed, || {
        let mut known = u43.stored_power_maps().clone();
        known.remove(&7);
        Ok(or_unknown(element_orders_from_power_maps(&known)?))
    });
    let printed = "[1,2,3,3,3,4,4,5,6,6,7,7,8,9,12,2,2,4,4,6,6,6,8,10,12,12,12,14,14,4,4,4,4,4,4,8,8,8,8,\
        12,12,12,12,12,12,20,20,24,24,28,28,28,28];true";
    chapter.row(
        "73.1-3 element orders from all maps, and whether they are the table's",
        printed,
        || {
            let orders = or_unknown(element_orders_from_power_maps(u43.stored_power_maps())?);
            Ok(format!("{orders};{}", orders == list(u43.element_orders())))
        },
    );
    chapter.row("73.1-4 the exponent", "2520", || Ok(u43.exponent()));
    chapter.row(
        "73.1-4 its power map by composition, which is not stored",
        &format!("{};7", list([1; 53])),
        || {
            Ok(format!(
                "{};{}",
                or_fail(u43.power_map_by_composition(&u43.exponent())),
                last_stored(&u43)
            ))
        },
    );
    chapter.row("73.1-4 the 11th power map by composition", "fail", || {
        Ok(or_fail(u43.power_map_by_composition(&11u32.into())))
    });
    let printed = "[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,26,25,27,28,29,31,30,33,32,\
        35,34,37,36,39,38,41,40,43,42,45,44,47,46,49,48,51,50,53,52]";
    chapter.row("73.1-4 the same once it is stored", printed, || {
        power::store_power_map(&mut u43, 11, control)?;
        Ok(or_fail(u43.power_map_by_composition(&11u32.into())))
    });

    let mcl = table("3.McL")?;
    let group = mcl.matrix_automorphisms(control)?;
    chapter.row("73.2-2 the matrix automorphisms of 3.McL", "32", || Ok(group.order().clone()));
    let (mut possible, mut least, mut orbit) = (Vec::new(), Vec::new(), Vec::new());
    chapter.row(
        "73.2-2 its possible cube maps, sorted",
        &list([cubes("8,9"), cubes("9,8")]),
        || {
            possible = possible_power_maps(&mcl, 3, &Default::default(), control)?.maps();
            Ok(maps(&possible))
        },
    );
    chapter.row("73.2-2 their representatives", &list([cubes("8,9")]), || {
        least = orbits::power_map_representatives(&possible, group.generators())?;
        Ok(maps(&least))
    });
    chapter.row("73.2-2 the orbit of that", &list([cubes("8,9"), cubes("9,8")]), || {
        orbit = orbits::power_map_orbit(least.first().context("no map")?, group.generators())?;
        Ok(maps(&orbit))
    });
    chapter.row("73.2-2 the orbit, parametrized", &cubes("[8,9],[8,9]"), || {
        Ok(ParaMap::covering(&orbit)?)
    });
    Ok(())
}

pub fn steps(chapter: &mut Chapter) -> Result<()> {
    let (u43, s7, a6) = (table("U4(3).4")?, table("S7")?, table("3.A6")?);
    let mut squares = power::initial_power_map(&u43, 2)?;
    let printed = "[1,1,3,4,5,[2,16],[2,16,17],8,3,[3,4],[11,12],[11,12],[6,7,18,19,30,31,32,33],14,[9,20],1,1,2,2,3,\
        [3,4,5],[3,4,5],[6,7,18,19,30,31,32,33],8,9,9,[9,10,20,21,22],[11,12],[11,12],16,16,[2,16],[2,16],17,17,\
        [6,18,30,31,32,33],[6,18,30,31,32,33],[6,7,18,19,30,31,32,33],[6,7,18,19,30,31,32,33],20,20,[9,20],[9,20],\
        [9,10,20,21,22],[9,10,20,21,22],24,24,[15,25,26,40,41,42,43],[15,25,26,40,41,42,43],[28,29],[28,29],[28,29],[28,29]]";
    chapter.row("73.6-1 the first approximation of the squares of U4(3).4", printed, || {
        Ok(squares.clone())
    });
    chapter.row("73.6-2, 73.6-6 after the congruences", CONGRUENT_SQUARES, || {
        narrowed(
            power::narrow_by_congruences(&u43, u43.irreducibles(), &mut squares, 2, false),
            &squares,
        )
    });

    let initial = power::initial_power_map(&s7, 2)?;
    chapter.row("73.6-3, 73.6-5 the first approximation of the squares of S7", S7_SQUARES, || {
        Ok(&initial)
    });
    chapter.row("73.6-3 after the kernels", "true;[1,1,3,4,2,6,3,8,1,1,2,3,[3,4],6,7]", || {
        let mut map = initial.clone();
        narrowed(power::narrow_by_kernels(&s7, s7.irreducibles(), &mut map, 2, false), &map)
    });

    let mut fifths = power::initial_power_map(&a6, 5)?;
    let printed = "[1,[2,3],[2,3],4,[5,6],[5,6],[7,8],[7,8],9,[10,11],[10,11],1,[2,3],[2,3],1,[2,3],[2,3]];4096";
    chapter.row("73.6-4 the 5th powers of 3.A6, and their indeterminateness", printed, || {
        Ok(format!("{fifths};{}", fifths.indeterminateness()))
    });
    chapter.row("73.6-4 the indeterminateness after the smaller power maps", "256", || {
        power::narrow_by_smaller_power_maps(&a6, &mut fifths, 5, false)?;
        Ok(fifths.indeterminateness())
    });

    let printed = "[[0,0,0,0,[0,1],0,0,0,0,0,[0,1],0,0,0,[0,1]],[15,-1,3,0,[-2,-1,0],0,-1,1,5,-3,[0,1,2],-1,0,0,[0,1]],\
        [15,-1,3,0,[-1,0,2],0,-1,1,5,-3,[1,2,4],-1,0,0,1],[190,-2,1,1,[0,2],0,1,1,-10,-10,[0,2],-1,-1,0,[-1,0]]]";
    chapter.row("73.6-5 minus-characters of S7", printed, || {
        let minus =
            s7.irreducibles()[1..5].iter().map(|chi| power::minus_character(chi, &initial, 2));
        Ok(list(minus.collect::<Result<Vec<_>, _>>()?))
    });
    chapter.row("73.6-6 the squares of U4(3).4 that the symmetrisations allow", SQUARES, || {
        let (all, mut options) = (u43.irreducibles(), SearchOptions::default());
        options.parameters.max_ambiguity = u64::MAX;
        Ok(list(power::allowed_by_symmetrizations(
            &u43,
            all,
            all,
            &mut squares,
            2,
            &options,
            &Control::default(),
        )?))
    });
    Ok(())
}
