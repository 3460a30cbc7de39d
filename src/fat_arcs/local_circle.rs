//! The step that every subdivision takes in a box: prove that it is empty, or that its curve lies near one circle.

use super::circle::Circle;
use super::jet::{Jets, Regularity};
use super::least_squares::Quadrature;
use super::options::{CurveMethod, CurveOptions};
use super::precision::Precision;
use super::shell::median_circle;
use super::spheres::{self, Sphere};
use super::taylor_form::{Monomials, TaylorForm};
use crate::Result;
use crate::context::Budget;
use crate::poly::MPoly;

/// A piece is at most this fraction of its box's radius wide, so that it cannot be taken for another branch.
const SLENDER: f64 = 1.0 / 24.0;

/// The parameter of a point 60 degrees along a circle is at most this multiple of its distance from the origin.
const PARAMETER_PER_CHORD: f64 = 1.16;

/// The equations of a curve and the choices of its caller, which all threads share.
pub(super) struct CurveEquations<'a, const N: usize> {
    pub(super) monomials: Monomials<'a>,
    pub(super) options: &'a CurveOptions,
    pub(super) precision: Precision,
    quadrature: Option<Quadrature<N>>,
}

impl<'a, const N: usize> CurveEquations<'a, N> {
    pub(super) fn new(
        polys: &'a [MPoly],
        options: &'a CurveOptions,
        precision: Precision,
        budget: &Budget,
    ) -> Result<Self> {
        let monomials = Monomials::new(polys)?;
        let quadrature =
            (options.method() == CurveMethod::LeastSquares).then(|| Quadrature::new(&monomials, budget)).transpose()?;
        Ok(Self { monomials, options, precision, quadrature })
    }
}

/// What is proved about a box.
pub(super) enum BoxFinding<const N: usize> {
    Empty,
    /// The curve in it, if there is any, is within `width` of the circle. The circle's points near the box have
    /// parameters from `-limit` to `limit`, and are within 60 degrees of its origin.
    Near {
        circle: Circle<N>,
        width: f64,
        limit: f64,
    },
    /// It is regular, but too large for one circle.
    Coarse,
    /// It may hold a singular point or several branches.
    Irregular,
}

/// One thread's working space.
pub(super) struct CircleFinder<'a, const N: usize> {
    curve: &'a CurveEquations<'a, N>,
    pub(super) jets: Jets<N>,
    spheres: Vec<Sphere<N>>,
}

impl<'a, const N: usize> CircleFinder<'a, N> {
    pub(super) fn new(curve: &'a CurveEquations<'a, N>) -> Self {
        Self { curve, jets: Jets::new(), spheres: Vec::new() }
    }

    /// Fills the jets. The form is expanded afresh if its rounding errors would blur a length of `resolution`.
    pub(super) fn assess(&mut self, form: &mut TaylorForm<N>, resolution: f64, budget: &Budget) -> Result<Regularity> {
        let monomials = &self.curve.monomials;
        let regularity = self.jets.assess(monomials, form);
        if regularity == Regularity::Empty
            || self.jets.noise * self.jets.unit <= 0.1 * resolution
            || !monomials.is_worn(form)
        {
            return Ok(regularity);
        }
        *form = monomials.expand(form.block, budget)?;
        Ok(if monomials.excludes(form) { Regularity::Empty } else { self.jets.assess(monomials, form) })
    }

    /// Looks for a circle whose width is at most that of a piece.
    pub(super) fn examine(&mut self, form: &mut TaylorForm<N>, budget: &Budget) -> Result<BoxFinding<N>> {
        let (precision, unit) = (self.curve.precision, form.block.radii.max());
        let wanted = ((precision.piece_width() - precision.slack) / unit).min(SLENDER);
        match self.assess(form, wanted * unit, budget)? {
            Regularity::Empty => return Ok(BoxFinding::Empty),
            Regularity::Unknown => return Ok(BoxFinding::Irregular),
            Regularity::Regular if self.jets.least_thickness() > wanted => return Ok(BoxFinding::Coarse),
            Regularity::Regular => {}
        }
        let Some((local, width)) = self.median().filter(|(_, width)| *width <= wanted) else {
            return Ok(BoxFinding::Coarse);
        };
        // Whatever is near the box is within this distance of the origin, and so within 60 degrees on the circle.
        let (reach, curvature) = (local.origin.norm() + self.jets.radii.norm() + width, local.bend.norm());
        let circle = Circle { origin: form.block.centre + local.origin * unit, bend: local.bend / unit, ..local };
        // Where the centre is too far away for doubles, the arcs will be segments, so a segment must do for the piece.
        let needs_segment = circle.reading_error() > 0.25 * precision.tolerance;
        if reach * curvature > 0.99 || needs_segment && width + 0.5 * curvature * reach * reach > wanted {
            return Ok(BoxFinding::Coarse);
        }
        Ok(BoxFinding::Near {
            circle,
            width: width * unit + precision.slack,
            limit: PARAMETER_PER_CHORD * reach * unit,
        })
    }

    /// The circle of the caller's method and its width, in the units of the jets.
    pub(super) fn median(&mut self) -> Option<(Circle<N>, f64)> {
        let CurveEquations { monomials, options, quadrature, .. } = self.curve;
        match (options.method(), quadrature) {
            (_, Some(quadrature)) => quadrature.fit(&self.jets, options.normalization(), &mut self.spheres)?,
            (CurveMethod::Interpolation, _) => spheres::interpolation(monomials, &self.jets, &mut self.spheres)?,
            _ => spheres::taylor(&self.jets, &mut self.spheres),
        }
        median_circle(&self.jets, &mut self.spheres)
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::super::circle::{Piece, Vector};
    use super::super::exact::{Shares, distance_to_piece, dot, exact_point, minus, parsed, spaced, uniform};
    use super::super::options::Normalization;
    use super::super::rounded_domain::Block;
    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::arith::rounding::exact;

    const METHODS: [CurveMethod; 3] = [CurveMethod::Taylor, CurveMethod::LeastSquares, CurveMethod::Interpolation];

    /// The thesis's polynomials (2.17).
    const THESIS: [&str; 3] = [
        "x^4 + x^3*y^2 + 2x^2*y - 6x*y + y^4 - 8y^2 - 12y",
        "-x^3 - x^2*y + x*y - y^3 + y^2 - 2y",
        "-4x^3 - 5x^2 + 2y",
    ];

    /// Runs a test on some equations, with coordinates up to `size` and as large a tolerance.
    fn with_finder<const N: usize, T>(
        texts: &[&str],
        options: &CurveOptions,
        size: f64,
        test: impl FnOnce(&Monomials, &mut CircleFinder<N>, &Budget) -> T,
    ) -> T {
        let (polys, ctx, precision) = (parsed(N, texts), Context::new(), Precision::new(size, N, size).unwrap());
        let curve = CurveEquations::new(&polys, options, precision, &ctx.budget()).unwrap();
        test(&curve.monomials, &mut CircleFinder::new(&curve), &ctx.budget())
    }

    fn cube<const N: usize>(centre: [f64; N], radius: f64) -> Block<N> {
        Block { centre: centre.into(), radii: Vector::repeat(radius) }
    }

    /// The slope of the width against the size of a box around the origin, on logarithmic scales.
    fn order<const N: usize>(texts: &[&str], options: &CurveOptions) -> f64 {
        with_finder::<N, _>(texts, options, 1.0, |monomials, finder, budget| {
            let mut width = |radius: f64| {
                let form = monomials.expand(cube([0.0; N], radius), budget).unwrap();
                assert_eq!(finder.jets.assess(monomials, &form), Regularity::Regular);
                finder.median().unwrap().1 * radius
            };
            (width(1e-2) / width(1e-4)).log10() / 2.0
        })
    }

    #[test]
    fn widths_shrink_with_the_third_power_of_the_box() {
        for (method, &normalization) in METHODS.iter().flat_map(|&m| Normalization::ALL.iter().map(move |n| (m, n))) {
            let options = CurveOptions::new(1.0).with_method(method).with_normalization(normalization);
            for text in THESIS {
                let order = order::<2>(&[text], &options);
                assert!(order > 2.9, "{method} {normalization} {text}: {order}");
            }
            if method != CurveMethod::Interpolation {
                let order = order::<3>(&["y^2 + 2x - y*z + x^3", "z + x^2 - 3x*y + y^2"], &options);
                assert!(order > 2.9, "{method} {normalization} in space: {order}");
            }
        }
    }

    /// The points of the curve (x, x^2 / 3 + k x^3, x^3) that lie in a box, in its first N coordinates.
    fn cubic_points<const N: usize>(k: i32, block: &Block<N>) -> Vec<Vec<Rational>> {
        let point = |u: f64| {
            let x = exact(block.centre[0]) + exact(u * block.radii[0]);
            let square = x.clone().square();
            let y: Rational = (x.clone() * k + Rational::from((1, 3))) * &square;
            [x.clone(), y, square * x][..N].to_vec()
        };
        let is_inside =
            |x: &Vec<Rational>| (0..N).all(|var| (exact(block.centre[var]) - &x[var]).abs() <= block.radii[var]);
        spaced(-1.0, 1.0, 8).map(point).filter(is_inside).collect()
    }

    /// A point in the units of the jets.
    fn local<const N: usize>(x: &[Rational], block: &Block<N>) -> Vec<Rational> {
        minus(x, &exact_point(block.centre.as_slice())).into_iter().map(|v| v / exact(block.radii.max())).collect()
    }

    #[test]
    fn on_the_curve_each_jet_is_within_its_remainder_of_zero() {
        let texts = ["y - x^2/3 - 2x^3", "z - x^3 + 5*(y - x^2/3 - 2x^3)"];
        // On the larger box the remainder is the cubic term. On the smaller it is rounding.
        for (radius, share) in [(1e-3, 0.9), (1e-9, 1e-3)] {
            let mut shares = Shares::default();
            with_finder::<3, _>(&texts, &CurveOptions::new(1.0), 1.0, |monomials, finder, budget| {
                for x in spaced(0.05, 0.25, 20) {
                    let block = cube([x, (1.0 / 3.0 + 2.0 * x) * x * x, x * x * x], radius);
                    let form = monomials.expand(block, budget).unwrap();
                    assert_eq!(finder.jets.assess(monomials, &form), Regularity::Regular);
                    for v in cubic_points(2, &block).iter().map(|x| local(x, &block)) {
                        for jet in &finder.jets.jets {
                            let bent: Vec<Rational> =
                                jet.hessian.as_slice().chunks(3).map(|row| dot(&exact_point(row), &v) / 2).collect();
                            let value =
                                exact(jet.value) + dot(&exact_point(jet.normal.as_slice()), &v) + dot(&bent, &v);
                            shares.check(value.to_f64(), jet.rest);
                        }
                    }
                }
            });
            shares.reached(share);
        }
    }

    #[test]
    fn the_curve_in_a_box_is_within_the_width_of_its_circle() {
        let mut rng = Rng::new(1);
        // The parabola has no remainder, so its width is all from the multiplier.
        for (k, share) in [(0, 0.3), (3, 0.99)] {
            let (text, mut shares) = (format!("y - x^2/3 - {k}*x^3"), Shares::default());
            for method in METHODS {
                with_finder::<2, _>(
                    &[&text],
                    &CurveOptions::new(1.0).with_method(method),
                    1.0,
                    |monomials, finder, budget| {
                        for x in spaced(-0.3, 0.3, 12) {
                            let block =
                                cube([x, (1.0 / 3.0 + f64::from(k) * x) * x * x + 2e-3 * uniform(&mut rng)], 1e-2);
                            let finding =
                                finder.examine(&mut monomials.expand(block, budget).unwrap(), budget).unwrap();
                            let BoxFinding::Near { circle, width, limit } = finding else { panic!("{method} {k} {x}") };
                            let piece = Piece { circle, range: [-limit, limit], width };
                            cubic_points(k, &block)
                                .iter()
                                .for_each(|x| shares.check(distance_to_piece(&piece, x), width));
                        }
                    },
                );
            }
            shares.reached(share);
        }
    }

    #[test]
    fn the_shell_of_an_exact_line_holds_its_own_rounding_and_the_tilt_of_its_sphere() {
        let mut rng = Rng::new(2);
        for (tilt, share) in [(0.0, 1e-3), (1e-3, 0.9)] {
            let mut shares = Shares::default();
            with_finder::<2, _>(&["x - 70y"], &CurveOptions::new(1.0), 1.0, |monomials, finder, budget| {
                let CircleFinder { jets, spheres, .. } = finder;
                for _ in 0..50 {
                    let block = cube([0.0, 0.3 * uniform(&mut rng)], 1.0);
                    jets.assess(monomials, &monomials.expand(block, budget).unwrap());
                    jets.jets[0].rest = 0.0;
                    spheres::taylor(jets, spheres);
                    spheres[0].slope.x += tilt;
                    let ((circle, width), jet) = (median_circle(jets, spheres).unwrap(), &jets.jets[0]);
                    for x in [-1.0, 1.0].map(exact) {
                        let y = -(exact(jet.value) + exact(jet.normal[0]) * &x) / exact(jet.normal[1]);
                        shares.check(distance_to_piece(&Piece { circle, range: [-2.0, 2.0], width }, &[x, y]), width);
                    }
                }
            });
            shares.reached(share);
        }
    }

    #[test]
    fn far_from_the_origin_the_slack_covers_the_rounding_of_a_circle() {
        let mut shares = Shares::default();
        with_finder::<2, _>(&["3x - 7y + 1"], &CurveOptions::new(1.0), 1.1e6, |monomials, finder, budget| {
            for x in spaced(1e6, 1e6 + 1.0, 30) {
                let mut form = monomials.expand(cube([x, 3.0 * x / 7.0], 1.0), budget).unwrap();
                let BoxFinding::Near { circle, width, limit } = finder.examine(&mut form, budget).unwrap() else {
                    panic!("{x}")
                };
                let point = [exact(x), (exact(x) * 3 + 1) / 7];
                shares.check(distance_to_piece(&Piece { circle, range: [-limit, limit], width }, &point), width);
            }
        });
        shares.reached(3e-4);
    }
}
