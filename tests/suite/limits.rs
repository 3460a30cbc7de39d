//! Questions about points whose numbers are huge or tiny get the right answer or a refusal, within the memory limit.

use std::cmp::Ordering::{Equal, Greater, Less};

use zeroset::{
    Context, Domain, ErrorKind, Method, Point, Polynomial, Rational, Result, RurMethod, SolveOptions, solve,
};

use crate::planted::{poly, polys};

/// The root with the largest first coordinate.
fn last_root(texts: &[&str], method: Method) -> Point {
    let (n, options) = (texts.len(), SolveOptions::new().with_method(method));
    let solution = solve(&polys(n, texts), &Domain::space(n), &options, &Context::new()).unwrap();
    solution.roots().last().unwrap().point().clone()
}

fn with_memory(bytes: usize) -> Context {
    let mut ctx = Context::new();
    ctx.limits_mut().memory = bytes;
    ctx
}

fn is_refused<T>(answer: Result<T>) -> bool {
    answer.is_err_and(|error| error.kind() == ErrorKind::TooLarge)
}

#[test]
fn the_sign_of_a_high_power_needs_no_large_product() {
    let ctx = with_memory(1 << 20);
    for method in [Method::Exact, Method::Auto] {
        let root = last_root(&["y^2 - 2", "1e200*x - y"], method);
        assert_eq!(root.sign(&poly(2, "y^10000 - 1"), &ctx).unwrap(), Greater);
        assert_eq!(root.sign(&poly(2, "y^10000 - 2^5000 - 1"), &ctx).unwrap(), Less);
        let image = root.image(&polys(2, &["y^100", "x*y"]), &poly(2, "y + 1"), &ctx).unwrap();
        assert_eq!(image.sign(&poly(2, "x^10000 - y"), &ctx).unwrap(), Greater);
    }
}

#[test]
fn a_zero_of_high_degree_is_proved_or_refused_by_the_memory_limit() {
    let (root, zero) = (last_root(&["y^2 - 2", "1e40*x^2 + 1e20*x*y - 4"], Method::Exact), poly(2, "y^2000 - 2^1000"));
    assert!(is_refused(root.sign(&zero, &with_memory(1 << 16))));
    assert_eq!(root.sign(&zero, &Context::new()).unwrap(), Equal);
}

#[test]
fn every_question_that_leads_to_a_large_product_is_refused() {
    let (ctx, system) = (with_memory(1 << 20), ["y^3 - 2", "1e200*x*y - y^2"]);
    let (root, one, zero) = (last_root(&system, Method::Exact), poly(2, "1"), poly(2, "y^9999 - 2^3333"));
    let powers = polys(2, &["y^9999", "x"]);
    let [image, twin] = [0; 2].map(|_| root.image(&powers, &one, &ctx).unwrap());
    assert!(is_refused(root.lies_on(std::slice::from_ref(&zero), &ctx)));
    assert!(is_refused(root.sign_of_ratio(&one, &zero, &ctx)));
    assert!(is_refused(root.contact(std::slice::from_ref(&zero), &polys(2, &system[1..]), &ctx)));
    assert!(is_refused(root.image(&powers, &zero, &ctx)));
    assert!(is_refused(image.equals(&twin, &ctx)) && is_refused(image.compare(0, &twin, 0, &ctx)));
    assert!(is_refused(image.compare_rational(0, &(Rational::from(1) << 3333u32), &ctx)));
    assert!(is_refused(image.rur(&ctx)) && is_refused(image.exact_coordinate(0, &ctx)));
    let (further, ones) = (polys(2, &["(x + y)^1000"]), poly(2, "x + 1"));
    assert!(is_refused(image.image(&further, &ones, &ctx).and_then(|point| point.rur(&ctx))));
    assert!(is_refused(root.bounds(&(Rational::from(1) >> 10_000_000u32), &ctx)));

    let complex = zeroset::rur(&polys(2, &system), 2, RurMethod::Auto, &ctx).unwrap().points(&ctx).unwrap();
    assert!(is_refused(complex[2].signs(&zero, &ctx)));
    let long = Point::from_rationals([Rational::from((1, 3)) << 100_000u32, Rational::from((1, 3)) << 100_000u32]);
    assert!(is_refused(long.sign(&poly(2, "x^9999 - y^9999"), &ctx)) && is_refused(long.image(&powers, &one, &ctx)));
}

#[test]
fn a_value_beyond_the_range_of_exponents_is_enclosed_or_refused() {
    // Here x is about 10^90000, and y is its reciprocal. Their powers below pass 2^(2^30) in both directions.
    let (ctx, root) = (Context::new(), last_root(&["x^2 - 1e90000*x - 1", "x*y - 1"], Method::Exact));
    let image = |text: &str| root.image(&[poly(2, text)], &Polynomial::constant(2, 1), &ctx);
    for (text, value) in [("x^3700*y^3700", 1.0), ("x^20*y^20 + y^3700", 1.0), ("x^3600*y^3800", 0.0)] {
        match image(text) {
            Ok(point) => {
                assert!(point.enclosure()[0].contains(value) && point.enclosure()[0].width() < 1e-12, "{text}")
            }
            refusal => assert!(is_refused(refusal), "{text}"),
        }
    }
    assert!(is_refused(image("x^3700")));
    match root.sign(&poly(2, "y^3700"), &with_memory(1 << 22)) {
        Ok(sign) => assert_eq!(sign, Greater),
        refusal => assert!(is_refused(refusal)),
    }
}
