//! One intersection, set up for the search in doubles: which surface is walked on, and how the tolerances are spent.

use super::SurfaceOptions;
use super::fragment::Site;
use super::operand::Operand;
use crate::arith::Interval;
use crate::arith::rounding::UNDERFLOW;
use crate::context::Budget;
use crate::geometry::spline::Bounds;
use crate::{Error, Result, Surface};

/// The least ratio of a tolerance or a gap to the largest coordinate.
const FINEST: f64 = 1e-11;

/// Lengths are squared, and no bound covers the root of an underflow.
const SMALLEST: f64 = 1e-100;

pub(super) struct Task<'a> {
    /// The *carrier*, whose parameters are searched, and then the *other* surface.
    pub(super) operands: [Operand<'a>; 2],
    /// Whether the carrier is the caller's second surface.
    pub(super) is_swapped: bool,
    /// Encloses the lower and the upper bound of each coordinate, where the caller gave one.
    pub(super) faces: [[Option<Interval>; 2]; 3],
    /// Holds every point of the answer.
    pub(super) region: Bounds,
    pub(super) lengths: Lengths,
    pub(super) options: &'a SurfaceOptions,
    pub(super) budget: &'a Budget<'a>,
}

/// The distances that the search works to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lengths {
    pub(super) tolerance: f64,
    /// Zero asks for the exact graph.
    pub(super) gap: f64,
    /// The gap. Without one it is a small part of the tolerance, below which features are left to the exact engine.
    pub(super) grain: f64,
    /// The longest side of the region, or of the smaller surface if that is bounded.
    pub(super) size: f64,
}

impl Lengths {
    pub(super) fn is_exact(&self) -> bool {
        self.gap == 0.0
    }

    /// Wherever the surfaces come this close, the answer must cover it.
    pub(super) fn near(&self) -> f64 {
        0.5 * self.gap
    }

    /// An edge may run where the surfaces are this close. The step from [`near`](Self::near) lets doubles decide.
    pub(super) fn close(&self) -> f64 {
        0.75 * self.grain
    }

    /// How far beyond a side of a span an edge may run, so that one which follows that side is not cut up by noise.
    pub(super) fn slack(&self) -> f64 {
        if self.is_exact() { self.grain } else { self.grain / 8.0 }
    }

    /// The error that a local model may have.
    pub(super) fn accuracy(&self) -> f64 {
        if self.is_exact() { self.grain / 8.0 } else { self.grain / 32.0 }
    }

    /// Every point of the answer is within this of both surfaces and of the box.
    pub(super) fn reach(&self) -> f64 {
        (self.tolerance + self.gap).next_down()
    }

    /// The most of the reach that the search may use up. The rest is for joining pieces and for circular arcs.
    pub(super) fn greatest_miss(&self) -> f64 {
        0.95 * self.gap + 0.5 * self.tolerance
    }
}

impl<'a> Task<'a> {
    /// `None` if boxes around the surfaces already show that the answer is empty.
    pub(super) fn new(
        surfaces: [&'a Surface; 2],
        options: &'a SurfaceOptions,
        budget: &'a Budget<'a>,
    ) -> Result<Option<Self>> {
        let mut operands = surfaces.map(Operand::new);
        let sides = options.domain().map_or(&[][..], |domain| domain.sides());
        let faces: [[Option<Interval>; 2]; 3] = std::array::from_fn(|axis| match sides.get(axis) {
            Some((lo, hi)) => [lo, hi].map(|bound| bound.as_ref().map(Interval::from_rational)),
            None => [None; 2],
        });
        let given =
            faces.map(|[lo, hi]| Interval::new(lo.unwrap_or(Interval::ENTIRE).lo, hi.unwrap_or(Interval::ENTIRE).hi));
        let [first, second] = operands.each_ref().map(Operand::bounds);
        let boxes = [first, second, Bounds(given)].map(|bounds| bounds.widened(options.gap()));
        let common = |axis: usize| {
            boxes.iter().fold(Interval::ENTIRE, |side, own| {
                Interval::new(side.lo.max(own.0[axis].lo), side.hi.min(own.0[axis].hi))
            })
        };
        let region = Bounds([0, 1, 2].map(common));
        if region.0.iter().any(|side| side.lo > side.hi) {
            return Ok(None);
        }
        if !region.0.iter().all(|side| side.is_finite()) {
            return Err(Error::invalid("neither surface is bounded, so their intersection needs a box"));
        }
        let (tolerance, gap) = (options.tolerance(), options.gap());
        let largest = region.0.iter().fold(0.0f64, |most, side| most.max(side.magnitude()));
        if (UNDERFLOW..SMALLEST).contains(&largest) {
            return Err(Error::too_large(format_args!(
                "coordinates of {largest:.1e} are too small for doubles; the least is {SMALLEST:e}"
            )));
        }
        for (name, value) in [("tolerance", tolerance), ("gap", gap)] {
            if value > 0.0 && value < FINEST * largest {
                return Err(Error::too_large(format_args!(
                    "the {name} {value:e} is too fine for doubles at coordinates of {largest:.1e}; the least is {:.1e}",
                    1.05 * FINEST * largest
                )));
            }
        }
        let smaller = first.extent().min(second.extent());
        let size = if smaller.is_finite() { smaller } else { region.extent() };
        let grain = if gap > 0.0 { gap } else { tolerance.min(1e-4 * size.min(region.extent().max(tolerance))) / 32.0 };

        let is_swapped = operands[1].fitness_as_carrier() > operands[0].fitness_as_carrier();
        if is_swapped {
            operands.swap(0, 1);
        }
        let lengths = Lengths { tolerance, gap, grain, size };
        Ok(Some(Self { operands, is_swapped, faces, region, lengths, options, budget }))
    }

    /// Makes what a survey needs: the patches of an analytic carrier, and without a gap the seams of splines.
    pub(super) fn prepare(&mut self) -> Result<()> {
        self.operands[0].chart(&self.region.widened(8.0 * self.lengths.grain));
        let count = if self.lengths.is_exact() { 2 } else { 0 };
        self.operands[..count].iter_mut().try_for_each(|operand| operand.find_seams(self.budget))
    }

    /// The pairs of a span of the carrier and a span or sheet of the other surface whose boxes come near.
    pub(super) fn span_pairs(&self) -> Result<Vec<[usize; 2]>> {
        let ([carrier, other], near, mut pairs) = (&self.operands, self.lengths.near(), Vec::new());
        if carrier.patch_count() == 0 {
            return Err(Error::undecided(
                "two implicit surfaces cannot be intersected; one must be a spline or analytic",
            ));
        }
        let mut keep = |pair: [usize; 2]| {
            pairs.push(pair);
            self.budget.reserve(pairs.len() as f64 * 4096.0, "the pairs of spans that come close")
        };
        match (carrier.spline(), other.spline(), &other.field) {
            (Some(own), Some(other), _) => own.tree().pairs(other.tree(), near, self.budget, |i, j| {
                if own.tree().span_bounds(i).meets(&self.region) { keep([i, j]) } else { Ok(()) }
            })?,
            (own, _, field) => {
                let field = field.as_ref().expect("a spline is the carrier if there is one");
                for sheet in 0..field.sheets() {
                    let may_meet =
                        |bounds: &Bounds| bounds.meets(&self.region) && !field.misses_box(&bounds.0, sheet, near);
                    match own {
                        Some(own) => own.tree().visit(self.budget, may_meet, |span| keep([span, sheet]))?,
                        None => (0..carrier.patch_count()).try_for_each(|span| keep([span, sheet]))?,
                    }
                }
            }
        }
        Ok(pairs)
    }

    /// Whether two sites are neighbours in the parameters of both surfaces, which sites close in space need not be.
    pub(super) fn are_neighbours(&self, a: &Site, b: &Site) -> bool {
        (0..2).all(|k| self.operands[k].are_neighbours((a.spans[k], a.local[k]), (b.spans[k], b.local[k])))
    }

    /// Whether the parameters on either surface jump between two sites that are close in space.
    pub(super) fn jumps(&self, a: &Site, b: &Site) -> bool {
        (0..2).any(|k| self.operands[k].jumps((a.spans[k], a.local[k]), (b.spans[k], b.local[k])))
    }

    /// The error for a degenerate pair that exact algebra cannot take either.
    pub(super) fn beyond_algebra(&self, reason: &str, place: super::Vector) -> Error {
        Error::undecided(format_args!(
            "the exact intersection is out of reach, because {reason} near ({:.6}, {:.6}, {:.6}); a positive gap may settle it",
            place.x, place.y, place.z
        ))
    }

    /// The error for input on which the search in doubles fails.
    pub(super) fn stalled(&self, reason: &str, place: super::Vector) -> Error {
        let advice =
            if self.lengths.is_exact() { "" } else { "; a gap well above or below that distance may settle it" };
        Error::undecided(format_args!("{reason} near ({:.6}, {:.6}, {:.6}){advice}", place.x, place.y, place.z))
    }
}
