//! What the papers claim for their numerical solvers.

use zeroset::{
    ApproximateRoots, Combination, Context, Domain, EndCondition, Method, Polynomial, Search, SearchOptions,
    SolveOptions, approximate_roots, solve,
};

use crate::planted::{Dice, cube, polys, rounds};

fn raw(system: &[Polynomial], domain: &Domain, options: SearchOptions) -> ApproximateRoots {
    approximate_roots(system, domain, &options, &Context::new()).unwrap()
}

fn triangle() -> Domain {
    Domain::simplex([[0, 0], [1, 0], [0, 1]].map(|vertex| vertex.map(Into::into).to_vec()).to_vec()).unwrap()
}

#[test]
fn fat_spheres_shrink_with_the_third_order_on_example_5_17() {
    let system = polys(2, &["x^2 + y^2 + 0.2x + 0.4y - 0.96", "x*y + 0.2x + 0.1y - 0.48"]);
    let found = raw(&system, &Domain::unit_box(2), SearchOptions::new(Search::FatSpheres).with_tolerance(1e-8));
    assert_eq!(found.roots().len(), 2);
    for root in found.roots() {
        // The last steps that rounding does not yet limit.
        let sizes: Vec<f64> = root.diameters().iter().copied().filter(|&size| size > 1e-13).collect();
        let [.., a, b, c] = sizes[..] else { panic!("{sizes:?}") };
        assert!((c / b).ln() / (b / a).ln() > 2.7, "{sizes:?}");
    }
}

#[test]
fn fat_spheres_leave_six_boxes_on_example_5_18() {
    let texts = [
        "0.4(x^2 + y^2 + z^2) - 0.88(x + y + z) - 4x*y*z + 1.452",
        "104(x^3 + y^3 + z^3) - 141(x^2 + y^2 + z^2) + 61.875(x + y + z) - 27.978125",
        "x^2 + y^2 + z^2 + 0.4(x + y + z) - 1.58",
    ];
    for &combination in Combination::ALL {
        let options = SearchOptions::new(Search::FatSpheres).with_tolerance(0.001).with_combination(combination);
        assert_eq!(raw(&polys(3, &texts), &Domain::unit_box(3), options).roots().len(), 6, "{combination}");
    }
}

#[test]
fn the_thickness_condition_halves_the_depth_and_ends_a_linear_system_at_once() {
    let depth = |texts: &[&str], condition| {
        let found = raw(
            &polys(2, texts),
            &triangle(),
            SearchOptions::new(Search::Bisection).with_tolerance(1e-10).with_end_condition(condition),
        );
        assert_eq!(found.roots().len(), 1);
        f64::from(found.depth())
    };
    let curved = ["x^2 + 2y^2 - 0.3", "x^3 - y + x*y/3 + 0.1"];
    let ratio = depth(&curved, EndCondition::Thickness) / depth(&curved, EndCondition::Diameter);
    assert!((0.4..0.6).contains(&ratio), "{ratio}");
    assert_eq!(depth(&["3x + y - 1", "x - 2y + 0.2"], EndCondition::Thickness), 0.0);
}

#[test]
fn each_search_estimates_and_certifies_the_roots_of_generic_systems() {
    let (mut dice, ctx) = (Dice::new(1), Context::new());
    for round in rounds(12) {
        let n = 2 + round % 2;
        let system: Vec<Polynomial> = (0..n).map(|_| dice.polynomial(n, 5 - n as u32, 1 << 20)).collect();
        let exact = solve(&system, &cube(n, 2), &SolveOptions::new().with_method(Method::Exact), &ctx).unwrap();
        for &search in Search::ALL {
            let estimates = raw(&system, &cube(n, 2), SearchOptions::new(search).with_tolerance(1e-9));
            for root in exact.roots() {
                let is_near = |point: &[f64]| {
                    point.iter().zip(root.point().enclosure()).all(|(x, side)| (x - side.lo()).abs() < 1e-5)
                };
                assert!(estimates.roots().iter().any(|estimate| is_near(estimate.point())), "{round} {search}");
            }
            let certified =
                solve(&system, &cube(n, 2), &SolveOptions::new().with_method(search.name().parse().unwrap()), &ctx)
                    .unwrap();
            assert_eq!(
                (certified.roots().len(), certified.stats().exact_engine),
                (exact.roots().len(), false),
                "{round} {search}"
            );
        }
    }
}

#[test]
fn eigenvalues_survive_solutions_at_infinity() {
    let found = raw(&polys(2, &["x*y - 1", "x*y + x - 3"]), &Domain::space(2), SearchOptions::new(Search::Eigenvalue));
    let [root] = found.roots() else { panic!("{found:?}") };
    assert!((root.point()[0] - 2.0).abs() + (root.point()[1] - 0.5).abs() < 1e-9);
}

#[test]
fn bisection_gives_a_root_on_a_shared_face_once_and_reports_a_curve() {
    let run = |texts: &[&str]| {
        solve(&polys(2, texts), &triangle(), &SolveOptions::new().with_method(Method::Bisection), &Context::new())
            .unwrap()
    };
    assert_eq!(run(&["x^2 + y^2 - 1/8", "x - y"]).roots().len(), 1);
    assert!(!run(&["(x - y)*(x + 2)", "(x - y)*(y + 2)"]).is_finite());
}
