//! From GAP's expressions to numbers, maps and permutations.

use std::collections::BTreeMap;

use cyclotomic::Cyclotomic;
use notation::gap::{Kind, Value};
use notation::{Error, Text};
use num_bigint::BigUint;

/// Applies `read` to each entry of a list.
pub(crate) fn each<T>(
    text: &Text,
    list: &Value,
    read: impl Fn(&Text, &Value) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    list.list(text)?.iter().map(|entry| read(text, entry)).collect()
}

pub(crate) fn cyclotomic(text: &Text, value: &Value) -> Result<Cyclotomic, Error> {
    if let Kind::Integer(n) = value.kind {
        return Ok(n.into());
    }
    // The number's own parser has the limits that keep a short text from asking for a vast value.
    let spelling = spell(value).ok_or_else(|| value.expected(text, "a cyclotomic number"))?;
    let fault = |error: cyclotomic::ParseError| format!("not a cyclotomic number: {}", error.cause);
    spelling.parse().map_err(|error| text.error_at(value.offset, fault(error)))
}

fn spell(value: &Value) -> Option<String> {
    let factor = |value: &Value| match value.kind {
        Kind::Sum(_) => Some(format!("({})", spell(value)?)),
        _ => spell(value),
    };
    let atom = |value: &Value| match value.kind {
        Kind::Integer(0..) | Kind::Call(..) => spell(value),
        _ => Some(format!("({})", spell(value)?)),
    };
    let all = |values: &[Value]| values.iter().map(factor).collect::<Option<Vec<_>>>();
    Some(match &value.kind {
        Kind::Integer(n) => n.to_string(),
        Kind::BigInteger(n) => n.to_string(),
        Kind::Call(name, arguments) => format!("{name}({})", all(arguments)?.join(",")),
        Kind::Negation(inner) => format!("-{}", factor(inner)?),
        Kind::Reciprocal(inner) => format!("1/{}", atom(inner)?),
        Kind::Sum(terms) => all(terms)?.join("+").replace("+-", "-"),
        Kind::Product(factors) => all(factors)?.join("*"),
        Kind::Power(base, exponent) => format!("{}^{}", atom(base)?, atom(exponent)?),
        _ => return None,
    })
}

pub(crate) fn natural(text: &Text, value: &Value) -> Result<BigUint, Error> {
    value.big_integer(text)?.to_biguint().ok_or_else(|| value.expected(text, "a positive integer"))
}

/// A place in a list, counted from 1 in the text and from 0 in the result.
pub(crate) fn position(text: &Text, value: &Value) -> Result<usize, Error> {
    value
        .integer::<usize>(text)?
        .checked_sub(1)
        .ok_or_else(|| value.expected(text, "a class or row, from 1"))
}

/// A list with the n-th power map at place n. Maps that are only partly known are left out.
pub(crate) fn power_maps(text: &Text, list: &Value) -> Result<BTreeMap<u64, Vec<usize>>, Error> {
    let is_open = |map: &Value| match &map.kind {
        Kind::List(images) => {
            images.iter().any(|image| matches!(image.kind, Kind::List(_) | Kind::Hole))
        }
        kind => matches!(kind, Kind::Hole),
    };
    let known = (1..).zip(list.list(text)?).filter(|(_, map)| !is_open(map));
    known.map(|(n, map)| Ok((n, each(text, map, position)?))).collect()
}

/// A string, or a list of strings to join.
pub(crate) fn joined(text: &Text, value: &Value) -> Result<String, Error> {
    match &value.kind {
        Kind::List(parts) => parts.iter().map(|part| part.string(text)).collect(),
        _ => value.string(text).map(str::to_owned),
    }
}

/// The images of `count` points under a permutation.
pub(crate) fn permutation(text: &Text, value: &Value, count: usize) -> Result<Vec<usize>, Error> {
    let Kind::Permutation(cycles) = &value.kind else {
        return Err(value.expected(text, "a permutation"));
    };
    let (mut images, mut seen): (Vec<usize>, _) = ((0..count).collect(), vec![false; count]);
    for cycle in cycles {
        for (&point, &image) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            let point = (point as usize).wrapping_sub(1);
            if point >= count || std::mem::replace(&mut seen[point], true) {
                return Err(value.expected(text, &format!("disjoint cycles on 1 to {count}")));
            }
            images[point] = (image as usize).wrapping_sub(1);
        }
    }
    Ok(images)
}
