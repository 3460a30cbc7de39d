//! Representations: the routes against planted roots and each other, and their complex points.

use std::cmp::Ordering::{Equal, Greater, Less};

use zeroset::{
    Completeness, ComplexNumber, Context, ErrorKind, Number, Point, Polynomial, Rational, Rur, RurMethod, mixed_volume,
    rur,
};

use crate::planted::{Dice, poly, polys, rounds};

fn find(system: &[Polynomial], method: RurMethod) -> Rur {
    rur(system, system[0].variables(), method, &Context::new()).unwrap()
}

fn routes(n: usize) -> impl Iterator<Item = RurMethod> {
    RurMethod::ALL.iter().copied().filter(move |&method| n == 2 || method != RurMethod::Resultant)
}

#[test]
fn every_route_gives_the_planted_points_with_their_multiplicities() {
    let (mut dice, ctx) = (Dice::new(1), Context::new());
    for round in rounds(45) {
        let n = 1 + round % 3;
        let mut grid = dice.grid(n, 2, 2);
        if round % 4 == 0 {
            grid.polys.push(&grid.polys[0] * dice.polynomial(n, 1, 5));
        }
        grid.roots.sort();
        for method in routes(n) {
            let found = find(&grid.polys, method);
            assert_eq!(found.degree(), Some(grid.roots.iter().map(|root| root.1 as usize).sum()), "{round} {method}");
            assert_eq!((found.count(), found.count_real(&ctx).unwrap()), (grid.roots.len(), grid.roots.len()));
            for (point, (planted, multiplicity)) in found.points(&ctx).unwrap().iter().zip(&grid.roots) {
                assert!(
                    point.as_real().unwrap().equals(&Point::from_rationals(planted), &ctx).unwrap(),
                    "{round} {method}"
                );
                assert_eq!(point.multiplicity(), Some(*multiplicity), "{round} {method}");
            }
        }
    }
}

#[test]
fn the_routes_agree_on_generic_systems_and_each_form_solves_them() {
    let (mut dice, ctx) = (Dice::new(2), Context::new());
    for round in rounds(8) {
        let n = 2 + round % 2;
        let system: Vec<Polynomial> =
            (0..n).map(|i| dice.polynomial(n, 2 + u32::from(i == 0 && round % 4 < 2), 1 << 20)).collect();
        let expected = find(&system, RurMethod::Auto).real_points(&ctx).unwrap();
        for method in routes(n) {
            let found = find(&system, method);
            assert_eq!(
                (mixed_volume(&system, &ctx).unwrap(), found.completeness()),
                (found.count().into(), Completeness::Proved)
            );
            let points = found.real_points(&ctx).unwrap();
            assert!(
                points.len() == expected.len() && points.iter().zip(&expected).all(|(a, b)| a.equals(b, &ctx).unwrap())
            );
            let forms = [
                (found.numerators(), found.denominator()),
                (found.numerators_over_derivative(&ctx).unwrap(), found.h().derivative(0).unwrap()),
                (found.coordinates(&ctx).unwrap(), Polynomial::constant(1, 1)),
            ];
            for (numerators, denominator) in forms {
                let value = system[0].compose(&numerators, &denominator, &ctx).unwrap();
                assert!(value.divide_exact(&found.h(), &ctx).unwrap().is_some(), "{round} {method}");
            }
        }
    }
}

#[test]
fn symmetric_solutions_whose_mean_is_a_solution_stay_apart() {
    for (texts, count, degree) in
        [(["x^4 - x", "y^2", "z"], 4, 8), (["x^3 - x", "y^3 - y", "z^2"], 9, 18), (["x^2", "x*y + y^2", "z^3"], 1, 12)]
    {
        let found = find(&polys(3, &texts), RurMethod::Groebner);
        assert_eq!((found.count(), found.degree()), (count, Some(degree)));
    }
}

#[test]
fn an_infinite_set_gets_a_point_on_each_component() {
    let (ctx, system) = (Context::new(), polys(3, &["x*(y - 1)", "x*(z - 2)*(y + z)"]));
    let found = find(&system, RurMethod::Auto);
    assert_eq!((found.is_finite(), found.degree()), (false, None));
    let points = found.points(&ctx).unwrap();
    for component in [&["x"][..], &["y - 1", "z - 2"], &["y - 1", "y + z"]] {
        assert!(
            points.iter().any(|point| polys(3, component).iter().all(|f| point.signs(f, &ctx).unwrap() == [Equal; 2]))
        );
    }
    assert_eq!(rur(&system, 3, RurMethod::Groebner, &ctx).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn complex_points_are_enclosed_to_any_width_with_exact_signs() {
    let (mut dice, ctx) = (Dice::new(3), Context::new());
    for round in rounds(12) {
        // Conjugate pairs a + b i, some with no real part and some a hair off the real axis; y is the square of x.
        let pair = |k: i64| {
            let a = Rational::from((dice.between(-1, 1) * dice.between(1, 9), 7));
            (a, Rational::from(2 * k + 1) >> (dice.between(0, 1) * 150) as u32)
        };
        let pairs: Vec<(Rational, Rational)> = (0..1 + round as i64 % 4).map(pair).collect();
        let h = pairs.iter().fold(poly(2, "x - 5"), |h, (a, b)| h * poly(2, &format!("(x - ({a}))^2 + ({b})^2")));
        let points = find(&[h, poly(2, "y - x^2")], RurMethod::Groebner).points(&ctx).unwrap();
        assert_eq!(
            (points.len(), points.iter().filter(|point| point.as_real().is_some()).count()),
            (2 * pairs.len() + 1, 1)
        );
        let width = Rational::from(1) >> 400u32;
        for (a, b) in pairs.iter().flat_map(|(a, b)| [(a.clone(), b.clone()), (a.clone(), -b.clone())]) {
            let holds = |point: &&zeroset::ComplexPoint| {
                let [re, im] = point.bounds(&width, &ctx).unwrap();
                assert!(re.iter().chain(&im).all(|(lo, hi)| hi.clone() - lo <= width));
                re[0].0 <= a && a <= re[0].1 && im[0].0 <= b && b <= im[0].1
            };
            let point = points.iter().find(holds).unwrap();
            assert_eq!(point.signs(&poly(2, "x"), &ctx).unwrap(), [a.cmp0(), b.cmp0()]);
            assert_eq!(point.signs(&poly(2, &format!("y - 2*({a})*x")), &ctx).unwrap(), [Less, Equal]);
            let vanishing = poly(2, &format!("(x - ({a}))^2 + ({b})^2"));
            assert_eq!(point.signs(&vanishing, &ctx).unwrap(), [Equal; 2]);
            assert_eq!(point.signs(&(&vanishing + poly(2, "1e-200")), &ctx).unwrap(), [Greater, Equal]);
            assert_eq!(
                point.signs_of_ratio(&poly(2, "1"), &poly(2, "x"), &ctx).unwrap(),
                [a.cmp0(), b.cmp0().reverse()]
            );
            assert_eq!(
                point.signs_of_ratio(&poly(2, "1"), &vanishing, &ctx).unwrap_err().kind(),
                ErrorKind::DivisionByZero
            );
            if round % 4 < 2 {
                let planted = ComplexNumber::new(Number::from_rational(a), Number::from_rational(b));
                assert!(point.coordinate(0, &ctx).unwrap().equals(&planted, &ctx).unwrap());
            }
        }
    }
}

#[test]
fn the_roots_of_unity_are_all_found() {
    let points = find(&polys(1, &["x^60 - 1"]), RurMethod::Auto).points(&Context::new()).unwrap();
    for angle in (0..60).map(|k| std::f64::consts::TAU * f64::from(k) / 60.0) {
        let is_near =
            |[re, im]: [zeroset::Interval; 2]| (re.midpoint() - angle.cos()).hypot(im.midpoint() - angle.sin()) < 1e-14;
        assert_eq!(points.iter().filter(|point| is_near(point.enclosure()[0])).count(), 1);
    }
}

#[test]
fn the_memory_limit_falls_in_one_place_on_any_threads() {
    let system = polys(3, &["x^2 + y - 3^100", "y^2 + z - 5", "z^2 + x + y - 7"]);
    let fits = |threads: usize| {
        let mut ctx = Context::new();
        ctx.set_threads(threads);
        [8, 12, 16, 24, 32, 64].map(|kilobytes| {
            ctx.limits_mut().memory = kilobytes << 10;
            rur(&system, 3, RurMethod::Groebner, &ctx).is_ok()
        })
    };
    let alone = fits(1);
    assert!(alone.contains(&false) && alone.contains(&true));
    assert_eq!([fits(3), fits(32)], [alone; 2]);
}

#[test]
fn a_system_too_large_for_a_route_has_its_size_named() {
    let system = polys(4, &["x^60 + y - 1", "y^60 + z - 2", "z^60 + w - 3", "w^60 + x - 4"]);
    for method in [RurMethod::Groebner, RurMethod::Toric] {
        let error = rur(&system, 4, method, &Context::new()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::TooLarge && error.to_string().contains(|c: char| c.is_ascii_digit()),
            "{error}"
        );
    }
}
