//! Curves against curves and against themselves.

use zeroset::{Context, ControlPoints, Curve, CurveIntersection, Knots, Method, Rational, SolveOptions};

use super::model::{CurveModel, Vector, count_at, overlaps, ratio, roots, summary};
use crate::planted::{Dice, rounds};

pub fn meet(a: &Curve, b: &Curve) -> CurveIntersection {
    a.intersect(b, &SolveOptions::new(), &Context::new()).unwrap()
}

pub fn meet_itself(curve: &Curve) -> CurveIntersection {
    curve.self_intersections(&SolveOptions::new(), &Context::new()).unwrap()
}

pub fn plane_spline(degree: usize, knots: &[f64], points: &[f64]) -> Curve {
    Curve::spline(Knots::new(degree, knots).unwrap(), &ControlPoints::new(2, points), &Context::new()).unwrap()
}

/// Turns and scales a plane curve so that its tangent at `t` is `wanted`.
fn heading(curve: &CurveModel, t: &Rational, [a, b, _]: &Vector) -> CurveModel {
    let [c, d, _] = curve.tangent(t);
    let norm = c.clone().square() + d.clone().square();
    let (cos, sin) = ((a.clone() * &c + b.clone() * &d) / &norm, (b.clone() * &c - a.clone() * &d) / &norm);
    curve.mapped(|[x, y, z]| [x.clone() * &cos - y.clone() * &sin, x * &sin + y * &cos, z])
}

#[test]
fn doubles_settle_generic_curves_as_the_exact_engine_does() {
    let (mut dice, ctx, mut found) = (Dice::new(1), Context::new(), [0; 2]);
    let exact = SolveOptions::new().with_method(Method::Exact);
    for round in rounds(12) {
        let [a, b] = [1 + round % 4, 2 + round % 2].map(|degree| CurveModel::random(&mut dice, degree, 8, 2).build());
        let answers = [
            (meet(&a, &b), a.intersect(&b, &exact, &ctx), &b),
            (meet_itself(&a), a.self_intersections(&exact, &ctx), &a),
        ];
        for ((fast, slow, second), found) in answers.into_iter().zip(&mut found) {
            assert!(!fast.solution().stats().exact_engine, "{round}");
            assert_eq!(roots(fast.solution()), roots(slow.unwrap().solution()), "{round}");
            for at in fast.solution().roots().iter().map(|root| root.point()) {
                let [p, q] = [a.point_at(at, 0, &ctx), second.point_at(at, 1, &ctx)].map(Result::unwrap);
                assert_eq!(p.nearest(&ctx), q.nearest(&ctx));
                *found += 1;
            }
        }
    }
    assert!(found.iter().all(|&count| count > 10), "{found:?}");
}

#[test]
fn knots_degree_direction_and_order_change_no_answer() {
    let mut dice = Dice::new(2);
    for round in rounds(16) {
        let dimension = if round % 4 == 3 { 3 } else { 2 };
        let [a, mut b] = [1 + round % 3, 2].map(|degree| CurveModel::random(&mut dice, degree, 6, dimension));
        let (s, t) = (a.inner_parameter(&mut dice, round % 2 == 0), b.inner_parameter(&mut dice, round % 3 == 0));
        if round % 4 == 1 {
            b = heading(&b, &t, &a.tangent(&s));
        }
        let b = b.through(&t, &a.at(&s));
        let solve = |a: &CurveModel, b: &CurveModel| meet(&a.build(), &b.build()).solution().clone();
        let (found, further) = (solve(&a, &b), a.inner_parameter(&mut dice, false));
        let (expected, own) = (roots(&found), roots(meet_itself(&a.build()).solution()));
        assert_eq!(count_at(&found, &[&s, &t]), 1, "{round}");

        let refined = a.with_knots(&[s, further]);
        assert_eq!(roots(&solve(&refined, &b.with_knots(&[t]))), expected, "{round}");
        assert_eq!(roots(&solve(&a.raised(), &b)), expected, "{round}");
        assert_eq!(summary(&solve(&a.reversed(), &b), |at| vec![-at[0], at[1]]), expected, "{round}");
        assert_eq!(summary(&solve(&b, &a), |at| vec![at[1], at[0]]), expected, "{round}");
        for same in [refined, a.raised()] {
            assert_eq!(roots(meet_itself(&same.build()).solution()), own, "{round}");
        }
        assert_eq!(summary(meet_itself(&a.reversed().build()).solution(), |at| vec![-at[1], -at[0]]), own, "{round}");
    }
}

#[test]
fn an_overlap_runs_on_across_the_knots_of_both_curves() {
    let mut dice = Dice::new(3);
    for round in rounds(8) {
        let whole = CurveModel::random(&mut dice, 1 + round % 3, 7, 2 + round % 2);
        let list = whole.breakpoints();
        let [from, to] = [[0, 1], [list.len() - 2, list.len() - 1]].map(|[i, j]| (list[i].clone() + &list[j]) / 2u32);
        let further = whole.inner_parameter(&mut dice, false);
        let part = whole.rewritten(&whole.breakpoints_with(&[further], [&from, &to]), round / 4 % 2);
        let (a, [lo, hi]) = (whole.build(), [from.to_f64(), to.to_f64()]);
        let found = meet(&a, &part.build());
        assert_eq!(overlaps(&found), [(vec![lo, hi, lo, hi], false)], "{round}");
        assert_eq!(overlaps(&meet(&a, &part.reversed().build())), [(vec![lo, hi, -hi, -lo], true)], "{round}");
        // What is left are the curve's own crossings, once for each passage that lies in the part.
        let passages = roots(meet_itself(&a).solution()).into_iter().flat_map(|(at, _)| at);
        assert_eq!(found.solution().roots().len(), passages.filter(|t| (lo..=hi).contains(t)).count(), "{round}");
        assert!(!found.solution().is_finite());
    }
}

#[test]
fn a_curve_that_retraces_stalls_or_has_a_cusp_meets_itself_only_where_it_passes_twice() {
    let back = plane_spline(1, &[0.0, 0.0, 1.0, 2.0, 2.0], &[0.0, 0.0, 2.0, 0.0, 1.0, 0.0]);
    assert_eq!(overlaps(&meet_itself(&back)), [(vec![0.5, 1.0, 1.0, 2.0], true)]);
    let knots = [0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0];
    for points in [[0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 2.0, 0.0], [-1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0]] {
        let found = meet_itself(&plane_spline(2, &knots, &points));
        assert!(found.solution().is_finite() && found.solution().roots().is_empty());
    }
    let cusp = plane_spline(
        2,
        &[0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0],
        &[0.0, 1.0, 1.0, 0.0, 2.0, 0.0, 1.0, 0.0, 0.0, -1.0],
    );
    assert_eq!(roots(meet_itself(&cusp).solution()), []);
    let resting = plane_spline(1, &[0.0, 0.0, 1.0, 2.0, 3.0, 3.0], &[0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 1.0]);
    let found = meet(&resting, &Curve::segment([0.0, 1.0], [2.0, -1.0]).unwrap());
    assert_eq!((overlaps(&found), roots(found.solution())), (vec![(vec![1.0, 2.0, 0.5, 0.5], false)], vec![]));
}

#[test]
fn a_hit_on_a_seam_is_two_roots() {
    let knots = Knots::periodic(2, [0.0, 1.0, 2.0, 3.0, 4.0], &[1; 5]).unwrap();
    let points = ControlPoints::new(2, [1.0, -1.0, 1.0, 1.0, -1.0, 1.0, -1.0, -1.0]);
    let closed = Curve::spline(knots, &points, &Context::new()).unwrap();
    assert_eq!(roots(meet_itself(&closed).solution()), [(vec![0.0, 4.0], true)]);
    let found = meet(&closed, &Curve::segment([-2.0, 0.0], [2.0, 0.0]).unwrap());
    assert_eq!(roots(found.solution()), [(vec![0.0, 0.75], true), (vec![2.0, 0.25], false), (vec![4.0, 0.75], true)]);
}

#[test]
fn spans_one_ulp_long_hold_their_roots() {
    let (ctx, next) = (Context::new(), 1f64.next_up());
    let zigzag = plane_spline(1, &[0.0, 0.0, 1.0, next, 2.0, 2.0], &[0.0, -1.0, 1.0, 2.0, 2.0, -1.0, 3.0, 2.0]);
    let found = meet(&zigzag, &Curve::segment([0.0, 0.0], [4.0, 0.0]).unwrap());
    let s = Rational::from(1) + Rational::from_f64(f64::EPSILON).unwrap() * ratio(2, 3);
    assert_eq!((found.solution().roots().len(), count_at(found.solution(), &[&s, &ratio(5, 12)])), (3, 1));
    let at = zigzag.point_at(found.solution().roots()[1].point(), 0, &ctx).unwrap();
    assert_eq!(at.nearest(&ctx).unwrap(), [5.0 / 3.0, 0.0]);
}

#[test]
fn scale_offset_and_degree_25_keep_the_roots() {
    let mut dice = Dice::new(4);
    let [a, b] = [25, 3].map(|degree| CurveModel::random(&mut dice, degree, degree + 3, 2));
    let (s, t) = (a.inner_parameter(&mut dice, false), b.inner_parameter(&mut dice, false));
    let b = b.through(&t, &a.at(&s));
    let found = meet(&a.build(), &b.build());
    let expected = roots(found.solution());
    assert!(!found.solution().stats().exact_engine);
    assert!(expected.iter().any(|(at, _)| (at[0] - s.to_f64()).abs() + (at[1] - t.to_f64()).abs() < 1e-13));
    for (shift, offset) in [(400, 0), (-400, 0), (0, 1 << 20)] {
        let moved = |curve: &CurveModel| curve.mapped(|at| at.map(|x| (x << shift as isize) + offset as u32)).build();
        assert_eq!(roots(meet(&moved(&a), &moved(&b)).solution()), expected);
    }
}

#[test]
fn the_work_grows_with_the_spans_that_come_close() {
    let boxes = |count: usize| {
        let knots: Vec<f64> = (0..count + 4).map(|i| i as f64).collect();
        let wave = |phase: usize| {
            (0..count)
                .flat_map(|i| [i as f64 + 0.1 * phase as f64, [1.0, 0.5, -1.0, -0.75][(i + phase) % 4]])
                .collect::<Vec<_>>()
        };
        let found = meet(&plane_spline(3, &knots, &wave(0)), &plane_spline(3, &knots, &wave(1)));
        assert!(found.solution().roots().len().abs_diff(count / 2) <= 2 && !found.solution().stats().exact_engine);
        found.solution().stats().boxes
    };
    assert!(boxes(10_000) < 110 * boxes(100));
}
