//! The tests for degenerate positions.

use zeroset::{Contact, Context, Domain, Point, Solution, curve_on_surface, overlap, singular_points, turning_points};

use crate::planted::{Dice, cube, poly, polys, rounds};

fn places(solution: Solution) -> Vec<Vec<f64>> {
    assert!(solution.is_finite());
    solution.roots().iter().map(|root| root.point().nearest(&Context::new()).unwrap()).collect()
}

#[test]
fn tangency_at_an_irrational_point_is_told_from_a_slight_tilt() {
    let (mut dice, ctx) = (Dice::new(1), Context::new());
    let planes = polys(3, &["x^2 - 2", "y - x - 1", "z^2 - 3"]);
    let point = Point::from_system(&planes, &Domain::from_bounds([(0, 9); 3]).unwrap(), &ctx).unwrap();
    for _ in rounds(10) {
        let mut through =
            || planes.iter().fold(poly(3, "0"), |sum, plane| sum + plane.scale(&dice.between(1, 999).into()));
        let (f, g, h, hair) = (through(), through(), through(), poly(3, "1e-80"));
        let contact = |a: &[_], b: &[_]| point.contact(a, b, &ctx).unwrap();
        let (surface, touching, curve) = ([f.clone()], &f + &g * &h, [f.clone(), g.clone()]);
        assert_eq!(contact(&surface, std::slice::from_ref(&touching)), Contact::Tangent);
        assert_eq!(contact(&surface, &[&touching + &hair * &g]), Contact::Transversal);
        assert_eq!(contact(&surface, &[&touching + &hair]), Contact::Apart);
        assert_eq!(contact(&surface, &[&g * &h]), Contact::Singular);
        assert_eq!(contact(&curve, &[&f + &g, &g + &h * &h]), Contact::Tangent);
        assert_eq!(contact(&curve, &[&f + &g, &g + &hair * &h]), Contact::Transversal);
        assert_eq!(contact(&curve, &[&f - &g + &h * &h]), Contact::Tangent);
    }
}

#[test]
fn a_shared_factor_is_an_overlap_only_where_it_has_a_real_curve() {
    let shared = |factor: &str| {
        let [a, b] = ["x - y", "x + y^2"].map(|rest| poly(2, &format!("({factor})^2*({rest})")));
        overlap(&a, &b, &cube(2, 1), &Context::new()).unwrap()
    };
    assert_eq!(shared("x^2 + y^2 - 1"), Some(poly(2, "x^2 + y^2 - 1")));
    assert!(shared("x^2 + y^2 - 1e-99").is_some());
    assert_eq!(["x^2 + y^2", "x^2 + y^2 - 2", "x - 3", "1"].map(shared), [None, None, None, None]);
}

#[test]
fn a_curve_lies_on_a_surface_or_misses_it_by_a_hair() {
    let (ctx, circle) = (Context::new(), polys(3, &["x^2 + y^2 + z^2 - 1", "z - 1/2"]));
    let on = |surface| curve_on_surface(&circle, &poly(3, surface), &cube(3, 1), &ctx).unwrap();
    assert!(on("x^2 + y^2 - 3z^2").unwrap().lies_on(&circle, &ctx).unwrap());
    assert!(on("x^2 + y^2 - 3z^2 + 1e-70").is_none() && on("x^2 + y^2 - 3z^2 + 1e-70 x").is_none());
}

#[test]
fn singular_and_turning_points() {
    let (ctx, square) = (Context::new(), cube(2, 3));
    let curve = poly(2, "(y^2 - x^2*(x + 1))^2");
    assert_eq!(places(singular_points(&curve, &square, &ctx).unwrap()), [[0.0, 0.0]]);
    assert_eq!(places(turning_points(&curve, 0, &square, &ctx).unwrap()), [[-1.0, 0.0]]);
    assert_eq!(places(turning_points(&curve, 1, &square, &ctx).unwrap()).len(), 2);
    assert_eq!(places(turning_points(&poly(2, "(x^2 + y^2 - 1)*(x - 1)"), 0, &square, &ctx).unwrap()), [[-1.0, 0.0]]);
    // Cayley's cubic has four nodes, and Whitney's umbrella a singular line.
    assert_eq!(places(singular_points(&poly(3, "x^2 + y^2 + z^2 + 2x*y*z - 1"), &cube(3, 2), &ctx).unwrap()).len(), 4);
    assert!(!singular_points(&poly(3, "x^2 - y^2*z"), &cube(3, 2), &ctx).unwrap().is_finite());
}
