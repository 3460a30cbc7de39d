//! Inputs on which public solvers failed their users. Each root is given as its multiplicity, which is 0 where it has
//! none, whether it is on the boundary, and its first coordinate.

use std::f64::consts::SQRT_2;

use zeroset::{BezierCurve, Context, Domain, Polynomial, Solution, SolveOptions, solve};

use crate::planted::number;

fn assert_roots(solution: &Solution, is_finite: bool, expected: &[(u32, bool, f64)]) {
    assert_eq!((solution.is_finite(), solution.roots().len()), (is_finite, expected.len()));
    let mut unmatched = solution.roots().to_vec();
    for &(multiplicity, on_boundary, first) in expected {
        let matches = |root: &zeroset::Root| {
            let is_near = (root.point().enclosure()[0].midpoint() - first).abs() <= 1e-8 * first.abs().max(1.0);
            is_near && root.multiplicity().unwrap_or(0) == multiplicity && root.is_on_boundary() == on_boundary
        };
        unmatched.swap_remove(
            unmatched.iter().position(matches).unwrap_or_else(|| panic!("{first} is not in {solution:?}")),
        );
    }
}

/// No bounds mean all of space.
fn system(names: &[&str], texts: &[&str], bounds: &[[&str; 2]]) -> Solution {
    let polys: Vec<Polynomial> = texts.iter().map(|text| Polynomial::parse(text, names).unwrap()).collect();
    let domain = match bounds {
        [] => Domain::space(names.len()),
        _ => Domain::from_bounds(bounds.iter().map(|[lo, hi]| (number(lo), number(hi)))).unwrap(),
    };
    solve(&polys, &domain, &SolveOptions::new(), &Context::new()).unwrap()
}

/// Commas part the control points, and spaces their coordinates.
fn curves(a: &str, b: &str) -> Solution {
    let curve =
        |text: &str| BezierCurve::from_rationals(text.split(", ").map(|point| point.split(' ').map(number))).unwrap();
    curve(a).intersect(&curve(b), &SolveOptions::new(), &Context::new()).unwrap().solution().clone()
}

#[test]
fn products_of_planes_meet_in_six_points() {
    let solution = system(&["z", "y", "x"], &["(x-2)*(y-3)*(z-4)", "(x-6)*(y-7)*(z-5)", "(x-4)*(y-11)*(z-3)"], &[]);
    assert_roots(
        &solution,
        true,
        &[(1, false, 4.0), (1, false, 5.0), (1, false, 4.0), (1, false, 5.0), (1, false, 3.0), (1, false, 3.0)],
    );
}

#[test]
fn two_roots_that_agree_to_twenty_digits_are_told_apart() {
    let solution =
        system(&["x", "y"], &["x^2-140*x*y-y^3+4900*y^2", "1427247692705959881058285969449495136382746624*y-1"], &[]);
    assert_roots(&solution, true, &[(1, false, 4.904544625e-44), (1, false, 4.904544625e-44)]);
}

#[test]
fn an_overdetermined_system_of_rounded_numbers_has_no_root() {
    let solution = system(
        &["a", "b", "s", "lamA", "lamB"],
        &[
            "0.4750117565367643+lamA*0.05698810324224207-b*14.145271207860723+b*s*1.0878512413314014\
            -a*0.9823487845322446-a*s*9.840557894587773",
            "0.24620471651887643-lamA*0.030110441242706842+b*0.0+b*s*0.0+a*0.0+a*s*0.0",
            "0.18477765545456737-lamA*1-b*0.9823487845322446-b*s*9.840557894587773+a*14.145271207860723\
            -a*s*1.0878512413314014",
            "0.4750117565367643+lamB*0.05698810324224207-b*7.824159668166666+b*s*1.0878512413314014\
            -a*0.9783577693832235-a*s*9.840557894587773",
            "0.24620471651887643-lamB*0.030110441242706842+b*0.0+b*s*0.0+a*0.0+a*s*0.0",
            "0.18477765545456737-lamB*1-b*0.9783577693832235-b*s*9.840557894587773+a*7.824159668166666\
            -a*s*1.0878512413314014",
            "a^2+b^2-1",
        ],
        &[],
    );
    assert_roots(&solution, true, &[]);
}

#[test]
fn a_root_at_minus_two_to_the_hundred_is_found() {
    let solution =
        system(&["x1", "x2"], &["x1+1267650600228229401496703205376", "x2+1267650600228229401496703205376"], &[]);
    assert_roots(&solution, true, &[(1, false, -1.2676506e+30)]);
}

#[test]
fn the_five_critical_points_of_a_quartic_are_found() {
    let solution = system(&["x", "y"], &["20*x*y-10*x-4*x^3", "10*x^2-8*y-8*y^3"], &[]);
    assert_roots(
        &solution,
        true,
        &[
            (1, false, 0.0),
            (1, false, 2.644224302),
            (1, false, 0.8566568714),
            (1, false, -0.8566568714),
            (1, false, -2.644224302),
        ],
    );
}

#[test]
fn a_sixfold_root_at_the_origin_is_reported_once() {
    let solution = system(&["x", "y"], &["6*x*(4*x^2+y^6)", "18*y^2*(x^2*y^3-1)"], &[]);
    assert_roots(&solution, true, &[(6, false, 0.0)]);
}

#[test]
fn a_root_far_from_the_origin_is_not_lost_in_three_variables() {
    let solution = system(&["x", "y", "z"], &["x*y+z^2", "y-3*x*z+z^2+2", "x^3+y^2+z-1"], &[]);
    assert_roots(&solution, true, &[(1, false, -76.86817384), (1, false, -1.406078839)]);
}

#[test]
fn a_perfect_square_has_one_double_root() {
    let solution = system(&["x"], &["x^2-4*x+4"], &[]);
    assert_roots(&solution, true, &[(2, false, 2.0)]);
}

#[test]
fn fourfold_roots_keep_their_multiplicity() {
    let solution = system(&["x"], &["(x^2-1)^4*(x^2-2)^4"], &[["-10", "10"]]);
    assert_roots(&solution, true, &[(4, false, -SQRT_2), (4, false, SQRT_2), (4, false, 1.0), (4, false, -1.0)]);
}

#[test]
fn a_double_root_written_with_decimals_stays_double() {
    let solution = system(&["x"], &["2.0*x^2-(4.0*x-2.0)"], &[["-10", "10"]]);
    assert_roots(&solution, true, &[(2, false, 1.0)]);
}

#[test]
fn the_two_axes_are_an_infinite_set() {
    let solution = system(&["x1", "x2"], &["x1*x2"], &[["-1", "1"], ["-1", "1"]]);
    assert_roots(&solution, false, &[]);
}

#[test]
fn two_roots_beside_a_singular_point_are_told_apart() {
    let solution = system(&["x", "y"], &["(y-2*x)*(y+x/2)", "(x-0.0001)*(x^2+y^2-1)"], &[]);
    assert_roots(
        &solution,
        true,
        &[
            (1, false, 0.0001),
            (1, false, 0.0001),
            (1, false, 0.894427191),
            (1, false, -0.894427191),
            (1, false, -0.4472135955),
            (1, false, 0.4472135955),
        ],
    );
}

#[test]
fn conics_that_osculate_have_a_triple_root() {
    let solution = system(&["s", "t"], &["(4*s^2-8*t^2+1)/8", "(2*s-4*t+1)*(2*s+4*t-3)/16"], &[]);
    assert_roots(&solution, true, &[(1, false, -3.5), (3, false, 0.5)]);
}

#[test]
fn parabolas_that_touch_have_a_double_root() {
    let solution = curves("0.5 0.125, 1.25 -0.25, 2.0 0.5", "0.5 -0.125, 1.0 0.125, 1.5 -0.125");
    assert_roots(&solution, true, &[(2, false, 0.3333333333)]);
}

#[test]
fn a_long_segment_crosses_a_low_arch_once() {
    let solution = curves(
        "2.8888563469481592 10.700182708846356, -1.5080712474161317 -8.8105073796645534",
        "0.0 0.0, 0.5 0.20000000298023224, 1.0 0.0",
    );
    assert_roots(&solution, true, &[(1, false, 0.5433012702)]);
}

#[test]
fn a_cubic_with_a_repeated_control_point_is_crossed_once() {
    let solution = curves("50 25, 50 25, 122 185, 111 185", "9 111, 8 99, 136 78, 142 58");
    assert_roots(&solution, true, &[(1, false, 0.4217948886)]);
}

#[test]
fn a_curve_overlaps_itself() {
    let solution = curves("48 84, 100 187, 166 37", "48 84, 100 187, 166 37");
    assert_roots(&solution, false, &[]);
}

#[test]
fn two_wavy_cubics_cross_once() {
    let solution = curves("100 100, 200 150, 400 600, 500 300", "100 500, 150 550, 400 100, 500 100");
    assert_roots(&solution, true, &[(1, false, 0.4661050442)]);
}

#[test]
fn a_segment_that_passes_a_steep_cubic_misses_it() {
    let solution = curves("452.0 240.0, 462.667 78.667, 480.667 -146.333, 506.0 -435.0", "385.0 146.0, 438.0 243.0");
    assert_roots(&solution, true, &[]);
}

#[test]
fn collinear_segments_that_share_an_end_meet_in_one_point() {
    let solution = curves("4 4, 2 2", "2 2, 0 0");
    assert_roots(&solution, true, &[(0, true, 1.0)]);
}

#[test]
fn two_cubic_arches_cross_twice() {
    let solution = curves(
        "421.75945 416.40481, 240.26646 191.45535, 441.99619 137.21393, 397.47615 331.34712",
        "360.09446 350.97254, 301.50579 132.51448, 418.28491 195.80387, 527.83582 416.79948",
    );
    assert_roots(&solution, true, &[(1, false, 0.4672453071), (1, false, 0.7160461561)]);
}

#[test]
fn nearly_equal_cubics_share_an_end_and_cross_once() {
    let solution = curves(
        "347.65684372173973 270.4315945523045, 370.501229103799514 245.316378605460653, \
            383.033322127055358783 212.88262445263669, 383.0588370772214 178.9392357483178",
        "347.65684372173973 270.4315945523045, 370.526744053965612 245.295116146988886, \
            383.0588370772214 212.82308956891578, 383.0588370772214 178.84568093104204",
    );
    assert_roots(&solution, true, &[(1, true, 0.0), (1, false, 0.9958286066)]);
}
