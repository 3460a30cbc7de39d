//! Each error bound against exact rationals, with input that has no other error to hide behind.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::contest::Contest;
use super::form::{Accuracy, Band, Form, Sizes, extremes, halve, squared_distance};
use super::parametric::{Parametric, form_sizes, offsets_of_net, offsets_of_span};
use super::search::{Findings, Seed, Workspace};
use super::sharpen::append_scaled;
use super::spline::image;
use super::target::Target;
use crate::arith::rounding::{exact, is_within};
use crate::arith::{Interval, Rng};
use crate::bernstein::tensor::coefficients;
use crate::geometry::net::{Basis, Net, query};
use crate::{BezierCurve, Context, ControlPoints, Curve, Knots, Polynomial};

/// A double between 1 and 2 with all its bits in use.
fn draw(rng: &mut Rng) -> f64 {
    f64::from_bits(1f64.to_bits() | rng.word() >> 12)
}

/// Coefficients without an error, of either sign.
fn exact_form(rng: &mut Rng, sizes: Sizes) -> (Vec<f64>, Vec<Rational>, Accuracy) {
    let values: Vec<f64> = (0..sizes[0] * sizes[1]).map(|_| draw(rng) * [1.0, -0.3][rng.below(2) as usize]).collect();
    let (truths, size) = (values.iter().map(|&x| exact(x)).collect(), extremes(&values).magnitude());
    (values, truths, Accuracy::new(size, 0.0))
}

/// Combines each coefficient with the next one in a direction.
fn combined(values: &[Rational], sizes: Sizes, direction: usize, shares: [Rational; 2]) -> (Vec<Rational>, Sizes) {
    let (step, mut smaller) = (if direction == 0 { sizes[1] } else { 1 }, sizes);
    smaller[direction] -= 1;
    let places = (0..smaller[0]).flat_map(|i| (0..smaller[1]).map(move |j| i * sizes[1] + j));
    (places.map(|at| values[at].clone() * &shares[0] + values[at + step].clone() * &shares[1]).collect(), smaller)
}

fn derivative(values: &[Rational], sizes: Sizes, direction: usize) -> (Vec<Rational>, Sizes) {
    let degree = Rational::from(sizes[direction] - 1);
    combined(values, sizes, direction, [-degree.clone(), degree])
}

fn value_at(mut form: (Vec<Rational>, Sizes), at: [f64; 2]) -> Rational {
    for direction in [0, 1] {
        while form.1[direction] > 1 {
            form = combined(&form.0, form.1, direction, [1 - exact(at[direction]), exact(at[direction])]);
        }
    }
    form.0.swap_remove(0)
}

fn assert_accurate(values: &[f64], truths: &[Rational], sizes: Sizes, accuracy: Accuracy) {
    let errors: Vec<Rational> = values.iter().zip(truths).map(|(&x, truth)| exact(x) - truth).collect();
    assert!(errors.iter().all(|error| is_within(0.0, accuracy.error, error)));
    for direction in 0..2 {
        let (steps, _) = combined(&errors, sizes, direction, [-1, 1].map(Rational::from));
        assert!(steps.iter().all(|step| is_within(0.0, accuracy.step_errors[direction], step)));
    }
}

fn assert_is_squared_distance(net: &Net, target: &Target, points: &mut [[f64; 4]], errors: [f64; 2]) {
    let (ctx, sizes, mut values) = (Context::new(), form_sizes(net.basis.degrees()), Vec::new());
    let accuracy = squared_distance(points, errors, sizes, true, &mut values).unwrap();
    let parts = query::squared_distance::<Polynomial>(net, &target.to_net(), &ctx.budget()).unwrap();
    for ((part, values), accuracy) in parts.iter().zip(values.chunks(sizes[0] * sizes[1])).zip(accuracy) {
        let (degrees, bounds) = (sizes.map(|size| size - 1), vec![(0.into(), 1.into()); part.variables()]);
        let (tops, bottom) = coefficients(part.numerator(), &degrees[..bounds.len()], &bounds, &ctx.budget()).unwrap();
        let truth = |top: Integer| Rational::from((top, &bottom)) / part.denominator();
        assert_accurate(values, &tops.into_iter().map(truth).collect::<Vec<_>>(), sizes, accuracy);
    }
}

#[test]
fn the_forms_of_a_net_are_within_their_bounds() {
    let mut rng = Rng::new(1);
    for round in 0..60 {
        // In turn all numbers are doubles, the points are not, and the target is not.
        let (basis, far) =
            ([Basis::Curve(4), Basis::Tensor(2, 3)][round % 2], if round % 3 == 0 { 0 } else { 1 << 20 });
        let mut number = |is_double: bool| {
            if is_double { exact(draw(&mut rng) + f64::from(far)) } else { exact(draw(&mut rng)) / 3 + far }
        };
        let target = Target::new(&[(); 3].map(|()| number(round % 3 != 2)).into(), 3).unwrap();
        let points: Vec<[Rational; 3]> = basis.indices().map(|_| [(); 3].map(|()| number(round % 3 != 1))).collect();
        let points = points.into_iter().map(|[x, y, z]| [x, y, z, exact(draw(&mut rng))]).collect();
        let (net, mut offsets) = (Net::from_exact(basis, 3, points), Vec::new());
        let errors = offsets_of_net(&net, &target, &mut offsets).unwrap();
        assert_is_squared_distance(&net, &target, &mut offsets, errors);
    }
}

fn far_spline(rng: &mut Rng, is_rational: bool) -> Curve {
    let knots = Knots::new(3, Vec::from_iter((0..8).map(|i| f64::from(i) + draw(rng)))).unwrap();
    let points = ControlPoints::new(2, Vec::from_iter((0..8).map(|_| 1e6 + draw(rng))));
    let weights = Vec::from_iter((0..4).map(|_| if is_rational { draw(rng) } else { 1.0 }));
    Curve::spline(knots, &points.with_weights(weights), &Context::new()).unwrap()
}

#[test]
fn the_forms_of_a_span_far_from_the_origin_are_within_their_bounds() {
    let mut rng = Rng::new(2);
    for round in 0..20 {
        let (curve, target) = (far_spline(&mut rng, round % 2 == 0), Target::new(&[1e6 + 0.1; 2].into(), 2).unwrap());
        let (net, mut offsets) = (curve.as_spline().exact_span(0, &Context::new().budget()).unwrap(), Vec::new());
        let errors = offsets_of_span(&curve.as_spline().span(0), &target, &mut offsets);
        assert_is_squared_distance(&net, &target, &mut offsets, errors);
    }
}

#[test]
fn the_image_of_a_tiny_box_holds_the_points_at_its_ends() {
    let mut rng = Rng::new(3);
    for round in 0..20 {
        let (curve, t) = (far_spline(&mut rng, round % 2 == 0), draw(&mut rng) / 3.0);
        let (net, last) =
            (curve.as_spline().exact_span(0, &Context::new().budget()).unwrap(), t + [0.0, 1e-3][round / 10]);
        let bounds = image(&curve.as_spline().span(0), [Interval::new(t, last), Interval::point(0.0)]);
        for (side, numerator) in bounds.0.iter().zip(net.numerators()) {
            let value = numerator.evaluate(&[exact(last)]).unwrap() / net.weight().evaluate(&[exact(last)]).unwrap();
            assert!(side.lo <= value && value <= side.hi);
        }
    }
}

#[test]
fn halves_are_within_their_bounds() {
    let (mut rng, sizes) = (Rng::new(4), [5, 7]);
    for _ in 0..10 {
        let (mut values, mut truths, mut accuracy) = exact_form(&mut rng, sizes);
        for _ in 0..6 {
            let direction = rng.below(2) as usize;
            halve(&mut values, &mut [0.0; 35], sizes, direction);
            let mut level = (truths.clone(), sizes);
            while level.1[direction] > 1 {
                level = combined(&level.0, level.1, direction, [exact(0.5), exact(0.5)]);
                for (at, truth) in level.0.iter().enumerate() {
                    truths[at / level.1[1] * sizes[1] + at % level.1[1]] = truth.clone();
                }
            }
            accuracy = Accuracy { size: extremes(&values).magnitude(), ..accuracy.halved(sizes, direction) };
            assert_accurate(&values, &truths, sizes, accuracy);
        }
    }
}

#[test]
fn a_lowered_form_is_within_its_bounds() {
    let (mut rng, sizes) = (Rng::new(5), [3, 3]);
    for round in 0..20 {
        let ((own, tops, accuracy), (other, bottoms, _)) = (exact_form(&mut rng, sizes), exact_form(&mut rng, sizes));
        let (level, error, mut room) = (draw(&mut rng), [0.0, 1e-9][round % 2], [0.0; 9]);
        let other = Form { sizes, values: &other, accuracy: Accuracy::new(2.0, error) };
        let lowered = Form { sizes, values: &own, accuracy }.lowered(level, Some(&other), &mut room);
        let truth = |i: usize| &tops[i] - exact(level) * (&bottoms[i] + exact([error, -error][i % 2]));
        assert_accurate(lowered.values, &(0..9).map(truth).collect::<Vec<_>>(), sizes, lowered.accuracy);
    }
}

#[test]
fn derivatives_and_expansions_are_within_their_bounds() {
    let mut rng = Rng::new(6);
    for round in 0..60 {
        let (sizes, error, mut room) = ([[3, 3], [3, 7], [9, 3]][round % 3], [0.0, 1e-9][round % 2], [0.0; 54]);
        let (values, mut truths, Accuracy { size, .. }) = exact_form(&mut rng, sizes);
        truths.iter_mut().enumerate().for_each(|(i, truth)| *truth += exact([error, -error][i % 2]));
        let form = Form { sizes, values: &values, accuracy: Accuracy::new(size, error) };
        let holds = |band: Band, all: &[Rational]| all.iter().all(|truth| is_within(band.centre, band.radius, truth));
        let (at, bands) = ([draw(&mut rng) / 17.0, draw(&mut rng) / 2.1], form.derivatives(&mut room));
        let (expansion, (value_error, slope_errors)) = (form.expand(at, &mut room), form.expansion_errors());
        for k in [0, 1] {
            let first = derivative(&truths, sizes, k);
            assert!(holds(bands.first[k], &first.0) && holds(bands.second[k], &derivative(&first.0, first.1, k).0));
            assert!(holds(bands.mixed, &derivative(&first.0, first.1, 1 - k).0));
            assert!(is_within(expansion.first[k], slope_errors[k], &value_at(first, at)));
        }
        assert!(is_within(expansion.value, value_error, &value_at((truths, sizes), at)));
    }
}

#[test]
fn scaled_integers_are_within_their_bound() {
    let (mut rng, mut values) = (Rng::new(7), Vec::new());
    let integers: Vec<Integer> = (0..9).map(|_| rng.integer(2000)).collect();
    let (accuracy, shift) = append_scaled(&integers, &mut values);
    assert_accurate(&values, &Vec::from_iter(integers.iter().map(|n| Rational::from(n) >> shift)), [3, 3], accuracy);
}

#[test]
fn the_least_value_of_a_quotient_lies_between_a_finding_and_the_ceiling() {
    let (mut rng, ctx, mut workspace) = (Rng::new(8), Context::new(), Workspace::default());
    for round in 0..200 {
        // The quotient is symmetric and least in the middle, or rises from its start. Each form is off as far as it may be.
        let ([a, b, w], sign) = ([(); 3].map(|()| draw(&mut rng)), if rng.below(2) == 0 { 1 } else { -1 });
        let (errors, is_inside) = ([[0.0, 0.0], [1e-9, 0.0], [0.0, 1e-9]][round % 3], round % 2 == 0);
        workspace.values = if is_inside { vec![a + 4.0, b, a + 4.0, w, w, w] } else { vec![a, 3.0, 4.0, w, w, w] };
        let top = if is_inside { (exact(a + 4.0) + exact(b)) / 2 } else { exact(a) };
        let truth = (top + exact(errors[0]) * sign) / (exact(w) + exact(errors[1]) * sign);
        let (ranges, accuracy) = ([1.0, 0.0].map(|end| Interval::new(0.0, end)), errors.map(|e| Accuracy::new(6.0, e)));
        let mut found = Findings { ceiling: f64::INFINITY, list: Default::default() };
        let seed = Seed { span: 0, ranges, sizes: [3, 1], is_rational: true, accuracy, is_sharpest: false };
        workspace.search(&seed, &mut found, &ctx.budget()).unwrap();
        assert!(truth < found.ceiling && found.list.iter().any(|(_, least, _)| *least <= truth));
    }
}

#[test]
fn the_enclosure_of_a_minimum_holds_the_foot_on_a_thin_slanted_parallelogram() {
    let (mut rng, ctx, mut settled) = (Rng::new(9), Context::new(), 0);
    for round in 0..100 {
        let [a, b, u, v]: [Rational; 4] = [(); 4].map(|()| exact(draw(&mut rng)) / 3);
        let corner = |i: u32, j: u32| [a.clone() * i + j + 100, b.clone() * j / (1 + round), 0.into(), 1.into()];
        let net = Net::from_exact(Basis::Tensor(1, 1), 3, vec![corner(0, 0), corner(0, 1), corner(1, 0), corner(1, 1)]);
        let target = [a.clone() * &u + &v + 100, b.clone() * &v / (1 + round), Rational::from(round % 2)];
        let target = Target::new(&target.into(), 3).unwrap();
        let contest = Contest::new(Parametric::Bezier(Arc::new(net)), target, &ctx.budget()).unwrap();
        let holds = |side: Interval, truth: &Rational| side.lo < *truth && *truth < side.hi;
        if let Some(found) = contest.uncontested() {
            assert!(holds(found.enclosure[0], &u) && holds(found.enclosure[1], &v), "{round}");
            settled += 1;
        }
    }
    assert!(settled > 25, "{settled}");
}

#[test]
fn doubles_alone_settle_a_generic_question() {
    let (mut rng, ctx) = (Rng::new(10), Context::new());
    for _ in 0..500 {
        let curve = BezierCurve::from_f64([(); 4].map(|()| [draw(&mut rng), draw(&mut rng)])).unwrap();
        let target = Target::new(&[draw(&mut rng), draw(&mut rng)].into(), 2).unwrap();
        let found = Parametric::Bezier(curve.0).search(&target, &mut Workspace::default(), &ctx.budget()).unwrap();
        assert!(matches!(found.list[..], [(0, _, super::search::Finding::Minimum(_))]));
    }
}
