//! Exact arithmetic for the tests of error bounds, which stand beside the bounds.

use rug::Rational;

use super::FatArc;
use super::circle::{Circle, Piece, Vector};
use super::taylor_form::{Monomials, TaylorForm};
use crate::Polynomial;
use crate::arith::Rng;
use crate::arith::rounding::exact;
use crate::poly::MPoly;

/// Checks errors against their bounds, and remembers the largest share of its bound that an error has taken.
#[derive(Default)]
pub(super) struct Shares(f64);

impl Shares {
    #[track_caller]
    pub(super) fn check(&mut self, error: f64, bound: f64) {
        assert!(error.abs() <= bound, "the error {error:e} is beyond its bound {bound:e}");
        self.0 = self.0.max(error.abs() / bound);
    }

    /// Fails unless the input came so near the bound.
    #[track_caller]
    pub(super) fn reached(&self, share: f64) {
        assert!(self.0 >= share, "no error took more than {} of its bound", self.0);
    }
}

/// A double between -1 and 1.
pub(super) fn uniform(rng: &mut Rng) -> f64 {
    (rng.word() >> 11) as f64 * f64::EPSILON - 1.0
}

/// So many evenly spaced doubles, and one more, from one to another.
pub(super) fn spaced(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |k| if k < count { from + (to - from) * f64::from(k) / f64::from(count) } else { to })
}

/// Polynomials in the first of x, y and z.
pub(super) fn parsed(variables: usize, texts: &[&str]) -> Vec<MPoly> {
    let parse = |text: &&str| Polynomial::parse(text, &["x", "y", "z"][..variables]).unwrap().numerator().clone();
    texts.iter().map(parse).collect()
}

pub(super) fn exact_point(x: &[f64]) -> Vec<Rational> {
    x.iter().copied().map(exact).collect()
}

pub(super) fn rounded<const N: usize>(x: &[Rational]) -> Vector<N> {
    Vector::from_fn(|var, _| x[var].to_f64())
}

/// `a + factor b`.
pub(super) fn moved(a: &[Rational], factor: &Rational, b: &[Rational]) -> Vec<Rational> {
    a.iter().zip(b).map(|(x, y)| y.clone() * factor + x).collect()
}

pub(super) fn minus(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    moved(a, &Rational::from(-1), b)
}

pub(super) fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(x, y)| x.clone() * y).sum()
}

pub(super) fn distance(a: &[Rational], b: &[Rational]) -> f64 {
    let gap = minus(a, b);
    dot(&gap, &gap).to_f64().sqrt()
}

/// The value of a polynomial in one variable, given from its constant term up.
pub(super) fn horner(coefficients: &[f64], x: &Rational) -> Rational {
    coefficients.iter().rev().fold(Rational::new(), |sum, &c| sum * x + exact(c))
}

/// The value of a plane curve's form, in its own coordinates.
pub(super) fn form_at(monomials: &Monomials, form: &TaylorForm<2>, at: &[Rational]) -> Rational {
    let term = |(&c, powers): (&f64, &crate::poly::Exponents)| {
        (0..2).flat_map(|var| (0..powers[var]).map(move |_| var)).fold(exact(c), |product, var| product * &at[var])
    };
    form.coefficients.iter().zip(&monomials.powers).map(term).sum()
}

pub(super) fn on_circle<const N: usize>(circle: &Circle<N>, t: f64) -> Vec<Rational> {
    let [origin, tangent, bend] = [circle.origin, circle.tangent, circle.bend].map(|v| exact_point(v.as_slice()));
    let half: Rational = exact(t) / 2;
    let weight: Rational = dot(&bend, &bend) * half.clone().square() + 1;
    moved(&origin, &(exact(t) / weight), &moved(&tangent, &half, &bend))
}

/// The distance to a point of the piece that is about the nearest.
pub(super) fn distance_to_piece<const N: usize>(piece: &Piece<N>, x: &[Rational]) -> f64 {
    let centred = Piece { circle: Circle { origin: Vector::zeros(), ..piece.circle }, ..*piece };
    let t = centred.nearest(&rounded(&minus(x, &exact_point(piece.circle.origin.as_slice())))).0;
    distance(x, &on_circle(&piece.circle, t))
}

/// The distance to the exact arc through the three points. Only the last steps are rounded, and none of them cancels.
pub(super) fn distance_to_arc(arc: &FatArc, x: &[Rational]) -> f64 {
    let [a, middle, b] = [arc.start(), arc.mid(), arc.end()].map(exact_point);
    let (chord, v) = (minus(&b, &a), minus(x, &a));
    let length = dot(&chord, &chord);
    if arc.is_segment() {
        let t = (dot(&v, &chord) / length).clamp(&0, &1);
        return distance(x, &moved(&a, &t, &chord));
    }
    let across = |w: &[Rational], axis: &[Rational]| moved(w, &(-dot(w, axis) / dot(axis, axis)), axis);
    let (leg, foot) = (minus(&middle, &a), moved(&a, &Rational::from((1, 2)), &chord));
    let up = across(&leg, &chord);
    let centre = moved(&foot, &(dot(&leg, &minus(&middle, &b)) / dot(&up, &up) / 2), &up);
    let is_beyond = |end: &[Rational], other: &[Rational]| {
        dot(&minus(x, end), &across(&minus(other, end), &minus(end, &centre))) < 0
    };
    if is_beyond(&a, &b) || is_beyond(&b, &a) {
        return distance(x, &a).min(distance(x, &b));
    }
    let (spoke, own) = (minus(x, &centre), minus(&a, &centre));
    let off_plane = across(&across(&spoke, &chord), &up);
    let (height, radius) = (dot(&off_plane, &off_plane), dot(&own, &own));
    let reach = dot(&spoke, &spoke) - &height;
    let sum = reach.to_f64().sqrt() + radius.to_f64().sqrt();
    (((reach - radius).to_f64() / sum).powi(2) + height.to_f64()).sqrt()
}
