//! Every predicate on points, with planted zeros and near-zeros.

use std::cmp::Ordering::{Equal, Greater, Less};

use zeroset::{Context, Domain, ErrorKind, Method, Point, Polynomial, Rational, SolveOptions, solve, solve_on_line};

use crate::planted::{Dice, cube, number, poly, polys, rounds};

fn roots(system: &[Polynomial], method: Method) -> Vec<Point> {
    let (domain, options) = (cube(system[0].variables(), 50), SolveOptions::new().with_method(method));
    solve(system, &domain, &options, &Context::new()).unwrap().roots().iter().map(|root| root.point().clone()).collect()
}

/// Generic systems, each with a polynomial of its ideal and a number far below the precision of doubles.
fn samples(seed: u64, count: usize) -> impl Iterator<Item = (Vec<Polynomial>, Polynomial, Polynomial)> {
    let mut dice = Dice::new(seed);
    rounds(count).map(move |round| {
        let n = 1 + round % 3;
        let system: Vec<Polynomial> = (0..n).map(|_| dice.polynomial(n, 2 + u32::from(n == 1), 1 << 20)).collect();
        let member = system.iter().fold(Polynomial::constant(n, 0), |sum, f| sum + f * dice.polynomial(n, 1, 99));
        (system, member, Polynomial::constant(n, Rational::from(1) >> dice.between(40, 400) as u32))
    })
}

#[test]
fn signs_tell_zeros_from_near_zeros_on_many_threads() {
    for (system, member, hair) in samples(1, 18) {
        for point in [Method::Auto, Method::Exact].into_iter().flat_map(|method| roots(&system, method)) {
            let ask = || {
                let (ctx, above, below) = (Context::new(), &member + &hair, &member - &hair);
                assert_eq!([&member, &above, &below].map(|f| point.sign(f, &ctx).unwrap()), [Equal, Greater, Less]);
                assert_eq!(point.sign_of_ratio(&above, &below, &ctx).unwrap(), Less);
                assert_eq!(point.sign_of_ratio(&above, &member, &ctx).unwrap_err().kind(), ErrorKind::DivisionByZero);
                assert!(
                    point.lies_on(std::slice::from_ref(&member), &ctx).unwrap()
                        && !point.lies_on(&[above], &ctx).unwrap()
                );
            };
            std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(ask))));
        }
    }
}

#[test]
fn points_of_different_systems_are_equal_or_ordered_exactly() {
    let ctx = Context::new();
    for (system, member, hair) in samples(2, 18) {
        let n = system.len();
        let variables: Vec<Polynomial> = (0..n).map(|var| Polynomial::variable(n, var).unwrap()).collect();
        let mut other = system.clone();
        other[0] = if n == 1 { &system[0] * poly(1, "x^2 + 1") } else { &system[0] + &system[1] };
        let mut back = variables.clone();
        back[n - 1] = &back[n - 1] - &hair;
        let moved: Vec<Polynomial> = other.iter().map(|f| f.substitute(&back, &ctx).unwrap()).collect();
        let (same, shifted) = (roots(&other, Method::Auto), roots(&moved, Method::Auto));
        for ((a, b), c) in roots(&system, Method::Auto).iter().zip(&same).zip(&shifted) {
            let ask = || {
                let ctx = Context::new();
                assert!(
                    a.equals(b, &ctx).unwrap() && !a.equals(c, &ctx).unwrap() && a.separate(b, &ctx).unwrap().is_none()
                );
                assert_eq!(
                    (a.compare(n - 1, c, n - 1, &ctx).unwrap(), c.compare_lexicographic(a, &ctx).unwrap()),
                    (Less, Greater)
                );
                assert_eq!(a.compare(0, c, 0, &ctx).unwrap().is_eq(), n > 1);
            };
            std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(ask))));
            let (left, right) = a.separate(c, &ctx).unwrap().unwrap();
            assert!(left[n - 1].1 < right[n - 1].0);
            let mut list = [c.clone(), a.clone(), c.clone(), b.clone()];
            Point::sort(&mut list, &ctx).unwrap();
            assert_eq!(list.map(|point| point.equals(a, &ctx).unwrap()), [true, true, false, false]);
            // The denominator is 1 at the point, and nowhere near it.
            assert!(c.image(&back, &Polynomial::constant(n, 1), &ctx).unwrap().equals(a, &ctx).unwrap());
            assert!(
                a.image(&variables, &(&member + Polynomial::constant(n, 1)), &ctx).unwrap().equals(b, &ctx).unwrap()
            );
            assert_eq!(a.image(&variables, &member, &ctx).unwrap_err().kind(), ErrorKind::DivisionByZero);
        }
    }
}

#[test]
fn bounds_and_doubles_hold_the_point_and_its_representation_gives_it_back() {
    let (ctx, width) = (Context::new(), number("1e-90"));
    for point in samples(3, 12).flat_map(|(system, ..)| roots(&system, Method::Auto)) {
        for (axis, ((lo, hi), nearest)) in
            point.bounds(&width, &ctx).unwrap().iter().zip(point.nearest(&ctx).unwrap()).enumerate()
        {
            assert!(
                hi.clone() - lo <= width && (lo.to_f64() == nearest || lo.to_f64().abs().next_up() == nearest.abs())
            );
            assert_eq!([lo, hi].map(|end| point.compare_rational(axis, end, &ctx).unwrap()), [Greater, Less]);
        }
        let (own, parameter) = point.rur(&ctx).unwrap();
        let line = roots_of(&own.h())
            .into_iter()
            .find(|t| t.coordinate(0).unwrap().compare(&parameter, &ctx).unwrap().is_eq());
        assert!(
            line.unwrap().image(&own.numerators(), &own.denominator(), &ctx).unwrap().equals(&point, &ctx).unwrap()
        );
    }
}

fn roots_of(h: &Polynomial) -> Vec<Point> {
    zeroset::rur(std::slice::from_ref(h), 1, zeroset::RurMethod::Auto, &Context::new())
        .unwrap()
        .real_points(&Context::new())
        .unwrap()
}

#[test]
fn a_tie_between_doubles_goes_to_the_even_one() {
    let (ctx, tie) = (Context::new(), "(1 + 2^-53)");
    for (offset, expected) in [("0", 1.0), ("1e-100", 1.0f64.next_up())] {
        let system = polys(1, &[&format!("(x - {tie} - {offset})*(x^2 + 3)")]);
        assert_eq!(roots(&system, Method::Auto)[0].nearest(&ctx).unwrap(), [expected]);
    }
}

#[test]
fn a_line_and_an_isolating_box_give_the_same_point() {
    let (ctx, circle) = (Context::new(), poly(2, "x^2 + y^2 - 1"));
    let on_line =
        solve_on_line(std::slice::from_ref(&circle), 1, &[number("1/2")], &Domain::unit_box(2), &ctx).unwrap();
    let system = [circle, poly(2, "y^2 - 3x^2")];
    assert!(
        on_line.roots()[0]
            .point()
            .equals(&Point::from_system(&system, &Domain::unit_box(2), &ctx).unwrap(), &ctx)
            .unwrap()
    );
    assert!(Point::from_system(&system, &cube(2, 1), &ctx).unwrap_err().to_string().contains("4 solutions"));
}

#[test]
fn roots_of_a_large_system_share_a_quadratic_coordinate_and_a_near_one_differs() {
    // Both systems have 36 solutions, and twelve of those have x = +-sqrt(1/2), or very nearly.
    let ctx = Context::new();
    let on_the_line = |offset: &str, method| {
        let first = format!("(2x^2 - 1)*(x^4 + x*y + y^4 + 3) + {offset}");
        let system = polys(2, &[&first, "(4y^2 - x)*(y^4 + x^3 + 2)"]);
        roots(&system, method)
    };
    for method in [Method::Auto, Method::Exact] {
        let (exact, near) = (on_the_line("0", method), on_the_line("y/2^400", method));
        assert_eq!((exact.len(), near.len()), (2, 2));
        assert_eq!(exact[0].compare(0, &exact[1], 0, &ctx).unwrap(), Equal);
        assert_ne!(near[0].compare(0, &near[1], 0, &ctx).unwrap(), Equal);
        assert_eq!(exact[0].exact_coordinate(0, &ctx).unwrap().polynomial().degree(), 2);
        assert!(near[0].exact_coordinate(0, &ctx).unwrap().polynomial().degree() > 2);
    }
}
