//! A matrix group as a permutation group, on the orbit of a *frame*: some random vectors.
//!
//! If the frame generates the module, then its orbit spans, so the action is faithful. A large enough
//! frame has a trivial stabiliser too, which is seen from the permutations alone.

use control::{Control, Rng};
use finite_linalg::Matrix;
use meataxe::Module;
use num_bigint::BigUint;
use perm_group::{PermGroup, Permutation};

use crate::Orbit;

/// Up to this degree, the order of an action that is not regular comes from a stabiliser chain.
const CHAIN_DEGREE: usize = 1 << 13;

/// The effort counts frames of up to this many words as one point.
const POINT_WORDS: usize = 32;

/// Faithful actions on frames of at least `rows` rows, twice as many each time, while `effort` allows.
fn faithful_actions(
    generators: &[Matrix],
    rows: usize,
    effort: usize,
    control: &Control,
) -> impl Iterator<Item = Vec<Permutation>> {
    let (module, mut rng) = (Module::new(generators.to_vec()).ok(), Rng::new(0));
    let sizes = std::iter::successors(Some(rows), |rows| rows.checked_mul(2));
    let action = move |rows: usize| {
        let module = module.as_ref()?;
        let frame = match module.dimension() {
            n if rows >= n => Matrix::identity(module.field(), n).ok()?,
            n => Matrix::random(module.field(), rows, n, &mut rng).ok()?,
        };
        if module.spin(&frame, control).ok()?.codimension() > 0 {
            return Some(None);
        }
        let orbit = Orbit::of_rows(generators.to_vec(), &frame, false).ok()?;
        let limit = effort.min(effort.saturating_mul(POINT_WORDS) / orbit.point().len());
        orbit.permutations(generators, limit, control).ok()?.map(Some)
    };
    sizes.map_while(action).flatten()
}

/// Whether a transitive action is regular: each generator's image of point 0 has the stabiliser of 0.
fn is_regular(generators: &[Permutation]) -> bool {
    let is_symmetry = |start: u32| {
        let (mut twins, mut queue) = (vec![u32::MAX; generators[0].degree()], vec![0]);
        twins[0] = start;
        for next in 0..twins.len() {
            let (point, twin) = (queue[next], twins[queue[next] as usize]);
            for g in generators {
                let (image, wanted) = (g.image(point), g.image(twin));
                match std::mem::replace(&mut twins[image as usize], wanted) {
                    u32::MAX => queue.push(image),
                    known if known != wanted => return false,
                    _ => {}
                }
            }
        }
        true
    };
    generators.iter().all(|g| is_symmetry(g.image(0)))
}

pub(super) fn group_order(
    generators: &[Matrix],
    effort: usize,
    control: &Control,
) -> Option<BigUint> {
    faithful_actions(generators, 1, effort, control).find_map(|action| match action[0].degree() {
        degree if is_regular(&action) => Some(degree.into()),
        ..=CHAIN_DEGREE => Some(PermGroup::new(action).order()),
        _ => None,
    })
}

pub(super) fn regular_action(
    generators: &[Matrix],
    limit: usize,
    control: &Control,
) -> Option<Vec<Permutation>> {
    // A frame of a word or more is seldom fixed by chance.
    let first = generators.first()?;
    let bits = first.cols().max(1) * first.field().order().ilog2() as usize;
    faithful_actions(generators, 64usize.div_ceil(bits), limit, control)
        .find(|action| is_regular(action))
}
