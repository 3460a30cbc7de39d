//! Curves and rays against spline, analytic and implicit surfaces.

use std::array::from_fn;

use zeroset::{Context, ControlPoints, Curve, Knots, Method, Point, Rational, Ray, Solution, SolveOptions, Surface};

use super::model::{CurveModel, SurfaceModel, Vector, count_at, cross, minus, ratio, roots, summary};
use crate::planted::{Dice, poly, rounds};

pub fn pierce(curve: &Curve, surface: &Surface) -> Solution {
    curve.intersect_surface(surface, &SolveOptions::new(), &Context::new()).unwrap()
}

pub fn cast(origin: [f64; 3], direction: [f64; 3], surface: &Surface) -> Solution {
    surface.intersect_ray(&Ray::from_f64(&origin, &direction).unwrap(), &SolveOptions::new(), &Context::new()).unwrap()
}

/// The ray that is at `target` at the parameter 1.
fn ray_through(target: &Vector, direction: &Vector) -> Ray {
    Ray::from_rationals(&minus(target, direction), direction).unwrap()
}

/// The surface that a profile of points (radius, height, weight) sweeps about the z axis. Its v counts quarter turns.
fn revolved(knots: Knots, profile: &[[f64; 3]]) -> Surface {
    let circle = Curve::circle([0.0, 0.0], 1.0).unwrap();
    let around: Vec<_> = circle.control_points().into_iter().zip(circle.weights()).collect();
    let ring = |&[r, z, w]: &[f64; 3]| around.iter().flat_map(move |([x, y, _], weight)| [r * x, r * y, z, w * weight]);
    let points = ControlPoints::new(3, profile.iter().flat_map(ring).collect::<Vec<_>>()).interleaved();
    Surface::spline([knots, Knots::new(2, circle.knots()).unwrap()], &points, &Context::new()).unwrap()
}

fn globe() -> Surface {
    let knots = Knots::with_multiplicities(2, [0.0, 1.0, 2.0], &[3, 2, 3]).unwrap();
    revolved(knots, &[[0.0, -1.0, 1.0], [1.0, -1.0, 1.0], [1.0, 0.0, 2.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]])
}

#[test]
fn knots_degree_direction_and_exchanging_u_and_v_change_no_answer() {
    let (mut dice, ctx, options) = (Dice::new(1), Context::new(), SolveOptions::new());
    for round in rounds(8) {
        let sheet = SurfaceModel::random(&mut dice, [1 + round % 3, 2], 5, round % 4 == 1);
        let v = sheet.rows[0].inner_parameter(&mut dice, round % 2 == 0);
        let (u, curve) =
            (sheet.at_v(&v).inner_parameter(&mut dice, round % 3 != 1), CurveModel::random(&mut dice, 2, 4, 3));
        let (t, target) = (curve.inner_parameter(&mut dice, round % 4 == 0), sheet.at_v(&v).at(&u));
        let curve = curve.through(&t, &target);
        let solve = |curve: &CurveModel, sheet: &SurfaceModel| pierce(&curve.build(), &sheet.build());
        let found = solve(&curve, &sheet);
        assert_eq!(count_at(&found, &[&t, &u, &v]), 1, "{round}");

        let (expected, refined) = (roots(&found), sheet.with_rows(|row| row.with_knots(std::slice::from_ref(&v))));
        assert_eq!(roots(&solve(&curve.with_knots(&[t]), &refined)), expected, "{round}");
        assert_eq!(roots(&solve(&curve.raised(), &sheet.with_rows(CurveModel::raised))), expected, "{round}");
        let mirrored = solve(&curve.reversed(), &sheet.with_rows(CurveModel::reversed));
        assert_eq!(summary(&mirrored, |at| vec![-at[0], at[1], -at[2]]), expected, "{round}");
        assert_eq!(summary(&solve(&curve, &sheet.transposed()), |at| vec![at[0], at[2], at[1]]), expected, "{round}");

        let [along_u, along_v] = sheet.tangents(&u, &v);
        let direction = if round % 4 == 0 { minus(&along_u, &along_v) } else { [1, 2, -7].map(Rational::from) };
        let hits = sheet.build().intersect_ray(&ray_through(&target, &direction), &options, &ctx).unwrap();
        assert_eq!(count_at(&hits, &[&1.into(), &u, &v]), 1, "{round}");
    }
}

#[test]
fn generic_hits_need_no_exact_engine_and_lie_on_both_objects() {
    let (mut dice, ctx, mut hits) = (Dice::new(2), Context::new(), 0);
    for round in rounds(12) {
        let sheet = SurfaceModel::random(&mut dice, [3, 1 + round % 3], 7, round % 2 == 0).build();
        let curve = CurveModel::random(&mut dice, 3, 9, 3).build();
        let found = pierce(&curve, &sheet);
        assert!(!found.stats().exact_engine && !cast([0.1, 0.2, 5.0], [0.01, 0.03, -1.0], &sheet).stats().exact_engine);
        for at in found.roots().iter().map(|root| root.point()) {
            let [p, q] = [curve.point_at(at, 0, &ctx), sheet.point_at(at, 1, &ctx)].map(Result::unwrap);
            assert_eq!(p.nearest(&ctx), q.nearest(&ctx));
            hits += 1;
        }
    }
    assert!(hits > 10, "{hits}");
}

#[test]
fn an_analytic_surface_gives_the_roots_of_its_equation() {
    let (mut dice, ctx, exact) = (Dice::new(3), Context::new(), SolveOptions::new().with_method(Method::Exact));
    let (at, axis) = ([0.25, 0.0, 0.0], [0.0, 3.0, 4.0]);
    let (square, height) = ("((x - 1/4)^2 + y^2 + z^2)", "((3y + 4z)/5)");
    let surfaces = [
        (Surface::plane(at, axis), height.to_owned()),
        (Surface::sphere(at, 0.75), format!("{square} - 9/16")),
        (Surface::cylinder(at, axis, 0.5), format!("{square} - {height}^2 - 1/4")),
        (Surface::cone(at, axis, 2.0), format!("{square} - 5*{height}^2")),
        (Surface::torus(at, axis, 0.5, 0.25), format!("({square} + 3/16)^2 - {square} + {height}^2")),
        (Surface::implicit(&poly(3, "x*y*z - z^3/7 + 1/99"), &ctx), "x*y*z - z^3/7 + 1/99".to_owned()),
    ];
    for (surface, equation) in surfaces.map(|(surface, text)| (surface.unwrap(), poly(3, &text))) {
        let mut hits = 0;
        for round in rounds(4) {
            let curve = CurveModel::random(&mut dice, 1 + round % 3, 9, 3).build();
            let found = pierce(&curve, &surface);
            assert!(!found.stats().exact_engine);
            assert_eq!(roots(&found), roots(&curve.intersect_implicit(&equation, &exact, &ctx).unwrap()));
            assert!(found.roots().first().is_none_or(|root| {
                curve.point_at(root.point(), 0, &ctx).unwrap().sign(&equation, &ctx).unwrap().is_eq()
            }));
            let (origin, direction) = ([-3.0, 0.1 * (round % 4) as f64, 0.1], [1.1, 0.01, -0.02]);
            let line = Ray::from_f64(&origin, &direction).unwrap().intersect_surface(&equation, &exact, &ctx).unwrap();
            assert_eq!(roots(&cast(origin, direction, &surface)), roots(&line));
            hits += found.roots().len();
        }
        assert!(hits > 2, "{}", surface.kind());
    }
}

#[test]
fn a_torus_that_crosses_its_axis_is_its_outer_sheet_alone() {
    let apple = Surface::torus([0.0; 3], [0.0, 0.0, 2.0], 3.0, 5.0).unwrap();
    assert_eq!(roots(&cast([-9.0, 0.0, 0.0], [1.0, 0.0, 0.0], &apple)), [(vec![1.0], false), (vec![17.0], false)]);
    assert!(pierce(&Curve::circle([0.0; 3], 2.0).unwrap(), &apple).is_finite());
    assert!(!pierce(&Curve::circle([0.0; 3], 8.0).unwrap(), &apple).is_finite());
    let inner = Curve::arc_through([0.0, 0.0, -4.0], [2.0, 0.0, 0.0], [0.0, 0.0, 4.0]).unwrap();
    assert_eq!(roots(&pierce(&inner, &apple)), [(vec![0.0], true), (vec![1.0], true)]);
}

#[test]
fn a_curve_along_a_side_of_a_span_lies_on_the_surface() {
    let mut dice = Dice::new(21);
    for is_rational in [false, true] {
        let model = SurfaceModel::random(&mut dice, [3, 2], 4, is_rational);
        let found = pierce(&model.at_v(&model.rows[0].breakpoints()[0]).build(), &model.build());
        assert!(found.roots().is_empty() && !found.witnesses().is_empty());
    }
}

#[test]
fn a_hit_on_a_pole_is_one_root_and_a_hit_on_a_seam_is_two() {
    let (globe, ctx) = (globe(), Context::new());
    let along_axis = cast([0.0, 0.0, -2.0], [0.0, 0.0, 1.0], &globe);
    assert_eq!(roots(&along_axis), [(vec![1.0, 0.0, 0.0], true), (vec![3.0, 2.0, 0.0], true)]);
    assert_eq!(roots(&cast([-1.0, -2.0, 1.0], [1.0, 2.0, 0.0], &globe)), [(vec![1.0, 2.0, 0.0], true)]);
    assert_eq!(
        roots(&cast([0.0, 0.0, 1.0], [0.0, 1.0, -1.0], &globe)),
        [(vec![0.0, 2.0, 0.0], true), (vec![1.0; 3], false)]
    );
    assert_eq!(
        roots(&cast([0.0; 3], [1.0, 0.0, 0.0], &globe)),
        [(vec![1.0, 1.0, 0.0], true), (vec![1.0, 1.0, 4.0], true)]
    );
    let [south, north] =
        [0, 1].map(|k| globe.normal_at(along_axis.roots()[k].point(), 1, &ctx).unwrap().nearest(&ctx).unwrap());
    assert!(south[..2] == [0.0; 2] && north[..2] == [0.0; 2] && south[2] > 0.0 && north[2] < 0.0);

    let funnel = revolved(Knots::new(1, [0.0, 0.0, 1.0, 1.0]).unwrap(), &[[0.0, 0.0, 1.0], [1.0, 1.0, 1.0]]);
    assert_eq!(roots(&cast([-1.0, 0.0, -2.0], [1.0, 0.0, 2.0], &funnel)), [(vec![1.0, 0.0, 0.0], true)]);
    let ruling = cast([-3.0, -4.0, -5.0], [3.0, 4.0, 5.0], &funnel);
    assert!(!ruling.is_finite() && ruling.roots().is_empty());
}

#[test]
fn points_tangents_and_normals_are_exact() {
    let (mut dice, ctx) = (Dice::new(5), Context::new());
    let is = |found: zeroset::Result<Point>, wanted: Vector| {
        found.unwrap().equals(&Point::from_rationals(wanted), &ctx).unwrap()
    };
    for round in rounds(8) {
        let sheet = SurfaceModel::random(&mut dice, [1 + round % 3, 3], 6, round % 2 == 0);
        let v = sheet.rows[0].inner_parameter(&mut dice, round % 3 == 0);
        let (line, surface) = (sheet.at_v(&v), sheet.build());
        let (u, curve) = (line.inner_parameter(&mut dice, round % 4 < 2), line.build());
        let [along_u, along_v] = sheet.tangents(&u, &v);
        let (at, normal) = (Point::from_rationals([&ratio(7, 1), &u, &v]), cross(&along_u, &along_v));
        assert!(is(curve.point_at(&at, 1, &ctx), line.at(&u)) && is(surface.point_at(&at, 1, &ctx), line.at(&u)));
        assert!(
            is(curve.tangent_at(&at, 1, &ctx), along_u.clone()) && is(surface.normal_at(&at, 1, &ctx), normal.clone())
        );
        assert!(is(curve.incoming_tangent_at(&at, 1, &ctx), line.reversed().tangent(&-u.clone()).map(|x| -x)));

        // A root that doubles found is no plain fraction, so these come from de Boor's algorithm in doubles.
        let hits = surface.intersect_ray(&ray_through(&line.at(&u), &normal), &SolveOptions::new(), &ctx).unwrap();
        let hit = hits.roots().iter().map(|root| root.point()).find(|hit| hit.enclosure()[0].contains(1.0)).unwrap();
        let rounded = |vector: Vector| Point::from_rationals(vector).nearest(&ctx);
        assert_eq!(surface.normal_at(hit, 1, &ctx).unwrap().nearest(&ctx), rounded(normal));
        assert_eq!(curve.tangent_at(hit, 1, &ctx).unwrap().nearest(&ctx), rounded(along_u));
    }
    let ball = Surface::sphere([1.0, 1.0, 1.0], ratio(3, 1)).unwrap();
    let normal = ball.normal_at(&Point::from_rationals([2, 3, -1]), 0, &ctx).unwrap().nearest(&ctx).unwrap();
    assert!(normal[0] > 0.0 && from_fn(|i| normal[i] / normal[0]) == [1.0, 2.0, -2.0]);
}
