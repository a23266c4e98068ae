//! The families of tables that the library's constructions name, in GAP's order of classes and characters.

use cyclotomic::Cyclotomic;
use num_bigint::BigUint;
use number_theory::{
    gcd, is_prime, multiplicative_order, pow_mod, prime_divisors, prime_power, primitive_root,
};

use crate::partitions::{SymmetricColumn, centralizer_order, partitions};
use crate::validate::check_class_count;
use crate::{Error, MAX_CLASSES, TableBuilder};

/// Larger symmetric groups are past the limit on classes.
const MAX_DEGREE: u64 = 31;

/// The table of this family and parameters, or `None` if we know no such family.
pub(super) fn table(family: &str, parameters: &[u64]) -> Option<Result<TableBuilder, Error>> {
    let fits = |n: u64| (1..=MAX_CLASSES as u64).contains(&n);
    Some(match (family, parameters) {
        ("Cyclic", &[n]) if fits(n) => frobenius(1, n, 0),
        ("Dihedral", &[n]) if n % 2 == 0 && fits(n / 2) => dihedral(n / 2),
        ("Symmetric", &[n @ 1..=MAX_DEGREE]) => Ok(symmetric(n as usize)),
        ("Alternating", &[n @ 3..=MAX_DEGREE]) => alternating(n as usize),
        ("P:Q", &[p, q]) if fits(p) && fits(q) && is_prime(p) && (p - 1) % q == 0 => {
            frobenius(p, q, pow_mod(primitive_root(p)?, (p - 1) / q, p))
        }
        ("P:Q", &[p, q, k])
            if fits(p)
                && prime_divisors(p).iter().all(|&r| multiplicative_order(k, r) == Some(q))
                && multiplicative_order(k, p) == Some(q) =>
        {
            frobenius(p, q, k % p)
        }
        ("PSL2even", &[q]) if fits(q) && q % 4 == 1 => linear(q, prime_power(q)?.0),
        ("PSL2odd", &[q]) if fits(q) && q % 4 == 3 => linear(q, prime_power(q)?.0),
        ("SL2even", &[q]) if fits(q) && q % 2 == 0 => linear(q, prime_power(q)?.0),
        _ => return None,
    })
}

fn roots(n: u64, exponents: impl IntoIterator<Item = u64>) -> Result<Cyclotomic, Error> {
    Ok(Cyclotomic::from_terms(n, exponents.into_iter().map(|e| (e, 1)))?)
}

/// The cyclic group of order p, extended by one of order q that acts without fixed points as x ↦ xᵏ.
fn frobenius(p: u64, q: u64, k: u64) -> Result<TableBuilder, Error> {
    let orbit = |x: u64| (0..q).map(move |e| x * pow_mod(k, e, p) % p);
    let inner: Vec<u64> = (0..p).filter(|&x| orbit(x).all(|y| y >= x)).collect();
    check_class_count(inner.len() + q as usize - 1)?;
    let outer_roots: Vec<_> = (0..q).map(|e| roots(q, [e])).collect::<Result<_, _>>()?;
    let periods: Vec<_> = (0..p).map(|x| roots(p, orbit(x))).collect::<Result<_, _>>()?;
    let row = |on_inner: &dyn Fn(u64) -> Cyclotomic, on_outer: &dyn Fn(u64) -> Cyclotomic| {
        inner.iter().map(|&x| on_inner(x)).chain((1..q).map(on_outer)).collect()
    };
    let linear =
        (0..q).map(|j| row(&|_| Cyclotomic::ONE, &|e| outer_roots[(e * j % q) as usize].clone()));
    let induced = inner[1..]
        .iter()
        .map(|y| row(&|x| periods[(x * y % p) as usize].clone(), &|_| Cyclotomic::ZERO));
    let centralizers =
        inner.iter().map(|&x| if x == 0 { p * q } else { p }).chain((1..q).map(|_| q));
    let power_map = |r: u64| {
        let on_inner = |&x: &u64| inner.partition_point(|&y| Some(y) < orbit(x * r % p).min());
        let on_outer = |e: u64| {
            if (e * r).is_multiple_of(q) { 0 } else { inner.len() - 1 + (e * r % q) as usize }
        };
        (r, inner.iter().map(on_inner).chain((1..q).map(on_outer)).collect())
    };
    Ok(TableBuilder::new(
        centralizers.map(BigUint::from).collect(),
        linear.chain(induced).collect(),
    )
    .power_maps(prime_divisors(p * q).into_iter().map(power_map)))
}

/// The dihedral group with m rotations: their classes come first, then those of the reflections.
fn dihedral(m: u64) -> Result<TableBuilder, Error> {
    let (rotations, reflections) = (m / 2 + 1, 2 - m % 2);
    let linear = |rotation: i64, reflection: i64| {
        let on_reflections = (0..reflections).map(|e| reflection * rotation.pow(e as u32));
        (0..rotations)
            .map(|e| rotation.pow(e as u32))
            .chain(on_reflections)
            .map(Cyclotomic::from)
            .collect()
    };
    let signs = [(1, 1), (1, -1), (-1, 1), (-1, -1)];
    let mut rows: Vec<Vec<_>> =
        signs[..2 * reflections as usize].iter().map(|&(a, b)| linear(a, b)).collect();
    let traces: Vec<_> = (0..m).map(|e| roots(m, [e, m - e])).collect::<Result<_, _>>()?;
    for j in 1..m.div_ceil(2) {
        let on_rotations = (0..rotations).map(|e| traces[(e * j % m) as usize].clone());
        rows.push(on_rotations.chain((0..reflections).map(|_| Cyclotomic::ZERO)).collect());
    }
    let of_rotations = (0..rotations).map(|e| if (2 * e).is_multiple_of(m) { 2 * m } else { m });
    let centralizers = of_rotations.chain((0..reflections).map(|_| 2 * reflections));
    let power_map = |p: u64| {
        let on_rotations = (0..rotations).map(|e| (e * p % m).min(m - e * p % m));
        let on_reflections = (0..reflections).map(|e| (rotations + e) * (p % 2));
        (p, on_rotations.chain(on_reflections).map(|class| class as usize).collect())
    };
    Ok(TableBuilder::new(centralizers.map(BigUint::from).collect(), rows)
        .power_maps(prime_divisors(2 * m).into_iter().map(power_map)))
}

/// PSL(2,q) in characteristic p. The classes are the identity, the unipotent ones, and the powers of a
/// generator of the split torus and of the other. The characters are the trivial one, the discrete series,
/// Steinberg's, the principal series, and for odd q two halves of a character of one of the series.
fn linear(q: u64, p: u64) -> Result<TableBuilder, Error> {
    let unipotent = 1 + q % 2;
    let tori = [(q - 1) / unipotent, (q + 1) / unipotent];
    let semisimple = || (0..2).flat_map(|torus| (1..=tori[torus] / 2).map(move |e| (torus, e)));
    // A character of one torus, with the sign 1 for the split one and −1 for the other, and 0 off that torus.
    let series = |torus: usize,
                  degree: u64,
                  on_unipotent: &[Cyclotomic],
                  value: &dyn Fn(u64) -> Cyclotomic| {
        let sign = [1, -1][torus];
        let on_tori = semisimple()
            .map(|(own, e)| if own == torus { value(e).scaled(sign) } else { Cyclotomic::ZERO });
        let on_unipotent = on_unipotent[..unipotent as usize].iter().map(|x| x.scaled(sign));
        Vec::from_iter([degree.into()].into_iter().chain(on_unipotent).chain(on_tori))
    };
    let whole_series = |torus: usize, degree: u64| {
        let n = tori[torus];
        let traces: Vec<_> = (0..n).map(|e| roots(n, [e, n - e])).collect::<Result<_, _>>()?;
        let row = |j: u64| {
            series(torus, degree, &[Cyclotomic::ONE; 2], &|e| traces[(e * j % n) as usize].clone())
        };
        Ok::<Vec<_>, Error>((1..n.div_ceil(2)).map(row).collect())
    };
    let steinberg = [q as i64]
        .into_iter()
        .chain((0..unipotent).map(|_| 0))
        .chain(semisimple().map(|(torus, _)| [1, -1][torus]));
    let steinberg: Vec<Cyclotomic> = steinberg.map(Into::into).collect();
    let trivial = vec![Cyclotomic::ONE; steinberg.len()];
    let mut rows =
        [vec![trivial], whole_series(1, q - 1)?, vec![steinberg], whole_series(0, q + 1)?].concat();
    let even_torus = usize::from(q % 4 == 3);
    let root = Cyclotomic::sqrt(q as i64 * [1, -1][even_torus])?.scaled([1, -1][even_torus]);
    let half = |root: &Cyclotomic| root.checked_add(&Cyclotomic::ONE)?.checked_div(&2.into());
    let halves = [half(&root)?, half(&-&root)?];
    for values in [halves.clone(), [halves[1].clone(), halves[0].clone()]].iter().filter(|_| p != 2)
    {
        rows.push(series(even_torus, tori[1 - even_torus], values, &|e| {
            (1 - 2 * (e % 2) as i64).into()
        }));
    }
    let of_tori = semisimple().map(|(torus, e)| tori[torus] << u8::from(2 * e == tori[torus]));
    let order = q * (q * q - 1) / unipotent;
    let centralizers = [order].into_iter().chain((0..unipotent).map(|_| q)).chain(of_tori);
    let power_map = |r: u64| {
        let swap = u64::from(p != 2 && root.raise_roots(r) != root);
        let on_unipotent = (0..unipotent).map(|class| if r == p { 0 } else { 1 + (class ^ swap) });
        let on_tori = semisimple().map(|(torus, e)| {
            match (e * r % tori[torus]).min(tori[torus] - e * r % tori[torus]) {
                0 => 0,
                power => unipotent + torus as u64 * (tori[0] / 2) + power,
            }
        });
        (
            r,
            [0].into_iter()
                .chain(on_unipotent)
                .chain(on_tori)
                .map(|class| class as usize)
                .collect(),
        )
    };
    Ok(TableBuilder::new(centralizers.map(BigUint::from).collect(), rows)
        .power_maps(prime_divisors(order).into_iter().map(power_map)))
}

fn power_of_type(cycles: &[usize], p: u64) -> Vec<usize> {
    let split = |&length: &usize| {
        let count = gcd(length as u64, p) as usize;
        std::iter::repeat_n(length / count, count)
    };
    let mut power: Vec<usize> = cycles.iter().flat_map(split).collect();
    power.sort_unstable_by(|a, b| b.cmp(a));
    power
}

/// The values of the characters with these shapes at each cycle type.
fn columns<'a>(
    shapes: &[&Vec<usize>],
    types: impl Iterator<Item = &'a Vec<usize>>,
) -> Vec<Vec<i64>> {
    let column = |cycles: &Vec<usize>| {
        let mut column = SymmetricColumn::new(cycles);
        shapes.iter().map(|shape| column.value(shape)).collect()
    };
    types.map(column).collect()
}

fn symmetric(n: usize) -> TableBuilder {
    let types = partitions(n);
    let columns = columns(&Vec::from_iter(&types), types.iter());
    let rows = (0..types.len()).map(|i| columns.iter().map(|column| column[i].into()).collect());
    let power =
        |cycles: &Vec<usize>, p| types.partition_point(|other| *other < power_of_type(cycles, p));
    let primes = (2..=n as u64).filter(|&p| is_prime(p));
    TableBuilder::new(
        types.iter().map(|cycles| centralizer_order(cycles)).collect(),
        rows.collect(),
    )
    .power_maps(primes.map(|p| (p, types.iter().map(|cycles| power(cycles, p)).collect())))
}

fn transpose(shape: &[usize]) -> Vec<usize> {
    (0..shape[0]).map(|j| shape.iter().filter(|&&part| part > j).count()).collect()
}

/// Each partition with the sign 0, or twice with the signs 1 and −1 if it splits.
fn halves<'a>(
    list: impl Iterator<Item = &'a Vec<usize>>,
    splits: impl Fn(&[usize]) -> bool,
) -> Vec<(&'a Vec<usize>, i64)> {
    let signs = |parts: &[usize]| if splits(parts) { &[1, -1][..] } else { &[0] };
    list.flat_map(|parts| signs(parts).iter().map(move |&sign| (parts, sign))).collect()
}

/// A class splits if its cycles are odd and distinct, and a character if its shape is symmetric. The two
/// halves of a character differ only at the class whose cycles are its diagonal hooks, by √±(their product).
fn alternating(n: usize) -> Result<TableBuilder, Error> {
    let all = partitions(n);
    let is_even = |cycles: &&Vec<usize>| (n - cycles.len()).is_multiple_of(2);
    let classes = halves(all.iter().filter(is_even), |cycles| {
        cycles.iter().all(|length| length % 2 == 1) && cycles.is_sorted_by(|a, b| a > b)
    });
    let shapes = halves(all.iter().filter(|&shape| *shape <= transpose(shape)), |shape| {
        shape == transpose(shape)
    });
    let root = |cycles: &[usize]| {
        let product = cycles.iter().product::<usize>() as i64;
        Cyclotomic::sqrt(if product % 4 == 1 { product } else { -product })
    };
    let columns = columns(
        &Vec::from_iter(shapes.iter().map(|shape| shape.0)),
        classes.iter().map(|class| class.0),
    );
    let mut rows = Vec::new();
    for (i, &(shape, sign)) in shapes.iter().enumerate() {
        let diagonal = shape.iter().enumerate().take_while(|&(row, &part)| part > row);
        let hooks: Vec<usize> = diagonal.map(|(row, part)| 2 * (part - row) - 1).collect();
        let value = |(column, &(cycles, side)): (&Vec<i64>, &(&Vec<usize>, i64))| {
            let difference =
                if sign != 0 && *cycles == hooks { root(cycles)? } else { Cyclotomic::ZERO };
            let twice = Cyclotomic::from(column[i])
                .checked_sub(&difference.scaled(sign * side * column[i]))?;
            twice.checked_div(&(1 + sign.abs()).into())
        };
        rows.push(columns.iter().zip(&classes).map(value).collect::<Result<_, _>>()?);
    }
    let power = |&(cycles, side): &(&Vec<usize>, i64), p: u64| {
        let image = power_of_type(cycles, p);
        let first = classes.partition_point(|other| *other.0 < image);
        if side == 0 || image != *cycles {
            return Ok(first);
        }
        let root = root(cycles)?;
        Ok::<_, Error>(first + usize::from((root.raise_roots(p) == root) != (side == 1)))
    };
    let primes = (2..=n as u64).filter(|&p| is_prime(p) && (n, p) != (3, 2));
    let map = |p| Ok((p, classes.iter().map(|class| power(class, p)).collect::<Result<_, _>>()?));
    let centralizers =
        classes.iter().map(|&(cycles, side)| centralizer_order(cycles) >> u8::from(side == 0));
    Ok(TableBuilder::new(centralizers.collect(), rows)
        .power_maps(primes.map(map).collect::<Result<Vec<_>, Error>>()?))
}
