//! Newton polytopes, as lists of vertices.

use rustc_hash::FxHashSet;

use super::tableau::Tableau;
use crate::context::Budget;
use crate::poly::Exponents;
use crate::{ErrorKind, Result};

/// Points added to every support, and what the mixed volume then bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Padding {
    /// The isolated solutions with no zero coordinate, with multiplicity (Bernstein).
    None,
    /// All isolated solutions, with multiplicity (Li and Wang).
    Origin,
    /// The origin and the unit vectors: all isolated solutions with multiplicity, plus one for each other component.
    Simplex,
}

/// The vertices of the hull of a padded support, in increasing order.
///
/// Where exponents are so large that the test overflows, points inside the hull may remain; they only cost time.
pub(crate) fn newton_polytope<'a>(
    support: impl IntoIterator<Item = &'a [u32]>,
    vars: usize,
    padding: Padding,
    budget: &Budget,
) -> Result<Vec<Exponents>> {
    let added = match padding {
        Padding::None => 0,
        Padding::Origin => 1,
        Padding::Simplex => vars + 1,
    };
    let corners = (0..added).map(|corner| (1..=vars).map(|i| u32::from(i == corner)).collect());
    let mut all = FxHashSet::default();
    for point in support.into_iter().map(Exponents::from_slice).chain(corners) {
        budget.check()?;
        all.insert(point);
    }
    let mut points = Vec::new();
    for point in &all {
        budget.check()?;
        if !is_between_neighbours(point, &all) {
            points.push(point.clone());
        }
    }
    points.sort_unstable();
    match vertices(&points, vars, budget) {
        Err(error) if error.kind() == ErrorKind::TooLarge => Ok(points),
        other => other,
    }
}

/// Whether a step along an axis, or along the difference of two, leads to a point of the set in both directions.
/// This leaves nothing but the vertices of a dense support.
fn is_between_neighbours(point: &Exponents, all: &FxHashSet<Exponents>) -> bool {
    let has = |up: Option<usize>, down: Option<usize>| {
        let mut moved = point.clone();
        up.into_iter().for_each(|i| moved[i] = moved[i].wrapping_add(1));
        down.into_iter().for_each(|i| moved[i] -= 1);
        all.contains(&moved)
    };
    let movable = || (0..point.len()).filter(|&i| point[i] > 0).map(Some);
    movable().any(|i| movable().take_while(|&j| j < i).chain([None]).any(|j| has(i, j) && has(j, i)))
}

fn vertices(points: &[Exponents], vars: usize, budget: &Budget) -> Result<Vec<Exponents>> {
    let mut tableau = Tableau::new(&[points.to_vec()], vars, budget)?;
    let mut kept = Vec::new();
    for (index, point) in points.iter().enumerate() {
        budget.progress("finding Newton polytopes", index, points.len())?;
        if tableau.is_vertex(index, budget)? {
            kept.push(point.clone());
        }
    }
    Ok(kept)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn keeps_exactly_the_planted_vertices() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        for _ in 0..30 {
            // Points of a parabola are in convex position; the third coordinate makes the polytope flat.
            let corners: Vec<[u32; 3]> = (0..2 + rng.below(6) as u32).map(|t| [6 * t, 6 * t * t, 12 * t]).collect();
            let mut support = corners.clone();
            for _ in 0..20 {
                let [a, b, c] = [(); 3].map(|()| corners[rng.below(corners.len() as u64) as usize]);
                support.push(std::array::from_fn(|i| (a[i] + 2 * b[i] + 3 * c[i]) / 6));
            }
            let found = newton_polytope(support.iter().map(|p| &p[..]), 3, Padding::None, &ctx.budget()).unwrap();
            assert!(found.iter().map(|p| &p[..]).eq(corners.iter().map(|p| &p[..])));
        }
    }
}
