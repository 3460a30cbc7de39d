//! The errors of series and tracks, against exact rationals. Every check meets a difference that is not zero.

use rug::Rational;

use super::{DEGREE, InverseMap, Powers, Ranges, Series, Track, WHOLE};
use crate::arith::Rng;

fn exact(x: f64) -> Rational {
    Rational::from_f64(x).unwrap()
}

fn draw(rng: &mut Rng) -> f64 {
    rng.below(1 << 53) as f64 / (1u64 << 52) as f64 - 1.0
}

/// A constant near 1, and terms up to a degree that fall by a ratio.
fn series(rng: &mut Rng, top: usize, ratio: f64) -> Series {
    let mut series = Series::linear(1.0 + 0.1 * draw(rng), [0.0; 2]);
    for (i, j) in (0..=top).flat_map(|i| (0..=top - i).map(move |j| (i, j))).skip(1) {
        series.admit([i, j], draw(rng) * ratio.powi((i + j) as i32));
    }
    series
}

fn horner(terms: impl DoubleEndedIterator<Item = Rational>, x: &Rational) -> Rational {
    terms.rev().fold(Rational::new(), |sum, c| sum * x + c)
}

fn value(series: &Series, [t, w]: &[Rational; 2]) -> Rational {
    horner((0..DEGREE + 1).map(|i| horner((0..DEGREE + 1 - i).map(|j| exact(series.get([i, j]))), w)), t)
}

fn along(track: &Track, t: &Rational) -> Rational {
    horner(track.terms.iter().map(|&c| exact(c)), t)
}

/// Runs a check on terms that fit and on terms that do not. It gives a difference and its bound.
fn assert_bounded(check: impl Fn(&mut Rng, usize, f64, [Rational; 2]) -> (Rational, f64)) {
    let (mut rng, mut nearest) = (Rng::new(1), 0.0f64);
    for round in 0..120 {
        let (top, ratio) = [(2, 1e-3), (DEGREE, 0.12), (3, 0.1)][round % 3];
        let corner = [1, 2].map(|bit| Rational::from(if round & bit == 0 { 1 } else { -1 }));
        let (difference, bound) = check(&mut rng, top, ratio, corner);
        assert!(difference.clone().abs() <= bound, "{round}");
        nearest = nearest.max(difference.abs().to_f64() / bound);
    }
    assert!(nearest > 0.0);
}

#[test]
fn products_quotients_and_roots_are_within_their_errors() {
    assert_bounded(|rng, top, ratio, at| {
        let (a, b) = (series(rng, top, ratio), series(rng, top, ratio));
        (value(&(&a * &b), &at) - value(&a, &at) * value(&b, &at), (&a * &b).error)
    });
    assert_bounded(|rng, top, ratio, at| {
        let (a, b) = (series(rng, top, ratio), series(rng, top, ratio));
        let quotient = a.over(&b).unwrap();
        (value(&quotient, &at) - value(&a, &at) / value(&b, &at), quotient.error)
    });
    assert_bounded(|rng, top, ratio, at| {
        let square = series(rng, top, ratio);
        let (root, own) = square.sqrt().map(|root| (root, value(&root, &at))).unwrap();
        ((own.clone().square() - value(&square, &at)) / (own * 2), 1.0001 * root.error)
    });
}

#[test]
fn parts_and_curves_are_within_their_errors() {
    for var in 0..2 {
        assert_bounded(|rng, top, ratio, at| {
            let (whole, range, mut inner) = (series(rng, top, ratio), [draw(rng), draw(rng)], at.clone());
            inner[var] = exact(range[usize::from(at[var] > 0)]);
            let part = whole.part(var, range);
            assert!(whole.range(1.0).lo <= value(&whole, &inner) && value(&whole, &inner) <= whole.range(1.0).hi);
            (value(&part, &at) - value(&whole, &inner), part.error)
        });
    }
    assert_bounded(|rng, top, ratio, [t, _]| {
        let (field, curve) = (series(rng, top, ratio), series(rng, top, 4.0 * ratio).to_track() * 0.5);
        let track = field.along(&Powers::new(&curve));
        (along(&track, &t) - value(&field, &[t.clone(), along(&curve, &t)]), track.error)
    });
}

#[test]
fn tracks_are_within_their_errors_and_their_ranges() {
    assert_bounded(|rng, top, ratio, [t, _]| {
        let [a, b] = [(); 2].map(|()| series(rng, top, 4.0 * ratio).to_track());
        (along(&(a * b), &t) - along(&a, &t) * along(&b, &t), (a * b).error)
    });
    assert_bounded(|rng, top, ratio, [t, _]| {
        let (whole, range) = (series(rng, top, 8.0 * ratio).to_track(), [draw(rng), draw(rng)]);
        let (part, truth) = (whole.part(range), along(&whole, &exact(range[usize::from(t > 0)])));
        assert!([part.range(), part.close_range()].iter().all(|own| own.lo <= truth && truth <= own.hi));
        (along(&part, &t) - truth, part.error)
    });
}

#[test]
fn an_inverse_map_undoes_its_map_within_its_error() {
    assert_bounded(|rng, top, ratio, at| {
        let x = [0, 1].map(|var| {
            let bent = series(rng, top, 0.3 * ratio);
            &bent + &Series::linear(-bent.get([0, 0]), [1 - var, var].map(f64::from))
        });
        // The solution of X(a) = X(t / 4, w / 4) is known.
        let y = x.map(|own| own.part(0, [-0.25, 0.25]).part(1, [-0.25, 0.25]));
        let inverse = InverseMap::new(&x, &y, [1.0; 2], InverseMap::contraction(&x, [1.0; 2]), 0.0).unwrap();
        let first = inverse.substitute(&Series::linear(0.0, [1.0, 0.0]));
        (value(&first, &at) - at[0].clone() / 4, first.error)
    });
}

#[test]
fn differences_and_combinations_are_within_their_errors() {
    assert_bounded(|rng, top, ratio, at| {
        let (a, b) = (series(rng, top, ratio), series(rng, top, 3.0 * ratio));
        (value(&(&a - &b), &at) - value(&a, &at) + value(&b, &at), (&a - &b).error)
    });
    assert_bounded(|rng, top, ratio, at| {
        let (a, b, [p, q, c]) = (series(rng, top, ratio), series(rng, top, ratio), [(); 3].map(|()| draw(rng) / 3.0));
        let sum = Series::combination([(&a, p), (&b, q)], c);
        (value(&sum, &at) - value(&a, &at) * exact(p) - value(&b, &at) * exact(q) - exact(c), sum.error)
    });
}

#[test]
fn a_maximum_that_is_just_reached_is_not_excluded() {
    let mut rng = Rng::new(2);
    for _ in 0..200 {
        // With positive terms the maximum is at the far corner, where a bound has nothing to spare but its rounding.
        let mut whole = Series::linear(1.0, [0.0; 2]);
        for (i, j) in (0..=DEGREE).flat_map(|i| (0..=DEGREE - i).map(move |j| (i, j))).skip(1) {
            whole.admit([i, j], draw(&mut rng).abs() / 3.0);
        }
        for reach in [0.7, 1.0] {
            assert!(value(&whole, &[exact(reach), exact(reach)]) <= whole.range(reach).hi);
        }
        // The conversion rounds the level down.
        let track = whole.to_track();
        let kept = Ranges::of(WHOLE).possibly_above(&track, along(&track, &exact(1.0)).to_f64());
        assert_eq!(kept.hull().map(|[_, to]| to), Some(1.0));
    }
}
