//! Algebraic numbers against identities and exact rational arithmetic.

use std::cmp::Ordering::{Equal, Greater, Less};

use zeroset::{ComplexNumber, Context, Domain, ErrorKind, Number, Point, Rational};

use crate::planted::{Dice, number, polys, rounds};

fn exact(text: &str) -> Number {
    Number::from_rational(number(text))
}

fn root(value: &Number, index: u32) -> Number {
    value.root(index, &Context::new()).unwrap()
}

#[test]
fn identities_hold_exactly_and_fail_by_a_hair() {
    let (mut dice, ctx) = (Dice::new(1), Context::new());
    for _ in rounds(30) {
        let [a, b] = [0; 2].map(|_| Number::from_rational((dice.between(1, 1 << 30), dice.between(1, 999))));
        let hair = Number::from_rational(Rational::from(1) >> dice.between(30, 900) as u32);
        let (r, s, c) = (root(&a, 2), root(&b, 2), root(&-&a, 3));
        let pairs = [
            (root(&(&a + &b + exact("2") * root(&(&a * &b), 2)), 2), &r + &s),
            ((&a - &b).divide(&(&r + &s), &ctx).unwrap(), &r - &s),
            (&c * &c * &c, -&a),
            (root(&r, 3), root(&a, 6)),
        ];
        for (left, right) in pairs {
            let ask = || {
                assert_eq!(
                    [&right + &hair, right.clone(), &right - &hair].map(|x| left.compare(&x, &Context::new()).unwrap()),
                    [Less, Equal, Greater]
                )
            };
            std::thread::scope(|scope| (0..2).for_each(|_| drop(scope.spawn(ask))));
            assert_eq!(a.divide(&(left - right), &ctx).unwrap_err().kind(), ErrorKind::DivisionByZero);
        }
    }
}

#[test]
fn ramanujans_cube_roots_and_the_coordinates_of_a_point() {
    let ctx = Context::new();
    let cube = |text| root(&exact(text), 3);
    assert_eq!(
        root(&(cube("2") - exact("1")), 3).compare(&(cube("1/9") - cube("2/9") + cube("4/9")), &ctx).unwrap(),
        Equal
    );
    let point = Point::from_system(&polys(2, &["x^2 + y^2 - 1", "y - x^2"]), &Domain::unit_box(2), &ctx).unwrap();
    let golden = (root(&exact("5"), 2) - exact("1")) * exact("1/2");
    assert_eq!(point.coordinate(0).unwrap().compare(&root(&golden, 2), &ctx).unwrap(), Equal);
    assert_eq!((point.coordinate(1).unwrap() - golden + exact("1e-500")).sign(&ctx).unwrap(), Greater);
    assert_eq!(exact("-2").root(2, &ctx).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn rounding_is_correct_even_at_hidden_ties() {
    let (ctx, two) = (Context::new(), root(&exact("2"), 2));
    let hidden = |text: &str| &two * &two * exact(&format!("({text})/2"));
    for (value, places, text) in [
        ("0.125", 2, "0.12"),
        ("0.135", 2, "0.14"),
        ("-2.5", 0, "-2"),
        ("-0.0004", 3, "0.000"),
        ("0.125 + 1e-90", 2, "0.13"),
        ("-99.996", 2, "-100.00"),
    ] {
        assert_eq!(hidden(value).to_decimal(places, &ctx).unwrap(), text);
    }
    for (value, double) in [
        ("1 + 2^-53", 1.0),
        ("1 + 3*2^-53", 1.0 + 2.0 * f64::EPSILON),
        ("0", 0.0),
        ("1e-320", 1e-320),
        ("-1e400", f64::NEG_INFINITY),
    ] {
        assert_eq!(hidden(value).nearest(&ctx).unwrap(), double);
    }
    let digits = number(&two.to_decimal(2000, &ctx).unwrap());
    assert!((digits.clone() - number("5e-2001")).square() < 2 && (digits + number("5e-2001")).square() > 2);
    let (lo, hi) = two.bounds(&number("1e-50"), &ctx).unwrap();
    assert!(hi.clone() - &lo <= number("1e-50") && lo.square() < 2 && hi.square() > 2);
}

#[test]
fn a_graph_100_000_nodes_deep_needs_little_stack() {
    let work = || {
        let (ctx, step) = (Context::new(), root(&exact("2"), 2));
        let sum = (1..100_000).fold(step.clone(), |sum, _| sum + &step);
        let loaded = Number::load(&sum.save(&ctx).unwrap(), &ctx).unwrap();
        assert_eq!(loaded.compare(&root(&exact("2e10"), 2), &ctx).unwrap(), Equal);
        assert_eq!(sum.to_decimal(5, &ctx).unwrap(), "141421.35624");
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_number_beyond_all_exponents_is_refused() {
    let tower = (0..80).fold(root(&exact("3"), 2), |power, _| &power * &power);
    assert_eq!(tower.nearest(&Context::new()).unwrap_err().kind(), ErrorKind::TooLarge);
    let tiny = (0..30).fold(exact("1/2"), |power, _| &power * &power);
    assert_eq!(exact("1").divide(&tiny, &Context::new()).unwrap_err().kind(), ErrorKind::TooLarge);
    let root = root(&exact("2"), 4_000_000_000).nearest(&Context::new()).unwrap();
    assert!((root - 1.0 - std::f64::consts::LN_2 / 4e9).abs() < 3e-16);
}

#[test]
fn complex_numbers_form_a_field() {
    let ctx = Context::new();
    let third = ComplexNumber::new(exact("-1/2"), root(&exact("3/4"), 2));
    let (one, zero) = (ComplexNumber::from(exact("1")), ComplexNumber::from(exact("0")));
    assert!(
        (&third * &third + &third + &one).equals(&zero, &ctx).unwrap()
            && !third.equals(&third.conjugate(), &ctx).unwrap()
    );
    assert!(one.divide(&third, &ctx).unwrap().equals(&third.conjugate(), &ctx).unwrap());
    assert_eq!(one.divide(&(&third * &third * &third - &one), &ctx).unwrap_err().kind(), ErrorKind::DivisionByZero);
}
