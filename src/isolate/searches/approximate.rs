//! The solvers as their papers give them: fast, in doubles, and without proof.

use rug::Rational;

use super::affine_map::{AffineMap, half_space, is_outside};
use super::bisection::{Suspect, bisect};
use super::eigenvalue::real_solutions;
use super::fat_spheres::{Candidate, reduce};
use super::{EndCondition, Search, SearchOptions, SearchWork, Verdict};
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::{Cell, HalfSpace, meets};
use crate::poly::MPoly;
use crate::{Context, Domain, Error, Polynomial, Result};

/// A place where a numerical solver believes a root to be. It may hold none, one, or several.
#[derive(Clone, Debug, PartialEq)]
pub struct ApproximateRoot {
    point: Vec<f64>,
    bounds: Cell,
    diameters: Vec<f64>,
}

impl ApproximateRoot {
    /// The solver's estimate of the root.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// A box around the point. The boxes of [`Search::FatSpheres`] together hold every root in the domain; those of
    /// the other solvers only estimate the error.
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// The diameters of the nested boxes or simplices that led here, largest first. Empty for eigenvalues.
    pub fn diameters(&self) -> &[f64] {
        &self.diameters
    }
}

/// The answer of [`approximate_roots`], and the work that it took.
#[derive(Clone, Debug, PartialEq)]
pub struct ApproximateRoots {
    roots: Vec<ApproximateRoot>,
    work: SearchWork,
}

impl ApproximateRoots {
    /// The estimates, in lexicographic order of their points.
    pub fn roots(&self) -> &[ApproximateRoot] {
        &self.roots
    }

    /// The boxes or simplices visited; for [`Search::Eigenvalue`], the eigenvalues computed.
    pub fn boxes(&self) -> u64 {
        self.work.boxes
    }

    /// The most subdivisions and reductions on the way to any box or simplex.
    pub fn depth(&self) -> u32 {
        self.work.depth
    }

    /// The boxes that fat spheres shrank by at least half, the linear systems that ended a bisection, or the
    /// eigenvalues that gave a real solution.
    pub fn reductions(&self) -> u64 {
        self.work.reductions
    }
}

/// Approximates the real roots of n polynomials in n variables with one of three published solvers.
///
/// **Nothing about the answer is proved**: an estimate may stand for no root or for several, and only
/// [`Search::FatSpheres`] never misses one. For exact answers by the same searches, give `solve` a method.
///
/// The domain must have an interior, and be bounded unless the solver is [`Search::Eigenvalue`].
///
/// ```
/// use zeroset::{Context, Domain, Polynomial, Search, SearchOptions, approximate_roots};
///
/// let circle = Polynomial::from_terms(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -1)])?;
/// let line = Polynomial::from_terms(2, [([1, 0], 1), ([0, 1], -1)])?;
/// let options = SearchOptions::new(Search::FatSpheres).with_tolerance(1e-9);
/// let found = approximate_roots(&[circle, line], &Domain::unit_box(2), &options, &Context::new())?;
/// assert!((found.roots()[0].point()[0] - 0.5f64.sqrt()).abs() < 1e-9);
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn approximate_roots(
    polys: &[Polynomial],
    domain: &Domain,
    options: &SearchOptions,
    ctx: &Context,
) -> Result<ApproximateRoots> {
    let budget = &ctx.budget();
    validate(polys, domain, options, budget)?;
    let polys: Vec<&MPoly> = polys.iter().map(Polynomial::numerator).collect();
    let mut run = Run { options, budget, roots: Vec::new(), path: Vec::new() };
    let mut work = SearchWork::default();
    match options.search {
        Search::FatSpheres => {
            let to_domain = AffineMap::of_box(&domain.bounds("the fat-spheres solver")?);

            let facets: Vec<HalfSpace> = domain.slanted_facets().iter().map(half_space).collect();
            let judge = |candidate: &Candidate, work: &SearchWork| run.judge_box(&to_domain, &facets, candidate, work);
            reduce(&polys, &to_domain, options.combination, &mut work, judge, budget)?;
        }
        Search::Bisection => {
            let bounds = domain.bounds("the bisection solver")?;
            let to_domain = domain.vertices().map_or_else(|| AffineMap::of_box(&bounds), AffineMap::of_simplex);
            let judge = |suspect: &mut Suspect, work: &mut SearchWork| run.judge_simplex(&to_domain, suspect, work);
            bisect(&polys, &to_domain, &mut work, judge, budget)?;
            run.merge(0.0)?;
        }
        Search::Eigenvalue => {
            run.eigenvalues(&polys, domain, &mut work)?;
            run.merge(0.5 * options.tolerance)?;
        }
    }
    run.sort();
    Ok(ApproximateRoots { roots: run.roots, work })
}

fn validate(polys: &[Polynomial], domain: &Domain, options: &SearchOptions, budget: &Budget) -> Result<()> {
    let (n, name) = (domain.dimension(), options.search.name());
    if n == 0 || polys.len() != n {
        let count = polys.len();
        return Err(Error::invalid(format_args!(
            "the {name} solver needs as many polynomials as variables, and at least one: it has {count} and {n}"
        )));
    }
    for (i, poly) in polys.iter().enumerate() {
        poly.check_count(n, "domain coordinates")?;
        poly.check_limits(budget.limits())?;
        if poly.is_zero() {
            return Err(Error::invalid(format_args!("polynomial {i} is zero, so the {name} solver lacks an equation")));
        }
    }
    if !(options.tolerance > 0.0 && options.tolerance.is_finite()) {
        return Err(Error::invalid(format_args!("the tolerance {} is not a positive number", options.tolerance)));
    }
    if let Some(var) = domain.sides().iter().position(|(lo, hi)| lo.is_some() && lo == hi) {
        return Err(Error::invalid(format_args!("the {name} solver needs a box that is not flat in variable {var}")));
    }
    let mut ends = domain.sides().iter().flat_map(|(lo, hi)| lo.iter().chain(hi));
    if ends.any(|end| Interval::from_rational(end).magnitude() > 1e300) {
        return Err(Error::invalid(format_args!("the {name} solver answers in doubles, and the domain passes 1e300")));
    }
    budget.check()
}

/// The estimates of one call, as they come in.
struct Run<'a> {
    options: &'a SearchOptions,
    budget: &'a Budget<'a>,
    roots: Vec<ApproximateRoot>,
    /// The diameter at each depth down to the current box.
    path: Vec<f64>,
}

impl Run<'_> {
    fn enter(&mut self, depth: u32, diameter: f64, work: &SearchWork) -> Result<()> {
        self.path.truncate(depth as usize);
        self.path.push(diameter);
        if work.boxes > self.options.box_limit {
            return Err(Error::too_large(format_args!(
                "the search passed its limit of {} boxes: the roots may be multiple or infinitely many, which solve decides",
                self.options.box_limit
            )));
        }
        Ok(())
    }

    fn record(&mut self, to_domain: &AffineMap, point: &[f64], bounds: &[Interval]) -> Result<Verdict> {
        let size = 128 + 24 * point.len() + 8 * self.path.len();
        self.budget.reserve(size as f64 * self.roots.len() as f64, "the approximate roots")?;
        let (point, bounds) = (to_domain.point(point), to_domain.enclose(bounds));
        self.roots.push(ApproximateRoot { point, bounds, diameters: self.path.clone() });
        Ok(Verdict::Settled)
    }

    fn judge_box(
        &mut self,
        to_domain: &AffineMap,
        facets: &[HalfSpace],
        candidate: &Candidate,
        work: &SearchWork,
    ) -> Result<Verdict> {
        if !facets.is_empty() && is_outside(facets, &to_domain.enclose(candidate.bounds)) {
            return Ok(Verdict::Settled);
        }
        let diameter = to_domain.diameter(candidate.bounds);
        self.enter(candidate.depth, diameter, work)?;
        if diameter > self.options.tolerance && candidate.can_split {
            return Ok(Verdict::Open);
        }
        let centre: Vec<f64> = candidate.bounds.iter().map(|side| side.midpoint()).collect();
        self.record(to_domain, &centre, candidate.bounds)
    }

    fn judge_simplex(
        &mut self,
        to_domain: &AffineMap,
        suspect: &mut Suspect,
        work: &mut SearchWork,
    ) -> Result<Verdict> {
        let (diameter, tolerance) = (suspect.diameter(), self.options.tolerance);
        self.enter(suspect.depth(), diameter, work)?;
        if self.options.end_condition == EndCondition::Thickness {
            let deviations = suspect.deviations();
            // Hyperplanes that are nearly parallel can meet anywhere. Such a simplex goes on to the diameter condition.
            if suspect.thickness(&deviations, self.budget)? <= tolerance
                && let Some(root) = suspect.linear_root(&deviations, self.budget)?
                && root.blur.max(root.overshoot) < 1.0
            {
                work.reductions += 1;
                let bounds: Cell = root.point.iter().zip(&root.radii).map(|(&t, &r)| Interval::around(t, r)).collect();
                return self.record(to_domain, &root.point, &bounds);
            }
        }
        if diameter > tolerance && suspect.can_split() {
            return Ok(Verdict::Open);
        }
        self.record(to_domain, &suspect.centre(), &suspect.bounds())
    }

    fn eigenvalues(&mut self, polys: &[&MPoly], domain: &Domain, work: &mut SearchWork) -> Result<()> {
        // On an unbounded side the map only sets the scale.
        let span = |side: &(Option<Rational>, Option<Rational>)| match side {
            (Some(lo), Some(hi)) => (lo.clone(), hi.clone()),
            (Some(lo), None) => (lo.clone(), Rational::from(lo + 2)),
            (None, Some(hi)) => (Rational::from(hi - 2), hi.clone()),
            (None, None) => ((-1).into(), 1.into()),
        };
        let bounds: Vec<_> = domain.sides().iter().map(span).collect();
        let to_domain = domain.vertices().map_or_else(|| AffineMap::of_box(&bounds), AffineMap::of_simplex);
        let reach = if domain.is_bounded() { 1.0 } else { f64::INFINITY };
        let spectrum = real_solutions(polys, &to_domain, reach, self.budget)?;
        work.boxes = spectrum.order as u64;
        for root in spectrum.roots {
            let within = |(t, (lo, hi)): (&Interval, &(Option<_>, Option<_>))| {
                (lo.is_none() || t.hi >= 0.0) && (hi.is_none() || t.lo <= 1.0)
            };
            let beyond_slope = to_domain.is_simplex() && root.iter().map(|t| t.lo).sum::<f64>() > 1.0;
            if root.iter().zip(domain.sides()).all(within) && !beyond_slope {
                work.reductions += 1;
                self.record(&to_domain, &root.iter().map(|t| t.midpoint()).collect::<Vec<_>>(), &root)?;
            }
        }
        Ok(())
    }

    fn sort(&mut self) {
        self.roots.sort_by(|a, b| {
            a.point.iter().zip(&b.point).fold(std::cmp::Ordering::Equal, |order, (x, y)| order.then(x.total_cmp(y)))
        });
    }

    /// Drops each estimate whose box, padded, meets that of one already kept: a root on a face is found from both sides.
    fn merge(&mut self, padding: f64) -> Result<()> {
        let pad = |root: &ApproximateRoot| -> Cell {
            root.bounds.iter().map(|&side| side + Interval::new(-padding, padding)).collect()
        };
        self.roots.sort_by(|a, b| a.bounds[0].lo.total_cmp(&b.bounds[0].lo));
        let mut near: Vec<Cell> = Vec::new();
        for root in std::mem::take(&mut self.roots) {
            self.budget.check()?;
            let padded = pad(&root);
            near.retain(|kept| kept[0].hi >= padded[0].lo);
            if !near.iter().any(|kept| meets(kept, &padded)) {
                near.push(padded);
                self.roots.push(root);
            }
        }
        Ok(())
    }
}
