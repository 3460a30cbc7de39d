//! Propagation against the exact engine, and its error bounds against exact rationals.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::expression::{Expression, Operation, Workspace};
use super::linearization::Linearization;
use super::nesting::nest;
use super::powers::{narrow_base, power};
use super::root_bound::root_bound;
use super::{Propagation, refine_root};
use crate::arith::rounding::exact;
use crate::arith::{Interval, Rng};
use crate::isolate::filter::meets;
use crate::isolate::structure::Incidence;
use crate::isolate::{Advance, Resumable};
use crate::poly::MPoly;
use crate::{Context, Domain, Method, Polynomial, SolveOptions, solve};

/// A double between 1 and 2 with a full mantissa.
fn draw(rng: &mut Rng) -> f64 {
    f64::from_bits(1f64.to_bits() | rng.word() >> 12)
}

fn holds(side: Interval, x: &Rational) -> bool {
    side.lo <= *x && *x <= side.hi
}

#[test]
fn powers_and_their_bases_are_enclosed() {
    let mut rng = Rng::new(1);
    for exponent in (2..40).cycle().take(400) {
        let x = draw(&mut rng) * [1.0, -1.0, 1e-9, -1e7][rng.below(4) as usize];
        assert!(holds(power(Interval::point(x), exponent), &exact(x).pow(exponent)));
        let (side, result) = (Interval::new(0.0, f64::INFINITY), x.abs());
        let base = narrow_base(side, exponent, Interval::point(result)).unwrap();
        assert!(exact(base.lo).pow(exponent) <= result && exact(base.hi).pow(exponent) >= result);
        assert!(base.width() < 1e-13 * base.hi);
    }
}

#[test]
fn a_factor_whose_partner_may_vanish_keeps_its_least_value() {
    let (mut rng, mut space) = (Rng::new(2), Workspace::default());
    for _ in 0..100 {
        // With x y + z = 0, the subtraction of z rounds outward by one step, which the truth here includes.
        let (product, partner) = (draw(&mut rng), draw(&mut rng));
        let mut expression = Expression::new(&[0, 1, 2]);
        let (term, one) = (expression.push(Operation::Product(0, 1)), Interval::point(1.0));
        expression.push(Operation::Sum { sum: term, term: 2, weight: one, inverse: one });
        let bounds = [Interval::new(0.0, 9.0), Interval::new(-1.0, partner), Interval::point(-product)];
        let least = (Interval::point(0.0) - one * bounds[2]).lo;
        assert!(holds(expression.narrow(&bounds, &mut space).unwrap()[0], &(exact(least) / exact(partner))));
    }
}

#[test]
fn a_nested_polynomial_keeps_a_planted_zero_and_encloses_its_slopes() {
    let (ctx, mut rng, mut space) = (Context::new(), Rng::new(3), Workspace::default());
    for round in 0..200 {
        let at: Vec<Rational> = (0..3).map(|_| (rng.integer(5), 7).into()).collect();
        let base = MPoly::linear(&[1.into(), rng.integer(3), rng.integer(3)], rng.integer(3));
        let poly =
            &MPoly::random(&mut rng, 3, 2, round % 5, 9) + &base.pow(2 + round as u32 % 3, &ctx.budget()).unwrap();
        let (value, weight) = poly.value_at(&at).into_numer_denom();
        let poly = &poly.scaled(&weight) - &MPoly::constant(3, value);
        let expression = nest(&poly, &[0, 1, 2], &ctx.budget()).unwrap();
        let reach = [0.0, 1e-6, 3.0][round % 3];
        let bounds: Vec<_> = at.iter().map(|x| Interval::from_rational(x) + Interval::new(-reach, 0.0)).collect();
        assert!(expression.narrow(&bounds, &mut space).unwrap().iter().zip(&at).all(|(&side, x)| holds(side, x)));
        for (var, &slope) in expression.slopes(&bounds, &mut space).iter().enumerate() {
            assert!(holds(slope, &(poly.derivative(var).value_at(&at) >> poly.height() as u32)));
        }
    }
}

#[test]
fn the_root_bound_is_met_by_a_root() {
    let polys = ["4x^2 - y^2 - 7x", "4y - x - 7"].map(|text| Polynomial::parse(text, &["x", "y"]).unwrap());
    let polys = polys.each_ref().map(Polynomial::numerator);
    let reach = root_bound(&polys, &Incidence::new(polys, 2), &[Interval::ENTIRE; 2]);
    assert!(reach >= Rational::from((7, 3)) && reach < 2.333334);
}

#[test]
fn products_with_the_inverse_of_an_ill_conditioned_matrix_are_within_their_bounds() {
    let (ctx, mut rng, mut linearization, n) = (Context::new(), Rng::new(4), Linearization::default(), 6);
    for thickness in [0.0, 1e-12].repeat(10) {
        // Hilbert's matrix, which loses seven digits. The truth is at the upper end of each entry.
        let scale = draw(&mut rng);
        let entry = |i: usize, j: usize| scale / (i + j + 1) as f64;
        let slope = |i, j| Interval::new(entry(i, j) - thickness, entry(i, j));
        linearization.clear(n);
        (0..n * n).for_each(|k| linearization.insert(k / n, k % n, slope(k / n, k % n)));
        assert!(linearization.factor(&ctx.budget()).unwrap());
        let widths: Vec<f64> = (0..n).map(|_| draw(&mut rng)).collect();
        let (blurs, values): (_, Vec<_>) = (linearization.blurs(&widths), (0..n).map(|i| slope(i, 0)).collect());
        for row in 0..n {
            let spread = linearization.spread(row, &widths, &blurs);
            let product = |j: usize| -> Rational {
                linearization.weights.iter().map(|&(i, weight)| exact(weight) * exact(entry(i, j))).sum()
            };
            let defect = |j: usize| (product(j) - u32::from(j == row)).abs() * exact(widths[j]);
            assert!((0..n).map(defect).sum::<Rational>() <= spread);
            assert!(holds(linearization.step(&values), &product(0)));
        }
    }
}

#[test]
fn the_roots_of_random_sparse_systems_are_those_of_the_exact_engine() {
    let (ctx, mut rng, mut total) = (Context::new(), Rng::new(5), 0);
    for round in 0..60 {
        let n = 2 + round % 3;
        let mut equation = |own: usize| {
            let other = rng.below(n as u64) as usize;
            let (x, y) = (MPoly::variable(n, own), MPoly::variable(n, other));
            let terms = [&x * &x, &x * &y, x, y, MPoly::constant(n, 1)];
            terms.iter().fold(MPoly::zero(n), |sum, term| &sum + &term.scaled(&(rng.integer(20) * 2 + 1)))
        };
        let polys: Vec<MPoly> = (0..n).map(&mut equation).collect();
        let (listed, bounds): (Vec<_>, _) = (polys.iter().collect(), vec![Interval::new(-5.0, 5.0); n]);
        let mut search = Propagation::new(&listed, &bounds);
        let mut advance = Advance::Paused;
        while advance == Advance::Paused {
            advance = search.advance(search.work() + 5000, &ctx.budget()).unwrap();
        }
        assert_eq!(advance, Advance::Settled, "{round}");
        let mut found = search.take_findings().roots;
        found.retain(|root| meets(&root.enclosure, &bounds));
        let system: Vec<_> = polys.iter().cloned().map(Polynomial::from_integral).collect();
        let (domain, options) = (Domain::from_bounds(vec![(-5, 5); n]).unwrap(), SolveOptions::new());
        let expected = solve(&system, &domain, &options.with_method(Method::Exact), &ctx).unwrap();
        assert_eq!(found.len(), expected.roots().len(), "{round}");
        for root in expected.roots() {
            let cell = root.point().bounds(&Rational::from((1, Integer::from(1) << 400u32)), &ctx).unwrap();
            let is_own = |enclosure: &[Interval]| enclosure.iter().zip(&cell).all(|(&side, ends)| holds(side, &ends.0));
            let own = found.iter().find(|certified| is_own(&certified.enclosure)).unwrap();
            let balls = refine_root(&listed, &own.enclosure, 300, &ctx.budget()).unwrap().unwrap();
            for (ball, (lo, hi)) in balls.iter().zip(&cell) {
                assert!(ball.accuracy() >= 300 && ball.rational_ends().0 <= *hi && ball.rational_ends().1 >= *lo);
            }
            total += 1;
        }
    }
    assert!(total > 60);
}

#[test]
fn a_chain_of_wide_entries_is_dominant_unless_it_holds_a_singular_matrix() {
    let is_dominant = |order: usize, least: f64, is_ring: bool| {
        let mut jacobian = Linearization::default();
        jacobian.clear(order);
        for row in 0..order {
            for column in 0..order {
                match row.abs_diff(column) {
                    0 => jacobian.insert(row, column, Interval::new(least, 500.0)),
                    apart if apart == 1 || is_ring && apart == order - 1 => {
                        jacobian.insert(row, column, Interval::point(-1.0))
                    }
                    _ => {}
                }
            }
        }
        jacobian.is_dominant(&Context::new().budget()).unwrap()
    };
    // An open chain is singular at the diagonal 2 cos(pi / (order + 1)), and a ring at 2.
    assert!(is_dominant(200, 2.0, false) && is_dominant(200, 1.99976, false) && is_dominant(200, 2.0001, true));
    assert!(!is_dominant(200, 1.99975, false) && !is_dominant(200, 2.0, true) && !is_dominant(2, 1.0, false));
}
