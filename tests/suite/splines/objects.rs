//! Making curves and surfaces, refusing bad ones, limits, and saving roots.

use std::fmt::Debug;

use zeroset::{Context, ControlPoints, Curve, ErrorKind, Knots, Point, Result, SolveOptions, Surface};

use super::curves::{meet, meet_itself, plane_spline};
use super::model::{CurveModel, SurfaceModel, ratio, roots};
use super::surfaces::{cast, pierce};
use crate::planted::{Dice, poly, rounds};

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{:?}: {error}", error.kind());
}

#[test]
fn bad_input_gets_an_error_that_names_the_item() {
    use ErrorKind::{DivisionByZero, Invalid, TooLarge};
    let ctx = Context::new();
    assert_refused(Knots::new(1, [0.0, 1.0, 3.0, 2.0, 4.0]), Invalid, "from 3 to 2 at knot 3");
    assert_refused(Knots::new(2, [0.0, 0.0, 1.0, 1.0]), Invalid, "at least 6 knots");
    assert_refused(Knots::new(1, [0.0, f64::NAN, 1.0, 1.0]), Invalid, "knot 1 is NaN");
    assert_refused(Knots::new(1, [0.0, 1.0, 1.0, 2.0]), Invalid, "the range is empty");
    assert_refused(Knots::with_multiplicities(1, [0.0, 1.0], &[2, 0]), Invalid, "knot 1 has the multiplicity 0");
    assert_refused(Knots::with_multiplicities(1, [0.0, 1.0], &[2, usize::MAX]), TooLarge, "10000000 control points");
    assert_refused(Knots::periodic(2, [0.0, 1.0, 2.0], &[1, 1, 2]), Invalid, "periodic knots");
    assert_refused(Knots::new(501, [0.0, 1.0]), TooLarge, "the limit is 500");

    let curve = |knots: &[f64], points: ControlPoints| Curve::spline(Knots::new(1, knots)?, &points, &ctx);
    let (knots, line) = ([0.0, 0.0, 2.0, 2.0], ControlPoints::new(2, [0.0, 0.0, 1.0, 1.0]));
    assert_refused(
        curve(&knots, ControlPoints::new(2, [0.0, 0.0, 1.0, f64::NAN])),
        Invalid,
        "the y of control point 1",
    );
    assert_refused(curve(&knots, ControlPoints::new(2, [0.0, 0.0, 1e200, 0.0])), TooLarge, "the x of control point 1");
    assert_refused(curve(&knots, ControlPoints::new(2, [0.0; 6])), Invalid, "2 control points, but there are 3");
    assert_refused(curve(&knots, line.clone().with_weights([1.0])), Invalid, "1 weights for 2");
    assert_refused(curve(&knots, line.with_weights([1.0, -3.0])), DivisionByZero, "at about (0.5");
    let broken = ControlPoints::new(2, [0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 2.0, 1.0]);
    assert_refused(curve(&[0.0, 0.0, 7.0, 7.0, 9.0, 9.0], broken), Invalid, "jumps at the knot 7");

    assert_refused(Surface::cylinder([0.0; 3], [0.0; 3], 1.0), Invalid, "the axis is zero");
    assert_refused(Surface::torus([0.0; 3], [1.0; 3], 1.0, -1.0), Invalid, "the minor radius must be positive");
    assert_refused(Surface::sphere([0.0, f64::INFINITY, 0.0], 1.0), Invalid, "coordinate 1 of the point");
    assert_refused(Curve::arc_through([0.0, 0.0], [2.0, 0.0], [1.0, 0.0]), Invalid, "no arc passes");

    let (flat, ball) = (Curve::circle([0.0, 0.0], 1.0).unwrap(), Surface::sphere([0.0; 3], 1.0).unwrap());
    assert_refused(flat.intersect_surface(&ball, &SolveOptions::new(), &ctx), Invalid, "2 coordinates");
    assert_refused(flat.point_at(&Point::from_rationals([5]), 0, &ctx), Invalid, "outside the range from 0 to 4");
    assert_refused(flat.point_at(&Point::from_rationals([1]), 1, &ctx), Invalid, "from axis 1");
    assert_refused(ball.point_at(&Point::from_rationals([1, 1]), 0, &ctx), Invalid, "no parameters");
}

#[test]
fn conics_lie_exactly_on_their_equations() {
    let (ctx, third) = (Context::new(), ratio(1, 3));
    let knots = Knots::new(2, [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]).unwrap();
    let half = ControlPoints::new(2, [1.0, 0.0, 1.0, 0.0, 1.0, 0.0, -1.0, 0.0, 1.0]).premultiplied();
    for (curve, equation) in [
        (Curve::circle([1.0, 2.0], third), "(x - 1)^2 + (y - 2)^2 - 1/9"),
        (Curve::elliptic_arc([0.0, 0.0], [2.0, 0.0], [0.0, 1.0], [-0.5, 2.25]), "x^2 + 4y^2 - 4"),
        (Curve::arc_through([3.0, 4.0], [-5.0, 0.0], [4.0, 3.0]), "x^2 + y^2 - 25"),
        (Curve::circle_about([0.0; 3], [1.0; 3], [1.0, 0.0, 0.0]), "(x^2 + y^2 + z^2 - 1)^2 + (x + y + z - 1)^2"),
        (Curve::spline(knots, &half, &ctx), "x^2 + y^2 - 1"),
    ] {
        let curve = curve.unwrap();
        let ([start, end], equation) = (curve.range(), poly(curve.dimension(), equation));
        for k in 0..=8 {
            let t = zeroset::Rational::from_f64(start + (end - start) * f64::from(k) / 8.0).unwrap();
            let at = curve.point_at(&Point::from_rationals([t]), 0, &ctx).unwrap();
            assert!(at.sign(&equation, &ctx).unwrap().is_eq());
        }
        assert!(!curve.intersect_implicit(&equation, &SolveOptions::new(), &ctx).unwrap().is_finite());
    }
}

#[test]
fn saved_roots_and_their_points_load_again() {
    let (mut dice, ctx) = (Dice::new(1), Context::new());
    let [a, b, space] = [2, 2, 3].map(|dimension| CurveModel::random(&mut dice, 3, 9, dimension));
    let (s, t) = (a.inner_parameter(&mut dice, true), b.inner_parameter(&mut dice, false));
    let (a, b, space) = (a.build(), b.through(&t, &a.at(&s)).build(), space.build());
    let narrow =
        plane_spline(2, &[1e9, 1e9, 1e9, 1e9 + 1e-3, 1e9 + 1e-3, 1e9 + 1e-3], &[-1.0, -1.0, 0.1, 0.7, 1.0, 0.9]);
    let sheet = SurfaceModel::random(&mut dice, [3, 3], 6, true).build();
    let questions = [
        (&a, meet(&a, &b).solution().clone()),
        (&a, meet_itself(&a).solution().clone()),
        (&narrow, meet(&narrow, &Curve::circle([0.0, 0.0], 1.0).unwrap()).solution().clone()),
        (&space, pierce(&space, &sheet)),
        (&space, pierce(&space, &Surface::torus([0.0; 3], [0.1, 0.2, 0.3], 0.6, 0.4).unwrap())),
    ];
    for (curve, solution) in questions {
        assert!(!solution.roots().is_empty());
        for root in solution.roots() {
            let loaded = Point::load(&root.point().save(&ctx).unwrap(), &ctx).unwrap();
            assert!(loaded.equals(root.point(), &ctx).unwrap());
            let at = curve.point_at(root.point(), 0, &ctx).unwrap();
            assert_eq!(Point::load(&at.save(&ctx).unwrap(), &ctx).unwrap().nearest(&ctx), at.nearest(&ctx));
        }
    }
}

#[test]
fn many_threads_share_a_surface() {
    let sheet = SurfaceModel::random(&mut Dice::new(2), [3, 3], 20, true).build();
    let hits =
        || (0..40).map(|k| roots(&cast([f64::from(k) / 41.0, 0.3, 2.0], [0.0, 0.1, -1.0], &sheet))).collect::<Vec<_>>();
    let all = std::thread::scope(|scope| [(); 3].map(|()| scope.spawn(hits)).map(|thread| thread.join().unwrap()));
    assert!(all.iter().all(|found| *found == hits() && found.iter().all(|roots| roots.len() == 1)));
}

#[test]
fn a_large_spline_obeys_the_memory_limit_and_cancellation() {
    let (mut ctx, count) = (Context::new(), 100_000);
    let knots = Knots::new(3, (0..count + 4).map(f64::from).collect::<Vec<_>>()).unwrap();
    let points = ControlPoints::new(2, (0..count).flat_map(|i| [f64::from(i), f64::from(i % 7)]).collect::<Vec<_>>());
    let long = Curve::spline(knots.clone(), &points, &ctx).unwrap();
    assert_eq!(meet(&long, &Curve::segment([777.7, -1.0], [777.8, 9.0]).unwrap()).solution().roots().len(), 1);
    ctx.limits_mut().memory = 1 << 20;
    assert_refused(Curve::spline(knots, &points, &ctx), ErrorKind::TooLarge, "memory limit");
    ctx.cancel_token().cancel();
    assert_refused(long.self_intersections(&SolveOptions::new(), &ctx), ErrorKind::Cancelled, "cancelled");
}

#[test]
fn arbitrary_objects_get_true_roots_or_an_error() {
    let (mut dice, ctx) = (Dice::new(3), Context::new());
    let mut bytes = || (0..600).map(|_| dice.between(0, 255) as u8).collect::<Vec<_>>();
    assert!(rounds(40).map(|_| super::arbitrary::exercise(&bytes(), &ctx)).sum::<usize>() > 40);
}
