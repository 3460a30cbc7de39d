//! The operations on polynomials, against their values at points.

use zeroset::{Context, Domain, ErrorKind, Polynomial, Rational};

use crate::planted::{Dice, number, poly, rounds};

#[test]
fn operations_commute_with_evaluation() {
    let (mut dice, ctx) = (Dice::new(1), Context::new());
    for round in rounds(30) {
        let n = 1 + round % 3;
        let [f, g, w] = [3, 2, 1].map(|degree| dice.polynomial(n, degree, 999).scale(&(1, dice.between(1, 9)).into()));
        let at: Vec<Rational> = (0..n).map(|_| (dice.between(-99, 99), 101).into()).collect();
        let value = |p: &Polynomial| p.evaluate(&at).unwrap();
        assert_eq!(value(&(&f * &g - &w)), value(&f) * value(&g) - value(&w));
        assert_eq!(f.fix(0, &at[0]).unwrap().evaluate(&at[1..]).unwrap(), value(&f));
        assert_eq!(value(&f.substitute(&vec![g.clone(); n], &ctx).unwrap()), f.evaluate(&vec![value(&g); n]).unwrap());
        let composed = value(&g.compose(&vec![f.clone(); n], &w, &ctx).unwrap());
        assert_eq!(composed, g.evaluate(&vec![value(&f) / value(&w); n]).unwrap() * value(&w).square());
        assert!((&f * &w).gcd(&(&g * &w), &ctx).unwrap().equals_up_to_scale(&w));
        assert!((&f * &w * &w).square_free(&ctx).unwrap().equals_up_to_scale(&(&f * &w)));
        assert_eq!((&f * &g).divide_exact(&g, &ctx).unwrap(), Some(f.clone()));
        assert_eq!(f.divide_exact(&g, &ctx).unwrap(), None);
    }
}

#[test]
fn bernstein_coefficients_convert_both_ways_and_bound_the_values() {
    let (mut dice, ctx) = (Dice::new(2), Context::new());
    for round in rounds(30) {
        let n = 1 + round % 3;
        let f = dice.polynomial(n, 3, 999).scale(&(1, 7).into());
        let bounds: Vec<(Rational, Rational)> =
            (0..n).map(|_| ((dice.between(-9, 0), 5).into(), (dice.between(1, 9), 3).into())).collect();
        let (domain, degrees) = (Domain::from_bounds(bounds.clone()).unwrap(), (3..3 + n).collect::<Vec<_>>());
        let coefficients = f.to_bernstein(&degrees, &domain, &ctx).unwrap();
        assert_eq!(coefficients[0], f.evaluate(&bounds.iter().map(|side| side.0.clone()).collect::<Vec<_>>()).unwrap());
        assert_eq!(Polynomial::from_bernstein(&degrees, &coefficients, &domain, &ctx).unwrap(), f);
        let inside: Vec<Rational> =
            bounds.iter().map(|(lo, hi)| (hi.clone() - lo) * dice.between(0, 4) / 4 + lo).collect();
        let ((lo, hi), value) = (f.range(&domain, &ctx).unwrap(), f.evaluate(&inside).unwrap());
        assert!(lo <= value && value <= hi);
    }
    assert_eq!(poly(1, "2x*(1 - x)").to_bernstein(&[2], &Domain::unit_box(1), &ctx).unwrap(), [0, 1, 0]);
}

#[test]
fn a_value_too_large_for_memory_is_refused() {
    let huge = Polynomial::from_terms(1, [([2_000_000_000], 1)]).unwrap();
    assert_eq!(huge.evaluate(&[number("1e99")]).unwrap_err().kind(), ErrorKind::TooLarge);
}
