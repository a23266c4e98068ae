//! Section 73.5: parametrized maps.

use anyhow::{Context, Result};
use control::Control;
use ctbl_maps::{ParaMap, contained, diagram, fusion};
use cyclotomic::Cyclotomic;

use super::fusions::{COUNTED, permutation_character};
use super::{Chapter, classes, list, maps, narrowed, or_unknown, table};

fn map(text: &str) -> Result<ParaMap> {
    Ok(text.parse()?)
}

fn rows(rows: &[Vec<Cyclotomic>]) -> String {
    list(rows.iter().map(list))
}

pub fn operations(chapter: &mut Chapter) -> Result<()> {
    let (first, second) = (map("[1,[2..4],[4,5],1]")?, map("[[1,2],2,2,3,3]")?);
    chapter.row("73.5-1 a composition", "[[1,2],[2,3],3,[1,2]]", || Ok(second.after(&first)?));
    chapter.row("73.5-1 the other way round", "[[1,2,3,4],[2,3,4],[2,3,4],[4,5],[4,5]]", || {
        Ok(first.after(&second)?)
    });

    let (cover, a5) = (table("2.A5")?, table("A5")?);
    let onto = ParaMap::from_map(&cover.stored_fusion(&a5, None).context("no fusion is stored")?);
    let (back, above, below) = (
        onto.inverse()?,
        ParaMap::from_map(&cover.power_map(2)?),
        ParaMap::from_map(&a5.power_map(2)?),
    );
    chapter.row("73.5-2 the fusion of 2.A5 onto A5", "[1,1,2,3,3,4,4,5,5]", || Ok(&onto));
    chapter.row("73.5-2 its inverse", "[[1,2],3,[4,5],[6,7],[8,9]]", || Ok(&back));
    chapter.row("73.5-2 the one after the other", "[1,2,3,4,5]", || Ok(onto.after(&back)?));
    chapter.row("73.5-2 the squares of 2.A5", "[1,1,2,4,4,8,8,6,6]", || Ok(&above));
    chapter.row("73.5-2 carried to A5, where they are the squares", "[1,1,3,5,4];true", || {
        let carried = onto.after(&above.after(&back)?)?;
        Ok(format!("{carried};{}", carried == below))
    });
    let printed = "[[1,2],[1,2],[1,2],[4,5],[4,5],[8,9],[8,9],[6,7],[6,7]]";
    chapter.row("73.5-2 the squares of A5 carried to 2.A5", printed, || {
        Ok(back.after(&below.after(&onto)?)?)
    });
    chapter.row("73.5-3 a projection", "[1,4,7,8,9,12]", || {
        Ok(ParaMap::projection(&[0, 0, 0, 1, 1, 1, 2, 3, 4, 4, 4, 5, 5, 5])?)
    });

    let printed = "[[1,1,1,1,1,1,1,1,1,1],[11,3,2,?,1,0,?,?,0,0],[11,3,2,?,1,0,?,?,0,0],[16,0,-2,0,1,0,0,0,?,?],\
        [16,0,-2,0,1,0,0,0,?,?],[45,-3,0,1,0,0,-1,-1,1,1]]";
    chapter.row("73.5-4 characters of M12 after an open fusion", printed, || {
        let (m12, open) =
            (table("M12")?, map("[1,3,4,[6,7],8,10,[11,12],[11,12],[14,15],[14,15]]")?);
        let values = m12.irreducibles()[..6].iter().map(|chi| open.indirect(chi).map(or_unknown));
        Ok(list(values.collect::<Result<Vec<_>, _>>()?))
    });
    chapter.row("73.5-5 the least map that holds three", "[1,[2,3],[2,3],4,[5,6]]", || {
        Ok(ParaMap::union(&[map("[1,2,3,4,5]")?, map("[1,3,2,4,5]")?, map("[1,2,3,4,6]")?])?)
    });
    let printed = "[[1,2,2,4,5],[1,2,2,4,6],[1,2,3,4,5],[1,2,3,4,6],[1,3,2,4,5],[1,3,2,4,6],[1,3,3,4,5],[1,3,3,4,6]]";
    chapter.row("73.5-6 the maps that it holds", printed, || {
        Ok(maps(&Vec::from_iter(map("[1,[2,3],[2,3],4,[5,6]]")?.contained_maps()?)))
    });
    updates(chapter)
}

fn updates(chapter: &mut Chapter) -> Result<()> {
    let (s44, he) = (table("S4(4).2")?, table("He")?);
    let (mut open, chi) = (fusion::initial_fusion(&s44, &he)?, &he.irreducibles()[1]);
    let printed = "[1,2,2,[2,3],4,4,[7,8],[7,8],9,9,9,[10,11],[10,11],18,18,25,25,[26,27],[26,27],2,[6,7],[6,7],[6,7,8],\
        10,10,17,17,18,[19,20],[19,20]]";
    chapter.row("73.5-7 the first approximation of S4(4).2 in He", printed, || Ok(open.clone()));
    let printed = "[51,11,3,6,0,3,3,-1,1,2,0,3*E(7)+3*E(7)^2+3*E(7)^4,3*E(7)^3+3*E(7)^5+3*E(7)^6,2,\
        E(7)+E(7)^2+2*E(7)^3+E(7)^4+2*E(7)^5+2*E(7)^6,2*E(7)+2*E(7)^2+E(7)^3+2*E(7)^4+E(7)^5+E(7)^6,1,1,0,0,\
        -E(7)-E(7)^2-E(7)^4,-E(7)^3-E(7)^5-E(7)^6,E(7)+E(7)^2+E(7)^4,E(7)^3+E(7)^5+E(7)^6,1,0,0,-1,-1,0,0,\
        E(7)+E(7)^2+E(7)^4,E(7)^3+E(7)^5+E(7)^6]";
    chapter.row("73.5-7 the character of degree 51", printed, || Ok(list(chi)));
    let fifty: Vec<_> =
        s44.irreducibles().iter().filter(|psi| psi[0] == 50.into()).cloned().collect();
    let printed = "[[50,10,10,2,5,5,-2,2,0,0,0,1,1,0,0,0,0,-1,-1,10,2,2,2,1,1,0,0,0,-1,-1],\
        [50,10,10,2,5,5,-2,2,0,0,0,1,1,0,0,0,0,-1,-1,-10,-2,-2,-2,-1,-1,0,0,0,1,1]]";
    chapter.row("73.5-7 the characters of degree 50", printed, || Ok(rows(&fifty)));
    let printed = "true;[1,2,2,3,4,4,8,7,9,9,9,10,10,18,18,25,25,[26,27],[26,27],2,[6,7],[6,7],[6,7],10,10,17,17,18,[19,20],[19,20]]";
    chapter.row("73.5-7 the map when 51 restricts to 50 + 1", printed, || {
        let values = fifty
            .first()
            .context("no character")?
            .iter()
            .map(|value| Ok(vec![(value + Cyclotomic::ONE)?]));
        narrowed(open.update(chi, &values.collect::<Result<_>>()?), &open)
    });
    chapter.row("73.5-8 an intersection", "true;[1,[3,4],5,6,[8,9]]", || {
        let mut first = map("[[1,2],[3,4],5,6,[7,8,9]]")?;
        narrowed(first.meet(&map("[[1,3],[3,4],[5,6],6,[8,9,10]]")?), &first)
    });
    Ok(())
}

fn changes(lists: &[Vec<usize>]) -> String {
    list(lists.iter().map(|changed| classes(changed)))
}

pub fn diagrams(chapter: &mut Chapter) -> Result<()> {
    let mut square =
        [map("[[1,2,3],[1,3]]")?, map("[[1,2],1,[1,3]]")?, map("[[2,3],3]")?, map("[,1,2,[1,2]]")?];
    let news = diagram::commutative_diagram(square.each_mut(), None)?;
    chapter.row("73.5-9 where a square of maps changes", "[[2],[1],[],[]]", || Ok(changes(&news)));
    chapter.row("73.5-9 the maps", "[[[1,2,3],1],[2,1,[1,3]],[[2,3],3],[,1,2,[1,2]]]", || {
        Ok(list(&square))
    });
    chapter.row("73.5-9 a second round", "[[],[],[],[]]", || {
        Ok(changes(&diagram::commutative_diagram(square.each_mut(), Some(&news))?))
    });

    let (l43, o73) = (table("L4(3).2_2")?, table("O7(3)")?);
    let mut open = fusion::initial_fusion(&l43, &o73)?;
    let two =
        |map: &ParaMap| list([47, 48].map(|class| classes(map.images(class).unwrap_or_default())));
    chapter.row(
        "73.5-10 classes 48 and 49 of L4(3).2_2 in O7(3)",
        "[[54,55,56,57],[54,55,56,57]]",
        || Ok(two(&open)),
    );
    chapter.row(
        "73.5-10 after the fixed points of the 5th powers",
        "[48,49];[[56,57],[56,57]]",
        || {
            let (inner, mut outer) =
                (ParaMap::from_map(&l43.power_map(5)?), ParaMap::from_map(&o73.power_map(5)?));
            let changed = diagram::check_fixed_points(&inner, &mut open, &mut outer)?;
            Ok(format!("{};{}", classes(&changed), two(&open)))
        },
    );

    let (tits, ru) = (table("2F4(2)")?, table("Ru")?);
    let mut counted = fusion::initial_fusion(&tits, &ru)?;
    fusion::narrow_by_permutation_character(&tits, &ru, &mut counted, &permutation_character(&ru))?;
    chapter.row("73.5-11, 73.5-12 2F4(2) in Ru, with its permutation character", COUNTED, || {
        Ok(&counted)
    });
    let (mut open, mut news) = (counted.clone(), None);
    for (claim, p, printed, again) in [
        ("73.5-11 where the squares change it", 2, "[[],[12,23],[]]", false),
        ("73.5-11 where the cubes change it", 3, "[[],[14,24,25],[]]", false),
        ("73.5-11 the cubes again", 3, "[[],[],[]]", true),
    ] {
        chapter.row(claim, printed, || {
            let (mut inner, mut outer) =
                (ParaMap::from_map(&tits.power_map(p)?), ParaMap::from_map(&ru.power_map(p)?));
            let changed = diagram::transfer_diagram(
                [&mut inner, &mut open, &mut outer],
                news.as_ref().filter(|_| again),
            )?;
            Ok(changes(news.insert(changed)))
        });
    }
    let printed = "[1,2,2,4,5,7,8,9,11,14,14,15,16,18,20,[25,26],[25,26],5,5,6,8,14,13,19,19,[25,26],[25,26],27,27]";
    chapter.row("73.5-11 the map", printed, || Ok(open));
    chapter.row("73.5-12 the same from all the power maps", &format!("true;{printed}"), || {
        let [mut inner, mut outer] = [&tits, &ru].map(diagram::stored_power_maps);
        narrowed(diagram::make_consistent(&mut inner, &mut counted, &mut outer, None), &counted)
    });
    chapter.row("73.5-12 its indeterminateness", "16", || Ok(counted.indeterminateness()));
    chapter.row("73.5-13 another indeterminateness", "20", || {
        Ok(map("[1,[2,3],[4,5],[6,7,8,9,10],11]")?.indeterminateness())
    });
    chapter.row("73.5-14 ambiguities", "[1:1:[],2:4:[2,4],3:12:[2,3,4]]", || {
        let characters = [vec![1, 1, 1, 1, 1], vec![1, 1, 2, 2, 3], vec![1, 2, 3, 4, 5]];
        let lines = (1..).zip(map("[1,[2,3],[3,4],[2,3,4],5]")?.ambiguity(&characters)?);
        Ok(list(lines.map(|(i, line): (u32, _)| {
            format!("{i}:{}:{}", line.indeterminateness, classes(&line.open_classes))
        })))
    });
    Ok(())
}

/// The printed candidates for the restriction of degree 231, which differ at classes 4, 8 and 9.
fn candidates(choices: &[(i32, i32)]) -> String {
    list(
        choices.iter().map(|(a, b)| {
            format!("[231,7,-9,{a},6,15,15,{b},{b},1,6,6,1,1,-2,1,2,2,0,0,1,0,0,0,0]")
        }),
    )
}

pub fn vectors(chapter: &mut Chapter) -> Result<()> {
    let (control, h, hs) = (&Control::default(), table("HSM12")?, table("HS")?);
    let (all, rest) = (
        h.irreducibles(),
        ParaMap::from_map(&hs.irreducibles()[7]).after(&fusion::initial_fusion(&h, &hs)?)?,
    );
    let printed = "[231,[-9,7],[-9,7],[-9,7],6,15,15,[-1,15],[-1,15],1,[1,6],[1,6],[1,6],[1,6],[-2,0],[1,2],[1,2],[1,2],0,0,1,0,0,0,0]";
    chapter.row("73.5-15, 73.5-17 a character of HS on 5:4xA5", printed, || Ok(&rest));
    chapter.row("73.5-15 its vectors of integral norm", "24", || {
        Ok(contained::special_vectors(&h, &rest, |_| Ok(true), control)?.len())
    });
    let is_virtual = |vector: &[Cyclotomic]| contained::has_integral_products(&h, all, vector);
    let is_character = |vector: &[Cyclotomic]| contained::has_natural_products(&h, all, vector);
    let (virtual_ones, true_ones) =
        (candidates(&[(-9, -1), (7, -1), (-9, 15), (7, 15)]), candidates(&[(-9, -1), (7, -1)]));
    chapter.row("73.5-15 those with integral products", &virtual_ones, || {
        Ok(rows(&contained::special_vectors(&h, &rest, is_virtual, control)?))
    });
    chapter.row("73.5-15 those with nonnegative ones", &true_ones, || {
        Ok(rows(&contained::special_vectors(&h, &rest, is_character, control)?))
    });
    chapter.row("73.5-15 the possible virtual characters", &virtual_ones, || {
        Ok(rows(&contained::possible_virtual_characters(&h, all, &rest, control)?))
    });
    chapter.row("73.5-15 the possible characters", &true_ones, || {
        Ok(rows(&contained::possible_characters(&h, all, &rest, control)?))
    });

    let matrix = [vec![1, 1, 1, 1], vec![2, -1, 0, 0], vec![4, 4, 1, 1]];
    let spell = |found: contained::Collapsed<i32>| {
        format!("{};{}", classes(&found.fusion), list(found.matrix.iter().map(list)))
    };
    chapter.row("73.5-16 a collapsed matrix", "[1,2,3,3];[[1,1,1],[2,-1,0],[4,4,1]]", || {
        Ok(spell(contained::collapse(&matrix, &[])?))
    });
    chapter.row("73.5-16 it gives the matrix back", "true", || {
        let found = contained::collapse(&matrix, &[])?;
        Ok(found
            .matrix
            .iter()
            .map(|row| Vec::from_iter(found.fusion.iter().map(|&column| row[column])))
            .eq(matrix.clone()))
    });
    chapter.row("73.5-16 with a map to keep", "[1,2,3,4];[[1,1,1,1],[2,-1,0,0],[4,4,1,1]]", || {
        Ok(spell(contained::collapse(&matrix, &[vec![1, 1, 1, 2]])?))
    });

    let (rational, moduli) = (contained::rationalize(all)?, h.centralizer_orders());
    chapter.row(
        "73.5-17 the vectors in the lattice",
        &candidates(&[(-9, -1), (-9, 15), (7, -1), (7, 15)]),
        || Ok(rows(&contained::decomposables(&rational, moduli, &rest, |_| Ok(true), control)?)),
    );
    chapter.row("73.5-17 those that are characters", &true_ones, || {
        Ok(rows(&contained::decomposables(&rational, moduli, &rest, is_character, control)?))
    });
    Ok(())
}
