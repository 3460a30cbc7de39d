//! Implicit equations and inversion, against known surfaces, exact substitution and changes of parameters.

use std::time::Duration;

use zeroset::{Context, ErrorKind, Integer, Polynomial, Rational, RationalMap};

struct Draw(u64);

impl Draw {
    fn number(&mut self) -> i32 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 57) as i32 * 2 - 127
    }

    /// Numerators and a denominator with the given monomials.
    fn map<const P: usize>(&mut self, support: &[[u32; P]]) -> Vec<Polynomial> {
        (0..P + 2).map(|_| Polynomial::from_terms(P, support.iter().map(|e| (e, self.number()))).unwrap()).collect()
    }
}

fn tensor(m: u32, n: u32) -> Vec<[u32; 2]> {
    (0..=m).flat_map(|i| (0..=n).map(move |j| [i, j])).collect()
}

fn triangle(degree: u32) -> Vec<[u32; 2]> {
    tensor(degree, degree).into_iter().filter(|e| e[0] + e[1] <= degree).collect()
}

fn map_of(parts: &[Polynomial]) -> RationalMap {
    let (weight, numerators) = parts.split_last().unwrap();
    RationalMap::new(numerators, weight).unwrap()
}

fn equation(parts: &[Polynomial]) -> Polynomial {
    map_of(parts).implicitize(&Context::new()).unwrap()
}

fn parse(texts: &[&str], variables: &[&str]) -> Vec<Polynomial> {
    texts.iter().map(|text| Polynomial::parse(text, variables).unwrap()).collect()
}

fn image(parts: &[Polynomial], at: &[Rational]) -> Vec<Rational> {
    let (weight, numerators) = parts.split_last().unwrap();
    numerators.iter().map(|p| p.evaluate(at).unwrap() / weight.evaluate(at).unwrap()).collect()
}

#[track_caller]
fn assert_has_degree(parts: &[Polynomial], degree: usize) {
    let found = equation(parts);
    assert_eq!(found.degree(), degree);
    let at = [Rational::from((1234567, 891)), Rational::from((-7654321, 1019))];
    assert_eq!(found.evaluate(&image(parts, &at[..parts.len() - 2])).unwrap(), 0);
    assert_eq!(found.terms().fold(Integer::new(), |gcd, (_, c)| gcd.gcd(c.numer())), 1);
    assert!(found.terms().all(|(_, c)| c.is_integer()) && found.terms().next().unwrap().1 > 0);
}

#[test]
fn generic_maps_have_the_classical_degrees() {
    let mut draw = Draw(1);
    for degree in 1..8 {
        assert_has_degree(&draw.map(&(0..=degree).map(|i| [i]).collect::<Vec<_>>()), degree as usize);
    }
    for (m, n) in [(1, 1), (1, 3), (2, 1), (2, 2), (3, 3)] {
        let mut parts = draw.map(&tensor(m, n));
        assert_has_degree(&parts, (2 * m * n) as usize);
        parts[3] = Polynomial::constant(2, 7);
        assert_has_degree(&parts, (2 * m * n) as usize);
    }
    for degree in 1..4 {
        assert_has_degree(&draw.map(&triangle(degree)), (degree * degree) as usize);
    }
}

/// With generic coefficients, the degree is twice the area of the Newton polygon.
#[test]
fn missing_corners_lower_the_degree() {
    let mut draw = Draw(2);
    assert_has_degree(&draw.map(&tensor(2, 2)[1..]), 7);
    assert_has_degree(&draw.map(&tensor(2, 2)[1..8]), 6);
    assert_has_degree(&draw.map(&[[0, 0], [1, 1], [3, 1], [1, 2], [2, 1]]), 5);
    // The edge s = 0 collapses to a point.
    assert_has_degree(&draw.map(&[&tensor(2, 2)[..1], &tensor(2, 2)[3..]].concat()), 6);
}

#[test]
fn known_curves_and_surfaces() {
    let cases: [(&[&str], &str); 17] = [
        (&["1-s^2", "2*s", "1+s^2"], "x^2+y^2-1"),
        (&["s^2", "s^3", "1"], "x^3-y^2"),
        (&["s^2-1", "s^3-s", "1"], "x^3+x^2-y^2"),
        (&["s^6", "s^4", "1"], "x^2-y^3"),
        (&["3*(s^2+1)", "s^5", "2*(s^2+1)"], "2*x-3"),
        (&["s", "0", "s^3+1"], "y"),
        (&["(s-1)*s^2", "s-1", "(s-1)*s"], "x*y-1"),
        (&["2*s", "2*t", "1-s^2-t^2", "1+s^2+t^2"], "x^2+y^2+z^2-1"),
        (&["(3+t^2)*(1-s^2)", "(3+t^2)*2*s", "2*t*(1+s^2)", "(1+s^2)*(1+t^2)"], "(x^2+y^2+z^2+3)^2-16*(x^2+y^2)"),
        (&["1-s^2", "2*s", "t^3*(1+s^2)", "1+s^2"], "x^2+y^2-1"),
        (&["s*(1-t^2)", "2*s*t", "s*(1+t^2)", "1+t^2"], "x^2+y^2-z^2"),
        (&["s*t", "s", "t^2", "1"], "x^2-y^2*z"),
        (&["s", "t", "s*t", "1+s^2+t^2"], "x^2*y^2+x^2*z^2+y^2*z^2-x*y*z"),
        (&["s^2", "t^2", "s^4-t^6/3", "1"], "3*x^2-y^3-3*z"),
        (&["s^3*t+t", "s*t^3-s", "0", "1"], "z"),
        (&["s^2*t^2+s", "t^2-s*t", "5+s^2*t^2+s-2*t^2+2*s*t", "1"], "x-2*y-z+5"),
        (&["s*(s-t)", "t*(s-t)", "s*t*(s-t)", "s-t"], "x*y-z"),
    ];
    for (parts, expected) in cases {
        let parameters = parts.len() - 2;
        let expected = Polynomial::parse(expected, &["x", "y", "z"][..=parameters]).unwrap();
        assert_eq!(equation(&parse(parts, &["s", "t"][..parameters])), expected, "{parts:?}");
    }
}

/// The first equation comes from Dixon's resultant, and the others from sections with lines.
#[test]
fn a_change_of_parameters_keeps_the_equation() {
    let (ctx, mut draw) = (Context::new(), Draw(3));
    let changes = [
        ["s^2", "t", "1"],
        ["s", "t^3", "1"],
        ["s+t", "s*t", "1"],
        ["t", "s", "s*t"],
        ["s^2-t^2", "2*s*t", "1+s"],
        ["s+t^2", "t", "1"],
        ["s^2*t", "t^2+s^3", "s*t"],
    ];
    for (m, n) in [(1, 1), (2, 1)] {
        let parts = draw.map(&tensor(m, n));
        let expected = equation(&parts);
        for change in changes.map(|change| parse(&change, &["s", "t"])) {
            let changed: Vec<_> = parts.iter().map(|p| p.compose(&change[..2], &change[2], &ctx).unwrap()).collect();
            assert_eq!(equation(&changed), expected);
        }
    }
}

/// Modulo the first primes, these lose their first term, their degree or a dimension.
#[test]
fn unlucky_primes_are_survived_on_any_number_of_threads() {
    let (mut ctx, mut prime) = (Context::new(), Integer::from(1u64 << 62));
    for threads in [1, 3, 1] {
        ctx.set_threads(threads);
        prime.prev_prime_mut();
        for (parts, expected) in [
            (["s", "t", "P*s^2+t^2", "1"], "P*x^2+y^2-z"),
            (["s", "t", "P*s^3+t^2", "1"], "P*x^3+y^2-z"),
            (["s", "P*t", "s^2+P*t", "1"], "x^2+y-z"),
            (["s", "t", "s*t", "P"], "P*x*y-z"),
        ] {
            let filled =
                |text: &str, variables| Polynomial::parse(&text.replace('P', &prime.to_string()), variables).unwrap();
            let map = map_of(&parts.map(|text| filled(text, &["s", "t"])));
            assert_eq!(map.implicitize(&ctx).unwrap(), filled(expected, &["x", "y", "z"]));
        }
    }
}

#[test]
fn an_image_of_too_low_a_dimension_is_named() {
    let cases: [(&[&str], &[&str], &str); 6] = [
        (&["2*s+2", "s+1", "3*s+3"], &["s"], "a point, not a curve"),
        (&["s*t", "0", "2*s*t", "s*t"], &["s", "t"], "a point, not a surface"),
        (&["s", "s^2", "s^3", "1"], &["s", "t"], "a curve, not a surface"),
        (&["s*t^2", "s^2*t", "s^3", "t^3"], &["s", "t"], "a curve, not a surface"),
        (&["s", "s^2", "s^3", "1"], &["s"], "not 1 and 3"),
        (&["s", "t", "1"], &["s", "t"], "not 2 and 2"),
    ];
    for (parts, variables, cause) in cases {
        let error = map_of(&parse(parts, variables)).implicitize(&Context::new()).unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains(cause), "{error}");
    }
    let [s, zero] = [Polynomial::variable(1, 0).unwrap(), Polynomial::constant(1, 0)];
    assert_eq!(RationalMap::new(&[s.clone(), s], &zero).unwrap_err().kind(), ErrorKind::DivisionByZero);
}

#[test]
fn large_patches_meet_the_limits() {
    let mut ctx = Context::new();
    let huge = map_of(&parse(&["s^900*t^900+s", "t", "s+t^2", "1"], &["s", "t"]));
    assert_eq!(huge.implicitize(&ctx).unwrap_err().kind(), ErrorKind::TooLarge);
    ctx.set_time_limit(Some(Duration::from_millis(20)));
    assert_eq!(map_of(&Draw(4).map(&triangle(8))).implicitize(&ctx).unwrap_err().kind(), ErrorKind::TimeLimit);
}
