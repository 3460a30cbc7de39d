//! Saved values: they come back whole, released files still open, and damage is an error.

use zeroset::{ComplexNumber, Context, Domain, Method, Number, Point, Rur, RurMethod, SolveOptions, rur, solve};

use crate::planted::{number, poly, polys};

fn points() -> Vec<Point> {
    let (ctx, system) = (Context::new(), polys(2, &["x^2 + y^2 - 1", "y^3 - 2x^3 + x*y/9"]));
    let root = |method| {
        solve(&system, &Domain::unit_box(2), &SolveOptions::new().with_method(method), &ctx).unwrap().roots()[0]
            .point()
            .clone()
    };
    let image = root(Method::Auto).image(&polys(2, &["x*y", "x", "7"]), &poly(2, "y - 3"), &ctx).unwrap();
    vec![Point::from_rationals([number("-1/3"), number("1e40")]), root(Method::Auto), root(Method::Exact), image]
}

fn sample_number() -> Number {
    let (ctx, points) = (Context::new(), points());
    let [x, y] = [&points[1], &points[3]].map(|point| point.coordinate(0).unwrap());
    (-&x * &y + Number::from_rational((2, 3))).root(3, &ctx).unwrap().divide(&(x - y), &ctx).unwrap()
}

fn sample_rur() -> Rur {
    rur(&polys(3, &["x^2*(x^2 - 2)", "y^2 + x*y + 1", "z - x*y/3"]), 3, RurMethod::Auto, &Context::new()).unwrap()
}

/// The values in `tests/saved/version-1.txt`, in order.
fn saved() -> Vec<String> {
    let ctx = &Context::new();
    let complex = ComplexNumber::new(Number::from_rational(5).root(2, ctx).unwrap(), Number::from_rational(-1));
    let others = [sample_number().save(ctx), complex.save(ctx), sample_rur().save(ctx)];
    points().iter().map(|point| point.save(ctx)).chain(others).map(Result::unwrap).collect()
}

fn assert_whole(texts: &[String]) {
    let ctx = &Context::new();
    for (text, point) in texts.iter().zip(points()) {
        assert!(Point::load(text, ctx).unwrap().equals(&point, ctx).unwrap(), "{text}");
    }
    assert_eq!(Number::load(&texts[4], ctx).unwrap().to_decimal(300, ctx), sample_number().to_decimal(300, ctx));
    assert!(
        ComplexNumber::load(&texts[5], ctx).unwrap().norm().compare(&Number::from_rational(6), ctx).unwrap().is_eq()
    );
    let loaded = Rur::load(&texts[6], ctx).unwrap();
    assert_eq!((loaded.count(), loaded.degree(), loaded.is_finite()), (6, Some(8), true));
    assert_eq!(
        loaded.save(ctx).unwrap().split_whitespace().collect::<Vec<_>>(),
        texts[6].trim_start_matches('\u{feff}').split_whitespace().collect::<Vec<_>>()
    );
}

#[test]
fn every_kind_of_value_comes_back_whole() {
    assert_whole(&saved());
    assert_whole(&saved().iter().map(|text| format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"))).collect::<Vec<_>>());
}

#[test]
fn values_saved_in_format_1_still_open() {
    assert_whole(&include_str!("../saved/version-1.txt").split("\n\n").map(String::from).collect::<Vec<_>>());
}

fn loads(text: &str) -> bool {
    let ctx = &Context::new();
    Point::load(text, ctx).is_ok()
        || Number::load(text, ctx).is_ok()
        || ComplexNumber::load(text, ctx).is_ok()
        || Rur::load(text, ctx).is_ok()
}

#[test]
fn every_cut_and_every_changed_character_is_an_error() {
    for text in saved() {
        for at in (0..text.len() - 1).step_by(1 + text.len() / 300) {
            assert!(!loads(&text[..at]));
            assert!(!loads(&[&text[..at], if &text[at..=at] == "7" { "8" } else { "7" }, &text[at + 1..]].concat()));
        }
    }
}

#[test]
fn a_false_claim_with_a_true_checksum_is_an_error() {
    let signed = |body: &str| {
        let text = format!("zeroset 1 {body} end ");
        let sum =
            text.bytes().fold(0xcbf29ce484222325u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100000001b3));
        format!("{text}{sum:016x}")
    };
    let root = |interval: &str, h: &str, denominator: &str| {
        format!("point parametrized 1 {interval} h {h} denominator {denominator} numerator 2 0 1")
    };
    assert!(
        loads(&signed(&root("1 2", "3 -2 0 1", "1 1"))) && loads(&signed("point root 1 1 2 polynomial 2 1 2 -2 0"))
    );
    let false_claims = [
        &root("-2 2", "3 -2 0 1", "1 1"),
        &root("2 1", "3 -2 0 1", "1 1"),
        &root("0 2", "3 1 -2 1", "1 1"),
        &root("1 2", "3 -2 0 1", "3 -2 0 1"),
        &root("1 2", "3 -2 0 1", "0"),
        "point root 1 2 3 polynomial 2 1 2 -2 0",
        "point root 1 -1 1 polynomial 1 1 2",
        "point rational 1 1/0",
        "point rational 4000000000 1",
        "number points 0 operations 2 value 0 div 0 0",
        "number points 0 operations 1 neg 0",
        "rur finite proved form 1 1 system 1 polynomial 2 1 2 -3 0 parts 1 multiplicity 1 h 3 -2 0 1 denominator 1 1 numerator 2 0 1",
    ];
    false_claims.iter().for_each(|body| assert!(!loads(&signed(body)), "{body}"));
}
