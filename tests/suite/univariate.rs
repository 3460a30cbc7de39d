//! Polynomials in one variable: planted roots, classical families, and high degrees with few terms.

use std::cmp::Ordering;

use zeroset::{Context, Domain, Point, Polynomial, Rational, Solution, SolveOptions, solve};

use crate::planted::{Dice, assert_same, number, poly, product, rounds};

fn roots_of(poly: &Polynomial) -> Solution {
    solve(std::slice::from_ref(poly), &Domain::space(1), &SolveOptions::new(), &Context::new()).unwrap()
}

fn x() -> Polynomial {
    poly(1, "x")
}

fn constant(value: impl Into<Rational>) -> Polynomial {
    Polynomial::constant(1, value)
}

/// The polynomial has opposite exact signs at the ends of each enclosure, and the enclosures are narrow and apart.
fn assert_has_simple_roots(poly: &Polynomial, count: usize) {
    let solution = roots_of(poly);
    assert_eq!(solution.roots().len(), count);
    let sign = |at: f64| poly.evaluate(&[Rational::from_f64(at).unwrap()]).unwrap().cmp0();
    let mut below = f64::NEG_INFINITY;
    for root in solution.roots() {
        let side = root.point().enclosure()[0];
        assert!(below < side.lo() && side.width() <= 1e-9 * side.lo().abs() && root.multiplicity() == Some(1));
        assert!(sign(side.lo()) == sign(side.hi()).reverse(), "{side:?}");
        below = side.hi();
    }
}

#[test]
fn a_root_at_which_an_interval_is_halved_comes_out_once_beside_its_cluster() {
    let mut dice = Dice::new(18);
    for round in rounds(100) {
        let centre = Rational::from((2 * dice.between(1, 2000) + 1, 1 << dice.between(3, 11)));
        let offsets = [0, 1, -3, 5].map(|k| Rational::from(k) >> dice.between(20, 45) as u32);
        let factors = offsets[..2 + round % 3].iter().map(|offset| x() - constant(centre.clone() + offset));
        assert_eq!(roots_of(&product(1, factors.chain([poly(1, "x^12 + 1")]))).roots().len(), 2 + round % 3, "{round}");
    }
}

#[test]
fn planted_roots_keep_their_multiplicities_in_clusters_on_the_grid_and_on_the_boundary() {
    let mut dice = Dice::new(17);
    for round in rounds(150) {
        let mut planted = vec![Rational::from((dice.between(-8, 8), 4))];
        for _ in 0..dice.between(1, 14) {
            let step = Rational::from((dice.between(-40, 40), dice.between(1, 4)));
            let shift = [0, 0, 0, -3, -20, -70, -400, 60][dice.between(0, if round % 3 == 0 { 3 } else { 7 }) as usize];
            planted.push((step << shift) + &planted[dice.between(0, planted.len() as i64 - 1) as usize]);
        }
        if round % 5 == 0 {
            planted.extend(planted.clone().into_iter().map(|root| -root));
        }
        if round % 2 == 0 {
            planted.sort();
            planted.dedup();
        } else {
            planted.push(planted[planted.len() / 2].clone());
        }
        let factors = planted.iter().map(|root| x() - constant(root.clone())).chain([poly(1, "x^12 + 3x^2 + 1")]);
        let equation = product(1, factors);
        planted.sort();
        let mut end = || Some(planted[dice.between(0, planted.len() as i64 - 1) as usize].clone());
        let (a, b) = (end(), end());
        let (lo, hi) = [(None, None), (a.clone(), None), (None, a.clone()), (a.clone().min(b.clone()), a.max(b))]
            [dice.between(0, 3) as usize]
            .clone();
        let expected: Vec<_> = (planted.chunk_by(|a, b| a == b))
            .filter(|same| lo.iter().all(|lo| *lo <= same[0]) && hi.iter().all(|hi| same[0] <= *hi))
            .map(|same| (same[..1].to_vec(), same.len() as u32, [&lo, &hi].contains(&&Some(same[0].clone()))))
            .collect();
        let domain = Domain::from_sides([(lo, hi)]).unwrap();
        let solution = solve(&[equation], &domain, &SolveOptions::new(), &Context::new()).unwrap();
        assert_same(&solution, &expected, &format!("round {round}"));
    }
}

#[test]
fn the_classical_families_have_all_their_roots() {
    for degree in [21, 90] {
        // Each family has p(k + 1) = (a x + b) p(k) - c p(k - 1).
        let recurrences: [fn(i32) -> [i32; 3]; 3] =
            [|k| [if k == 0 { 1 } else { 2 }, 0, 1], |k| [2, 0, 2 * k], |k| [-1, 2 * k + 1, k * k]];
        for recurrence in recurrences {
            let (_, last) =
                (0..degree).map(recurrence).fold((constant(0), constant(1)), |(before, last), [a, b, c]| {
                    (last.clone(), (constant(a) * x() + constant(b)) * last - constant(c) * before)
                });
            assert_has_simple_roots(&last, degree as usize);
        }
        let wilkinson = product(1, (1..=degree).map(|k| x() - constant(k)));
        assert_has_simple_roots(&(wilkinson.clone() + constant(1)), degree as usize);
        assert!(
            roots_of(&wilkinson)
                .roots()
                .iter()
                .zip(1..)
                .all(|(root, k)| root.point().enclosure()[0].lo() == f64::from(k))
        );
    }
}

#[test]
fn values_beyond_the_range_of_doubles_lose_no_root() {
    let positive = Polynomial::from_terms(1, (0..=700).map(|power| ([power], 1))).unwrap();
    assert_has_simple_roots(&(positive * poly(1, "(3x - 100)(1000x - 1001)(7x + 1)(x + 1e6)")), 4);
    let spread = poly(1, "(x - 1e-2000)(x - 3e-2000)(x - 1/3)(x - 1e3000)(x + 1e3000)(x^10 + x + 1)");
    let expected = ["1e-2000", "3e-2000", "1/3", "1e3000", "-1e3000"].map(|root| Point::from_rationals([number(root)]));
    let (solution, ctx) = (roots_of(&spread), Context::new());
    assert_eq!(solution.roots().len(), 5);
    assert!(expected.iter().all(|point| solution.roots().iter().any(|root| root.point().equals(point, &ctx).unwrap())));
}

#[test]
fn two_roots_that_agree_to_thousands_of_bits_are_told_apart() {
    let ctx = Context::new();
    for (text, count) in [
        ("x^20 - 2(101x - 1)^2", 4),
        ("x^901 - 2(101x - 1)^2", 3),
        ("x^901 + 2(101x - 1)^2", 1),
        ("(x^201 - 2(101x - 1)^2)(x^2 + x + 1)^20", 3),
        ("(x^201 - 2(101x - 1)^2)(x^40 + (x + 1)^38)", 3),
    ] {
        let solution = roots_of(&poly(1, text));
        assert_eq!(solution.roots().len(), count, "{text}");
        let near = solution.roots().iter().filter(|root| (root.point().enclosure()[0].lo() - 1.0 / 101.0).abs() < 1e-9);
        let sides: Vec<_> = near.map(|root| root.point().sign(&poly(1, "101x - 1"), &ctx).unwrap()).collect();
        assert_eq!(sides, [Ordering::Less, Ordering::Greater][..if count > 1 { 2 } else { 0 }], "{text}");
    }
}

#[test]
fn sparse_polynomials_agree_with_their_dense_multiples() {
    let (mut dice, ctx) = (Dice::new(3), Context::new());
    for _ in rounds(60) {
        let terms: Vec<_> = (0..5).map(|_| ([dice.between(0, 70) as u32], dice.between(-9, 9))).collect();
        let sparse = Polynomial::from_terms(1, terms).unwrap() + poly(1, "x^71");
        let [few, many] = [roots_of(&sparse), roots_of(&(sparse * poly(1, "(x + 1)^30 + x^2 + 1")))];
        assert_eq!(few.roots().len(), many.roots().len());
        for (a, b) in few.roots().iter().zip(many.roots()) {
            assert!(a.multiplicity() == b.multiplicity() && a.point().equals(b.point(), &ctx).unwrap());
        }
    }
}

#[test]
fn a_root_of_degree_ten_thousand_answers_every_question() {
    let (ctx, solution) = (Context::new(), roots_of(&poly(1, "x^10000 - 2")));
    let [negative, positive] = solution.roots() else { panic!("there are two roots") };
    let point = positive.point();
    assert_eq!(point.coordinate(0).unwrap().to_decimal(25, &ctx).unwrap(), "1.0000693171203765691924399");
    assert_eq!(negative.point().nearest(&ctx).unwrap()[0], -point.nearest(&ctx).unwrap()[0]);
    assert_eq!(point.sign(&poly(1, "3x^10000 - 6"), &ctx).unwrap(), Ordering::Equal);
    assert_eq!(point.sign(&poly(1, "x^5000 - 1.41421356237309504880"), &ctx).unwrap(), Ordering::Greater);
    assert!(Point::load(&point.save(&ctx).unwrap(), &ctx).unwrap().equals(point, &ctx).unwrap());
}

#[test]
fn sparse_multiple_roots_and_common_roots_are_found() {
    let multiplicities =
        |solution: Solution| solution.roots().iter().map(|root| root.multiplicity().unwrap()).collect::<Vec<_>>();
    assert_eq!(multiplicities(roots_of(&poly(1, "x^7 (x^400 - 2)^2"))), [2, 7, 2]);
    assert_eq!(multiplicities(roots_of(&poly(1, "x^100 - 100x + 99"))), [2]);
    assert_eq!(multiplicities(roots_of(&poly(1, "x^50"))), [50]);
    let common =
        |a, b| solve(&[poly(1, a), poly(1, b)], &Domain::space(1), &SolveOptions::new(), &Context::new()).unwrap();
    assert_eq!(multiplicities(common("(x^20 - 3)^2 (x - 1)", "(x^20 - 3)^3 (x + 1)")), [2, 2]);
    assert_eq!(multiplicities(common("x^20 - 3", "x^20 - 2")), [0; 0]);
}

#[test]
fn the_finest_tolerance_is_kept() {
    let options = SolveOptions::new().with_tolerance(1e-15);
    let solution = solve(&[poly(1, "x^31 - 5x^2 + x + 1")], &Domain::space(1), &options, &Context::new()).unwrap();
    let sides: Vec<_> = solution.roots().iter().map(|root| root.point().enclosure()[0]).collect();
    assert!(sides.len() == 3 && sides.iter().all(|side| side.width() <= 1e-15 * side.hi().abs()));
}
