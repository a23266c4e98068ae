//! Sums and products of the constants of one algebra.
//!
//! Cyclotomic arithmetic fails only when a conductor passes its limit. No algebra is made unless all its
//! constants lie in one field within that limit, so on them, and on what they generate, it cannot fail.

use cyclotomic::Cyclotomic;

const ONE_FIELD: &str = "the constants of an algebra lie in one cyclotomic field";

#[inline]
pub(crate) fn add_to(sum: &mut Cyclotomic, term: &Cyclotomic) {
    *sum = sum.checked_add(term).expect(ONE_FIELD);
}

#[inline]
pub(crate) fn product(left: &Cyclotomic, right: &Cyclotomic) -> Cyclotomic {
    left.checked_mul(right).expect(ONE_FIELD)
}

pub(crate) fn sum(terms: impl IntoIterator<Item = Cyclotomic>) -> Cyclotomic {
    Cyclotomic::checked_sum(terms).expect(ONE_FIELD)
}
