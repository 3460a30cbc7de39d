//! Short polynomials in doubles that stand for analytic functions, each with a bound on what it leaves out.
//!
//! A [`Series`] has two variables and describes a piece of a surface. A [`Track`] has one and describes a curve on it.
//! Each variable runs from -1 to 1.

#![expect(clippy::needless_range_loop, reason = "loops over indices with fixed bounds are the ones that are unrolled")]

/// Repeats a statement for each value of a constant, so that every loop in it has fixed bounds and is unrolled.
macro_rules! for_each {
    ($name:ident in [$($value:literal)*] $body:block) => {$({
        const $name: usize = $value;
        $body
    })*};
}

/// The same for each degree of a series.
macro_rules! for_each_degree {
    ($name:ident $body:block) => {
        for_each!($name in [0 1 2 3 4 5 6 7 8] $body)
    };
}

mod bivariate;
mod inverse;
mod product;
mod ranges;
#[cfg(test)]
mod tests;
mod track;

pub(super) use self::bivariate::{DEGREE, INNER, Series, TAIL_SLOPE};
pub(super) use self::inverse::{InverseMap, steepness};
pub(super) use self::ranges::{Range, Ranges, WHOLE};
pub(super) use self::track::{NODES, Powers, Track};

/// The sum of a function of some numbers, in four running sums that do not wait for each other.
#[inline(always)]
fn sum_of<const N: usize>(terms: &[f64; N], function: impl Fn(usize, f64) -> f64) -> f64 {
    let mut sums = [0.0; 4];
    for chunk in 0..N / 4 {
        for lane in 0..4 {
            sums[lane] += function(4 * chunk + lane, terms[4 * chunk + lane]);
        }
    }
    const { assert!(N.is_multiple_of(4)) };
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
