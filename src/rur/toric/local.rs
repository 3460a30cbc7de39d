//! What the input looks like near a limit point: no solution, an isolated one of some multiplicity, or a larger set.
//!
//! The multiplicity is the number of independent differential conditions that the ideal satisfies at the point. They
//! are built one order at a time (Mourrain, "Isolated points, duality and residues"). At an isolated solution there
//! are no more of them than roots of the perturbed system that tend to it; anywhere else there is no end to them.
//!
//! All roots of a polynomial h are treated at once, modulo h, and h is split when a zero divisor turns up.

use rustc_hash::FxHashMap;

use super::points::{Points, Poly};
use crate::Result;
use crate::arith::{Field, Residue};
use crate::context::Budget;
use crate::poly::{Exponents, MPoly, modular};

/// The monomials of a system as a tree: each but the first, which is 1, is a variable times an earlier one.
pub(super) struct Scheme<'a> {
    polys: &'a [&'a MPoly],
    /// The variable and the earlier monomial.
    steps: Vec<(usize, usize)>,
    /// The monomial of each term of each polynomial.
    places: Vec<Vec<usize>>,
}

/// The outcome of a computation modulo h.
enum Outcome {
    /// The same for all roots: the multiplicity, or 0 if the point is not isolated.
    Multiplicity(u32),
    /// A proper factor of h, at whose roots the computation takes another path.
    Split(Poly),
}

/// The pivot columns of an echelon form, or a factor of h where a pivot is a zero divisor.
type Pivots = std::result::Result<Vec<usize>, Poly>;

/// Polynomials modulo `h`.
struct Ring<'a> {
    field: &'a Field,
    h: &'a [Residue],
}

impl Ring<'_> {
    /// Adds `sign a b` to `sum`.
    fn add_product(&self, sum: &mut Poly, sign: i64, a: &[Residue], b: &[Residue]) {
        if !a.is_empty() && !b.is_empty() {
            modular::add_multiple(
                self.field,
                sum,
                self.field.signed(sign),
                &modular::mul_mod(self.field, a, b, self.h),
            );
        }
    }
}

impl<'a> Scheme<'a> {
    pub(super) fn new(polys: &'a [&'a MPoly], budget: &Budget) -> Result<Self> {
        let (mut steps, mut index, mut places) = (vec![(0, 0)], FxHashMap::default(), Vec::new());
        for f in polys {
            let mut own = Vec::new();
            for (powers, _) in f.terms() {
                budget.check()?;
                let (mut monomial, mut missing, mut place) = (Exponents::from_slice(powers), Vec::new(), 0);
                while let Some(var) = monomial.iter().position(|&power| power > 0) {
                    if let Some(&known) = index.get(&monomial) {
                        place = known;
                        break;
                    }
                    missing.push((var, monomial.clone()));
                    monomial[var] -= 1;
                }
                for (var, monomial) in missing.into_iter().rev() {
                    steps.push((var, place));
                    place = steps.len() - 1;
                    index.insert(monomial, place);
                }
                own.push(place);
            }
            places.push(own);
        }
        Ok(Self { polys, steps, places })
    }

    /// Horner's rule down the tree. Entry 0 is the polynomial's value; entry m is the value of the terms below
    /// monomial m, divided by it.
    fn horner(&self, field: &Field, poly: usize, points: &Points, budget: &Budget) -> Result<Vec<Poly>> {
        let (ring, mut partial) = (Ring { field, h: &points.h }, vec![Poly::new(); self.steps.len()]);
        for (c, &place) in self.polys[poly].coefficients().iter().zip(&self.places[poly]) {
            modular::add_multiple(field, &mut partial[place], field.integer(c), &[field.one()]);
        }
        for (monomial, &(var, parent)) in self.steps.iter().enumerate().skip(1).rev() {
            budget.check()?;
            let (earlier, later) = partial.split_at_mut(monomial);
            ring.add_product(&mut earlier[parent], 1, &points.coordinates[var], &later[0]);
        }
        Ok(partial)
    }

    /// The points at which every polynomial from number `first` on vanishes.
    pub(super) fn solutions(&self, field: &Field, first: usize, mut points: Points, budget: &Budget) -> Result<Points> {
        for poly in first..self.polys.len() {
            self.reserve(&points, 0, budget)?;
            let value = self.horner(field, poly, &points, budget)?.swap_remove(0);
            points = points.restricted(field, modular::gcd(field, points.h.clone(), value));
        }
        Ok(points)
    }

    /// Splits solutions by multiplicity, given that an isolated one has at most `bound`. The others get 0.
    pub(super) fn classify(
        &self,
        field: &Field,
        points: Points,
        bound: usize,
        budget: &Budget,
    ) -> Result<Vec<(Poly, u32)>> {
        let (mut open, mut classes) = (vec![points], Vec::new());
        while let Some(points) = open.pop() {
            match self.multiplicity(field, &points, bound, budget)? {
                Outcome::Multiplicity(multiplicity) => classes.push((points.h, multiplicity)),
                Outcome::Split(factor) => {
                    open.push(points.restricted(field, modular::div_rem(field, &points.h, &factor).0));
                    open.push(points.restricted(field, factor));
                }
            }
        }
        Ok(classes)
    }

    fn reserve(&self, points: &Points, found: usize, budget: &Budget) -> Result<()> {
        let (vars, polys, found) = (points.coordinates.len() as f64, self.polys.len() as f64, found as f64);
        let elements = self.steps.len() as f64 * (polys + found) + (polys + vars * vars * found / 2.0) * vars * found;
        let what = format_args!("a local ring of dimension {found} at {} points", points.count());
        budget.reserve(elements * (24 + 8 * points.count()) as f64, what)
    }

    /// A condition L other than evaluation is known by the earlier conditions that `p -> L((x_j - point_j) p)` is made
    /// of: entry `b n + j` of its recipe is the weight of condition b.
    fn multiplicity(&self, field: &Field, points: &Points, bound: usize, budget: &Budget) -> Result<Outcome> {
        let (ring, n) = (Ring { field, h: &points.h }, points.coordinates.len());
        self.reserve(points, 1, budget)?;
        let horner =
            (0..self.polys.len()).map(|k| self.horner(field, k, points, budget)).collect::<Result<Vec<_>>>()?;
        let mut recipes: Vec<Vec<Poly>> = vec![Vec::new()];
        // Each condition's value on each monomial, and the equations "L(f) = 0" on a new recipe.
        let (mut values, mut vanishing) = (Vec::<Vec<Poly>>::new(), vec![Vec::new(); horner.len()]);
        // One entry of each recipe is 1, and 0 in all later ones, so that new recipes are independent of the old.
        let mut taken = Vec::new();
        loop {
            let found = recipes.len();
            self.reserve(points, found, budget)?;
            for recipe in &recipes[values.len()..] {
                let mut own = vec![if values.is_empty() { vec![field.one()] } else { Poly::new() }];
                vanishing.iter_mut().for_each(|row| row.resize((values.len() + 1) * n, Poly::new()));
                for (monomial, &(var, parent)) in self.steps.iter().enumerate().skip(1) {
                    budget.check()?;
                    let mut value = Poly::new();
                    ring.add_product(&mut value, 1, &points.coordinates[var], &own[parent]);
                    for (weight, earlier) in recipe.iter().skip(var).step_by(n).zip(&values) {
                        ring.add_product(&mut value, 1, weight, &earlier[parent]);
                    }
                    for (row, partial) in vanishing.iter_mut().zip(&horner) {
                        ring.add_product(&mut row[values.len() * n + var], 1, &partial[monomial], &own[parent]);
                    }
                    own.push(value);
                }
                values.push(own);
            }
            let mut equations = vanishing.clone();
            equations.extend(commutation(field, &recipes, n));
            let unknowns: Vec<usize> = (0..found * n).filter(|entry| !taken.contains(entry)).collect();
            let pivots = match reduce(&ring, &mut equations, &unknowns, budget)? {
                Ok(pivots) => pivots,
                Err(factor) => return Ok(Outcome::Split(factor)),
            };
            for free in unknowns.into_iter().filter(|entry| !pivots.contains(entry)) {
                let mut recipe = vec![Poly::new(); found * n];
                recipe[free] = vec![field.one()];
                for (&pivot, row) in pivots.iter().zip(&equations) {
                    modular::add_multiple(field, &mut recipe[pivot], field.signed(-1), &row[free]);
                }
                recipes.push(recipe);
                taken.push(free);
            }
            if recipes.len() == found || recipes.len() > bound {
                return Ok(Outcome::Multiplicity(if recipes.len() == found { found as u32 } else { 0 }));
            }
        }
    }
}

/// The equations that make a recipe a condition at all: multiplying by x_i and by x_j must commute.
fn commutation<'a>(field: &'a Field, recipes: &'a [Vec<Poly>], n: usize) -> impl Iterator<Item = Vec<Poly>> + 'a {
    let triples = (0..n).flat_map(move |i| (0..i).flat_map(move |j| (0..recipes.len()).map(move |e| (i, j, e))));
    let rows = triples.map(move |(i, j, e)| {
        let mut row = vec![Poly::new(); recipes.len() * n];
        for (b, recipe) in recipes.iter().enumerate().filter(|(_, recipe)| e * n < recipe.len()) {
            row[b * n + j].clone_from(&recipe[e * n + i]);
            modular::add_multiple(field, &mut row[b * n + i], field.signed(-1), &recipe[e * n + j]);
        }
        row
    });
    rows.filter(|row| row.iter().any(|entry| !entry.is_empty()))
}

/// Brings the rows to reduced echelon form on the given columns.
fn reduce(ring: &Ring, rows: &mut [Vec<Poly>], columns: &[usize], budget: &Budget) -> Result<Pivots> {
    let mut pivots = Vec::new();
    for (position, &column) in columns.iter().enumerate() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&i| !rows[i][column].is_empty()) else { continue };
        rows.swap(rank, found);
        let mut source = std::mem::take(&mut rows[rank]);
        let Some(inverse) = modular::inverse_mod(ring.field, &source[column], ring.h) else {
            return Ok(Err(modular::gcd(ring.field, ring.h.to_vec(), source.swap_remove(column))));
        };
        let rest: Vec<usize> = columns[position..].iter().copied().filter(|&j| !source[j].is_empty()).collect();
        rest.iter().for_each(|&j| source[j] = modular::mul_mod(ring.field, &source[j], &inverse, ring.h));
        for target in rows.iter_mut().filter(|target| target.get(column).is_some_and(|x| !x.is_empty())) {
            budget.check()?;
            let factor = target[column].clone();
            rest.iter().for_each(|&j| ring.add_product(&mut target[j], -1, &factor, &source[j]));
        }
        rows[rank] = source;
        pivots.push(column);
    }
    Ok(Ok(pivots))
}
