//! `solve` against planted roots, and its methods against each other.

mod planted;

use planted::{Dice, assert_same, exact_roots};
use zeroset::{Context, Domain, Method, Polynomial, Solution, SolveOptions, solve};

fn run(polys: &[Polynomial], domain: &Domain, method: Method) -> Solution {
    solve(polys, domain, &SolveOptions::new().with_method(method), &Context::new()).unwrap()
}

#[test]
fn grids_of_planes_give_each_planted_root_once() {
    let mut dice = Dice::new(1);
    for round in 0..400 {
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
    for round in 0..120 {
        let polys = [1 + round % 5, 1 + round % 3].map(|degree| dice.polynomial(2, degree, 1 << 30));
        let domain = dice.domain(2);
        let (fast, exact) = (run(&polys, &domain, Method::Auto), run(&polys, &domain, Method::Exact));
        assert!(!fast.stats().exact_engine && exact.stats().exact_engine, "{round}");
        assert_eq!(fast.roots().len(), exact.roots().len(), "{round}");
        assert!(fast.roots().iter().zip(exact.roots()).all(|(a, b)| a.point().equals(b.point(), &ctx).unwrap()));
    }
}
