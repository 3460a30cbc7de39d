//! The search by Rolle's theorem: between neighbouring roots of its derivative, a polynomial has one root at most.
//!
//! It starts from a derivative that has one root at most, and works down to the polynomial. The roots of each
//! derivative are only known to lie in narrow *zones*. Between the zones the signs at the ends decide. A zone on which
//! the next polynomial may vanish is handed down with its roots. One that is left at the bottom is searched again at a
//! higher accuracy, and that ends unless the polynomial has a multiple root.

use std::cmp::Ordering;

use super::{Bracket, Dyadic, Evaluator, Harvest, Span};
use crate::Result;

/// The relative accuracy of the zones in the first pass, in bits. Doubles mostly reach it in one search.
const FIRST_ACCURACY: i64 = 36;

/// Beyond this accuracy, it is cheaper to find out whether the polynomial is square-free than to go on.
const ACCURACY_WITHOUT_PROOF: i64 = 2000;

/// A closed interval that may hold roots.
enum Zone {
    /// It holds one root, which is simple.
    Root(Bracket),
    Doubt(Span),
}

/// The first, second and further derivatives, up to the first of them that is `is_last` with its order. The polynomial
/// itself has order 0. Each is divided by a power of x, which leaves its positive roots and makes it a term shorter.
pub(super) fn derivatives<'a>(
    poly: &Evaluator<'a>,
    is_last: impl Fn(&Evaluator, usize) -> bool,
) -> Result<Vec<Evaluator<'a>>> {
    let (mut list, mut bytes) = (Vec::new(), 0.0);
    loop {
        let latest = list.last().unwrap_or(poly);
        if is_last(latest, list.len()) {
            return Ok(list);
        }
        let size: i64 = latest.terms().iter().map(|term| 96 + term.rounded.exponent / 8).sum();
        bytes += size as f64;
        poly.budget().reserve(bytes, "the derivatives of a polynomial")?;
        poly.budget().spend(size as u64)?;
        list.push(latest.reduced_derivative());
    }
}

/// Finds the roots in a closed span that is not negative. The last of `poly` and its `derivatives` has at most one root
/// there, which is simple.
pub(super) fn search(
    poly: &mut Evaluator,
    derivatives: &mut [Evaluator],
    span: Span,
    harvest: &mut Harvest,
) -> Result<()> {
    let mut pending = vec![(span, FIRST_ACCURACY)];
    while let Some((span, accuracy)) = pending.pop() {
        if accuracy > ACCURACY_WITHOUT_PROOF && !harvest.is_square_free()? {
            break;
        }
        let mut zones = Vec::new();
        for derivative in derivatives.iter_mut().rev() {
            zones = hand_down(derivative, &span, zones)?;
            for zone in &mut zones {
                if let Zone::Root(root) = zone {
                    root.narrow_relative(derivative, accuracy, None)?;
                }
            }
        }
        for zone in hand_down(poly, &span, zones)? {
            match zone {
                Zone::Root(root) => harvest.accept(poly, root, || None)?,
                Zone::Doubt([lo, hi]) if lo == hi => {
                    let slope = derivatives.first_mut().map(|derivative| derivative.value(&lo)).transpose()?;
                    if slope.is_some_and(|slope| slope.sign().is_eq()) && !harvest.is_square_free()? {
                        return Ok(());
                    }
                    harvest.roots.push(Bracket::point(lo));
                }
                Zone::Doubt(span) => pending.push((span, 3 * accuracy)),
            }
        }
    }
    Ok(())
}

/// Zones for the roots of `poly` in `span`, from those for the roots of its derivative. Both lists rise. A doubt that
/// is a single point is a root.
fn hand_down(poly: &mut Evaluator, span: &Span, zones: Vec<Zone>) -> Result<Vec<Zone>> {
    let [first, last] = span.each_ref().map(|end| Zone::Doubt([end.clone(), end.clone()]));
    let (mut found, mut previous) = (Vec::new(), None::<(Dyadic, Ordering)>);
    for zone in [first].into_iter().chain(zones).chain([last]) {
        let (ends, order) = match zone {
            Zone::Root(root) => (root.into_ends(), 2),
            Zone::Doubt(ends) => (ends, 1),
        };
        let upper = poly.value(&ends[1])?;
        let is_clear = upper.rules_out_root(&ends, poly.degree(), order);
        let lower = if is_clear { upper.sign() } else { poly.value(&ends[0])?.sign() };
        if let Some((start, sign)) = previous.replace((ends[1].clone(), upper.sign()))
            && sign.is_ne()
            && sign == lower.reverse()
        {
            found.push(Zone::Root(Bracket::new([start, ends[0].clone()], lower.is_gt())));
        }
        if !is_clear {
            found.push(Zone::Doubt(ends));
        }
    }
    Ok(found)
}
