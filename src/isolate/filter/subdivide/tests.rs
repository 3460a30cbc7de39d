//! Each of the filter's error bounds against exact rationals, on input that needs it.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::*;
use crate::arith::Rng;
use crate::arith::float::exponent;
use crate::arith::rounding::exact;
use crate::isolate::filter::siblings::{MARGIN, Rounding};
use crate::isolate::filter::support::Support;
use crate::poly::MPoly;

/// A double between 1 and 2 with a full mantissa.
fn draw(rng: &mut Rng) -> f64 {
    f64::from_bits(1f64.to_bits() | rng.word() >> 12)
}

fn begun(polys: &[MPoly; 2], bounds: &[Interval]) -> Subdivision {
    let (mut search, equations) = (Subdivision::default(), Equations::Exact(&polys.each_ref()));
    assert!(search.begin(&Task { equations, bounds, half_spaces: &[], most_splits: 99, may_set_aside: false }, 2));
    search.levels.resize_with(8, Siblings::default);
    search
}

/// The exact coefficient of each term of the support, for a polynomial on one of the boxes.
fn taylor_form(poly: &MPoly, support: &Support, boxes: &Siblings, lane: usize) -> Vec<Rational> {
    let mut powers = vec![[0u32; 2]];
    for &(lower, var) in &support.links {
        powers.push(std::array::from_fn(|i| powers[lower as usize][i] + u32::from(i == var as usize)));
    }
    let factor = |var: usize, have: u32, want: u32| {
        let (centre, radius) = (exact(boxes.rows[var].centre.lane(lane)), exact(boxes.rows[var].radius));
        centre.pow(have.saturating_sub(want)) * radius.pow(want) * Integer::from(Integer::binomial_u(have, want))
    };
    let coefficient =
        |want: &[u32; 2]| poly.terms().map(|(e, c)| factor(0, e[0], want[0]) * factor(1, e[1], want[1]) * c).sum();
    powers.iter().map(coefficient).collect()
}

/// The power of two by which the first box's form of an equation is scaled.
fn scale_of(poly: &MPoly, equation: usize, search: &Subdivision) -> isize {
    let truth = taylor_form(poly, &search.layout.support, &search.levels[0], 0);
    let term = (0..truth.len()).find(|&term| truth[term] != 0).unwrap();
    let ratio = exact(search.levels[0].coefficients[2 * term + equation].lane(0)) / &truth[term];
    exponent(1.5 * ratio.to_f64()) as isize - 1
}

fn assert_within_error(polys: &[MPoly; 2], search: &Subdivision, level: usize, lane: usize) {
    let boxes = &search.levels[level];
    for (i, poly) in polys.iter().enumerate() {
        let (truth, shift) = (taylor_form(poly, &search.layout.support, boxes, lane), scale_of(poly, i, search));
        let error =
            |(term, c): (usize, Rational)| (exact(boxes.coefficients[2 * term + i].lane(lane)) - (c << shift)).abs();
        assert!(truth.into_iter().enumerate().map(error).sum::<Rational>() <= boxes.rows[i].error);
    }
}

#[test]
fn the_first_box_holds_the_bounds_and_its_forms_are_within_their_error() {
    let mut rng = Rng::new(1);
    for _ in 0..40 {
        let polys = [0, 1].map(|_| MPoly::random(&mut rng, 2, 3, 6, 130));
        let bounds = [Interval::new(draw(&mut rng), 3.0 * draw(&mut rng)), Interval::new(-7.0, -draw(&mut rng))];
        let search = begun(&polys, &bounds);
        assert_within_error(&polys, &search, 0, 0);
        for (row, side) in search.levels[0].rows.iter().zip(bounds) {
            let end = |local: Lanes| exact(local.lane(0)) * exact(row.radius);
            assert!(end(row.lo) <= side.lo && end(row.hi) >= side.hi);
        }
    }
}

#[test]
fn children_cover_their_parents_live_part_and_their_forms_are_within_their_error() {
    let (mut rng, mut room) = (Rng::new(2), vec![Lanes::ZERO; 8]);
    for _ in 0..30 {
        // Short coefficients on the unit square are loaded exactly, so every error comes from restricting.
        let polys = [0, 1].map(|_| MPoly::random(&mut rng, 2, 3, 6, 30));
        let (mut search, mut lane) = (begun(&polys, &[Interval::new(-1.0, 1.0); 2]), 0);
        search.levels[0].rows.iter_mut().for_each(|row| row.error = 0.0);
        for top in 0..3 {
            for row in &mut search.levels[top].rows {
                let lo = draw(&mut rng) - 1.9;
                (row.lo, row.hi, row.noise) = (Lanes::splat(lo), Lanes::splat(lo + 0.4 * draw(&mut rng)), Lanes::ZERO);
            }
            let axes = search.plan::<2>(top, lane, &mut Findings::default()).unwrap();
            search.restrict::<2>(top, lane, axes);
            for (parent, child) in search.levels[top].rows.iter().zip(&search.levels[top + 1].rows) {
                let end =
                    |local: Lanes| exact(parent.centre.lane(lane)) + exact(local.lane(lane)) * exact(parent.radius);
                let (mut covered, mut centres) = (end(parent.lo), child.centre.0);
                centres.sort_by(f64::total_cmp);
                for centre in centres {
                    assert!(exact(centre) - exact(child.radius) <= covered);
                    covered = exact(centre) + exact(child.radius);
                }
                assert!(covered >= end(parent.hi));
            }
            lane = rng.below(4) as usize;
            assert_within_error(&polys, &search, top + 1, lane);
            assess::<2>(&search.layout.support, &search.layout.rounding, &mut search.levels[top + 1], &mut room);
        }
    }
}

/// Four equal boxes that have been assessed.
struct Assessed {
    support: Support,
    rounding: Rounding,
    boxes: Siblings,
    matrix: Vec<Lanes>,
}

impl Assessed {
    /// Each equation is given by its constant and its slopes. The first also has `bend` times the ninth power of u.
    fn new(equations: [[f64; 3]; 2], bend: f64, error: f64, (centre, radius): (f64, f64)) -> Self {
        let (mut support, mut boxes, mut matrix) = (Support::default(), Siblings::default(), vec![Lanes::ZERO; 8]);
        assert!(support.reset(&[9, 1]));
        let top = support.insert(&[if bend == 0.0 { 1 } else { 9 }, 0]).unwrap() as usize;
        support.finish();
        boxes.prepare(2, support.len());
        boxes.coefficients[2 * top] = Lanes::splat(bend);
        for (i, equation) in equations.iter().enumerate() {
            equation.iter().enumerate().for_each(|(term, &c)| boxes.coefficients[2 * term + i] = Lanes::splat(c));
            (boxes.rows[i].centre, boxes.rows[i].radius, boxes.rows[i].error) = (Lanes::splat(centre), radius, error);
        }
        let rounding = Rounding::new(2, support.len(), support.degree);
        assess::<2>(&support, &rounding, &mut boxes, &mut matrix);
        Self { support, rounding, boxes, matrix }
    }

    fn assert_keeps(&self, root: &[Rational; 2]) {
        assert_eq!(self.boxes.pending, 0b1111);
        assert!(self.boxes.rows.iter().zip(root).all(|(row, u)| row.lo.lane(0) <= *u && *u <= row.hi.lane(0)));
    }

    fn assert_encloses(&self, root: &[Rational; 2]) {
        let Self { support, rounding, boxes, matrix } = self;
        let found = certify::<2>(support, rounding, (boxes, 0), &matrix[..4], region(boxes, 0, 2), &mut Vec::new());
        for ((side, row), u) in found.unwrap().enclosure.iter().zip(&boxes.rows).zip(root) {
            let x = exact(row.centre.lane(0)) + exact(row.radius) * u;
            assert!(side.lo < x && x < side.hi);
        }
    }
}

/// The root of two linear equations, once `shift` is added to both constants.
fn linear_root(equations: [[f64; 3]; 2], shift: f64) -> [Rational; 2] {
    let [[c, a, b], [f, d, e]] = equations.map(|equation| equation.map(exact));
    let (c, f, determinant) = (c + exact(shift), f + exact(shift), a.clone() * &e - b.clone() * &d);
    [(b * &f - e * &c) / &determinant, (d * c - a * f) / determinant]
}

#[test]
fn a_root_that_the_whole_error_moves_to_a_corner_is_not_excluded() {
    let error = power_of_two(-10);
    let equations = [[-3.0 - 0.999 * error, 2.0, 1.0], [-3.0 - 0.999 * error, 1.0, 2.0]];
    Assessed::new(equations, 0.0, error, (0.0, 1.0)).assert_keeps(&linear_root(equations, error));
}

#[test]
fn ranges_hold_the_root_of_equations_that_have_no_error_of_their_own() {
    let mut rng = Rng::new(3);
    for _ in 0..300 {
        let equations = [[draw(&mut rng), 3.0 * draw(&mut rng), 0.0], [-draw(&mut rng), 0.0, 3.0 * draw(&mut rng)]];
        Assessed::new(equations, 0.0, 0.0, (0.0, 1.0)).assert_keeps(&linear_root(equations, 0.0));
    }
}

#[test]
fn the_slope_holds_at_the_edge_of_the_margin_with_the_whole_error_in_the_highest_term() {
    let (bend, error) = (0.05, 0.01);
    let assessed = Assessed::new([[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], bend, error, (0.0, 1.0));
    let steepest = (exact(bend) + exact(error)) * 9u32 * exact(1.0 + MARGIN).pow(8u32);
    assert!(steepest <= assessed.boxes.rows[0].slope.lane(0));
}

#[test]
fn an_enclosure_holds_the_root_that_the_whole_error_has_moved() {
    let (equations, error) = ([[-0.3, 1.0, 0.0], [0.2, 0.0, 1.0]], 1e-9);
    for shift in [-error, error] {
        Assessed::new(equations, 0.0, error, (0.0, 1.0)).assert_encloses(&linear_root(equations, shift));
    }
}

#[test]
fn an_enclosure_covers_the_rounding_of_a_far_centre_and_of_one_that_cancels() {
    let mut rng = Rng::new(4);
    for _ in 0..100 {
        let (u, radius) = (0.4 * draw(&mut rng), draw(&mut rng));
        let equations = [[-u, 1.0, 0.0], [-u, 0.0, 1.0]];
        for centre in [1e6, -radius * u] {
            Assessed::new(equations, 0.0, 0.0, (centre, radius)).assert_encloses(&linear_root(equations, 0.0));
        }
    }
}
