//! Closest points against planted answers, samples, a second method, and other forms of the same object.

use std::time::Duration;

use zeroset::{
    BezierCurve, BezierPatch, ClosestPoint, Context, ControlPoints, Curve, Domain, ErrorKind, Knots, PatchShape, Point,
    Polynomial, Rational, SolveOptions, Surface, solve,
};

use super::model::{Model, distance, exact, noise};
use crate::planted::{Dice, number, poly, rounds};

const DEGREES: [[usize; 2]; 6] = [[1, 0], [3, 0], [5, 0], [1, 2], [3, 3], [2, 4]];

pub fn closest(model: &Model, target: &[Rational]) -> ClosestPoint {
    let ctx = Context::new();
    if model.is_curve() {
        model.curve().closest_point(target, &ctx)
    } else {
        model.surface().closest_point(target, &ctx)
    }
    .unwrap()
}

/// The nearest doubles, which also shows that the exact point lies in the enclosure that was found without it.
fn rounded(point: &Point) -> Vec<f64> {
    let ctx = Context::new();
    for (side, (lo, hi)) in point.enclosure().iter().zip(point.bounds(&number("1e-30"), &ctx).unwrap()) {
        assert!(side.lo() <= hi && lo <= side.hi() && side.width() <= 1e-9 * side.hi().abs().max(1.0), "{point:?}");
    }
    point.nearest(&ctx).unwrap()
}

fn is_at(point: &Point, coordinates: &[Rational]) -> bool {
    point.equals(&Point::from_rationals(coordinates.to_vec()), &Context::new()).unwrap()
}

fn squared_distance(target: &[Rational]) -> Polynomial {
    let offset = |k: usize| Polynomial::variable(3, k).unwrap() - Polynomial::constant(3, target[k].clone());
    (0..3).fold(Polynomial::constant(3, 0), |sum, k| sum + offset(k) * offset(k))
}

fn has_squared_distance(found: &ClosestPoint, target: &[Rational], square: &str) -> bool {
    let excess = squared_distance(target) - Polynomial::constant(3, number(square));
    found.point().sign(&excess, &Context::new()).unwrap().is_eq()
}

fn exact_point(text: &str) -> Vec<Rational> {
    text.split(' ').map(number).collect()
}

#[test]
fn no_sample_of_a_spline_is_nearer_than_its_closest_point() {
    let mut dice = Dice::new(1);
    for round in rounds(18) {
        let model = Model::wavy(&mut dice, DEGREES[round % 6], 3);
        let ([u_end, v_end], mut samples) = (model.ends(), Vec::new());
        for i in 0..=12 {
            let line = model.section(&exact(u_end * f64::from(i) / 12.0));
            let count = if model.is_curve() { 0 } else { 12 };
            samples.extend((0..=count).map(|j| line.at([v_end * f64::from(j) / 12.0, 0.0]).map(|x| x.to_f64())));
        }
        for _ in 0..4 {
            let target = [2.0 + 4.0 * noise(&mut dice), 2.0 + 4.0 * noise(&mut dice), 2.0 * noise(&mut dice)];
            let found = closest(&model, &target.map(exact));
            let (point, at) = (rounded(found.point()), rounded(found.parameters().unwrap()));
            let least = distance(&point, &target);
            assert!(distance(&model.at([at[0], at[at.len() - 1]]).map(|x| x.to_f64()), &point) < 1e-13, "{round}");
            assert!((found.distance().midpoint() - least).abs() < 1e-8 && found.distance().width() < 1e-7);
            assert!(samples.iter().all(|sample| distance(sample, &target) > least - 1e-13), "{round}");
        }
    }
}

#[test]
fn a_point_of_a_spline_is_its_own_closest_point_also_on_and_beside_knots() {
    let mut dice = Dice::new(2);
    for round in rounds(48) {
        let model = Model::wavy(&mut dice, DEGREES[round % 6], 2);
        let places = [0.0, 1.0, 2.0, 0.5, 1.0 + f64::EPSILON, 1e-40, 2.0 - f64::EPSILON, 1.0 - 1e-12, 0.3];
        let at = [(); 2].map(|()| places[dice.between(0, 8) as usize]);
        let found = closest(&model, &model.at(at));
        let parameters = found.parameters().unwrap();
        assert_eq!(rounded(parameters), at[..parameters.dimension()], "{round}");
        assert!(found.distance().lo() == 0.0 && found.distance().hi() < 1e-8);
    }
}

#[test]
fn inserting_knots_raising_the_degree_reversing_and_transposing_change_no_closest_point() {
    let mut dice = Dice::new(3);
    for round in rounds(24) {
        let model = Model::wavy(&mut dice, DEGREES[round % 6], 2);
        let target = [2.0, 1.0, 0.0].map(|x| exact(x + 2.0 * noise(&mut dice)));
        let answer = |model: &Model| {
            let found = closest(model, &target);
            (rounded(found.point()), rounded(found.parameters().unwrap()))
        };
        let ([refined, raised, reversed], wanted) = (model.variants(&mut dice), answer(&model));
        assert!(answer(&refined) == wanted && answer(&raised) == wanted, "{round}");
        let backward = answer(&reversed);
        assert!(backward.0 == wanted.0 && (backward.1[0] + wanted.1[0] - 2.0).abs() < 1e-15, "{round}");
        assert!(model.is_curve() || answer(&model.transposed()) == (wanted.0, vec![wanted.1[1], wanted.1[0]]));
    }
}

/// The squared distance at the closest point is compared exactly with that at every stationary point and end.
fn assert_is_least(curve: &BezierCurve, target: &[f64]) {
    let (ctx, weight) = (Context::new(), curve.weight());
    let offsets = curve.numerators().into_iter().zip(target).map(|(x, &own)| x - weight.scale(&exact(own)));
    let top = offsets.fold(Polynomial::constant(1, 0), |sum, offset| sum + &offset * &offset);
    let slope = &top.derivative(0).unwrap() * &weight - (&top * &weight.derivative(0).unwrap()).scale(&2.into());
    let stationary = solve(&[slope], &Domain::unit_box(1), &SolveOptions::new(), &ctx).unwrap();
    let value = |t: &Point| t.image(std::slice::from_ref(&top), &(&weight * &weight), &ctx).unwrap();
    let (found, ends) = (curve.closest_point_f64(target, &ctx).unwrap(), [0, 1].map(|t| Point::from_rationals([t])));
    assert!((0.0..=1.0).contains(&rounded(&found)[0]));
    for other in stationary.roots().iter().map(|root| root.point()).chain(&ends) {
        assert!(
            found.equals(other, &ctx).unwrap() || value(&found).compare(0, &value(other), 0, &ctx).unwrap().is_le()
        );
    }
}

#[test]
fn a_bezier_curve_agrees_with_solving_for_all_stationary_points() {
    let (mut dice, ctx) = (Dice::new(4), Context::new());
    for round in rounds(120) {
        // Small whole numbers give ties, cusps and flat minima. Some weights are negative or zero.
        let count = 1 + round % 6;
        let mut draw = || if round % 4 == 0 { noise(&mut dice) } else { dice.between(-2, 2) as f64 };
        let points: Vec<[f64; 2]> = (0..count).map(|_| [draw(), draw()]).collect();
        let (weights, target): (Vec<f64>, _) = ((0..count).map(|_| -1.5 + draw() * 0.875).collect(), [draw(), draw()]);
        let curve = BezierCurve::from_f64(&points).unwrap();
        assert_is_least(&curve, &target);
        curve.with_weights_f64(&weights, &ctx).iter().for_each(|curve| assert_is_least(curve, &target));
    }
}

#[test]
fn from_the_centre_of_a_rounded_arc_the_exactly_nearest_point_is_found() {
    let mut dice = Dice::new(5);
    for _ in rounds(20) {
        let ([x, y], (a, b)) = ([(); 2].map(|()| 100.1 * noise(&mut dice)), (0.7 * noise(&mut dice), 1.3));
        let arc = BezierCurve::from_f64([[x + a, y + b], [x + a - b, y + a + b], [x - b, y + a]]).unwrap();
        assert_is_least(&arc.with_weights_f64(&[1.0, 0.5f64.sqrt(), 1.0], &Context::new()).unwrap(), &[x, y]);
    }
}

#[test]
fn a_tensor_patch_agrees_with_its_two_triangles() {
    let (mut dice, ctx) = (Dice::new(6), Context::new());
    for round in rounds(40) {
        let mut draw = || if round % 2 == 0 { noise(&mut dice) } else { dice.between(-2, 2) as f64 };
        let [a, b, c, d, target] = [(); 5].map(|()| [draw(), draw(), draw()]);
        let mean = |p: [f64; 3], q: [f64; 3]| [0, 1, 2].map(|k| (p[k] + q[k]) / 2.0);
        let halves = [(a, d), (d, a)].map(|(own, far)| {
            BezierPatch::from_f64(PatchShape::Triangle(2), [own, mean(own, b), b, mean(own, c), mean(own, far), c])
        });
        let least = |patch: zeroset::Result<BezierPatch>| {
            let patch = patch.unwrap();
            let at = patch.closest_point_f64(&target, &ctx).unwrap();
            distance(&rounded(&patch.point_at(&at, 0, &ctx).unwrap()), &target)
        };
        let ([first, second], whole) =
            (halves.map(least), least(BezierPatch::from_f64(PatchShape::Tensor(1, 1), [a, b, c, d])));
        assert!((first.min(second) - whole).abs() < 1e-14, "{round}");
    }
}

#[test]
fn infinitely_many_closest_points_of_a_spline_give_one_of_them() {
    let tube = Model::revolved(1, &[[2.0, 0.0, 1.0], [2.0, 3.0, 1.0]], None);
    let dome = Model::revolved(2, &[[2.0, 0.0, 1.0], [2.0, 2.0, 1.0], [0.0, 2.0, 2.0]], None);
    let cone = Model::revolved(1, &[[0.0, 0.0, 1.0], [3.0, 3.0, 1.0]], None);
    for (model, target, square) in [
        (&tube.section(&0.into()), "0 0 1/3", "37/9"),
        (&tube, "0 0 1", "4"),
        (&tube, "0 0 5", "8"),
        (&dome, "0 0 0", "4"),
        (&dome, "0 0 3", "1"),
        (&dome, "0 0 1/3", "25/9"),
        (&cone, "1/9 0 -1", "82/81"),
        (&cone, "0 0 2", "2"),
    ] {
        let target = exact_point(target);
        assert!(has_squared_distance(&closest(model, &target), &target, square), "{target:?}");
    }
}

#[test]
fn on_the_axis_of_a_rounded_surface_of_revolution_no_sample_is_exactly_nearer() {
    let (mut dice, corner) = (Dice::new(7), Some(0.5f64.sqrt()));
    let tube = Model::revolved(1, &[[2.1, 0.0, 1.0], [2.1, 3.0, 1.0]], corner);
    let dome = Model::revolved(2, &[[2.1, 0.0, 1.0], [2.1, 2.1, 0.5f64.sqrt()], [0.0, 2.1, 1.0]], corner);
    for round in rounds(6) {
        let shift = [(); 3].map(|()| exact(noise(&mut dice) / 3.0));
        let turn = |[x, y, z]: [Rational; 3]| [x.clone() * 3 / 5 + z.clone() * 4 / 5, y, z * 3 / 5 - x * 4 / 5];
        let place = |point| {
            let point: [Rational; 3] = turn(point);
            [0, 1, 2].map(|k| point[k].clone() + &shift[k])
        };
        let (model, height) =
            [(&tube, 0.0), (&tube, 1.0), (&dome, 0.0), (&dome, 5.0), (&tube, -1.0), (&dome, 0.7)][round % 6];
        let (model, target) =
            (model.moved(place).rounded(), place([0.0, 0.0, height].map(exact)).map(|x| exact(x.to_f64())));
        let (found, square) = (closest(&model, &target), squared_distance(&target));
        let at = rounded(found.parameters().unwrap());
        for v in 0..32 {
            let sample = Polynomial::constant(3, square.evaluate(&model.at([at[0], f64::from(v) / 8.0])).unwrap());
            assert!(found.point().sign(&(&square - &sample), &Context::new()).unwrap().is_le(), "{round}");
        }
    }
}

#[test]
fn scales_beyond_the_range_of_doubles_change_no_parameter() {
    let (ctx, points) = (Context::new(), [[0, 0], [1, 3], [4, -2], [5, 1]]);
    let at_scale = |shift: i32| {
        let scaled = |point: [i32; 2]| point.map(|x| Rational::from(x) << shift);
        rounded(&BezierCurve::from_rationals(points.map(scaled)).unwrap().closest_point(&scaled([2, 1]), &ctx).unwrap())
    };
    assert!([-3000, -1060, -530, -90, 90, 520, 3000].into_iter().all(|shift| at_scale(shift) == at_scale(0)));
    let segment = Curve::segment([0.0, 0.0], [4.0, 0.0]).unwrap();
    assert_eq!(rounded(segment.closest_point([1.0, 1e140], &ctx).unwrap().point()), [1.0, 0.0]);
}

#[test]
fn a_high_degree_and_knots_one_ulp_apart_are_answered() {
    let (mut dice, ctx) = (Dice::new(8), Context::new());
    let curve = BezierCurve::from_f64((0..=300).map(|i| [f64::from(i), noise(&mut dice)])).unwrap();
    assert!((curve.closest_point_f64(&[100.0, 0.0], &ctx).unwrap().enclosure()[0].midpoint() - 1.0 / 3.0).abs() < 1e-3);
    let knots = Knots::new(1, [0.0, 0.0, 1.0, 1.0 + f64::EPSILON, 2.0, 2.0]).unwrap();
    let steps = Curve::spline(knots, &ControlPoints::new(2, [0.0, 0.0, 1.0, 0.0, 1.0, 4.0, 2.0, 4.0]), &ctx).unwrap();
    let found = steps.closest_point([1.5, 1.0], &ctx).unwrap();
    assert!(is_at(found.point(), &exact_point("1 1")));
    assert!(is_at(found.parameters().unwrap(), &[exact(f64::EPSILON) / 4 + 1]));
}

/// Each analytic surface about the axis (1, 2, 2) through (1, 0, 0), and its equation.
pub fn analytic_surfaces() -> Vec<(Surface, Polynomial)> {
    let (point, axis) = ([1.0, 0.0, 0.0], [1.0, 2.0, 2.0]);
    let equation =
        |text: &str| poly(3, &text.replace('D', "((x-1)^2 + y^2 + z^2)").replace('H', "((x-1 + 2y + 2z)/3)"));
    let surfaces = [
        (Surface::plane(point, axis), "H"),
        (Surface::sphere(point, 1.5), "D - 9/4"),
        (Surface::cylinder(point, axis, 1.5), "D - H^2 - 9/4"),
        (Surface::cone(point, axis, 0.75), "D - 25/16*H^2"),
        (Surface::torus(point, axis, 3.0, 1.0), "(D + 8)^2 - 36*(D - H^2)"),
    ];
    surfaces.into_iter().map(|(surface, text)| (surface.unwrap(), equation(text))).collect()
}

#[test]
fn an_analytic_surface_agrees_with_the_implicit_surface_of_its_equation() {
    let (mut dice, ctx) = (Dice::new(9), Context::new());
    for (surface, equation) in analytic_surfaces() {
        for _ in rounds(3) {
            let target = [(); 3].map(|()| 3.0 * noise(&mut dice));
            let own = surface.closest_point(target, &ctx).unwrap();
            let other = Surface::implicit(&equation, &ctx).unwrap().closest_point(target, &ctx).unwrap();
            assert!(rounded(own.point()) == rounded(other.point()) && own.parameters().is_none());
            assert!(own.point().sign(&equation, &ctx).unwrap().is_eq());
        }
    }
}

#[test]
fn a_target_on_an_axis_or_at_a_centre_gets_one_of_the_closest_points() {
    let (ctx, surfaces) = (Context::new(), analytic_surfaces());
    for (index, target, square) in [
        (1, "1 0 0", "9/4"),
        (2, "2 2 2", "9/4"),
        (3, "1 0 0", "0"),
        (3, "0 -2 -2", "81/25"),
        (3, "3 1 -2", "144/25"),
        (4, "1 0 0", "4"),
        (4, "7/3 8/3 8/3", "16"),
        (4, "3 1 -2", "1"),
    ] {
        let ((surface, equation), target) = (&surfaces[index], exact_point(target));
        for surface in [surface.clone(), Surface::implicit(equation, &ctx).unwrap()] {
            let found = surface.closest_point(&target, &ctx).unwrap();
            assert!(has_squared_distance(&found, &target, square), "{:?} {target:?}", surface.kind());
            assert!(found.point().sign(equation, &ctx).unwrap().is_eq());
        }
    }
}

#[test]
fn the_inner_sheet_of_a_torus_that_crosses_its_axis_does_not_count() {
    let (ctx, apple) = (Context::new(), Surface::torus([0.0; 3], [0.0, 0.0, 2.0], 3.0, 5.0).unwrap());
    for (target, wanted) in
        [([0.5, 0.0, -1.0], [0.0, 0.0, -4.0]), ([0.0, 0.0, 1.0], [0.0, 0.0, 4.0]), ([4.0, 0.0, 0.0], [8.0, 0.0, 0.0])]
    {
        assert_eq!(rounded(apple.closest_point(target, &ctx).unwrap().point()), wanted);
    }
}

#[test]
fn the_closest_point_of_an_implicit_surface_may_be_singular_or_isolated() {
    let ctx = Context::new();
    for (equation, target, wanted) in [
        ("x^2 + y^2", "3 4 1/3", "0 0 1/3"),
        ("x^2 + y^2 + z^2", "1 2 3", "0 0 0"),
        ("x^2 - y^2*z", "1/10 1/10 -5", "0 0 -5"),
        ("x^2 - y^3", "1/10 -1 2", "0 0 2"),
        ("x^2 + y^2 - z^3", "1/10 0 -1", "0 0 0"),
        ("(x^2 + y^2 + z^2 - 4)*(z - 1)^2", "0 0 0", "0 0 1"),
    ] {
        let found = Surface::implicit(&poly(3, equation), &ctx).unwrap().closest_point(exact_point(target), &ctx);
        assert!(is_at(found.unwrap().point(), &exact_point(wanted)), "{equation}");
    }
    let empty = Surface::implicit(&poly(3, "x^2 + 1"), &ctx).unwrap();
    assert_eq!(empty.closest_point([0.0; 3], &ctx).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn a_saved_closest_point_loads_again() {
    let (mut dice, ctx) = (Dice::new(10), Context::new());
    let sheet = Model::wavy(&mut dice, [1, 2], 2);
    for target in ["1 1 2", "-3 1 0"].map(exact_point) {
        let (found, on_torus) =
            (closest(&sheet, &target), analytic_surfaces()[4].0.closest_point(&target, &ctx).unwrap());
        for point in [found.point(), found.parameters().unwrap(), on_torus.point()] {
            assert_eq!(rounded(&Point::load(&point.save(&ctx).unwrap(), &ctx).unwrap()), rounded(point));
        }
    }
}

#[test]
fn a_bad_target_and_a_stopped_call_are_errors() {
    let (mut ctx, circle) = (Context::new(), Curve::circle([0.0, 0.0], 1.0).unwrap());
    for target in [&[1.0][..], &[1.0, 2.0, 3.0], &[f64::NAN, 0.0], &[0.0, f64::INFINITY]] {
        assert_eq!(circle.closest_point(target, &ctx).unwrap_err().kind(), ErrorKind::Invalid);
    }
    ctx.set_time_limit(Some(Duration::ZERO));
    assert_eq!(circle.closest_point([1.0, 2.0], &ctx).unwrap_err().kind(), ErrorKind::TimeLimit);
}
