//! New modules from old.

use std::iter::zip;

use finite_linalg::{Field, Matrix};
use foldhash::{HashMap, HashMapExt};
use perm_group::Permutation;

use crate::module::Action;
use crate::{Error, Module, Program, Result};

impl Module {
    /// The tensor product, on which each generator acts by the Kronecker product of its two matrices.
    ///
    /// # Errors
    /// [`Error::GeneratorCount`], or [`Error::Linear`] if the fields differ or the result is too large.
    #[doc(alias = "TensorProductGModule")]
    pub fn tensor_product(&self, other: &Self) -> Result<Self> {
        self.check_alike(other)?;
        let (n, width) =
            (self.dimension().saturating_mul(other.dimension()), other.dimension() as u32);
        Matrix::bytes_needed(self.field(), n, n)?;
        if let (Some(left), Some(right)) = (self.permutations(), other.permutations()) {
            let on_pairs = |(g, h): (&Permutation, &Permutation)| {
                let images =
                    g.images().iter().flat_map(|i| h.images().iter().map(move |j| i * width + j));
                Permutation::from_images(images.collect()).ok()
            };
            if let Some(generators) = zip(left, right).map(on_pairs).collect::<Option<Vec<_>>>() {
                return Self::from_permutations(self.field(), &generators);
            }
        }
        self.combine(other, Matrix::kronecker)
    }

    /// The direct sum.
    ///
    /// # Errors
    /// As for [`tensor_product`](Self::tensor_product).
    #[doc(alias = "DirectSumGModule")]
    pub fn direct_sum(&self, other: &Self) -> Result<Self> {
        self.check_alike(other)?;
        self.combine(other, Matrix::direct_sum)
    }

    fn combine(
        &self,
        other: &Self,
        join: fn(&Matrix, &Matrix) -> Result<Matrix, finite_linalg::Error>,
    ) -> Result<Self> {
        let (left, right) = (self.matrices()?, other.matrices()?);
        Self::new(zip(&*left, &*right).map(|(g, h)| join(g, h)).collect::<Result<_, _>>()?)
    }

    /// The module of the transposed generators: the dual as a module for the opposite algebra.
    ///
    /// Its submodules are the annihilators of those of this one. The generators need not be invertible.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let transposed = match self.action() {
            Action::Matrices(matrices) => {
                Self::new(matrices.iter().map(Matrix::transpose).collect())
            }
            Action::Permutations(all) => Self::from_permutations(
                self.field(),
                &all.iter().map(Permutation::inverse).collect::<Vec<_>>(),
            ),
        };
        transposed.expect("transposing keeps the shapes and the field")
    }

    /// The dual module of a group, on which each generator acts by its inverse transpose.
    ///
    /// # Errors
    /// [`Error::SingularGenerator`].
    #[doc(alias = "DualGModule")]
    pub fn dual(&self) -> Result<Self> {
        let Action::Matrices(matrices) = self.action() else { return Ok(self.clone()) };
        let dual = |(number, g): (usize, &Matrix)| match g.inverse() {
            Err(finite_linalg::Error::Singular) => Err(Error::SingularGenerator(number)),
            inverse => Ok(inverse?.transpose()),
        };
        Self::new(matrices.iter().enumerate().map(dual).collect::<Result<_>>()?)
    }

    /// The same generators over a larger field.
    ///
    /// # Errors
    /// [`Error::Linear`] if it does not contain this one's.
    pub fn extend_field(&self, larger: &Field) -> Result<Self> {
        self.field().embedding(larger)?;
        match self.permutations() {
            Some(permutations) => Self::from_permutations(larger, permutations),
            None => self.map(|g| Ok(g.extend_field(larger)?)),
        }
    }

    /// The same generators over the prime field, if that is smaller and holds all their entries.
    pub(crate) fn over_prime_field(&self) -> Result<Option<Self>> {
        let (field, p) = (self.field(), self.field().characteristic());
        if field.degree() == 1 {
            return Ok(None);
        }
        let prime = Field::new(p.into())?.with_kernel(field.kernel())?;
        let matrices = match self.action() {
            Action::Permutations(all) => return Self::from_permutations(&prime, all).map(Some),
            Action::Matrices(matrices) => matrices,
        };
        let descend = |g: &Matrix| {
            let mut smaller = Matrix::zero(&prime, g.rows(), g.cols()).ok()?;
            g.iter_rows()
                .enumerate()
                .try_for_each(|(i, row)| smaller.set_row(i, &row))
                .ok()
                .map(|()| smaller)
        };
        matrices.iter().map(descend).collect::<Option<_>>().map(Self::new).transpose()
    }

    /// The restriction to the subgroup or subalgebra that the results of a program generate.
    ///
    /// # Errors
    /// Those of [`Program::evaluate`], and [`Error::NoGenerators`] if it has no results.
    pub fn restrict(&self, program: &Program) -> Result<Self> {
        match self.action() {
            Action::Matrices(matrices) => Self::new(program.evaluate(matrices)?),
            Action::Permutations(all) => {
                Self::from_permutations(self.field(), &program.evaluate(all)?)
            }
        }
    }

    /// The same module in another basis, whose vectors are the rows of `basis`.
    ///
    /// # Errors
    /// [`Error::Linear`] unless that is an invertible matrix of the module's field and dimension.
    pub fn in_basis(&self, basis: &Matrix) -> Result<Self> {
        let inverse = basis.inverse()?;
        self.map(|g| Ok(basis.mul(g)?.mul(&inverse)?))
    }

    /// The polynomials of degree r in the basis vectors, with the monomials in lexicographic order as basis.
    ///
    /// This is the largest symmetric quotient of the tensor power. For dimension d it costs O(rd²) operations.
    ///
    /// # Errors
    /// [`Error::Linear`] if the result is too large.
    ///
    /// # Examples
    /// ```
    /// use finite_linalg::{Field, Matrix};
    /// let unipotent = Matrix::from_rows(&Field::new(5)?, &[[1, 1], [0, 1]])?;
    /// let cube = meataxe::Module::new(vec![unipotent])?.symmetric_power(3)?;
    /// assert_eq!(cube.matrices()?[0].row(0), Some(vec![1, 3, 3, 1])); // (x + y)³
    /// # Ok::<(), meataxe::Error>(())
    /// ```
    #[doc(alias = "zsy")]
    pub fn symmetric_power(&self, r: usize) -> Result<Self> {
        self.power(r, false)
    }

    /// The exterior power of degree r, with the ascending r-tuples in lexicographic order as basis.
    ///
    /// # Errors
    /// [`Error::Linear`] if the result, or a lower power, is too large.
    #[doc(alias = "WedgeGModule")]
    pub fn exterior_power(&self, r: usize) -> Result<Self> {
        self.power(r, true)
    }

    fn power(&self, r: usize, alternating: bool) -> Result<Self> {
        let (field, n) = (self.field(), self.dimension());
        if r > n && (alternating || n == 0) {
            return self.map(|_| Ok(Matrix::zero(field, 0, 0)?));
        } else if n <= 1 {
            let scalar = |g: &Matrix| Matrix::from_rows(field, &[[field.pow(g.trace(), r as u64)]]);
            return self.map(|g| Ok(scalar(g)?));
        }
        (1..=r).try_fold(1, |count: usize, degree| {
            let count =
                count.saturating_mul(if alternating { n + 1 - degree } else { n + degree - 1 })
                    / degree;
            Matrix::bytes_needed(field, count, count).map(|_| count)
        })?;
        let generators = self.matrices()?;
        let (mut powers, mut monomials) =
            (vec![Matrix::identity(field, 1)?; generators.len()], vec![vec![]]);
        for _ in 0..r {
            let step = PowerStep::new(&monomials, n, alternating);
            powers = zip(&powers, &*generators)
                .map(|(power, g)| step.apply(power, g))
                .collect::<Result<_>>()?;
            monomials = step.monomials;
        }
        Self::new(powers)
    }
}

/// The passage from the monomials of one degree to those of the next.
struct PowerStep {
    monomials: Vec<Vec<u32>>,
    /// For each old monomial and variable: their product and whether it has a minus sign, unless it is zero.
    products: Vec<Option<(usize, bool)>>,
    /// For each old monomial, the first variable that extends it to a new one in order.
    first_variables: Vec<usize>,
}

impl PowerStep {
    fn new(old: &[Vec<u32>], n: usize, alternating: bool) -> Self {
        let first = |monomial: &Vec<u32>| {
            monomial.last().map_or(0, |&last| last as usize + usize::from(alternating))
        };
        let extensions =
            old.iter().flat_map(|m| (first(m)..n).map(move |x| [&m[..], &[x as u32]].concat()));
        let monomials: Vec<_> = extensions.collect();
        let mut numbers = HashMap::with_capacity(monomials.len());
        numbers.extend(monomials.iter().zip(0..));
        let product = |monomial: &Vec<u32>, x: u32| {
            let (before, after) = monomial.split_at(monomial.partition_point(|&y| y <= x));
            let number = numbers.get(&[before, &[x], after].concat())?;
            Some((*number, alternating && after.len() % 2 == 1))
        };
        let products = old.iter().flat_map(|m| (0..n as u32).map(move |x| product(m, x))).collect();
        Self { products, first_variables: old.iter().map(first).collect(), monomials }
    }

    /// The image of mx is the image of m times that of x.
    fn apply(&self, power: &Matrix, generator: &Matrix) -> Result<Matrix> {
        let (field, n, size) = (generator.field(), generator.rows(), self.monomials.len());
        let support = |row: Vec<u32>| {
            row.into_iter().enumerate().filter(|&(_, c)| c != 0).collect::<Vec<_>>()
        };
        let variables: Vec<_> = generator.iter_rows().map(support).collect();
        let (mut next, mut filled) = (Matrix::zero(field, size, size)?, 0);
        for (terms, &first) in zip(power.iter_rows().map(support), &self.first_variables) {
            for variable in &variables[first..] {
                let mut image = vec![0; size];
                for &(monomial, c) in &terms {
                    let signed = [c, field.neg(c)];
                    for &(x, d) in variable {
                        if let Some((to, minus)) = self.products[monomial * n + x] {
                            image[to] =
                                field.add(image[to], field.mul(signed[usize::from(minus)], d));
                        }
                    }
                }
                next.set_row(filled, &image)?;
                filled += 1;
            }
        }
        Ok(next)
    }
}
