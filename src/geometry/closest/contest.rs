//! The few points that doubles could not rank, and the exact choice among them.

use std::sync::Arc;

use smallvec::SmallVec;

use super::cell::{Hold, Minimum};
use super::parametric::Parametric;
use super::search::{Finding, Workspace};
use super::stationary::candidates;
use super::target::Target;
use crate::context::Budget;
use crate::geometry::net::Net;
use crate::geometry::net::query::squared_distance;
use crate::{Point, Polynomial, Result};

/// Among more minima than this, looking for those that are found twice would cost more than it saves.
const MOST_PAIRED: usize = 256;

type Minima = SmallVec<[(usize, Minimum); 1]>;

/// A closest point is one of the minima, or lies in one of the stalled spans.
pub(super) struct Contest {
    pub(super) object: Parametric,
    pub(super) target: Target,
    /// Each with its span.
    pub(super) minima: Minima,
    pub(super) stalled: Vec<usize>,
}

/// An exact point of a span, in parameters that run from 0 to 1.
pub(super) struct SpanPoint {
    pub(super) span: usize,
    pub(super) net: Arc<Net>,
    pub(super) parameters: Point,
}

impl Contest {
    #[inline]
    pub(super) fn new(object: Parametric, target: Target, budget: &Budget) -> Result<Self> {
        let mut contest = Self { object, target, minima: Minima::new(), stalled: Vec::new() };
        budget.check()?;
        budget.with_scratch(|workspace: &mut Workspace| {
            let found = contest.object.search(&contest.target, workspace, budget)?;
            if found.list.iter().any(|(.., finding)| matches!(finding, Finding::Blurred(_))) {
                return contest.enter_sharpened(found, workspace, budget);
            }
            found.list.iter().for_each(|&(span, _, finding)| contest.enter(span, finding));
            Ok(())
        })?;
        if !contest.stalled.is_empty() {
            contest.stalled.sort_unstable();
            contest.stalled.dedup();
            contest.minima.retain(|(span, _)| contest.stalled.binary_search(span).is_err());
        }
        drop_beaten(&mut contest.minima, &contest.object);
        Ok(contest)
    }

    #[inline]
    pub(super) fn enter(&mut self, span: usize, finding: Finding) {
        match finding {
            Finding::Minimum(minimum) => self.minima.push((span, minimum)),
            Finding::Blurred(_) | Finding::Stalled => self.stalled.push(span),
        }
    }

    /// The minimum, if there is nothing left to decide.
    #[inline]
    pub(super) fn uncontested(&self) -> Option<&Minimum> {
        let [(_, minimum)] = &self.minima[..] else { return None };
        (self.stalled.is_empty() && !minimum.holds.contains(&Hold::Doubtful)).then_some(minimum)
    }

    /// A closest point. Of several, it is the first that was found.
    pub(super) fn winner(&self, budget: &Budget) -> Result<SpanPoint> {
        let mut minima = self.minima.clone();
        for (span, minimum) in minima.iter_mut().filter(|(_, minimum)| minimum.holds.contains(&Hold::Doubtful)) {
            *minimum = minimum.without_doubt(&self.object.exact_span(*span, budget)?, &self.target, budget)?;
        }
        drop_beaten(&mut minima, &self.object);

        let (target, mut best) = (self.target.to_net(), None::<(SpanPoint, Option<Point>)>);
        let mut challenge = |point: SpanPoint| -> Result<()> {
            let Some((holder, known)) = best.take() else {
                best = Some((point, None));
                return Ok(());
            };
            let known = known.map_or_else(|| holder.squared_distance(&target, budget), Ok)?;
            let own = point.squared_distance(&target, budget)?;
            let is_nearer = own.order(0, &known, 0, budget)?.is_lt();
            best = Some(if is_nearer { (point, Some(own)) } else { (holder, Some(known)) });
            Ok(())
        };
        for (span, minimum) in minima {
            let net = self.object.exact_span(span, budget)?;
            challenge(SpanPoint { span, parameters: minimum.to_point(&net, &self.target), net })?;
        }
        for &span in &self.stalled {
            let net = self.object.exact_span(span, budget)?;
            for parameters in candidates(&net, &target, budget)? {
                challenge(SpanPoint { span, net: net.clone(), parameters })?;
            }
        }
        Ok(best.expect("a search never drops the last closest point").0)
    }
}

impl SpanPoint {
    fn squared_distance(&self, target: &Net, budget: &Budget) -> Result<Point> {
        self.image(&squared_distance::<Polynomial>(&self.net, target, budget)?, budget)
    }

    /// The image under the map with these numerators, and the denominator after them.
    pub(super) fn image(&self, parts: &[Polynomial], budget: &Budget) -> Result<Point> {
        let (mut parts, _) = Polynomial::over_common_denominator(parts);
        let denominator = parts.pop().expect("the denominator is last");
        self.parameters.mapped(parts, denominator, budget)
    }
}

/// Drops each minimum that lies in the region of another, which is then at least as near. So a point on a line that
/// parts two cells or two spans is kept once, and need not be proved exactly as near as itself.
#[inline]
fn drop_beaten(minima: &mut Minima, object: &Parametric) {
    if !(2..=MOST_PAIRED).contains(&minima.len()) {
        return;
    }
    let lies_in = |(span, own): &(usize, Minimum), (other_span, other): &(usize, Minimum)| {
        let (position, other_position) = (object.position(*span), object.position(*other_span));
        (0..2).all(|k| match other_position[k] as isize - position[k] as isize {
            0 => other.region[k].encloses(own.enclosure[k]),
            1 => own.enclosure[k].lo == 1.0 && other.region[k].contains(0.0),
            -1 => own.enclosure[k].hi == 0.0 && other.region[k].contains(1.0),
            _ => false,
        })
    };
    for index in (0..minima.len()).rev() {
        if (0..minima.len()).any(|other| other != index && lies_in(&minima[index], &minima[other])) {
            minima.remove(index);
        }
    }
}
