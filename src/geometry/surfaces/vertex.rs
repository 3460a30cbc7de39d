//! The exact points of vertices that were found in doubles. Each is made only if a question needs it.

use rug::Rational;

use super::fragment::{Border, Crossing, PARAMETERS, POSITION, Site, around};
use super::task::Task;
use crate::context::Budget;
use crate::geometry::object::SurfaceForm;
use crate::geometry::spline::Bounds;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Domain, Error, Point, Polynomial, Result, SolveOptions, Surface};

/// The point with exactly the coordinates of a site.
pub(super) fn site_point(site: &Site) -> Point {
    let position: [f64; 3] = site.position.into();
    let enclosure = position.iter().map(|&x| crate::Interval::point(x)).collect();
    Point::deferred(enclosure, move |_| Ok(Point::from_rationals(position.map(exactly))))
}

fn exactly(x: f64) -> Rational {
    Rational::from_f64(x).expect("a site is finite")
}

/// The third equation of a point of the intersection.
#[derive(Clone, Copy)]
enum Condition {
    Border(Border),
    /// A coordinate has a value.
    Coordinate(usize, f64),
    /// The point is isolated, and needs none.
    Alone,
}

/// A point of the intersection within a box, which meets one of some conditions near the site that goes with it.
struct Recipe {
    surfaces: [Surface; 2],
    domain: Option<Domain>,
    enclosure: Bounds,
    candidates: Vec<(Site, Condition)>,
}

impl Task<'_> {
    /// The point at which the curve ends. Each crossing is a border that it may end at.
    pub(super) fn end_point(&self, site: &Site, radius: f64, crossings: &[&Crossing]) -> Point {
        self.lazy_point(site, radius, crossings.iter().map(|own| (own.site, Condition::Border(own.border))).collect())
    }

    /// A point inside the curve, whose coordinate on an axis is that of a site. It lies in the site's spans or their neighbours.
    pub(super) fn inner_point(&self, site: &Site, radius: f64, axis: usize) -> Point {
        let condition = Condition::Coordinate(axis, site.position[axis]);
        let mut sites = vec![*site];
        for (which, var) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            for mut across in sites.clone().into_iter().filter(|own| own.local[which][var].abs() > 1.0 - SEARCHED) {
                let side = across.local[which][var].signum();
                if let Some(span) = self.operands[which].neighbour(across.spans[which], var, side) {
                    (across.spans[which], across.local[which][var]) = (span, -side);
                    sites.push(across);
                }
            }
        }
        self.lazy_point(site, radius, sites.into_iter().map(|own| (own, condition)).collect())
    }

    /// An isolated point of two analytic surfaces.
    pub(super) fn lone_point(&self, site: &Site, radius: f64) -> Point {
        self.lazy_point(site, radius, vec![(*site, Condition::Alone)])
    }

    fn lazy_point(&self, site: &Site, radius: f64, candidates: Vec<(Site, Condition)>) -> Point {
        let (surfaces, enclosure) =
            (self.operands.each_ref().map(|own| own.surface.clone()), around(&site.position, radius));
        let recipe = Recipe { surfaces, domain: self.options.domain().cloned(), enclosure, candidates };
        Point::deferred(enclosure.0.into_iter().collect(), move |budget| recipe.build(budget))
    }
}

/// How far from a site its exact point is sought, in the parameters of a span that run from -1 to 1.
const SEARCHED: f64 = 0.02;

impl Recipe {
    fn build(&self, budget: &Budget) -> Result<Point> {
        for (site, condition) in &self.candidates {
            if let Some(point) = self.solve(site, *condition, budget)? {
                return Ok(point);
            }
        }
        Err(Error::undecided("the exact point of a vertex was not found"))
    }

    /// The unknowns are the parameters of each spline's span, from 0 to 1, or else the coordinates.
    fn solve(&self, site: &Site, condition: Condition, budget: &Budget) -> Result<Option<Point>> {
        let splines: Vec<_> = self.surfaces.iter().filter_map(Surface::as_spline).collect();
        let vars = if splines.is_empty() { 3 } else { 2 * splines.len() };
        let (mut maps, mut sides) = (Vec::new(), Vec::new());
        for (which, spline) in splines.iter().enumerate() {
            let net = spline.exact_span(site.spans[which], budget)?;
            let (parts, _) = Polynomial::over_common_denominator(&[net.numerators(), vec![net.weight()]].concat());
            maps.push(parts.iter().map(|part| part.renamed(vars, |var| var + 2 * which)).collect::<Vec<_>>());
            let side = |local: f64| [-SEARCHED, SEARCHED].map(|step| (0.5 * (local + step + 1.0)).clamp(0.0, 1.0));
            sides.extend(site.local[which].map(side).map(<(f64, f64)>::from));
        }
        if splines.is_empty() {
            maps.push((0..3).map(|axis| MPoly::variable(3, axis)).chain([MPoly::constant(3, 1)]).collect());
            sides.extend(self.enclosure.0.map(|side| (side.lo, side.hi)));
        }
        let (numerators, weight) = (&maps[0][..3], &maps[0][3]);
        let mut equations = Vec::new();
        for surface in &self.surfaces {
            match surface.form() {
                SurfaceForm::Spline(_) => {}
                SurfaceForm::Analytic(own) => equations.push(own.equation().compose(numerators, weight, budget)?),
                SurfaceForm::Implicit(own) => equations.push(own.numerator().compose(numerators, weight, budget)?),
            }
        }
        if let [own, other] = &maps[..] {
            for axis in 0..3 {
                equations.push(&own[axis].times(&other[3], budget)? - &other[axis].times(&own[3], budget)?);
            }
        }
        let fixed =
            |axis: usize, value: &Rational| &numerators[axis].scaled(value.denom()) - &weight.scaled(value.numer());
        let faces = self.domain.as_ref().map_or(&[][..], Domain::sides);
        equations.push(match condition {
            Condition::Alone => MPoly::zero(vars),
            Condition::Coordinate(axis, value) => fixed(axis, &exactly(value)),
            Condition::Border((field, is_upper)) if field < PARAMETERS[0] => {
                let (lo, hi) = &faces[field - POSITION];
                fixed(field - POSITION, if is_upper { hi } else { lo }.as_ref().expect("the box has this face"))
            }
            Condition::Border((field, is_upper)) => {
                &MPoly::variable(vars, field - PARAMETERS[0]) - &MPoly::constant(vars, u32::from(is_upper))
            }
        });
        let equations: Vec<_> = equations.into_iter().map(Polynomial::from_integral).collect();
        let solution = solve_within(&equations, &Domain::from_f64_bounds(sides)?, &SolveOptions::default(), budget)?;
        let enclosure = self.enclosure.0.map(|side| (Some(exactly(side.lo)), Some(exactly(side.hi))));
        for root in solution.roots() {
            let point = root.point.mapped(numerators.to_vec(), weight.clone(), budget)?;
            if is_within(&point, &enclosure, budget)? && is_within(&point, faces, budget)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}

pub(super) fn is_within(
    point: &Point,
    sides: &[(Option<Rational>, Option<Rational>)],
    budget: &Budget,
) -> Result<bool> {
    for (axis, (lo, hi)) in sides.iter().enumerate() {
        for (bound, beyond) in [(lo, std::cmp::Ordering::Less), (hi, std::cmp::Ordering::Greater)] {
            if let Some(bound) = bound
                && point.compare_with(axis, bound, budget)? == beyond
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
