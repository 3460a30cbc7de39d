//! What doubles can prove about the squared distance D = N / V on one cell of a span.
//!
//! For a number c, let g(c) be the polynomial N - c V. Where D has the value c, its gradient is that of g(c) over V.
//! So if a derivative of g(c) has one sign for every value c that D takes, D is monotone in that direction.
//!
//! If every such g(c) is strictly convex, D has only one local minimum: there g(c) is least and is zero, so D exceeds c
//! everywhere else. Let x be a guess, c the value there, and x + d the minimum. Since g(c) is not positive at x + d,
//! and H is some mean of its Hessians,
//!
//! d.H d <= -2 d.grad g(c)(x),
//!
//! which bounds d. Convexity is proved a little beyond the cell, so that a minimum on its border has room around it.

use super::form::{Band, Derivatives, Expansion, Form, extremes, most};
use crate::arith::Interval;
use crate::arith::rounding::{power_of_two, relative, safe};

/// With a margin of 1 / (32 n) around the cell, where n is the sum of the degrees, the absolute values of the Bernstein
/// polynomials add up to at most exp(1/16). So the values there are at most this much farther from any constant.
const OVERSHOOT: f64 = 1.07;

/// A form whose coefficients differ by less than so many errors says little, and its halves would say less.
const NOISE: f64 = 64.0;

/// The most that the mixed derivative may be, relative to the geometric mean of the other two.
const MOST_COUPLING: f64 = 0.9999;

/// Newton's method ends one step after a step as short as this.
const LAST_STEP: f64 = power_of_two(-27);
const MOST_STEPS: usize = 10;

/// A minimum that rounding blurs over more than this share of its cell is better sought with a new form.
const WIDEST_RADIUS: f64 = power_of_two(-20);

/// The room in an enclosure for the rounding of its centre, and for the balls that refine it.
pub(super) const LEAST_RADIUS: f64 = power_of_two(-50);

/// A box of a span's parameters, which run from 0 to 1. Its ends are short dyadic numbers.
pub(super) type Ranges = [Interval; 2];

/// How one parameter of a minimum is determined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hold {
    /// The derivative by it vanishes.
    Free,
    /// It is the one number in its enclosure.
    Fixed,
    /// It is free, or fixed at the end of the span that its enclosure holds.
    Doubtful,
}

/// The one closest point of a region of a span. Within its enclosure, the derivatives by the parameters that are not
/// fixed have at most one common zero, which is regular.
#[derive(Clone, Copy, Debug)]
pub(super) struct Minimum {
    pub(super) enclosure: Ranges,
    pub(super) holds: [Hold; 2],
    /// It may reach beyond the span, and only the part within counts.
    pub(super) region: Ranges,
}

impl Minimum {
    /// The minimum of a region that is one point.
    pub(super) fn at(point: Ranges) -> Self {
        Self { enclosure: point, holds: [Hold::Fixed; 2], region: point }
    }
}

pub(super) enum Verdict {
    /// The cell holds no closest point of the span.
    Empty,
    /// A closest point in the cell would lie on this end (0 or 1) of this direction, which is a side of the span.
    OnSide { direction: usize, end: usize },
    /// A closest point in the cell would be this one, where D lies in the interval.
    Only(Minimum, Interval),
    /// It is to be halved in this direction.
    Unclear(usize),
    /// The same, but rounding is what stands in the way.
    Blurred(usize),
}

/// The forms of a cell.
pub(super) struct CellForms<'a> {
    pub(super) ranges: Ranges,
    pub(super) numerator: Form<'a>,
    pub(super) denominator: Option<Form<'a>>,
    /// About the middle of the values of D.
    pub(super) level: f64,
}

/// Bounds on the Hessians of all g(c), on the cell with its margin.
struct Convexity {
    least: [f64; 2],
    most: [f64; 2],
    mixed: f64,
    /// The greatest ratio of `mixed` to the geometric mean of the other two.
    coupling: f64,
}

/// Bounds on V and on the size of its gradient, on the cell with its margin.
#[derive(Clone, Copy)]
struct Denominator {
    least: f64,
    slopes: [f64; 2],
}

/// D less the level at a guess, and the gradient of g there. Each comes with its error.
struct Guess {
    at: [f64; 2],
    value: (f64, f64),
    slopes: [(f64, f64); 2],
    has_converged: bool,
}

#[inline(always)]
fn widened(band: Band) -> Band {
    Band { centre: band.centre, radius: OVERSHOOT * band.radius }
}

impl CellForms<'_> {
    /// `room` has three times as many places as a form has coefficients.
    #[inline(always)]
    pub(super) fn examine(&self, room: &mut [f64]) -> Verdict {
        let sizes = self.numerator.sizes;
        let (own, room) = room.split_at_mut(sizes[0] * sizes[1]);
        let lowered = self.numerator.lowered(self.level, self.denominator.as_ref(), own);
        let mut bounds = lowered.derivatives(room);
        let mut denominator = Denominator { least: 1.0, slopes: [0.0; 2] };
        if let Some(form) = &self.denominator {
            let (range, error, own) = (extremes(form.values), form.accuracy.error, form.derivatives(room));
            denominator = Denominator {
                least: range.lo - safe(OVERSHOOT * error + (OVERSHOOT - 1.0) * range.width() + relative(1) * range.hi),
                slopes: [widened(own.first[0]).magnitude(), widened(own.first[1]).magnitude()],
            };
            if denominator.least <= 0.0 {
                let direction = usize::from(self.ranges[1].width() > self.ranges[0].width());
                return if range.hi > NOISE * error {
                    Verdict::Unclear(direction)
                } else {
                    Verdict::Blurred(direction)
                };
            }
            let reach = safe(OVERSHOOT * (lowered.accuracy.size + lowered.accuracy.error) / denominator.least);
            bounds.admit(&own, reach);
        }

        for (direction, slope) in bounds.first.iter().enumerate() {
            if slope.centre.abs() > slope.radius {
                let end = usize::from(slope.centre < 0.0);
                return if self.is_side(direction, end) { Verdict::OnSide { direction, end } } else { Verdict::Empty };
            }
        }
        let direction = usize::from(sizes[0] == 1 || bounds.bends[1] > bounds.bends[0]);
        if let Some(convexity) = Convexity::new(&bounds, sizes) {
            let guess = self.descend(&lowered, denominator, room);
            match self.locate(&guess, &convexity, denominator) {
                Some(verdict) => return verdict,
                None if guess.has_converged => return Verdict::Blurred(direction),
                None => {}
            }
        }
        match lowered.accuracy.size > NOISE * lowered.accuracy.error {
            true => Verdict::Unclear(direction),
            false => Verdict::Blurred(direction),
        }
    }

    /// Whether an end of the cell lies on a side of the span.
    #[inline(always)]
    fn is_side(&self, direction: usize, end: usize) -> bool {
        if end == 0 { self.ranges[direction].lo == 0.0 } else { self.ranges[direction].hi == 1.0 }
    }

    /// Newton's method within the cell.
    #[inline(always)]
    fn descend(&self, lowered: &Form, bounds: Denominator, room: &mut [f64]) -> Guess {
        let (mut at, mut steps, mut has_converged) = ([0.5; 2], 0, false);
        loop {
            let (own, mut weight) = (lowered.expand(at, room), Expansion { value: 1.0, ..Expansion::default() });
            if let Some(form) = &self.denominator {
                weight = form.expand(at, room);
            }
            let value = own.value / weight.value;
            let less = |own: [f64; 2], weight: [f64; 2]| [own[0] - value * weight[0], own[1] - value * weight[1]];
            let (first, second) = (less(own.first, weight.first), less(own.second, weight.second));
            if has_converged || steps == MOST_STEPS {
                let ((mut error, mut slope_errors), size) = (lowered.expansion_errors(), value.abs());
                if let Some(form) = &self.denominator {
                    let (weight_error, weight_slope_errors) = form.expansion_errors();
                    error = safe((error + size * weight_error) / bounds.least + relative(1) * size);
                    for k in 0..2 {
                        let rounding = relative(1) * (size * weight.first[k].abs() + first[k].abs());
                        let inherited = size * weight_slope_errors[k] + error * bounds.slopes[k];
                        slope_errors[k] = safe(slope_errors[k] + inherited + rounding);
                    }
                }
                let slopes = [(first[0], slope_errors[0]), (first[1], slope_errors[1])];
                return Guess { at, value: (value, error), slopes, has_converged };
            }
            let model = Expansion { value, first, second, mixed: own.mixed - value * weight.mixed };
            let next = model.least_in_square(at, lowered.sizes);
            has_converged = (next[0] - at[0]).abs() + (next[1] - at[1]).abs() <= LAST_STEP;
            (at, steps) = (next, steps + 1);
        }
    }

    /// Encloses the minimum about a guess, unless the guess is too poor.
    #[inline(always)]
    fn locate(&self, guess: &Guess, convexity: &Convexity, denominator: Denominator) -> Option<Verdict> {
        let sizes = self.numerator.sizes;
        let end = |k: usize| (sizes[k] > 1 && guess.at[k].fract() == 0.0).then_some(guess.at[k] as usize);
        let mut walls = [end(0), end(1)];
        let mut found = convexity.displacement(guess, walls, denominator);
        let inner = [0, 1].map(|k| walls[k].is_some_and(|end| !self.is_side(k, end)));
        if inner[0] && found.is_pressed[0] || inner[1] && found.is_pressed[1] {
            return Some(Verdict::Empty);
        }
        if inner[0] || inner[1] {
            walls = [walls[0].filter(|_| !inner[0]), walls[1].filter(|_| !inner[1])];
            found = convexity.displacement(guess, walls, denominator);
        }

        let (mut minimum, margin) = (Minimum::at(self.ranges), 1.0 / (33 * (sizes[0] + sizes[1] - 2)) as f64);
        for k in (0..2).filter(|&k| sizes[k] > 1) {
            let (range, width) = (self.ranges[k], self.ranges[k].width());
            let (centre, radius) = (range.lo + width * guess.at[k], 1.5 * width * found.radii[k] + LEAST_RADIUS);
            let enclosure = Interval::new(centre - radius, centre + radius);
            minimum.region[k] =
                Interval::new((range.lo - width * margin).next_up(), (range.hi + width * margin).next_down());
            if !(found.radii[k] <= WIDEST_RADIUS && minimum.region[k].encloses(enclosure)) {
                return None;
            }
            (minimum.enclosure[k], minimum.holds[k]) = match found.is_pressed[k] {
                true => (Interval::point(centre), Hold::Fixed),
                false if enclosure.lo > 0.0 && enclosure.hi < 1.0 => (enclosure, Hold::Free),
                false => (enclosure, Hold::Doubtful),
            };
        }
        let (value, error) = guess.value;
        let values = Interval::outward(value - safe(error + found.fall), value + error) + Interval::point(self.level);
        Some(Verdict::Only(minimum, values))
    }
}

impl Derivatives {
    /// Makes these hold when any multiple of another form is added, up to `reach` in size.
    #[inline(always)]
    fn admit(&mut self, other: &Self, reach: f64) {
        let admit = |own: &mut Band, other: Band| own.radius = safe(own.radius + reach * other.magnitude());
        for k in 0..2 {
            admit(&mut self.first[k], other.first[k]);
            admit(&mut self.second[k], other.second[k]);
            self.bends[k] += reach * other.bends[k];
        }
        admit(&mut self.mixed, other.mixed);
    }
}

impl Expansion {
    /// About where this convex quadratic, which is expanded at `at`, is least in the unit square.
    #[inline(always)]
    fn least_in_square(&self, at: [f64; 2], sizes: [usize; 2]) -> [f64; 2] {
        // A NaN becomes 0.
        let inside = |x: f64| super::form::least(most(x, 0.0), 1.0);
        let (Self { first, second, mixed, .. }, is_alone) = (*self, sizes[0] == 1 || sizes[1] == 1);
        let given_other = |k: usize, other: f64| {
            let mut point = [other; 2];
            point[k] = inside(at[k] - (first[k] + mixed * (other - at[1 - k])) / second[k]);
            point
        };
        if is_alone {
            return if sizes[0] == 1 { given_other(1, at[0]) } else { given_other(0, at[1]) };
        }
        let reciprocal = 1.0 / (second[0] * second[1] - mixed * mixed);
        let free = |k: usize| at[k] - (second[1 - k] * first[k] - mixed * first[1 - k]) * reciprocal;
        let [u, v] = [free(0), free(1)];
        match [inside(u) == u, inside(v) == v] {
            [true, true] => [u, v],
            [true, false] => given_other(0, inside(v)),
            [false, true] => given_other(1, inside(u)),
            [false, false] => {
                // The least point is on one of the two sides that face the free one, and the gradient says on which.
                let point = given_other(0, inside(v));
                let slope = first[1] + mixed * (point[0] - at[0]) + second[1] * (point[1] - at[1]);
                if slope * (point[1] - 0.5) <= 0.0 { point } else { given_other(1, inside(u)) }
            }
        }
    }
}

/// How far the minimum is from a guess.
struct Displacement {
    radii: [f64; 2],
    /// Whether D rises from the wall in that direction, so that the minimum is on the wall.
    is_pressed: [bool; 2],
    /// How much lower D may be there.
    fall: f64,
}

impl Convexity {
    #[inline(always)]
    fn new(bounds: &Derivatives, sizes: [usize; 2]) -> Option<Self> {
        let second =
            |k: usize| if sizes[k] == 1 { Band { centre: 1.0, radius: 0.0 } } else { widened(bounds.second[k]) };
        let [a, b] = [second(0), second(1)];
        let least = [a.centre - a.radius, b.centre - b.radius];
        if least[0] <= 0.0 || least[1] <= 0.0 {
            return None;
        }
        let mixed = if sizes[0] == 1 || sizes[1] == 1 { 0.0 } else { widened(bounds.mixed).magnitude() };
        let coupling = safe(mixed / (least[0] * least[1]).sqrt());
        (coupling <= MOST_COUPLING).then(|| Self { least, most: [a.magnitude(), b.magnitude()], mixed, coupling })
    }

    /// The guess lies on the given ends, which the minimum is not to pass.
    ///
    /// Let p bound how fast g falls from the guess in each direction. In units in which the least second derivatives are
    /// 1, the inequality of the module comment gives (1 - coupling) |d|^2 <= 2 |p| |d|.
    #[inline(always)]
    fn displacement(&self, guess: &Guess, walls: [Option<usize>; 2], denominator: Denominator) -> Displacement {
        let rise = |k: usize| {
            let (slope, error) = guess.slopes[k];
            walls[k].map_or(-slope.abs(), |end| if end == 0 { slope } else { -slope }) - error
        };
        let rises = [rise(0), rise(1)];
        // This form keeps a NaN.
        let pulls = [most(0.0, -rises[0]), most(0.0, -rises[1])];
        let square = pulls[0] * pulls[0] / self.least[0] + pulls[1] * pulls[1] / self.least[1];
        let radius = |k: usize| safe(2.0 * (square / self.least[k]).sqrt() / (1.0 - self.coupling));
        let radii = [radius(0), radius(1)];
        let fall = safe((pulls[0] * radii[0] + pulls[1] * radii[1]) / denominator.least);
        let change = |k: usize| self.most[k] * radii[k] + self.mixed * radii[1 - k] + fall * denominator.slopes[k];
        Displacement { radii, is_pressed: [rises[0] > safe(change(0)), rises[1] > safe(change(1))], fall }
    }
}
