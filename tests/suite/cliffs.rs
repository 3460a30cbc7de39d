//! Systems that are easy for one engine and hopeless for another: the default must answer them all.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use crate::planted::{Dice, cube, number, poly, rounds};
use zeroset::{Context, Domain, ErrorKind, Method, Point, Polynomial, Rational, Solution, SolveOptions, solve};

/// Polynomials in x0, x1 and so on.
fn parse(n: usize, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<Polynomial> {
    let names: Vec<String> = (0..n).map(|i| format!("x{i}")).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    texts.into_iter().map(|text| Polynomial::parse(text.as_ref(), &names).unwrap()).collect()
}

fn by_default(polys: &[Polynomial], domain: &Domain) -> Solution {
    solve(polys, domain, &SolveOptions::new(), &Context::new()).unwrap()
}

fn sign(point: &Point, text: &str) -> Ordering {
    point.sign(&parse(point.dimension(), [text])[0], &Context::new()).unwrap()
}

/// The default's solution, which must be that of the exact engine.
fn checked(polys: &[Polynomial], domain: &Domain, label: &str) -> Solution {
    let (ctx, options) = (Context::new(), SolveOptions::new().with_method(Method::Exact));
    let (found, expected) = (by_default(polys, domain), solve(polys, domain, &options, &ctx).unwrap());
    assert_eq!((found.is_finite(), found.roots().len()), (expected.is_finite(), expected.roots().len()), "{label}");
    for (a, b) in found.roots().iter().zip(expected.roots()) {
        let mut sides = a.point().enclosure().iter().zip(b.point().enclosure());
        assert!(sides.all(|(a, b)| a.lo() <= b.hi() && b.lo() <= a.hi()), "{label}");
        assert_eq!((a.multiplicity(), a.is_on_boundary()), (b.multiplicity(), b.is_on_boundary()), "{label}");
    }
    found
}

#[test]
fn the_searches_give_way_to_the_exact_engine_at_the_same_box_on_any_threads() {
    let (mut dice, mut threaded) = (Dice::new(1), Context::new());
    threaded.set_threads(3);
    for n in [4, 7, 10, 20] {
        // A ring of bilinear equations has two solutions, and many more at infinity.
        let mut link = |i: usize| {
            let [a, b, c] = [0; 3].map(|_| dice.between(1, 50));
            format!("x{i}*x{0} + {a}*x{i} + {b}*x{0} - {c}", (i + 1) % n)
        };
        let ring = parse(n, (0..n).map(&mut link));
        for domain in [Domain::space(n), cube(n, 100_000_000)] {
            let found = checked(&ring, &domain, &format!("{n}"));
            assert!(found.stats().boxes < 50_000);
            assert_eq!(
                format!("{found:?}"),
                format!("{:?}", solve(&ring, &domain, &SolveOptions::new(), &threaded).unwrap())
            );
        }
    }
}

/// A ring of cubic equations whose Jacobian is diagonally dominant, so that the planted root is the only real one.
fn planted_ring(at: &[Rational]) -> Vec<Polynomial> {
    let n = at.len();
    let equation = |i: usize| {
        let (before, after) = ((i + n - 1) % n, (i + 1) % n);
        let value: Rational = at[i].clone() * &at[i] * &at[i] + at[i].clone() * 3 - &at[before] - &at[after];
        let term =
            |var: usize, power: u32, c: Rational| ((0..n).map(|j| power * u32::from(j == var)).collect::<Vec<_>>(), c);
        let (one, three) = (Rational::from(1), Rational::from(3));
        let terms = [term(i, 3, one.clone()), term(i, 1, three), term(before, 1, -one.clone()), term(after, 1, -one)];
        Polynomial::from_terms(n, terms.into_iter().chain([term(0, 0, -value)])).unwrap()
    };
    (0..n).map(equation).collect()
}

fn sevenths(dice: &mut Dice, n: usize) -> Vec<Rational> {
    (0..n).map(|_| (dice.between(-6, 6), 7).into()).collect()
}

#[test]
fn a_ring_of_as_many_variables_as_the_limit_allows_has_its_planted_root() {
    let at = sevenths(&mut Dice::new(2), Context::new().limits().variables);
    let found = by_default(&planted_ring(&at), &cube(at.len(), 1));
    let [root] = found.roots() else { panic!("{} roots", found.roots().len()) };
    assert!(root.point().enclosure().iter().zip(&at).all(|(side, x)| side.lo() <= *x && *x <= side.hi()));
}

#[test]
fn a_rational_root_of_a_large_system_answers_every_question() {
    let (ctx, mut at) = (Context::new(), sevenths(&mut Dice::new(3), 40));
    (at[5], at[6], at[30]) = (1.into(), number("2/7"), number("2/7"));
    let mut system = planted_ring(&at);
    let found = by_default(&system, &Domain::space(40));
    let point = found.roots()[0].point();
    assert_eq!((sign(point, "7*x5*x6 - 2"), sign(point, "x6 - x30 + 1e-90")), (Ordering::Equal, Ordering::Greater));
    assert_eq!(point.compare(6, point, 30, &ctx).unwrap(), Ordering::Equal);
    assert_eq!(point.exact_coordinate(30, &ctx).unwrap().as_rational(), Some(&at[30]));
    assert!(point.equals(&Point::from_rationals(&at), &ctx).unwrap() && point.rur(&ctx).is_ok());
    assert!(Point::load(&point.save(&ctx).unwrap(), &ctx).unwrap().equals(point, &ctx).unwrap());

    // The root is on a face of the cube, and two redundant equations come first.
    system.splice(..0, parse(40, ["x5 - 1", "x5^2 - 1"]));
    let found = by_default(&system, &cube(40, 1));
    assert!(matches!(found.roots(), [root] if root.is_on_boundary() && root.multiplicity() == Some(1)));
    system.extend(parse(40, ["x6 - x30 - 1e-60"]));
    assert!(by_default(&system, &cube(40, 1)).roots().is_empty());
}

#[test]
fn a_question_about_the_start_of_a_long_chain_needs_only_that_start() {
    // Variable i is twice the cosine of pi / 2^(i + 2), and the last has either sign.
    let (ctx, n) = (Context::new(), 40);
    let chain = parse(n, (0..n).map(|i| if i == 0 { "x0^2 - 2".into() } else { format!("x{i}^2 - x{} - 2", i - 1) }));
    let domain = Domain::from_bounds((0..n).map(|i| (if i + 1 < n { 0 } else { -3 }, 3))).unwrap();
    let found = by_default(&chain, &domain);
    let [a, b] = [0, 1].map(|index| found.roots()[index].point());
    assert_eq!((found.roots().len(), sign(a, "x1^4 - 4*x1^2 + 2")), (2, Ordering::Equal));
    assert_eq!(a.compare_lexicographic(b, &ctx).unwrap(), Ordering::Less);
    assert_eq!(b.exact_coordinate(0, &ctx).unwrap().polynomial(), &poly(1, "x^2 - 2"));
    let angle = |end: &Rational| ((Rational::from(2) - end) << (2 * n as u32 + 2)).to_f64().sqrt();
    let (lo, hi) = b.coordinate_bounds(n - 1, &number("1e-100"), &ctx).unwrap();
    assert!([lo, hi].iter().all(|end| (angle(end) - std::f64::consts::PI).abs() < 1e-14));
}

#[test]
fn independent_parts_are_solved_alone_and_joined() {
    let parts = ["(x0^2 - 2)^2", "x1^2 + x4^2 - 1", "x4 - 1", "x2^2 - 4", "x3^3 - x3 - x5", "x5^2 - x3"];
    let found = checked(&parse(6, parts), &cube(6, 2), "finite");
    assert!(found.roots().iter().all(|root| root.multiplicity() == Some(4) && root.is_on_boundary()));
    assert!(found.roots().iter().all(|root| sign(root.point(), "x0^2*x2^2 - 8*x4").is_eq()));

    let curve = parse(6, &parts[..5]);
    assert!(by_default(&curve, &cube(6, 2)).witnesses()[0].lies_on(&curve, &Context::new()).unwrap());
    let empty = by_default(&curve, &cube(6, 1));
    assert!(empty.is_finite() && empty.roots().is_empty());

    let doubles = parse(40, (0..40).map(|i| format!("x{i}^2")));
    let refusal = solve(&doubles, &cube(40, 1), &SolveOptions::new(), &Context::new()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::TooLarge);
}

/// Two dense curves that have contact of the given order where `along` and `across` vanish.
fn touching(dice: &mut Dice, degree: u32, [along, across]: [&str; 2], order: u32) -> Vec<Polynomial> {
    let (bend, across) = (poly(2, &format!("({along})^{order}")), poly(2, across));
    let mut curve = || {
        &across * dice.polynomial(2, degree - 1, 999) + &bend * dice.polynomial(2, degree - bend.degree() as u32, 999)
    };
    vec![curve(), curve()]
}

#[test]
fn contacts_of_high_degree_are_those_of_the_exact_engine() {
    let places = [["3x - 1", "5y + 2"], ["y - 1", "2x + y"], ["2x^2 - 1", "3y - x"], ["x - 7", "y - 2x + 11"]];
    let mut dice = Dice::new(4);
    for round in rounds(48) {
        let mut system = touching(&mut dice, 6, places[round % 4], 2 + (round as u32 / 4) % 2);
        match round / 8 % 6 {
            1 => system[1] = &system[1] + poly(2, "1e-40"),
            2 => system.push(poly(2, places[round % 4][1])),
            3 => system.iter_mut().for_each(|curve| *curve = &*curve * poly(2, "x^2 + y^2 + 1")),
            4 => system.iter_mut().for_each(|curve| *curve = &*curve * poly(2, "x^2 + y^2 - 1/9")),
            _ => {}
        }
        checked(&system, &if round % 4 == 3 { Domain::space(2) } else { cube(2, 1) }, &format!("{round}"));
    }
}

#[test]
fn a_rational_tangency_of_degree_forty_needs_no_resultant() {
    let (system, mut ctx) = (touching(&mut Dice::new(5), 40, ["3x - 1", "5y + 2"], 2), Context::new());
    ctx.limits_mut().memory = 1_450_000;
    let exactly = solve(&system, &cube(2, 1), &SolveOptions::new().with_method(Method::Exact), &ctx);
    assert_eq!(exactly.unwrap_err().kind(), ErrorKind::TooLarge);
    let found = solve(&system, &cube(2, 1), &SolveOptions::new(), &ctx).unwrap();
    let double = found.roots().iter().find(|root| root.multiplicity() == Some(2)).unwrap();
    assert!(double.point().equals(&Point::from_rationals([number("1/3"), number("-2/5")]), &ctx).unwrap());
}

#[test]
fn a_long_race_reports_its_progress_and_stops_when_asked() {
    let mut dice = Dice::new(6);
    let mut quadric = |_| {
        let products = (0..18).flat_map(|i| (0..=i).map(move |j| (i, j)));
        products.fold("1".to_string(), |sum, (i, j)| format!("{sum} + ({})*x{i}*x{j}", dice.between(-99, 99)))
    };
    let (system, mut ctx, stages) =
        (parse(18, (0..18).map(&mut quadric)), Context::new(), Arc::new(Mutex::new(Vec::new())));
    let seen = Arc::clone(&stages);
    ctx.set_progress(move |progress| {
        let mut seen = seen.lock().unwrap();
        seen.push(progress.stage);
        let both = seen.contains(&"searching") && seen.contains(&"computing a Groebner basis");
        if both || seen.len() > 2000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(solve(&system, &cube(18, 10), &SolveOptions::new(), &ctx).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(stages.lock().unwrap().len() <= 2000);
}

#[test]
fn a_differential_equation_on_a_fine_grid_has_its_one_root() {
    // The equation u'' = u^3 - 1 is monotone, so it has one solution, and that is symmetric.
    let n = 90;
    let at = |i: usize| if (1..=n).contains(&i) { format!("x{}", i - 1) } else { "0".into() };
    let bend =
        |i: usize| format!("2*{0} - {1} - {2} + ({0}^3 - 1)/{3}", at(i), at(i - 1), at(i + 1), (n + 1) * (n + 1));
    let solution = by_default(&parse(n, (1..=n).map(bend)), &cube(n, 100));
    assert_eq!(solution.roots().len(), 1);
    let sides = solution.roots()[0].point().enclosure();
    assert!(sides.iter().zip(sides.iter().rev()).all(|(a, b)| a.lo() <= b.hi() && 0.0 < a.lo() && a.hi() < 0.125));
}
