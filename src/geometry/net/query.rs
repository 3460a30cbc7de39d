//! The questions about control points that are systems of equations, and a driver that tries doubles first.

use std::sync::Arc;

use rug::Integer;
use smallvec::SmallVec;

use super::algebra::{Algebra, Homogeneous, Placement, Rough};
use super::{Basis, Net};
use crate::algebraic::point::System;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::{self, Equations, Findings};
use crate::poly::MPoly;
use crate::solve::{half_spaces, place_roots, solve_within};
use crate::{Domain, Method, Polynomial, Result, Solution, SolveOptions};

/// Beyond this degree the power basis in doubles has no digits left. Up to it, every product is quick.
pub(crate) const ROUGH_DEGREE: usize = 60;

/// A curve, a patch or a ray.
#[derive(Clone)]
pub(crate) enum Operand {
    Net(Arc<Net>),
    /// A net of two points, the origin and the direction, and a power of two beyond which there is nothing to hit.
    Ray(Arc<Net>, f64),
}

#[derive(Clone)]
pub(crate) enum Query {
    /// The parameters of the first and then of the second, where they give the same point.
    Meet(Operand, Arc<Net>),
    OnSurface(Operand, Polynomial),
    /// Two parameters of one curve, apart from the trivial solutions.
    SelfMeet(Arc<Net>),
    /// Where the distance to the second net, which is one point, is stationary.
    Stationary(Arc<Net>, Arc<Net>),
}

impl Operand {
    fn net(&self) -> &Net {
        let (Self::Net(net) | Self::Ray(net, _)) = self;
        net
    }

    fn lift<A: Algebra>(&self, placement: Placement, budget: &Budget) -> Result<Homogeneous<A>> {
        let Self::Ray(net, unit) = self else { return Ok(A::lift(self.net(), placement)) };
        let origin = A::lift(&net.part(Basis::Curve(0), [0]), placement).coordinates;
        let direction =
            A::lift(&net.part(Basis::Curve(0), [1]), Placement { origin: [0.0; 4], ..placement }).coordinates;
        let t = A::variable(placement.vars, placement.first, *unit);
        let coordinates = origin.iter().zip(&direction).map(|(o, d)| Ok(o.plus(&d.times(&t, budget)?)));
        Ok(Homogeneous { coordinates: coordinates.collect::<Result<_>>()?, weight: None })
    }
}

/// The difference of two points, times both weights.
fn difference<A: Algebra>(a: &Homogeneous<A>, b: &Homogeneous<A>, budget: &Budget) -> Result<SmallVec<[A; 3]>> {
    let mut components = SmallVec::new();
    for (x, y) in a.coordinates.iter().zip(&b.coordinates) {
        components.push(match (&a.weight, &b.weight) {
            (None, None) => x.minus(y),
            _ => x.weighted(&b.weight, budget)?.minus(&y.weighted(&a.weight, budget)?),
        });
    }
    Ok(components)
}

fn dot<A: Algebra>(a: &[A], b: &[A], budget: &Budget) -> Result<A> {
    (1..a.len()).try_fold(a[0].times(&b[0], budget)?, |sum, i| Ok(sum.plus(&a[i].times(&b[i], budget)?)))
}

/// The vector from a point to a net, with the net's weight.
fn from_target<A: Algebra>(net: &Net, target: &Net, budget: &Budget) -> Result<Homogeneous<A>> {
    let placement = Placement { vars: net.basis.parameters(), first: 0, origin: target.points[0] };
    let own = A::lift(net, placement);
    Ok(Homogeneous { coordinates: difference(&own, &A::lift(target, placement), budget)?, weight: own.weight })
}

/// The numerator and the denominator of the squared distance from a point to a net.
pub(crate) fn squared_distance<A: Algebra>(net: &Net, target: &Net, budget: &Budget) -> Result<[A; 2]> {
    let Homogeneous { coordinates, weight } = from_target::<A>(net, target, budget)?;
    let one = || Ok(A::one(net.basis.parameters()));
    Ok([dot(&coordinates, &coordinates, budget)?, weight.map_or_else(one, |weight| weight.times(&weight, budget))?])
}

impl Query {
    /// The two sides of [`Meet`](Self::Meet), each in its own variables among those of both.
    pub(crate) fn operands<A: Algebra>(a: &Operand, b: &Net, budget: &Budget) -> Result<[Homogeneous<A>; 2]> {
        let first = a.net().basis.parameters();
        let placement = Placement { vars: first + b.basis.parameters(), first, origin: b.points[0] };
        Ok([a.lift(Placement { first: 0, ..placement }, budget)?, A::lift(b, placement)])
    }

    fn equations<A: Algebra>(&self, budget: &Budget) -> Result<SmallVec<[A; 3]>> {
        match self {
            Self::Meet(a, b) => {
                let [a, b] = Self::operands(a, b, budget)?;
                difference(&a, &b, budget)
            }
            Self::SelfMeet(net) => {
                let at = |first| A::lift(net, Placement { vars: 2, first, origin: net.points[0] });
                Ok(difference(&at(0), &at(1), budget)?.iter().map(A::divided_difference).collect())
            }
            Self::OnSurface(shape, surface) => {
                let (vars, surface) = (shape.net().basis.parameters(), surface.numerator());
                let Homogeneous { coordinates, weight } =
                    shape.lift::<A>(Placement { vars, first: 0, origin: [0.0; 4] }, budget)?;
                let (one, shift) = (A::one(vars), surface.height() as i64);
                let lift = |c: &Integer, power: &A| power.scaled(c, shift);
                let weight = weight.unwrap_or_else(|| one.clone());
                let value =
                    surface.horner(&coordinates, &weight, one, lift, |a, b| a.plus(&b), |a, b| a.times(b, budget))?;
                Ok([value].into_iter().collect())
            }
            Self::Stationary(net, target) => {
                let Homogeneous { coordinates, weight } = from_target::<A>(net, target, budget)?;
                let along = |var: usize| {
                    let tangent = |x: &A| match &weight {
                        Some(w) => Ok(x.slope(var).times(w, budget)?.minus(&x.times(&w.slope(var), budget)?)),
                        None => Ok(x.slope(var)),
                    };
                    dot(&coordinates, &coordinates.iter().map(tangent).collect::<Result<SmallVec<[A; 3]>>>()?, budget)
                };
                (0..net.basis.parameters()).map(along).collect()
            }
        }
    }

    /// A bound on the degree of the equations.
    fn degree(&self) -> usize {
        let degree = |net: &Net| net.basis.degrees().iter().sum::<usize>();
        match self {
            Self::Meet(a, b) => degree(a.net()) + degree(b),
            Self::OnSurface(shape, surface) => degree(shape.net()).saturating_mul(surface.degree()),
            Self::SelfMeet(net) | Self::Stationary(net, _) => 3 * degree(net),
        }
    }

    /// The exact equations, within the limits.
    pub(crate) fn exact(&self, budget: &Budget) -> Result<SmallVec<[Polynomial; 3]>> {
        budget.check()?;
        self.equations(budget)
    }

    /// The solutions in a domain, which lies in the unit box apart from the parameter of a ray.
    pub(crate) fn solve(&self, domain: &Domain, options: &SolveOptions, budget: &Budget) -> Result<Solution> {
        options.check()?;
        if options.method() == Method::Auto
            && self.degree() <= ROUGH_DEGREE
            && let Some(findings) = self.search(domain, budget)?
        {
            let n = domain.dimension();
            let system = || {
                let query = self.clone();
                System::deferred(move |budget| Ok(query.exact(budget)?.into_iter().take(n).collect()))
            };
            return place_roots(findings, system, &[], domain, options.tolerance(), budget);
        }
        self.solve_exactly(Vec::new(), domain, options, budget)
    }

    /// The solutions of the exact equations that also solve some `further` ones.
    pub(crate) fn solve_exactly(
        &self,
        further: Vec<Polynomial>,
        domain: &Domain,
        options: &SolveOptions,
        budget: &Budget,
    ) -> Result<Solution> {
        let mut equations = self.exact(budget)?;
        equations.extend(further);
        if let Self::Meet(Operand::Net(a), b) = self
            && a.rational
            && b.rational
            && domain.dimension() == 3
        {
            // The equations also hold where both weights vanish, on a complex curve that would slow the exact engine.
            // The other minors of the homogeneous coordinates remove it, and change nothing where no weight vanishes.
            let placement = Placement { vars: 3, first: 0, origin: [0.0; 4] };
            let (p, q) = (
                Polynomial::lift(a, placement).coordinates,
                Polynomial::lift(b, Placement { first: 1, ..placement }).coordinates,
            );
            for (i, j) in [(0, 1), (1, 2), (2, 0)] {
                equations.push(p[i].times(&q[j], budget)? - p[j].times(&q[i], budget)?);
            }
        }
        solve_within(&equations, domain, options, budget)
    }

    /// Every root, if doubles settle the question.
    fn search(&self, domain: &Domain, budget: &Budget) -> Result<Option<Findings>> {
        let (n, equations) = (domain.dimension(), self.equations::<Rough>(budget)?);
        let Some(system) = equations.get(..n).and_then(Rough::system) else { return Ok(None) };
        let mut findings = Findings::default();
        let bounds = &[Interval::new(0.0, 1.0); 3][..n];
        filter::search(Equations::Approximate(&system), bounds, &half_spaces(domain), &mut findings, budget)?;
        let further = &equations[n..];
        findings.roots.retain(|root| further.iter().all(|equation| equation.evaluate(&root.enclosure).contains(0.0)));
        if findings.stalled || !further.is_empty() && !findings.roots.is_empty() {
            return Ok(None);
        }
        if let Self::Meet(Operand::Ray(_, unit), _) | Self::OnSurface(Operand::Ray(_, unit), _) = self {
            for cell in findings.roots.iter_mut().flat_map(|root| [&mut root.enclosure, &mut root.region]) {
                cell[0] = Interval::new(cell[0].lo * unit, cell[0].hi * unit);
            }
        }
        Ok(Some(findings))
    }
}

/// For each triangular net, 1 - u - v in the variables of all the nets in turn.
pub(crate) fn slanted_facets(nets: &[&Net]) -> Vec<MPoly> {
    let (vars, mut first) = (nets.iter().map(|net| net.basis.parameters()).sum(), 0);
    let mut facets = Vec::new();
    for net in nets {
        if matches!(net.basis, Basis::Triangle(_)) {
            facets
                .push(&(&MPoly::constant(vars, 1) - &MPoly::variable(vars, first)) - &MPoly::variable(vars, first + 1));
        }
        first += net.basis.parameters();
    }
    facets
}
