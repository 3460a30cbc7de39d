//! Where curves, rays, patches and implicit surfaces meet in points.

use std::sync::{Arc, LazyLock};

use rug::Rational;

use super::overlap::{Overlap, overlaps};
use super::{BezierCurve, BezierPatch};
use crate::arith::float::{exponent, scale};
use crate::context::Budget;
use crate::geometry::net::query::{Operand, Query, slanted_facets};
use crate::geometry::net::{Basis, Net, check_dimensions};
use crate::{Context, Domain, Error, Polynomial, Result, Root, Solution, SolveOptions};

/// Constants, so that a quick answer does not wait for rationals to be allocated.
static UNIT_BOXES: LazyLock<[Domain; 3]> = LazyLock::new(|| [1, 2, 3].map(Domain::unit_box));

/// The parameters (s, t) at which two curves have the same point.
#[derive(Clone, Debug)]
pub struct CurveIntersection {
    solution: Solution,
    overlaps: Vec<Overlap>,
}

impl CurveIntersection {
    fn new(query: &Query, domain: &Domain, options: &SolveOptions, budget: &Budget) -> Result<Self> {
        let solution = query.solve(domain, options, budget)?;
        if solution.is_finite() {
            return Ok(Self { solution, overlaps: Vec::new() });
        }
        let (overlaps, isolated) = overlaps(&query.exact(budget)?, domain, budget)?;
        let mut roots = solution.roots().to_vec();
        for point in isolated {
            let on_boundary = domain
                .constraints()
                .iter()
                .try_fold(false, |on, facet| Ok(on || point.sign_of(facet, budget)?.is_eq()))?;
            roots.push(Root { point, multiplicity: None, on_boundary });
        }
        let witness = solution.witnesses().first().cloned();
        Ok(Self {
            solution: Solution::new(
                roots,
                witness,
                solution.completeness(),
                solution.stats(),
                options.tolerance(),
                budget,
            )?,
            overlaps,
        })
    }

    /// The intersections that are in no overlap. A tangency has a multiplicity above 1, and an end point is on the boundary.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The stretches along which the curves coincide. There are some just if the solution is not finite.
    pub fn overlaps(&self) -> &[Overlap] {
        &self.overlaps
    }
}

/// The points `origin + t direction` for t from 0 on, in the plane or in space.
#[derive(Clone, Debug)]
pub struct Ray(Arc<Net>);

impl Ray {
    /// From doubles, each taken exactly. The direction must not be zero.
    pub fn from_f64(origin: &[f64], direction: &[f64]) -> Result<Self> {
        Self::new(Net::from_f64([origin, direction], |_| Basis::Curve(1))?)
    }

    /// From exact numbers. The direction must not be zero.
    pub fn from_rationals(origin: &[Rational], direction: &[Rational]) -> Result<Self> {
        Self::new(Net::from_rationals([origin, direction], |_| Basis::Curve(1))?)
    }

    fn new(net: Net) -> Result<Self> {
        if (0..net.dimension).all(|axis| net.points[1][axis] == 0.0 && net.value(1, axis) == 0) {
            return Err(Error::invalid("a ray's direction is zero"));
        }
        Ok(Self(Arc::new(net)))
    }

    /// The number of coordinates: 2 or 3.
    pub fn dimension(&self) -> usize {
        self.0.dimension
    }

    /// The exact point of the ray whose t is the coordinate of `parameters` on `axis`.
    pub fn point_at(&self, parameters: &crate::Point, axis: usize, ctx: &Context) -> Result<crate::Point> {
        let end = |t: i32| (0..self.dimension()).map(move |lane| self.0.value(0, lane) + self.0.value(1, lane) * t);
        BezierCurve::from_rationals([end(0), end(1)])?.point_at(parameters, axis, ctx)
    }

    /// The parameters (t, u, v) at which the ray meets a patch.
    pub fn intersect_patch(&self, patch: &BezierPatch, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        check_dimensions(self.dimension(), 3)?;
        let [origin, direction] = [self.0.points[0], self.0.points[1]];
        let axis = (0..3).fold(0, |best, axis| if direction[axis].abs() > direction[best].abs() { axis } else { best });
        // The second term covers numbers that were rounded to doubles, and the factor 2 the rounding here.
        let gap =
            |point: &[f64; 4]| (point[axis] - origin[axis]).abs() + 1e-15 * (point[axis].abs() + origin[axis].abs());
        let reach = 2.0
            * patch.0.points.iter().map(gap).fold(1e-100, |most, gap| most + (gap - most).max(0.0) + 0.0 * gap)
            / direction[axis].abs();
        let is_bounded = patch.0.convex && (1e-200..1e200).contains(&reach) && direction[axis].is_normal();
        let unit = if is_bounded { scale(1.0, exponent(reach)) } else { f64::INFINITY };
        let domain = Domain::from_f64_bounds([(0.0, f64::INFINITY), (0.0, 1.0), (0.0, 1.0)])?
            .cut_by(slanted_facets(&[&self.0, &patch.0]));
        Query::Meet(Operand::Ray(self.0.clone(), unit), patch.0.clone()).solve(&domain, options, &ctx.budget())
    }

    /// The parameters t at which the ray meets an implicit surface, or in the plane an implicit curve.
    pub fn intersect_surface(&self, surface: &Polynomial, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        let budget = &ctx.budget();
        Polynomial::check_system(std::slice::from_ref(surface), self.dimension(), budget)?;
        let query = Query::OnSurface(Operand::Ray(self.0.clone(), f64::INFINITY), surface.clone());
        query.solve(&Domain::from_f64_bounds([(0.0, f64::INFINITY)])?, options, budget)
    }
}

/// Whether the boxes around two convex hulls are apart. Rounding toward zero keeps order, so a strict gap is real.
#[inline]
fn are_apart(a: &Net, b: &Net) -> bool {
    let extent = |net: &Net| {
        let widen = |[lo, hi]: [[f64; 4]; 2], p: &[f64; 4]| {
            [
                std::array::from_fn(|i| if p[i] < lo[i] { p[i] } else { lo[i] }),
                std::array::from_fn(|i| if p[i] > hi[i] { p[i] } else { hi[i] }),
            ]
        };
        net.points.iter().fold([net.points[0]; 2], widen)
    };
    let ([a_lo, a_hi], [b_lo, b_hi]) = (extent(a), extent(b));
    a.convex && b.convex && (0..3).any(|axis| a_hi[axis] < b_lo[axis] || b_hi[axis] < a_lo[axis])
}

impl BezierCurve {
    /// The parameters (s, t), of this curve and of the other, at which they meet.
    ///
    /// ```
    /// use zeroset::{BezierCurve, Context, SolveOptions};
    ///
    /// let arch = BezierCurve::from_f64([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let lintel = BezierCurve::from_f64([[0.0, 1.0], [2.0, 1.0]])?;
    /// let found = arch.intersect(&lintel, &SolveOptions::new(), &Context::new())?;
    /// assert_eq!(found.solution().roots()[0].multiplicity(), Some(2));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn intersect(&self, other: &Self, options: &SolveOptions, ctx: &Context) -> Result<CurveIntersection> {
        check_dimensions(self.dimension(), other.dimension())?;
        let budget = &ctx.budget();
        if are_apart(&self.0, &other.0) {
            options.check().and_then(|()| budget.check())?;
            return Ok(CurveIntersection { solution: Solution::empty(), overlaps: Vec::new() });
        }
        CurveIntersection::new(
            &Query::Meet(Operand::Net(self.0.clone()), other.0.clone()),
            &UNIT_BOXES[1],
            options,
            budget,
        )
    }

    /// The parameters s < t at which the curve passes through the same point. A cusp is no such pair.
    pub fn self_intersections(&self, options: &SolveOptions, ctx: &Context) -> Result<CurveIntersection> {
        let budget = &ctx.budget();
        let ordered = crate::poly::MPoly::linear(&[(-1).into(), 1.into()], 0.into());
        let found = CurveIntersection::new(
            &Query::SelfMeet(self.0.clone()),
            &Domain::unit_box(2).cut_by(vec![ordered]),
            options,
            budget,
        )?;
        let solution = found
            .solution
            .filtered(|root| Ok(!root.is_on_boundary() || root.point().order(0, root.point(), 1, budget)?.is_ne()))?;
        Ok(CurveIntersection { solution, ..found })
    }

    /// The parameters (t, u, v) at which the curve meets a patch.
    pub fn intersect_patch(&self, patch: &BezierPatch, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        check_dimensions(self.dimension(), 3)?;
        let budget = &ctx.budget();
        if are_apart(&self.0, &patch.0) {
            return options.check().and_then(|()| budget.check()).map(|()| Solution::empty());
        }
        let domain = UNIT_BOXES[2].clone().cut_by(slanted_facets(&[&self.0, &patch.0]));
        Query::Meet(Operand::Net(self.0.clone()), patch.0.clone()).solve(&domain, options, budget)
    }

    /// The parameters at which the curve meets an implicit surface, or in the plane an implicit curve. They are
    /// infinitely many just if the curve lies on it.
    pub fn intersect_surface(&self, surface: &Polynomial, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        let budget = &ctx.budget();
        Polynomial::check_system(std::slice::from_ref(surface), self.dimension(), budget)?;
        Query::OnSurface(Operand::Net(self.0.clone()), surface.clone()).solve(&UNIT_BOXES[0], options, budget)
    }
}
