//! The parameters at which a map takes a given point.

use rug::Integer;

use super::RationalMap;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use crate::solve::solve_within;
use crate::{Context, Domain, Error, Point, Polynomial, Result, Root, Solution, SolveOptions};

impl RationalMap {
    /// The real parameters in a domain whose image is the point: none if it is not on the curve or patch, and
    /// infinitely many on a collapsed edge. Base points are left out.
    pub fn invert(&self, point: &Point, domain: &Domain, ctx: &Context) -> Result<Solution> {
        self.preimages(point, domain, &ctx.budget())
    }

    pub(crate) fn preimages(&self, point: &Point, domain: &Domain, budget: &Budget) -> Result<Solution> {
        let (options, k) = (SolveOptions::new(), self.parameters());
        if point.dimension() != self.dimension() || domain.dimension() != k {
            return Err(Error::invalid(format_args!(
                "inverting this map takes a point with {} coordinates and a domain with {k}",
                self.dimension()
            )));
        }
        // One more variable is the parameter of the point's own representation.
        let (mut parts, exact) = (self.reduced(budget)?, point.parametrized(budget)?);
        let weight = parts.pop().expect("the denominator is last");
        let (own, theirs) = (|p: &MPoly| p.renamed(k + 1, |var| var), |p: &UPoly| MPoly::from_univariate(k + 1, k, p));
        let mut system = vec![theirs(&exact.points.h)];
        for (part, numerator) in parts.iter().zip(&exact.points.numerators) {
            system.push(
                &own(part).times(&theirs(&exact.points.denominator), budget)?
                    - &own(&weight).times(&theirs(numerator), budget)?,
            );
        }
        let (lo, hi) = exact.root.bounds();
        let side = if lo == hi {
            system[0] = theirs(&UPoly::vanishing_at(&lo));
            (None, None)
        } else {
            (Some(lo), Some(hi))
        };
        let facets = domain.slanted_facets().iter().map(own).collect();
        let wider = Domain::from_sides(domain.sides().iter().cloned().chain([side]))?.cut_by(facets);
        let system: Vec<Polynomial> = system.into_iter().map(Polynomial::from_integral).collect();
        let found = solve_within(&system, &wider, &options, budget)?
            .filtered(|root| Ok(root.point().sign_of(&own(&weight), budget)?.is_ne()))?;
        let project = |point: &Point| {
            point.mapped(
                (0..k).map(|var| MPoly::variable(k + 1, var)).collect(),
                MPoly::constant(k + 1, Integer::from(1)),
                budget,
            )
        };
        let roots = found
            .roots()
            .iter()
            .map(|root| Ok(Root { point: project(root.point())?, ..root.clone() }))
            .collect::<Result<_>>()?;
        let witness = found.witnesses().first().map(project).transpose()?;
        Solution::new(roots, witness, found.completeness(), found.stats(), options.tolerance(), budget)
    }
}
