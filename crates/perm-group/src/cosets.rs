//! The action on the right cosets of a subgroup.

use control::Control;
use foldhash::{HashMap, HashMapExt};

use crate::chain::{Chain, apply};
use crate::{Error, MAX_DEGREE, PermGroup, Permutation};

/// The cosets in breadth-first order from the subgroup itself.
pub(crate) struct Cosets {
    pub action: PermGroup,
    /// For each coset but the first, the coset and the generator that led to it.
    parents: Vec<(u32, u32)>,
}

impl Cosets {
    pub fn new(group: &PermGroup, subgroup: &PermGroup, control: &Control) -> Result<Self, Error> {
        let subgroup = group.subgroup(subgroup.generators())?;
        let index = Error::bound("the index", group.order() / subgroup.order(), MAX_DEGREE)?;
        let stage = control.stage("cosets", Some(index as u64));
        let (base, chain) = (group.base(), subgroup.chain());
        let key = |g: &Permutation| least_in_coset(chain, g, &base);
        let mut numbers = HashMap::with_capacity(index);
        numbers.insert(key(&group.identity()), 0);
        let mut queue = std::collections::VecDeque::from([group.identity()]);
        let (mut images, mut parents) = (vec![Vec::new(); group.generators().len()], Vec::new());
        for coset in 0.. {
            let Some(representative) = queue.pop_front() else { break };
            for (i, g) in group.generators().iter().enumerate() {
                let (next, fresh) = (&representative * g, numbers.len() as u32);
                let number = *numbers.entry(key(&next)).or_insert(fresh);
                if number == fresh {
                    queue.push_back(next);
                    parents.push((coset, i as u32));
                }
                images[i].push(number);
            }
            stage.advance(1)?;
        }
        let generators = images.into_iter().map(Permutation::trusted).collect();
        Ok(Self { action: PermGroup::trusted(index, generators, None), parents })
    }

    /// An element of a coset.
    pub fn representative(&self, group: &PermGroup, mut coset: u32) -> Permutation {
        let mut product = group.identity();
        while let Some(&(parent, i)) = self.parents.get((coset as usize).wrapping_sub(1)) {
            (coset, product) = (parent, &group.generators()[i as usize] * &product);
        }
        product
    }
}

/// The images of `points` under the element of Hg that has the least images of H's base.
fn least_in_coset(subgroup: &Chain, g: &Permutation, points: &[u32]) -> Vec<u32> {
    let mut choices: Vec<u32> = Vec::new();
    let map = |choices: &[u32], points: &[u32]| {
        let mut images = points.to_vec();
        for (level, &choice) in subgroup.levels.iter().zip(choices).rev() {
            level.tree.push(choice, &mut images);
        }
        apply(g, &mut images);
        images
    };
    for level in &subgroup.levels {
        let least = map(&choices, level.orbit()).into_iter().zip(level.orbit()).min();
        choices.extend(least.map(|(_, &point)| point));
    }
    map(&choices, points)
}

impl PermGroup {
    /// The action of the generators on the right cosets of `subgroup`, which is point 0.
    ///
    /// The cost is about one product for each coset and generator.
    ///
    /// # Errors
    /// If `subgroup` is none, if its index passes [`MAX_DEGREE`], or on cancellation.
    ///
    /// # Examples
    /// ```
    /// let m12 = perm_group::PermGroup::named("M12")?;
    /// let on_pairs = m12.coset_action(&m12.stabilizer(&[0, 1]), &Default::default())?;
    /// assert_eq!((on_pairs.degree(), on_pairs.order()), (132, m12.order()));
    /// # Ok::<(), perm_group::Error>(())
    /// ```
    #[doc(alias = "FactorCosetAction")]
    pub fn coset_action(&self, subgroup: &Self, control: &Control) -> Result<Self, Error> {
        Ok(Cosets::new(self, subgroup, control)?.action)
    }
}
