//! Arithmetic with guarantees: outward-rounded doubles, multiprecision balls, prime fields and remaindering.

mod ball;
mod complex_ball;
mod crt;
mod double_double;
mod field;
pub(crate) mod float;
mod interval;
mod jet;
#[allow(unsafe_code)]
mod lane_field;
pub(crate) mod lanes;
mod lifting;
mod magnitude;
mod primes;
mod rng;
pub(crate) mod rounding;
#[allow(unsafe_code)]
pub(crate) mod simd;

pub(crate) use ball::Ball;
pub(crate) use complex_ball::ComplexBall;
pub(crate) use crt::{Crt, reconstruct_rational};
pub(crate) use double_double::{DoubleDouble, two_product, two_sum};
pub(crate) use field::{Field, Residue};
pub use interval::Interval;
pub(crate) use jet::{JET_WIDTH, Jet};
pub(crate) use lane_field::{LANES, LaneField, LanePrimes, Octet, SUM_CAPACITY, Sum, digit_weights};
pub(crate) use lanes::Lanes;
pub(crate) use lifting::{Lifting, lift_integers};
pub(crate) use magnitude::Magnitude;
pub(crate) use primes::{Primes, fixed_lane_fields, is_prime};
pub(crate) use rng::Rng;
