//! Rectangles in the complex plane, as a ball for each part.

use std::ops::{AddAssign, MulAssign, SubAssign};

use rug::Complex;

use super::{Ball, Magnitude};

/// The result of an operation encloses the exact result for all numbers in the operands.
#[derive(Clone, Debug)]
pub(crate) struct ComplexBall {
    pub(crate) re: Ball,
    pub(crate) im: Ball,
}

impl ComplexBall {
    pub(crate) fn real(re: Ball) -> Self {
        Self { im: Ball::new(re.precision(), 0), re }
    }

    /// Encloses the disc around `centre`.
    pub(crate) fn around(centre: &Complex, radius: Magnitude, precision: u32) -> Self {
        let part = |x| {
            let ball = Ball::new(precision, x);
            Ball { radius: ball.radius + radius, ..ball }
        };
        Self { re: part(centre.real()), im: part(centre.imag()) }
    }

    /// An upper bound on the absolute value.
    pub(crate) fn magnitude(&self) -> Magnitude {
        self.re.magnitude() + self.im.magnitude()
    }

    pub(crate) fn excludes_zero(&self) -> bool {
        [&self.re, &self.im].iter().any(|part| part.sign().is_some_and(|sign| sign.is_ne()))
    }

    /// The quotient, or `None` if the divisor is not clear of zero.
    pub(crate) fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let conjugate = Self { re: divisor.re.clone(), im: -divisor.im.clone() };
        let (mut top, mut norm) = (self.clone(), divisor.clone());
        top *= &conjugate;
        norm *= &conjugate;
        Some(Self { re: top.re.divided_by(&norm.re)?, im: top.im.divided_by(&norm.re)? })
    }
}

impl AddAssign<&Self> for ComplexBall {
    fn add_assign(&mut self, other: &Self) {
        self.re += &other.re;
        self.im += &other.im;
    }
}

impl SubAssign<&Self> for ComplexBall {
    fn sub_assign(&mut self, other: &Self) {
        self.re -= &other.re;
        self.im -= &other.im;
    }
}

impl MulAssign<&Self> for ComplexBall {
    fn mul_assign(&mut self, other: &Self) {
        let (mut re_im, mut im_im) = (self.re.clone(), self.im.clone());
        re_im *= &other.im;
        im_im *= &other.im;
        self.re *= &other.re;
        self.re -= &im_im;
        self.im *= &other.re;
        self.im += &re_im;
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;

    #[test]
    fn a_quotient_of_discs_holds_the_quotient_of_points_on_their_rims() {
        let disc =
            |re: i32, im: i32| ComplexBall::around(&Complex::with_val(64, (re, im)), Magnitude::power_of_two(-20), 64);
        let quotient = disc(3, 4).divided_by(&disc(1, -2)).unwrap();
        for (a, b) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
            let [re, divisor]: [Rational; 2] =
                [(3, a), (1, b)].map(|(centre, side)| (Rational::from(side) >> 20u32) + centre);
            let norm: Rational = divisor.clone().square() + 4;
            let parts: [Rational; 2] = [(re.clone() * &divisor - 8) / &norm, (re * 2 + divisor * 4) / &norm];
            for (ball, part) in [&quotient.re, &quotient.im].into_iter().zip(parts) {
                let (lo, hi) = ball.rational_ends();
                assert!(lo <= part && part <= hi);
            }
        }
    }
}
