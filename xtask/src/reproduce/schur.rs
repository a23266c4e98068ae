//! Herman, *Schur indices in GAP: Wedderga 4.6+*, and the answers of Wedderga 4.12.1 that are wrong.

use anyhow::{Context, Result};
use character_table::GroupTable;
use control::Control;
use cyclotomic::{AbelianField, Cyclotomic};
use perm_group::PermGroup;
use rayon::prelude::*;
use schur_index::classical::dyadic_type;
use schur_index::{Component, CyclotomicAlgebra, wedderburn_decomposition};

use super::Report;

const SMALL_GROUPS: &str = include_str!("../../../data/small-groups.txt");

fn small_groups() -> impl Iterator<Item = (&'static str, &'static str)> {
    SMALL_GROUPS.lines().filter_map(|line| line.split_once(" := "))
}

/// A small group such as `48,15`, or a built-in one.
fn group(name: &str) -> Result<PermGroup> {
    match small_groups().find(|&(id, _)| id == name) {
        Some((_, generators)) => Ok(generators.parse()?),
        None => Ok(PermGroup::named(name)?),
    }
}

fn components(group: &PermGroup, field: &str) -> Result<Vec<Component>> {
    let control = Control::default();
    Ok(wedderburn_decomposition(&GroupTable::new(group, &control)?, &field.parse()?, &control)?
        .components()
        .to_vec())
}

/// The distinct local indices of the division algebras among some components.
fn indices(name: &str, field: &str, wanted: impl Fn(&Component) -> bool) -> Result<String> {
    let mut all = components(&group(name)?, field)?;
    all.retain(|component| wanted(component) && component.schur_index() > 1);
    let mut found: Vec<String> =
        all.iter().map(|component| component.local_indices().to_string()).collect();
    found.sort();
    found.dedup();
    Ok(if found.is_empty() { "none".into() } else { found.join(" | ") })
}

pub fn reproduce(report: &mut Report) -> Result<()> {
    order_48(report);
    shortcuts(report);
    substitutions(report);
    order_819(report);
    wedderga_errata(report);
    for (name, degree, published) in [("J2", 336, "2 at 2, 3"), ("2.M12", 32, "2 at 2, ∞")] {
        let claim = format!("Feit's local indices for {name} in degree {degree}");
        report.claim(&claim, published, || indices(name, "Rationals", |c| c.degree() == degree));
    }
    report.claim("Benard: all Schur indices of M24 are 1", "none", || {
        indices("M24", "Rationals", |_| true)
    });
    survey(report);
    Ok(())
}

fn order_48(report: &mut Report) {
    for (id, relations, published, structure) in [
        ("48,15", "[[2,5,9],[2,7,0]],[[9]]", "2 at 2, 3", "X = D8, P' = C4, dyadic"),
        ("48,16", "[[2,5,3],[2,7,0]],[[9]]", "2 at 2, ∞", "X = D8, P' = C4, dyadic"),
        ("48,17", "[[2,5,3],[2,7,6]],[[9]]", "none", "X = Q8, P' = C4, not dyadic"),
        ("48,18", "[[2,5,3],[2,7,6]],[[3]]", "2 at 3, ∞", "X = Q8, P' = C4, not dyadic"),
    ] {
        let algebra = format!("[1,Rationals,12,{relations}]");
        report.claim(&format!("Section 6: the algebra {algebra} of ({id})"), published, || {
            Ok(algebra.parse::<CyclotomicAlgebra>()?.local_indices())
        });
        report.claim(
            &format!("Section 6: the character of degree 4 of the group ({id})"),
            published,
            || indices(id, "Rationals", |component| component.degree() == 4),
        );
        report.claim(&format!("Section 6: the structure of ({id})"), structure, || {
            describe(&group(id)?)
        });
    }
}

fn describe(group: &PermGroup) -> Result<String> {
    let control = Control::default();
    let sylow = group.sylow_subgroup(2, &control)?;
    let x = sylow.centralizer(group.sylow_subgroup(3, &control)?.generators(), &control)?;
    let name = |h: &PermGroup| {
        let involutions = h.elements().filter(|g| g.order() == 2u8.into()).count();
        format!(
            "{}{}",
            if involutions > 1 {
                'D'
            } else if h.is_abelian() {
                'C'
            } else {
                'Q'
            },
            h.order()
        )
    };
    let verdict = if dyadic_type(group, &control)?.is_some() { "dyadic" } else { "not dyadic" };
    Ok(format!("X = {}, P' = {}, {verdict}", name(&x), name(&sylow.derived_subgroup())))
}

fn shortcuts(report: &mut Report) {
    let algebra = "[1,NF(8,[1,7]),8,[2,7,4]]";
    let reason = "step 4 asks for an odd residue degree, but the whole local degree must be odd; here it is 2";
    report.erratum(&format!("Section 4: the index at 2 of {algebra}"), 2, 1, reason, || {
        Ok(algebra.parse::<CyclotomicAlgebra>()?.local_indices().at(&2.into()))
    });
}

/// With vu = uv·zᵈ, the elements Au and Bv commute exactly when B·σ₂(A)·σ₁σ₂(zᵈ) = A·σ₁(B).
fn substitutions(report: &mut Report) {
    let rows = [
        ("1", 3, 3, "1", "1"),
        ("-1", 3, 1, "1", "E(4)"),
        ("-1", 3, 3, "1", "E(4)"),
        ("-1", 1, 3, "E(4)", "1"),
        ("-1", 3, 3, "E(4)", "1"),
        ("E(4)", 1, 3, "1-E(4)", "1"),
        ("E(4)", 3, 1, "1", "1+E(4)"),
        ("E(4)", 3, 3, "1-E(4)", "E(4)"),
        ("-E(4)", 1, 3, "1+E(4)", "1"),
        ("-E(4)", 3, 1, "1", "1-E(4)"),
        ("-E(4)", 3, 3, "1+E(4)", "E(4)"),
    ];
    report.claim(
        "Section 7: the cases of the table of substitutions that make u and v commute",
        rows.len(),
        || {
            let mut count = 0;
            for (root, first, second, a, b) in rows {
                let (root, a, b): (Cyclotomic, Cyclotomic, Cyclotomic) =
                    (root.parse()?, a.parse()?, b.parse()?);
                count += usize::from(
                    ((&b * a.galois(second)?)? * root.galois(first * second)?)?
                        == (&a * b.galois(first)?)?,
                );
            }
            Ok(count)
        },
    );
}

fn order_819(report: &mut Report) {
    let reason =
        "the two primes belong to different characters; one character has both at order 2457";
    let claim =
        "Section 3: the local indices 3 in the groups of order 819 that have them at two primes";
    report.erratum(
        claim,
        "3 at 7, 13",
        "(819,3): 3 at 13 | 3 at 7; (819,4): 3 at 13 | 3 at 7",
        reason,
        || {
            let mut found = Vec::new();
            for (id, _) in small_groups().filter(|(id, _)| id.starts_with("819,")) {
                let local = indices(id, "Rationals", |_| true)?;
                found.extend(
                    (local.contains('7') && local.contains("13"))
                        .then(|| format!("({id}): {local}")),
                );
            }
            Ok(found.join("; "))
        },
    );
    report.claim(
        "The central product of C7:C9 and C13:C9, of order 2457, in degree 9",
        "3 at 7, 13",
        || {
            let factor = |text: &str| text.parse::<CyclotomicAlgebra>();
            let field = AbelianField::cyclotomic(3)?;
            let first = factor("[1,NF(21,[1,4,16]),21,[3,4,7]]")?.defining_group()?;
            let second = factor("[1,NF(39,[1,16,22]),39,[3,16,13]]")?.defining_group()?;
            let shift = |g: &perm_group::Permutation| {
                (0..63).chain(g.images().iter().map(|x| x + 63)).collect::<Vec<_>>()
            };
            let shifted =
                second.generators().iter().map(|g| perm_group::Permutation::from_images(shift(g)));
            let generators = shifted
                .chain(first.generators().iter().cloned().map(Ok))
                .collect::<Result<Vec<_>, _>>()?;
            // The characters of the central products are among those of the direct product.
            let all = components(&PermGroup::new(generators), &field.to_string())?;
            let widest = all
                .iter()
                .filter(|c| c.degree() == 9)
                .max_by_key(|c| c.local_indices().iter().count());
            Ok(widest.context("no character of degree 9")?.local_indices())
        },
    );
}

fn wedderga_errata(report: &mut Report) {
    const SQRT_MINUS_15: &str = "NF(15,[1,2,4,8])";
    const ORDER: &str = "a maximal order computed by PARI has these primes in its discriminant";
    const RECIPROCITY: &str = "Wedderga's answer has an odd number of ramified places";
    const SPLITS: &str = "2 splits in the field, so its local index stays";
    for (id, field, degree, center, wedderga, right, reason) in [
        ("144,16", "Rationals", 4, "NF(9,[1,8])", "none", "2 at 2, 3", ORDER),
        ("240,19", "Rationals", 4, "NF(5,[1,4])", "2 at 5", "2 at 3, 5", RECIPROCITY),
        ("480,250", "Rationals", 8, "NF(5,[1,4])", "2 at 5", "2 at 3, 5", RECIPROCITY),
        ("240,132", "Rationals", 4, "NF(20,[1,9])", "none", "2 at 3, 5", ORDER),
        ("288,69", "Rationals", 4, "NF(9,[1,8])", "2 at ∞", "2 at 3, ∞", RECIPROCITY),
        ("432,37", "Rationals", 4, "NF(9,[1,8])", "2 at ∞", "2 at 3, ∞", RECIPROCITY),
        ("432,37", "Rationals", 4, "NF(27,[1,26])", "2 at ∞", "2 at 3, ∞", RECIPROCITY),
        (
            "480,600",
            "Rationals",
            4,
            "NF(40,[1,11,29,39])",
            "none",
            "2 at ∞",
            "the Frobenius-Schur indicator is -1",
        ),
        ("480,600", "Rationals", 8, "NF(5,[1,4])", "2 at ∞", "2 at 2, 3, ∞", ORDER),
        ("672,622", "Rationals", 8, "NF(7,[1,6])", "2 at 7", "2 at 2, 7", RECIPROCITY),
        ("48,15", SQRT_MINUS_15, 4, SQRT_MINUS_15, "none", "2 at 2", SPLITS),
        ("160,208", SQRT_MINUS_15, 8, SQRT_MINUS_15, "none", "2 at 2", SPLITS),
        ("48,16", "NF(17,[2])", 4, "NF(17,[2])", "2 at ∞", "2 at 2, ∞", SPLITS),
        ("48,18", "NF(7,[1,6])", 4, "NF(7,[1,6])", "2 at ∞", "2 at 3, ∞", RECIPROCITY),
        ("160,208", "NF(7,[1,6])", 8, "NF(7,[1,6])", "2 at 5", "2 at 2, 5", RECIPROCITY),
    ] {
        let claim =
            format!("Wedderga 4.12.1 on ({id}) over {field}: degree {degree}, centre {center}");
        report.erratum(&claim, wedderga, right, reason, || {
            let center: AbelianField = center.parse()?;
            indices(id, field, |component| {
                component.degree() == degree && *component.center() == center
            })
        });
    }
}

/// Of the 56,092 groups of order 256, the survey takes one in this many.
const SAMPLE_OF_256: usize = 50;

/// Decomposes the rational group algebra of each group to order 511; every answer checks itself.
fn survey(report: &mut Report) {
    let (claim, published) =
        ("Section 1: the groups to order 511 on which a self-check fails", "none");
    if report.options.full
        && crate::peers::gap(r#"LoadPackage("smallgrp");; SmallGroup(8,4);"#, &[]).is_err()
    {
        return report.skip(claim, published, "install GAP with its library of small groups");
    }
    report.long_claim(claim, published, || {
        let (mut failed, mut count) = (Vec::new(), 0);
        for orders in ["[1..255]", "[256..383]", "[384]", "[385..511]"] {
            let script = format!(
                r#"LoadPackage("smallgrp");;
                for n in {orders} do for i in [1..NrSmallGroups(n)] do if n <> 256 or i mod {SAMPLE_OF_256} = 0 then
                  Print(n, ",", i, " := ", GeneratorsOfGroup(Image(IsomorphismPermGroup(SmallGroup(n, i)))), "\n");
                fi; od; od;"#
            );
            let listing = crate::peers::gap(&script, &[])?;
            let groups: Vec<_> = listing.lines().filter_map(|line| line.split_once(" := ")).collect();
            let fault = |&(id, generators): &(&str, &str)| {
                let outcome = generators.parse().map_err(Into::into).and_then(|g| components(&g, "Rationals"));
                outcome.err().map(|error| format!("({id}): {error}"))
            };
            failed.extend(groups.par_iter().filter_map(fault).collect::<Vec<_>>());
            count += groups.len();
        }
        eprintln!("surveyed {count} groups");
        Ok(if failed.is_empty() { "none".into() } else { failed.join("\n") })
    });
}
