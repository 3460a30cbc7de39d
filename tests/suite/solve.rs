//! `solve` against planted roots, and its methods against each other.

use crate::planted::{Dice, assert_same, cube, exact_roots, polys, rounds};
use zeroset::{Context, Domain, Method, Point, Polynomial, Rational, Solution, SolveOptions, solve, solve_many};

fn run(polys: &[Polynomial], domain: &Domain, method: Method) -> Solution {
    solve(polys, domain, &SolveOptions::new().with_method(method), &Context::new()).unwrap()
}

#[test]
fn grids_of_planes_give_each_planted_root_once() {
    let mut dice = Dice::new(1);
    for round in rounds(400) {
        let n = 1 + round % 2;
        let (grid, domain) = (dice.grid(n, 3, 3), dice.domain(n));
        for method in [Method::Auto, Method::Exact] {
            assert_same(&run(&grid.polys, &domain, method), &exact_roots(&grid, &domain), &format!("{round} {method}"));
        }
    }
}

#[test]
fn the_filter_agrees_with_the_exact_engine_on_generic_systems() {
    let (mut dice, ctx) = (Dice::new(2), Context::new());
    for round in rounds(120) {
        let polys = [1 + round % 5, 1 + round % 3].map(|degree| dice.polynomial(2, degree as u32, 1 << 30));
        let domain = dice.domain(2);
        let (fast, exact) = (run(&polys, &domain, Method::Auto), run(&polys, &domain, Method::Exact));
        assert!(!fast.stats().exact_engine && exact.stats().exact_engine, "{round}");
        assert_eq!(fast.roots().len(), exact.roots().len(), "{round}");
        assert!(fast.roots().iter().zip(exact.roots()).all(|(a, b)| a.point().equals(b.point(), &ctx).unwrap()));
    }
}

#[test]
fn every_method_finds_the_planted_roots_of_degenerate_systems() {
    let mut dice = Dice::new(3);
    for round in rounds(60) {
        let n = [1, 2, 2, 3, 3, 4][round % 6];
        let (grid, domain) = (dice.grid(n, 2, if n < 4 { 2 } else { 1 }), dice.domain(n));
        // Resultant matrices in four variables would take minutes.
        for &method in if n < 4 { Method::ALL } else { &[Method::Auto, Method::Exact, Method::FatSpheres] } {
            assert_same(&run(&grid.polys, &domain, method), &exact_roots(&grid, &domain), &format!("{round} {method}"));
        }
    }
}

#[test]
fn every_method_finds_a_planted_tangency_among_generic_roots() {
    let (mut dice, ctx) = (Dice::new(4), Context::new());
    for round in rounds(16) {
        let n = 2 + round % 2;
        let at: Vec<Rational> = (0..n).map(|_| (dice.between(-7, 7), 7).into()).collect();
        let mut through = |degree| {
            let poly = dice.polynomial(n, degree, 1000);
            &poly - Polynomial::constant(n, poly.evaluate(&at).unwrap())
        };
        let mut system: Vec<Polynomial> = (1..n).map(|_| through(2)).collect();
        system.push(&system[0] + through(1) * through(1));
        let expected = run(&system, &cube(n, 1), Method::Exact);
        let planted =
            expected.roots().iter().find(|root| root.point().equals(&Point::from_rationals(&at), &ctx).unwrap());
        assert!(planted.unwrap().multiplicity() > Some(1), "{round}");
        for &method in Method::ALL {
            let found = run(&system, &cube(n, 1), method);
            assert_eq!(found.roots().len(), expected.roots().len(), "{round} {method}");
            for (a, b) in found.roots().iter().zip(expected.roots()) {
                assert!(a.point().equals(b.point(), &ctx).unwrap(), "{round} {method}");
                assert_eq!((a.multiplicity(), a.is_on_boundary()), (b.multiplicity(), b.is_on_boundary()));
            }
        }
    }
}

#[test]
fn many_problems_get_the_same_answers_in_order_on_any_threads() {
    let (mut dice, mut ctx, domain) = (Dice::new(5), Context::new(), cube(2, 1));
    let mut systems: Vec<Vec<Polynomial>> = (0..40).map(|_| dice.grid(2, 3, 2).polys).collect();
    systems[7] = polys(3, &["z"]);
    ctx.set_threads(3);
    let problems: Vec<_> = systems.iter().map(|system| (&system[..], &domain)).collect();
    for (system, answer) in systems.iter().zip(solve_many(&problems, &SolveOptions::new(), &ctx)) {
        assert_eq!(
            format!("{answer:?}"),
            format!("{:?}", solve(system, &domain, &SolveOptions::new(), &Context::new()))
        );
    }
}

#[test]
fn two_spheres_that_touch_have_one_real_point_on_a_complex_curve() {
    let solution =
        run(&polys(3, &["x^2 + y^2 + z^2 - 1", "(x - 2)^2 + y^2 + z^2 - 1"]), &Domain::space(3), Method::Auto);
    let [root] = solution.roots() else { panic!("{solution:?}") };
    assert!(solution.is_finite() && root.multiplicity().is_none());
    assert_eq!(root.point().nearest(&Context::new()).unwrap(), [1.0, 0.0, 0.0]);
}
