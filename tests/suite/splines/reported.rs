//! Inputs on which public software failed its users. Each test names the report.

use zeroset::{Context, ControlPoints, Curve, Knots, Rational, Surface};

use super::curves::{meet, meet_itself, plane_spline};
use super::model::{ratio, roots};
use super::surfaces::cast;

/// The usual nine-point circle in a square, with the weight sqrt(2) / 2 rounded as the report has it.
fn rounded_circle([left, x, right]: [f64; 3], [bottom, y, top]: [f64; 3]) -> Curve {
    let knots = Knots::with_multiplicities(2, [0.0, 0.25, 0.5, 0.75, 1.0], &[3, 2, 2, 2, 3]).unwrap();
    let points = [right, y, right, top, x, top, left, top, left, y, left, bottom, x, bottom, right, bottom, right, y];
    let weights: Vec<f64> = (0..9).map(|i| [1.0, 1.0 / 2f64.sqrt()][i % 2]).collect();
    Curve::spline(knots, &ControlPoints::new(2, points).with_weights(weights), &Context::new()).unwrap()
}

#[test]
fn axom_1869_circles_that_touch_on_a_seam_meet_at_both_its_ends() {
    let around = |x: f64| rounded_circle([x - 1.0, x, x + 1.0], [-1.0, 0.0, 1.0]);
    assert_eq!(roots(meet(&around(0.0), &around(2.0)).solution()), [(vec![0.0, 0.5], true), (vec![1.0, 0.5], true)]);
}

#[test]
fn axom_1869_a_spiral_crosses_a_circle_eight_times() {
    let knots: Vec<f64> = (-3..25).map(|i: i32| (f64::from(i.clamp(0, 21)) * 1e10 / 21.0).round() / 1e10).collect();
    #[rustfmt::skip]
    let points = [
        -5.0, 3.6, -3.4, 3.0, -1.8, 2.2, -0.4, 1.0, 1.0, -0.4, 2.4, -1.6, 3.6, -2.4, 4.4, -1.0, 3.6, 0.8, 2.0, 2.0, 0.0,
        2.8, -2.0, 2.0, -3.2, 0.8, -2.6, -0.8, -1.0, -1.6, 0.4, -2.2, 1.6, -2.6, 0.0, -3.4, -2.2, -3.0, -2.8, -1.4, -1.0,
        0.4, 1.8, 1.8, 3.4, 3.0, 5.0, 3.6,
    ];
    let circle =
        rounded_circle([-2.4505821318, 0.0555086484, 2.5615994286], [-2.2595984246, 0.2466357797, 2.7528699841]);
    let found = roots(meet(&plane_spline(3, &knots, &points), &circle).solution());
    let expected = [
        0.0543915502944,
        0.1788704850362,
        0.3822521313242,
        0.4715197964546,
        0.5820797930331,
        0.6717604067089,
        0.8696217720926,
        0.9551515799082,
    ];
    assert!(found.len() == 8 && found.iter().zip(expected).all(|((at, _), s)| (at[0] - s).abs() < 1e-12), "{found:?}");
}

#[test]
fn axom_1477_rays_from_the_centre_of_a_sphere_hit_its_pole_and_its_seam() {
    let around = [(1, 0, 1), (1, 2, 3), (-1, 2, 3), (-1, 0, 1), (-1, -2, 3), (1, -2, 3), (1, 0, 1)];
    let ring = |(r, z, w): (i64, i64, i64)| {
        around.map(|(x, y, v)| [ratio(r * x, 1), ratio(r * y, 1), ratio(z, 1), ratio(1, v * w)])
    };
    let points: Vec<Rational> = [(0, 1, 1), (2, 1, 3), (2, -1, 3), (0, -1, 1)].map(ring).concat().concat();
    let knots = [
        Knots::with_multiplicities(3, [-2.0, 1.0], &[4, 4]),
        Knots::with_multiplicities(3, [0.0, 1.5, 3.0], &[4, 3, 4]),
    ];
    let sphere =
        Surface::spline(knots.map(Result::unwrap), &ControlPoints::new(3, points).interleaved(), &Context::new())
            .unwrap();
    assert_eq!(roots(&cast([0.0; 3], [0.0, 0.0, 1.0], &sphere)), [(vec![1.0, -2.0, 0.0], true)]);
    assert_eq!(
        roots(&cast([0.0; 3], [1.0, 0.0, 0.0], &sphere)),
        [(vec![1.0, -0.5, 0.0], true), (vec![1.0, -0.5, 3.0], true)]
    );
}

#[test]
fn cgal_9176_a_looped_cubic_meets_itself_once_and_misses_its_neighbour() {
    let cubic = |points: [f64; 8]| plane_spline(3, &[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0], &points);
    let looped = cubic([0.0, 0.0, 1.0, 2.0, 2.0, -1.0, -0.19959947101662578, 0.2003196012809657]);
    let other = cubic([-2.0, 6.0, 2.0, 10.0 / 3.0, 10.0 / 3.0, 1.0 / 3.0, 2.0, -3.0]);
    assert_eq!(roots(meet(&looped, &other).solution()), []);
    let [(at, false)] = &roots(meet_itself(&looped).solution())[..] else { panic!("it has one loop") };
    assert!((at[0] - 0.0137167746678398).abs() < 1e-15 && (at[1] - 0.961375181973702).abs() < 1e-15);
}
