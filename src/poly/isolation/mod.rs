//! Isolates the real roots of a polynomial in one variable.
//!
//! The positive roots are found first, and then those of p(-x). Two searches share the work. [`descartes`] halves
//! intervals and counts sign changes, and suits dense polynomials. [`rolle`] follows the roots of the derivatives, and
//! suits polynomials with few terms and tight clusters of roots. Both work in doubles for as long as those are certain,
//! and then with as many bits as the cancellation needs (Kobel, Rouillier and Sagraloff, "Computing real roots of real
//! polynomials ... and now for real!").

mod bernstein;
mod bracket;
mod descartes;
mod dyadic;
mod evaluator;
mod rolle;
mod wide;

pub(crate) use self::bracket::Bracket;
pub(crate) use self::dyadic::Dyadic;
pub(crate) use self::evaluator::Evaluator;
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::{exponent, scale};

/// The ends of a closed interval, the lower first.
type Span = [Dyadic; 2];

/// The roots that the searches have found, and what they need from their caller.
struct Harvest<'a> {
    roots: Vec<Bracket>,
    accuracy: Option<i64>,
    /// `None` once the test has been made.
    square_free_test: Option<&'a mut dyn FnMut() -> Result<bool>>,
    /// Ends the searches, which would never isolate a multiple root.
    has_multiple_root: bool,
}

impl Harvest<'_> {
    /// Takes a simple root of `poly`. `guess` estimates its place, as a fraction of the bracket.
    fn accept(&mut self, poly: &mut Evaluator, mut root: Bracket, guess: impl FnOnce() -> Option<f64>) -> Result<()> {
        if let Some(accuracy) = self.accuracy {
            root.narrow_relative(poly, accuracy, guess())?;
        }
        self.roots.push(root);
        poly.budget().progress("isolating real roots", self.roots.len(), 0)
    }

    /// Whether the search may go on. It is asked where a multiple root may be what holds the search up.
    fn is_square_free(&mut self) -> Result<bool> {
        if let Some(test) = self.square_free_test.take() {
            self.has_multiple_root = !test()?;
        }
        Ok(!self.has_multiple_root)
    }
}

/// The real roots in rising order: all those in `range`, and perhaps others. Each is simple.
///
/// With an `accuracy`, each bracket is at most 2^-accuracy times as wide as any number in it is large. The polynomial is
/// not zero, and x^2 does not divide it. Most polynomials are settled without knowing whether they are square-free.
/// For the rest `is_square_free` is called once, and the result is `None` if it says no.
pub(crate) fn isolate(
    mut poly: Evaluator,
    range: Interval,
    accuracy: Option<i64>,
    is_square_free: &mut dyn FnMut() -> Result<bool>,
) -> Result<Option<Vec<Bracket>>> {
    let mut harvest =
        Harvest { roots: Vec::new(), accuracy, square_free_test: Some(is_square_free), has_multiple_root: false };
    let is_odd = poly.lowest_power() == 1;
    if poly.terms().iter().all(|term| term.power % 2 == poly.lowest_power()) && range.contains(0.0) {
        search_positive(&mut poly, Interval::new(0.0, range.magnitude()), &mut harvest)?;
        let negative: Vec<Bracket> = harvest.roots.iter().rev().map(|root| root.mirrored(is_odd)).collect();
        harvest.roots.splice(0..0, negative);
    } else {
        poly.mirror();
        search_positive(&mut poly, -range, &mut harvest)?;
        harvest.roots = harvest.roots.iter().rev().map(|root| root.mirrored(false)).collect();
        poly.mirror();
        search_positive(&mut poly, range, &mut harvest)?;
    }
    if harvest.has_multiple_root {
        return Ok(None);
    }
    let mut roots = harvest.roots;
    roots.extend((is_odd && range.contains(0.0)).then(|| Bracket::point(Dyadic::default())));
    roots.sort_by(|a, b| a.ends().cmp(b.ends()));
    // A root at the end of an interval may be found from both sides.
    roots.dedup_by(|a, b| a.ends() == b.ends());
    Ok(Some(roots))
}

fn search_positive(poly: &mut Evaluator, range: Interval, harvest: &mut Harvest) -> Result<()> {
    if harvest.has_multiple_root || range.hi <= 0.0 {
        return Ok(());
    }
    let Some(span) = positive_root_bound(poly).and_then(|bound| covering(range, bound)) else { return Ok(()) };
    // For t terms there are up to t derivatives with up to t roots each, while one halving takes degree^2 steps.
    let (terms, degree) = (poly.terms().len() as f64, poly.degree() as f64);
    if poly.sign_changes() > 1 && 4.0 * terms * terms * terms > degree * degree {
        return descartes::search(poly, span, harvest);
    }
    let has_one_root_at_most = |poly: &Evaluator| poly.sign_changes() <= 1 && poly.lowest_power() == 0;
    let mut derivatives = rolle::derivatives(poly, |last, _| has_one_root_at_most(last))?;
    rolle::search(poly, &mut derivatives, span, harvest)
}

/// An `e` such that every positive root is below 2^e, or `None` if there can be none (Kioustelidis's bound).
fn positive_root_bound(poly: &Evaluator) -> Option<i64> {
    let lead = &poly.terms()[0];
    let opposed = poly.terms().iter().filter(|term| term.is_negative() != lead.is_negative());
    opposed
        .map(|term| {
            let distance = (lead.power - term.power) as i64;
            (term.rounded.exponent - lead.rounded.exponent + distance).div_euclid(distance) + 1
        })
        .max()
}

/// A span that holds the part of `range` between 0 and 2^bound. Its ends have few bits, which keeps the numbers small.
fn covering(range: Interval, bound: i64) -> Option<Span> {
    let lo = range.lo.max(0.0);
    let (unit, hi) = if range.hi.is_finite() && exponent(range.hi) <= bound {
        let unit = (exponent(range.hi - lo) - 4).max(exponent(range.hi) - 50);
        (unit, scale(range.hi, -unit).ceil())
    } else {
        (bound - 4, 16.0)
    };
    let lo = scale(lo, -unit).floor();
    (lo <= hi).then(|| [lo.min(hi - 1.0), hi].map(|end| Dyadic::new((end as i64).into(), unit)))
}

/// The number of bits in `n`, so that n < 2^result.
fn bit_length(n: usize) -> i64 {
    (usize::BITS - n.leading_zeros()).into()
}
