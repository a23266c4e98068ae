//! What is known of the order of a condensation subgroup.

use control::{Control, Rng};
use num_bigint::BigUint;
use num_integer::Integer;
use serde::{Deserialize, Serialize};

use crate::random::Shaker;
use crate::{Action, Error, Result};

/// The random elements whose orders are taken where that of the group is out of reach.
const SAMPLES: usize = 200;

/// A divisor of the order of a subgroup.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Order {
    #[serde(serialize_with = "notation::json::integer", deserialize_with = "natural")]
    pub divisor: BigUint,
    /// Whether it is the order.
    pub is_exact: bool,
}

fn natural<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<BigUint, D::Error> {
    Ok(notation::json::Integer::deserialize(deserializer)?.0.into_parts().1)
}

impl Order {
    /// The order if `effort` points prove it, and otherwise the least common multiple of many element orders.
    pub fn of<A: Action>(
        action: &A,
        generators: &[A::Element],
        effort: usize,
        control: &Control,
    ) -> Result<Self> {
        let exact = match generators {
            [] => Some(1u8.into()),
            [only] => action.element_order(only, control),
            _ => action.group_order(generators, effort, control),
        };
        control.check()?;
        exact.map_or_else(
            || Self::sampled(action, generators, SAMPLES, control),
            |divisor| Ok(Self { divisor, is_exact: true }),
        )
    }

    pub fn sampled<A: Action>(
        action: &A,
        generators: &[A::Element],
        samples: usize,
        control: &Control,
    ) -> Result<Self> {
        let mut divisor = BigUint::from(1u8);
        if !generators.is_empty() {
            let mut shaker = Shaker::new(generators, Rng::new(0))?;
            for _ in 0..samples {
                control.check()?;
                divisor = action
                    .element_order(&shaker.next()?, control)
                    .map_or(divisor.clone(), |order| order.lcm(&divisor));
            }
        }
        Ok(Self { divisor, is_exact: false })
    }

    pub fn check(&self, p: u64) -> Result<()> {
        if p > 1 && self.divisor.is_multiple_of(&p.into()) {
            Err(Error::NotCoprime(p))
        } else {
            Ok(())
        }
    }
}
