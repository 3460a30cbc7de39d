//! The roots of a square-free polynomial that are not real: Aberth's method proposes, and disjoint discs confirm.
//!
//! For any z, some root of a polynomial p of degree d lies within d |p(z) / p'(z)| of z. If as many such discs as there
//! are roots above the real axis are disjoint and above it, each holds exactly one.

use std::sync::Arc;

use rug::{Assign, Complex, Float};

use super::UPoly;
use crate::Result;
use crate::arith::float::bits;
use crate::arith::{Ball, ComplexBall, Magnitude};
use crate::context::Budget;

/// The only root of a square-free polynomial in a square that the real axis does not meet.
#[derive(Clone, Debug)]
pub(crate) struct ComplexRoot {
    poly: Arc<UPoly>,
    /// A disc within `isolating` that holds the root.
    centre: Complex,
    radius: Magnitude,
    /// A square that holds no other root.
    isolating: (Complex, Magnitude),
}

impl UPoly {
    pub(crate) fn evaluate_complex(&self, z: &ComplexBall) -> ComplexBall {
        let mut sum = ComplexBall::real(Ball::new(z.re.precision(), self.lead()));
        for c in self.coefficients().iter().rev().skip(1) {
            sum *= z;
            sum.re += c;
        }
        sum
    }

    /// The radius of a disc around `z` that holds a root.
    fn inclusion_radius(&self, slope: &Self, z: &Complex) -> Option<Magnitude> {
        // Rectangles grow by up to half a bit at each product, which the extra precision pays for.
        let z = ComplexBall::around(z, Magnitude::ZERO, z.prec().0 + self.degree() as u32);
        let step = self.evaluate_complex(&z).divided_by(&slope.evaluate_complex(&z))?;
        Some(step.magnitude() * Magnitude::above(&Float::with_val(64, self.degree())))
    }

    /// The roots above the real axis, of which there are `count`.
    pub(crate) fn upper_roots(self: &Arc<Self>, count: usize, budget: &Budget) -> Result<Vec<ComplexRoot>> {
        if count == 0 {
            return Ok(Vec::new());
        }
        let (slope, mut guesses, mut precision) = (self.derivative(), self.first_guesses(), 64u32);
        loop {
            budget.reserve(f64::from(precision) * 4.0 * self.degree() as f64, "approximating complex roots")?;
            guesses.iter_mut().for_each(|z| z.set_prec(precision));
            self.aberth(&mut guesses, budget)?;
            let mut discs = Vec::new();
            for z in guesses.iter().filter(|z| *z.imag() > 0) {
                budget.check()?;
                // The isolating square is wider than the disc, so that later discs fit inside it.
                let radii =
                    self.inclusion_radius(&slope, z).map(|r| (r, (r + least_radius(z)) * Magnitude::power_of_two(2)));
                discs.extend(radii.filter(|radii| Magnitude::below(z.imag()) > radii.1).map(|radii| (z, radii)));
            }
            let is_alone = |(i, (z, (_, r))): (usize, &(&Complex, (Magnitude, Magnitude)))| {
                discs[..i].iter().all(|(w, (_, s))| separation(z, w).0 > *r + *s)
            };
            if discs.len() == count && discs.iter().enumerate().all(is_alone) {
                let root = |(z, (radius, room)): (&Complex, _)| ComplexRoot {
                    poly: self.clone(),
                    centre: z.clone(),
                    radius,
                    isolating: (z.clone(), room),
                };
                return Ok(discs.into_iter().map(root).collect());
            }
            precision = precision.saturating_mul(2);
        }
    }

    /// Points on circles whose radii are the slopes of the upper hull of the coefficients' sizes (Bini's choice).
    fn first_guesses(&self) -> Vec<Complex> {
        let mut hull: Vec<(i64, i64)> = Vec::new();
        for (c, k) in self.coefficients().iter().zip(0..).filter(|(c, _)| !c.is_zero()) {
            while let [.., a, b] = hull[..]
                && (b.1 - a.1) * (k - b.0) <= (bits(c) - b.1) * (b.0 - a.0)
            {
                hull.pop();
            }
            hull.push((k, bits(c)));
        }
        let mut guesses = vec![Complex::new(64); hull[0].0 as usize];
        for edge in hull.windows(2) {
            let count = edge[1].0 - edge[0].0;
            let size = (edge[0].1 - edge[1].1) as f64 / count as f64;
            for k in 0..count {
                let angle = std::f64::consts::TAU * (k as f64 + 0.23) / count as f64 + 0.7 * edge[0].0 as f64;
                let unit = Complex::with_val(64, (angle.cos(), angle.sin()));
                guesses.push((unit * (size - size.floor()).exp2()) << size.floor() as i32);
            }
        }
        guesses
    }

    /// Iterates until every guess is as good as its precision allows, or for as many rounds as it has bits: a
    /// cluster is approached by little more than one bit a round.
    fn aberth(&self, guesses: &mut [Complex], budget: &Budget) -> Result<()> {
        let precision = guesses[0].prec().0;
        let mut moving: Vec<usize> = (0..guesses.len()).collect();
        let mut gap = Complex::new(53);
        for _ in 0..40 + precision {
            for i in std::mem::take(&mut moving) {
                budget.progress("approximating complex roots", precision as usize, 0)?;
                let Some(step) = self.newton_step(&guesses[i]) else { continue };
                let mut repulsion = Complex::new(53);
                for other in guesses.iter().filter(|other| **other != guesses[i]) {
                    gap.assign(&guesses[i] - other);
                    gap.recip_mut();
                    repulsion += &gap;
                }
                let damping: Complex = 1 - repulsion * &step;
                let correction = step.clone() / Complex::with_val(precision, damping);
                let is_finite = correction.real().is_finite() && correction.imag().is_finite();
                guesses[i] -= if is_finite { correction } else { step };
                moving.push(i);
            }
        }
        Ok(())
    }

    /// p / p' at the precision of `z`, unless the value is lost in rounding.
    fn newton_step(&self, z: &Complex) -> Option<Complex> {
        let precision = z.prec().0;
        let (mut value, mut slope, mut size) = (Complex::new(precision), Complex::new(precision), Float::new(32));
        let length = Float::with_val(32, z.abs_ref());
        for c in self.coefficients().iter().rev() {
            slope *= z;
            slope += &value;
            value *= z;
            value += c;
            size = size * &length + &*c.as_abs();
        }
        let noise = (size * self.degree() as u32) >> (precision - 2);
        (Float::with_val(32, value.abs_ref()) > noise && !slope.is_zero()).then(|| value / slope)
    }
}

/// A few units in the last place of `z`.
fn least_radius(z: &Complex) -> Magnitude {
    (Magnitude::above(z.real()) + Magnitude::above(z.imag())) * Magnitude::power_of_two(4 - i64::from(z.prec().0))
}

/// Bounds below and above on the larger of the distances between the real and between the imaginary parts.
fn separation(a: &Complex, b: &Complex) -> (Magnitude, Magnitude) {
    let gap = |x: &Float, y: &Float| Float::with_val_round(53, x - y, rug::float::Round::Zero).0;
    let (re, im) = (gap(a.real(), b.real()).abs(), gap(a.imag(), b.imag()).abs());
    let mut larger = re.max(&im);
    let below = Magnitude::below(&larger);
    larger.next_up();
    (below, Magnitude::above(&larger))
}

impl ComplexRoot {
    pub(crate) fn conjugate(&self) -> Self {
        let isolating = (self.isolating.0.clone().conj(), self.isolating.1);
        Self { centre: self.centre.clone().conj(), isolating, ..self.clone() }
    }

    /// A rectangle of the given precision, whose radii are about 2^-precision times the root.
    pub(crate) fn ball(&mut self, precision: u32, budget: &Budget) -> Result<ComplexBall> {
        let wanted = least_radius(&Complex::with_val(precision, &self.centre));
        let (mut z, slope) = (self.centre.clone(), self.poly.derivative());
        while self.radius > wanted {
            let working = z.prec().0.saturating_mul(2);
            budget.reserve(f64::from(working) * 16.0, "refining a complex root")?;
            z.set_prec(working);
            // The radius is at least d times the Newton step and the others lie outside a square four times as wide,
            // so the iteration contracts towards this root. The test below does not rely on that.
            for _ in 0..working {
                budget.check()?;
                let Some(step) = self.poly.newton_step(&z) else { break };
                z -= step;
            }
            let (centre, room) = &self.isolating;
            let is_inside = |radius: &Magnitude| separation(&z, centre).1 + *radius < *room;
            if let Some(radius) = self.poly.inclusion_radius(&slope, &z).filter(is_inside) {
                (self.centre, self.radius) = (z.clone(), radius);
            }
        }
        Ok(ComplexBall::around(&self.centre, self.radius, precision))
    }
}
