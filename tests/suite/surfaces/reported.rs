//! Pairs on which public modellers failed their users. Each test is named for the project and the number of its report.

use zeroset::{Context, SurfaceOptions, intersect_surfaces};

use super::model::{analytic, meet, pipe, revolved, shape, spline};

#[test]
fn pythonocc_271_a_ball_in_a_cylinder_of_its_radius_touches_it_in_a_circle() {
    let ball = analytic("sphere 0 0 0 0 0 1 6");
    assert_eq!(shape(&meet([&ball, &analytic("cylinder 0 0 0 0 0 1 6")], 9, 0.0)), "1 1 [] t 0");
    let rounded = revolved("0 0 100 100", &[["6", "0", "1"], ["6", "100", "1"]], ["0.7071067811865475", "1"]);
    assert_eq!(shape(&meet([&ball, &rounded], 9, 1e-6)), "1 1 [] t 0");
}

#[test]
fn kittycad_7851_a_hole_touches_its_cylinder_from_inside_along_a_line() {
    let analytic_pair = ["cylinder 0 0 0 0 0 1 5", "cylinder 4 0 0 0 0 1 1"].map(analytic);
    for pair in [analytic_pair, [pipe("5", ["0", "10"]), pipe("1", ["0", "12"]).moved([1, 0, 0, 0], "4 0 0")]] {
        assert_eq!(shape(&meet(pair.each_ref(), 20, 0.0)), "1 0 [1, 1] t 0");
    }
}

#[test]
fn truck_57_faces_of_two_cubes_share_a_square_or_an_edge() {
    let face = |rows| spline(["0 0 1 1"; 2], rows);
    let top = face(&["0 0 1 1  0 1 1 1", "1 0 1 1  1 1 1 1"]);
    assert_eq!(
        shape(&meet([&top, &face(&["0.1 0.1 1 1  0.1 1.1 1 1", "1.1 0.1 1 1  1.1 1.1 1 1"])], 9, 0.0)),
        "1 1 [] o 1"
    );
    assert_eq!(
        shape(&meet([&top, &face(&["0.1 0.1 1 1  0.1 0.1 2 1", "0.1 1.1 1 1  0.1 1.1 2 1"])], 9, 0.0)),
        "1 0 [1, 1] x 0"
    );
}

#[test]
fn solvespace_497_crossed_cylinders_meet_in_two_ellipses_or_two_loops() {
    for (radius, expected) in [("10", "1 3 [4, 4] x 0"), ("10.0005", "2 2 [] x 0")] {
        let pair = ["cylinder 0 0 0 0 0 1 10", &format!("cylinder 0 0 0 1 0 0 {radius}")].map(analytic);
        assert_eq!(shape(&meet(pair.each_ref(), 12, 0.0)), expected);
    }
}

#[test]
fn pythonocc_641_a_torus_far_from_the_origin_is_its_own_reverse() {
    let [a, b] = ["0.2079 0.9781", "-0.2079 -0.9781"]
        .map(|axis| analytic(&format!("torus -12722.8925 2113.0701 48182 {axis} 0 350 20")).build());
    assert_eq!(shape(&intersect_surfaces(&a, &b, &SurfaceOptions::new(1e-6), &Context::new()).unwrap()), "0 0 []  1");
}
