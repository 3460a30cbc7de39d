//! Lower bounds on the distance to a nearly flat piece, from the directions of its chords.
//!
//! A plane that separates two pieces must follow them to within the gap, so it takes tiny pieces. A cone only has to be
//! right to within an angle. Let n be a direction, and let a and b be covectors that measure about the piece's two
//! parameters. Suppose that every chord c from a point F of the piece has n.c <= k |a.c| + l |b.c|. For a point F + E,
//! the triangle inequality then gives
//!
//! n.E - k |a.E| - l |b.E|  <=  n.(E - c) + k |a.(E - c)| + l |b.(E - c)|  <=  N |E - c|,
//!
//! where N is the greatest length of n +- k a +- l b. The left side is concave in E, so it is least at a control point
//! of the offsets, and F may move along a witness map.
//!
//! A chord is a step along u plus a step along v, each a positive mixture of tangents. So k and l follow from the
//! tangents' slopes against n, and from how much each direction leans toward the other. Where F is on a side, the steps
//! in that direction have one sign, and only the slopes on that side count.

use smallvec::SmallVec;

use super::piece::Piece;
use super::vector::{Vector, greater, lesser};
use super::witness::Offsets;
use crate::arith::rounding::{SLACK, relative, safe};
use crate::geometry::net::WEIGHT;

/// The most that the two directions' leans may multiply to. It keeps their compounding well-conditioned.
const MOST_LEAN: f64 = 0.5;

/// Bounds on the tangents in one direction, per unit of that direction's covector.
#[derive(Clone, Copy, Default)]
struct Slopes {
    /// The most that they rise along the normal, going forward and going backward. Neither is negative.
    rise: [f64; 2],
    /// The most that they move the other covector.
    lean: f64,
}

/// The tangents of a whole piece, as seen along a normal.
pub(crate) struct TangentBounds {
    normal: Vector,
    covectors: [Vector; 2],
    slopes: [Slopes; 2],
    /// The bounds are for a patch that is within this of the true one.
    blur: f64,
}

/// The chords from the points of a witness map.
pub(crate) struct ChordCone {
    normal: Vector,
    /// The covectors times k and l.
    walls: [Vector; 2],
    /// N, which is 1 for a flat piece.
    pub(crate) opening: f64,
    blur: f64,
}

impl TangentBounds {
    /// `None` if the piece turns too much. The normal has about unit length.
    pub(crate) fn new(piece: &Piece, normal: Vector) -> Option<Self> {
        let covectors = dual_basis(piece.evaluate([0.5; 2]).tangents);
        let readings = Readings::new(piece, [covectors[0], covectors[1], normal]);
        let slopes = [readings.slopes(piece, 0)?, readings.slopes(piece, 1)?];
        (slopes[0].lean * slopes[1].lean <= MOST_LEAN).then_some(Self { normal, covectors, slopes, blur: piece.blur() })
    }

    /// The cone for feet whose parameters are constant where they are given.
    pub(crate) fn cone(&self, constants: [Option<f64>; 2]) -> ChordCone {
        let rises = [0, 1].map(|direction| match (constants[direction], self.slopes[direction].rise) {
            (Some(0.0), [forward, _]) => forward,
            (Some(1.0), [_, backward]) => backward,
            (_, [forward, backward]) => greater(forward, backward),
        });
        let compounded = SLACK / (1.0 - self.slopes[0].lean * self.slopes[1].lean);
        let [first, second] = [0, 1].map(|direction| {
            let slope = rises[direction] + rises[1 - direction] * self.slopes[direction].lean;
            self.covectors[direction] * (slope * compounded)
        });
        let corners = [first + second, first - second].into_iter().flat_map(|wall| [wall, -wall]);
        let opening = Vector::longest(corners.map(|wall| self.normal + wall));
        ChordCone { normal: self.normal, walls: [first, second], opening, blur: self.blur }
    }
}

impl ChordCone {
    /// A lower bound on the distance to the piece of a point at this offset from a foot, apart from the blur.
    #[inline]
    pub(crate) fn clearance(&self, offset: Vector) -> f64 {
        let height = self.normal.dot(offset) - self.walls[0].dot(offset).abs() - self.walls[1].dot(offset).abs();
        // None of the three vectors is longer than the opening, and each term has at most eight roundings.
        let size: f64 = offset.0.iter().map(|x| x.abs()).sum();
        height / self.opening - safe(3.0 * relative(8) * size)
    }

    /// A lower bound on the distance between the curve and the piece.
    pub(crate) fn least_clearance(&self, offsets: &Offsets) -> f64 {
        let least = offsets.vectors.iter().map(|&offset| self.clearance(offset)).fold(f64::INFINITY, lesser);
        // The blur moves both the foot and the other end of the chord.
        least - safe(offsets.error + 2.0 * self.blur)
    }
}

/// Covectors that give 1 on their own tangent and 0 on the other. A curve's second tangent is zero.
fn dual_basis([first, second]: [Vector; 2]) -> [Vector; 2] {
    let reciprocal = |vector: Vector| vector.direction() * (1.0 / vector.length().max(f64::MIN_POSITIVE));
    let across = |own: Vector, other: Vector| reciprocal(own - other * own.dot(reciprocal(other)));
    [across(first, second), across(second, first)]
}

/// The values of the two covectors and the normal at each control point.
struct Readings {
    values: SmallVec<[[f64; 3]; 16]>,
    least: [f64; 3],
    most: [f64; 3],
    /// The error of a tangent's reading, per unit of the sum of its two weights.
    errors: [f64; 3],
}

impl Readings {
    fn new(piece: &Piece, covectors: [Vector; 3]) -> Self {
        let values: SmallVec<[[f64; 3]; 16]> =
            piece.positions().map(|position| covectors.map(|covector| covector.dot(position))).collect();
        let least = [0, 1, 2].map(|k| values.iter().map(|value| value[k]).fold(f64::INFINITY, lesser));
        let most = [0, 1, 2].map(|k| values.iter().map(|value| value[k]).fold(f64::NEG_INFINITY, greater));
        // Two readings of three roundings each, then their difference, a product and two sums, of twice the size.
        let errors = covectors.map(|covector| safe(relative(14) * Vector::longest([covector]) * piece.radius));
        Self { values, least, most, errors }
    }

    /// At a point S, the tangent is a positive mixture of the vectors w1 (Q1 - S) - w0 (Q0 - S) for neighbouring control
    /// points Q0 and Q1. They are linear in S, which lies in the hull of the control points.
    fn slopes(&self, piece: &Piece, direction: usize) -> Option<Slopes> {
        let mut slopes = Slopes::default();
        for (first, step) in piece.lines(direction) {
            for from in (0..piece.degrees[direction]).map(|i| first + i * step) {
                let (w0, w1) = (piece.points[from][WEIGHT], piece.points[from + step][WEIGHT]);
                let range = |k: usize| {
                    let at = |s: f64| w1 * (self.values[from + step][k] - s) - w0 * (self.values[from][k] - s);
                    let (a, b, error) = (at(self.least[k]), at(self.most[k]), self.errors[k] * (w0 + w1));
                    [lesser(a, b) - error, greater(a, b) + error]
                };
                let ([advance, _], [left, right], [down, up]) = (range(direction), range(1 - direction), range(2));
                let per_unit = (advance > 0.0).then(|| SLACK / advance)?;
                slopes.lean = greater(slopes.lean, greater(-left, right) * per_unit);
                slopes.rise = [greater(slopes.rise[0], up * per_unit), greater(slopes.rise[1], -down * per_unit)];
            }
        }
        Some(slopes)
    }
}
