//! The operators. Two numbers may have no sum or product within the limit of conductors, and no
//! quotient at all, so the binary ones return a `Result`.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::{Cyclotomic, Error};

macro_rules! operator {
    ($trait:ident $method:ident $checked:ident) => {
        operator!($trait $method $checked: Cyclotomic, Cyclotomic);
        operator!($trait $method $checked: Cyclotomic, &Cyclotomic);
        operator!($trait $method $checked: &Cyclotomic, Cyclotomic);
        operator!($trait $method $checked: &Cyclotomic, &Cyclotomic);
    };
    ($trait:ident $method:ident $checked:ident: $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Result<Cyclotomic, Error>;
            #[inline]
            fn $method(self, other: $right) -> Self::Output {
                self.$checked(&other)
            }
        }
    };
}
operator!(Add add checked_add);
operator!(Sub sub checked_sub);
operator!(Mul mul checked_mul);
operator!(Div div checked_div);

impl Neg for &Cyclotomic {
    type Output = Cyclotomic;
    #[inline]
    fn neg(self) -> Cyclotomic {
        match self.to_i64() {
            Some(value) => (-i128::from(value)).into(),
            None => {
                let terms = self.numerators().map(|(e, c)| (e, -c));
                Cyclotomic::from_basis_terms(self.conductor(), terms, self.denominator())
            }
        }
    }
}

impl Neg for Cyclotomic {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}
