//! The groups of the paper's examples.

use anyhow::{Context as _, Result};
use control::Control;
use perm_group::{PermGroup, Permutation};

fn generated(degree: u32, maps: &[&dyn Fn(u32) -> u32]) -> Result<PermGroup> {
    let generators =
        maps.iter().map(|map| Permutation::from_images((0..degree).map(map).collect()));
    Ok(PermGroup::new(generators.collect::<Result<Vec<_>, _>>()?))
}

/// The product in GF(8), with w³ = w + 1 and an element's bits as its coefficients.
fn mul(a: u32, b: u32) -> u32 {
    (0..3).rev().fold(0, |sum, bit| (sum << 1) ^ ((sum >> 2) * 0b1011) ^ ((b >> bit & 1) * a))
}

/// Sz(8):3 on the Suzuki–Tits ovoid: the points (x, y) over GF(8) as 8x + y, and infinity as 64.
pub fn suzuki() -> Result<PermGroup> {
    let (add, w) = (|a: u32, b: u32| a ^ b, 2);
    let pow = |a, e| (0..e).fold(1, |power, _| mul(power, a));
    let affine = |point: u32, map: &dyn Fn(u32, u32) -> [u32; 2]| {
        let [x, y] = if point == 64 { [8, 0] } else { map(point / 8, point % 8) };
        8 * x + y
    };
    let invert = |x, y| match pow(add(add(mul(x, y), pow(x, 6)), pow(y, 4)), 6) {
        0 => [8, 0],
        scale => [mul(y, scale), mul(x, scale)],
    };
    let group = generated(
        65,
        &[
            &|point| affine(point, &|x, y| [add(x, 1), add(y, x)]),
            &|point| affine(point, &|x, y| [mul(w, x), mul(pow(w, 5), y)]),
            &|point| affine(point, &|x, y| [pow(x, 2), pow(y, 2)]),
            &|point| if point == 64 { 0 } else { affine(point, &invert) },
        ],
    )?;
    (group.order() == 87_360u32.into()).then_some(group).context("the construction is not Sz(8):3")
}

/// Sz(8):3 on the conjugates of a Sylow p-subgroup: 560 for p = 13, 1456 for 5, 2080 for 7 and 65 for 2.
pub fn suzuki_on_sylow(p: u64, control: &Control) -> Result<PermGroup> {
    let group = suzuki()?;
    Ok(group
        .coset_action(&group.normalizer(&group.sylow_subgroup(p, control)?, control)?, control)?)
}

/// SmallGroup(96,72) = ⟨x, y, z | x⁴, y⁴, z⁶, \[x,y\], xᶻ = x³y, yᶻ = xy²⟩, with zᵏxⁱyʲ as the point
/// 16k + 4i + j. On 48 points k counts modulo 3, which gives the cosets of ⟨z³⟩.
pub fn group_96_72(points: u32) -> Result<PermGroup> {
    let step = |point: u32, map: fn([u32; 3]) -> [u32; 3]| {
        let [k, i, j] = map([point / 16, point / 4 % 4, point % 4]);
        (16 * k + i % 4 * 4 + j % 4) % points
    };
    generated(
        points,
        &[
            &|point| step(point, |[k, i, j]| [k, i + 1, j]),
            &|point| step(point, |[k, i, j]| [k, i, j + 1]),
            &|point| step(point, |[k, i, j]| [k + 1, 3 * i + j, i + 2 * j]),
        ],
    )
}

/// The group 13:k on 26 points, for a multiplier of even order k modulo 13.
pub fn frobenius_on_26(multiplier: u32) -> Result<PermGroup> {
    generated(26, &[&|p| (p + 1) % 13 + p / 13 * 13, &|p| p * multiplier % 13 + (1 - p / 13) * 13])
}
