//! The square system that stands in for the input, and the layout of its resultant matrix.

use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pencil::SparseRow;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;
use crate::eliminate::toric::{CannyEmiris, Multiple, Padding, newton_polytope, polytope_mixed_volume};
use crate::poly::{Exponents, MPoly};
use crate::{Error, Result};

/// An eliminated row may fill up, with a column and a residue for each of the pencil's two coefficients.
const ENTRY_BYTES: usize = 24;

/// A reproducible stream of non-zero integers of either sign, the same modulo every prime.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choices {
    pub(super) seed: u64,
    /// No absolute value exceeds 2^bits.
    pub(super) bits: u32,
}

impl Choices {
    /// Integers as large as the primes, so that their residues are all but uniform.
    pub(super) fn generic(rng: &mut Rng) -> Self {
        Self { seed: rng.word(), bits: 61 }
    }

    pub(super) fn stream(self) -> impl FnMut() -> i64 {
        let mut rng = Rng::new(self.seed);
        move || (1 + rng.below(1 << self.bits) as i64) * if rng.word() & 1 == 0 { 1 } else { -1 }
    }
}

/// As many equations as variables, which keep a point on every component of the input's solutions.
///
/// Missing equations are random hyperplanes. Surplus ones are added to each of the others with random weights, which
/// brings in finitely many false solutions; those of lowest degree are the surplus, to keep the polytopes small.
pub(super) struct Square<'a> {
    pub(super) vars: usize,
    /// The input without its zeros, highest degree first.
    pub(super) polys: Vec<&'a MPoly>,
}

impl<'a> Square<'a> {
    pub(super) fn new(polys: &'a [MPoly], vars: usize) -> Self {
        let mut seen = FxHashSet::default();
        let mut polys: Vec<&MPoly> = polys.iter().filter(|&f| !f.is_zero() && seen.insert(f)).collect();
        polys.sort_by_key(|f| std::cmp::Reverse((f.degree(), f.len())));
        Self { vars, polys }
    }

    fn surplus(&self) -> &[&'a MPoly] {
        self.polys.get(self.vars..).unwrap_or_default()
    }

    /// The polynomials that make up an equation; none for a hyperplane.
    fn summands(&self, equation: usize) -> impl Iterator<Item = &'a MPoly> {
        self.polys.get(equation).into_iter().chain(self.surplus()).copied()
    }

    /// A hyperplane is a whole simplex, whatever the others get.
    fn padding(&self, equation: usize, padding: Padding) -> Padding {
        if equation < self.polys.len() { padding } else { Padding::Simplex }
    }

    fn polytope(&self, equation: usize, padding: Padding, budget: &Budget) -> Result<Vec<Exponents>> {
        let support = self.summands(equation).flat_map(|f| f.terms().map(|(powers, _)| powers));
        newton_polytope(support, self.vars, self.padding(equation, padding), budget)
    }

    /// The number of roots that the route would have to follow, unless it takes more than `max_cells` to count them.
    pub(super) fn root_bound(&self, max_cells: u64, budget: &Budget) -> Result<Option<Integer>> {
        let polytopes = (0..self.vars).map(|equation| self.polytope(equation, Padding::Origin, budget));
        polytope_mixed_volume(&polytopes.collect::<Result<Vec<_>>>()?, max_cells, budget)
    }
}

/// The terms of one equation.
struct Terms {
    monomials: Vec<Exponents>,
    /// For each summand, where its terms are among the monomials.
    places: Vec<Vec<usize>>,
    /// The monomials that the perturbation uses: the vertices and the padding.
    perturbed: Vec<usize>,
}

/// The Canny-Emiris matrix of a linear form and the square system, with its columns in a graded order.
pub(super) struct Layout {
    terms: Vec<Terms>,
    /// The equation of each row and the column of each of its terms. First come the matrix's own rows, and then any
    /// spare ones.
    rows: Vec<(usize, Vec<u32>)>,
    pub(super) columns: usize,
    /// The mixed volume, which is the number of columns less the number of the system's own rows.
    pub(super) volume: usize,
    /// For each monomial m that allows it, the columns of m, m x_1, ..., m x_n: the possible rows of the linear form.
    pub(super) stars: Vec<Vec<usize>>,
}

impl Layout {
    /// With `spares`, every other multiple of an equation that fits the columns is listed too. They make up for a
    /// vanishing extraneous factor, which would otherwise call for a perturbation.
    pub(super) fn new(square: &Square, padding: Padding, spares: bool, budget: &Budget) -> Result<Self> {
        let vars = square.vars;
        let mut polytopes = vec![newton_polytope([], vars, Padding::Simplex, budget)?];
        let mut terms = Vec::new();
        for equation in 0..vars {
            let vertices = square.polytope(equation, padding, budget)?;
            let corners = if square.padding(equation, padding) == Padding::Simplex { &polytopes[0][..] } else { &[] };
            terms.push(Terms::new(square.summands(equation), vertices.iter().chain(corners)));
            polytopes.push(vertices);
        }
        let matrix = CannyEmiris::new(&polytopes, ENTRY_BYTES, budget)?;
        let CannyEmiris { mut columns, rows: mut multiples, .. } =
            matrix.ok_or_else(|| Error::internal("a Minkowski sum with a simplex in it has no interior"))?;
        multiples.retain(|multiple| multiple.poly > 0);
        let volume = columns.len() - multiples.len();

        // Graded reverse lexicographic order, highest first, keeps the fill of the elimination low.
        let degree = |m: &Exponents| m.iter().map(|&e| u64::from(e)).sum::<u64>();
        columns.sort_unstable_by(|a, b| degree(b).cmp(&degree(a)).then_with(|| a.iter().rev().cmp(b.iter().rev())));
        let index: FxHashMap<&[u32], u32> = columns.iter().map(|m| &m[..]).zip(0..).collect();
        let place = |shift: &Exponents, monomials: &[Exponents]| -> Option<Vec<u32>> {
            let shifted = |m: &Exponents| m.iter().zip(shift).map(|(a, b)| a.saturating_add(*b)).collect::<Exponents>();
            monomials.iter().map(|m| index.get(&shifted(m)[..]).copied()).collect()
        };

        let own = multiples.len();
        if spares {
            // Every equation has a constant term in its polytope, so a shift that fits is itself a column.
            let listed: FxHashSet<Multiple> = multiples.iter().cloned().collect();
            let all = columns.iter().rev().flat_map(|m| (1..=vars).map(|poly| Multiple { poly, shift: m.clone() }));
            multiples.extend(all.filter(|multiple| !listed.contains(multiple)));
        }
        let mut rows = Vec::new();
        for (number, Multiple { poly, shift }) in multiples.iter().enumerate() {
            budget.check()?;
            match place(shift, &terms[poly - 1].monomials) {
                Some(row) => rows.push((poly - 1, row)),
                None if number < own => return Err(Error::internal("a row leaves the resultant matrix")),
                None => {}
            }
        }
        let corners: Vec<Exponents> = (0..=vars).map(|j| (1..=vars).map(|i| u32::from(i == j)).collect()).collect();
        let star = |m| place(m, &corners).map(|star| star.into_iter().map(|column| column as usize).collect());
        let stars = columns.iter().rev().filter_map(star).collect();
        Ok(Self { terms, rows, columns: columns.len(), volume, stars })
    }

    /// The number of rows, spares included.
    pub(super) fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The rank of the system's rows when its coefficients are generic.
    pub(super) fn rank(&self) -> usize {
        self.columns - self.volume
    }

    /// A function from row numbers to the rows of f + s f*, or of f alone. Choices supply every random coefficient.
    pub(super) fn specialize(
        &self,
        square: &Square,
        choices: Choices,
        perturb: bool,
        field: &Field,
    ) -> impl Fn(usize) -> SparseRow {
        let mut stream = choices.stream();
        let mut draw = || field.signed(stream());
        let mut equations = Vec::new();
        for (equation, terms) in self.terms.iter().enumerate() {
            let [mut plain, mut slope] = [(); 2].map(|()| vec![Residue::ZERO; terms.monomials.len()]);
            for (number, (f, places)) in square.summands(equation).zip(&terms.places).enumerate() {
                let weight = if number == 0 { field.one() } else { draw() };
                for (c, &place) in f.coefficients().iter().zip(places) {
                    plain[place] = field.add(plain[place], field.mul(weight, field.integer(c)));
                }
            }
            // A hyperplane is the zero polynomial perturbed, with the factor s taken out.
            if terms.places.is_empty() {
                terms.perturbed.iter().for_each(|&place| plain[place] = draw());
            } else if perturb {
                terms.perturbed.iter().for_each(|&place| slope[place] = draw());
            }
            equations.push((plain, slope));
        }
        move |number| {
            let (equation, columns) = &self.rows[number];
            let (plain, slope) = &equations[*equation];
            let slope = columns.iter().map(|column| column + self.columns as u32).zip(slope);
            let entries = columns.iter().copied().zip(plain).chain(slope);
            entries.filter(|(_, value)| !value.is_zero()).map(|(column, &value)| (column, value)).collect()
        }
    }
}

impl Terms {
    fn new<'a>(summands: impl Iterator<Item = &'a MPoly>, perturbed: impl Iterator<Item = &'a Exponents>) -> Self {
        let (mut monomials, mut index) = (Vec::new(), FxHashMap::default());
        let mut place = |powers: &'a [u32]| {
            *index.entry(powers).or_insert_with(|| {
                monomials.push(Exponents::from_slice(powers));
                monomials.len() - 1
            })
        };
        let places = summands.map(|f| f.terms().map(|(powers, _)| place(powers)).collect()).collect();
        let mut perturbed: Vec<usize> = perturbed.map(|powers| place(powers)).collect();
        perturbed.sort_unstable();
        perturbed.dedup();
        Self { monomials, places, perturbed }
    }
}
