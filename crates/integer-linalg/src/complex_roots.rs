//! Complex roots to any precision: the eigenvalues of the companion matrix in doubles, polished by
//! Weierstrass's simultaneous iteration in fixed point.

use control::{Cancelled, Control};
use nalgebra::DMatrix;
use num_bigint::BigInt;
use num_traits::{FromPrimitive, One, Zero};

use crate::Polynomial;
use crate::residues::ratio;

/// Starting points are moved by this part of the root bound, since real ones would stay real.
const NUDGE: f64 = 1e-9;
const QR_STEPS_PER_ROOT: usize = 100;

type Complex = nalgebra::Complex<BigInt>;

/// The roots of a monic squarefree polynomial, each times 2^`bits`.
pub(crate) struct ComplexRoots {
    bits: u64,
    roots: Vec<Complex>,
}

impl ComplexRoots {
    pub(crate) fn new(f: &Polynomial, bits: u64, control: &Control) -> Result<Self, Cancelled> {
        let fixed = |x: f64| {
            BigInt::from_f64(x * 2f64.powi(60)).unwrap_or_default() << (bits + f.root_bits()) >> 60
        };
        let roots = guesses(f).into_iter().map(|[re, im]| Complex::new(fixed(re), fixed(im)));
        let mut this = Self { bits, roots: roots.collect() };
        // Convergence is quadratic, so after a step of half the digits one more gives them all.
        while this.improve(f) > bits / 2 {
            control.check()?;
        }
        this.improve(f);
        this.roots.sort_by_key(|root| (-&root.re >> (bits / 2), -&root.im));
        Ok(this)
    }

    fn mul(&self, a: &Complex, b: &Complex) -> Complex {
        let product = a * b;
        Complex::new(product.re >> self.bits, product.im >> self.bits)
    }

    fn evaluate(&self, g: &Polynomial, x: &Complex) -> Complex {
        g.coefficients()
            .iter()
            .rev()
            .fold(Complex::zero(), |sum, c| self.mul(&sum, x) + (c << self.bits))
    }

    /// Makes one step for each root, and returns the bit length of the longest.
    fn improve(&mut self, f: &Polynomial) -> u64 {
        let mut longest = 0;
        for i in 0..self.roots.len() {
            let others = self.roots[..i].iter().chain(&self.roots[i + 1..]);
            let one = Complex::new(BigInt::one() << self.bits, BigInt::zero());
            let slope = others.fold(one, |product, y| self.mul(&product, &(&self.roots[i] - y)));
            let (top, norm) =
                (self.evaluate(f, &self.roots[i]) * slope.conj(), slope.norm_sqr() + 1);
            let step = Complex::new((top.re << self.bits) / &norm, (top.im << self.bits) / &norm);
            longest = longest.max(step.re.bits()).max(step.im.bits());
            self.roots[i] = &self.roots[i] - step;
        }
        longest
    }

    pub(crate) fn quotients(&self, tops: &[Polynomial], bottom: &Polynomial) -> Vec<Vec<[f64; 2]>> {
        let at = |root: &Complex| {
            let bottom = self.evaluate(bottom, root);
            let norm = bottom.norm_sqr();
            // A part below this is rounding error.
            let part = |x: BigInt| {
                if x.bits() + self.bits / 2 < norm.bits() { 0.0 } else { ratio(&x, &norm) }
            };
            let quotient = |top: Complex| [part(top.re), part(top.im)];
            tops.iter().map(|top| quotient(self.evaluate(top, root) * bottom.conj())).collect()
        };
        self.roots.iter().map(at).collect()
    }
}

/// Distinct points near the roots, divided by the root bound.
fn guesses(f: &Polynomial) -> Vec<[f64; 2]> {
    let d = f.degree();
    let scaled = |i: usize| {
        ratio(&f.coefficients()[i], &(BigInt::one() << (f.root_bits() * (d - i) as u64)))
    };
    let entry = |i, j| if j + 1 == d { -scaled(i) } else { f64::from(u8::from(i == j + 1)) };
    let schur = DMatrix::from_fn(d, d, entry).try_schur(f64::EPSILON, QR_STEPS_PER_ROOT * d);
    let eigenvalues = schur.map(|schur| schur.complex_eigenvalues());
    let guess = |i: usize| {
        let (sine, cosine) = (1.0 + i as f64).sin_cos();
        match &eigenvalues {
            Some(values) => [values[i].re + NUDGE * cosine, values[i].im + NUDGE * sine],
            None => [cosine, sine],
        }
    };
    (0..d).map(guess).collect()
}
