//! The sparse resultant matrix of Canny and Emiris, read off a mixed subdivision.

use super::tableau::Tableau;
use crate::arith::Rng;
use crate::context::Budget;
use crate::poly::Exponents;
use crate::{Error, Result};

/// Heights are below 2^HEIGHT_BITS: enough to make a tie rare, and few enough to leave room for a cell's volume.
const HEIGHT_BITS: u32 = 26;

/// A lifting with a tie is drawn again at most this often.
const LIFTINGS: usize = 32;

/// A row of the matrix: the polynomial with this index, times the monomial `shift`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Multiple {
    pub(crate) poly: usize,
    pub(crate) shift: Exponents,
}

/// The pattern of a square matrix for n + 1 polynomials in n variables. Its determinant is a multiple of their sparse
/// resultant, and is not zero if the coefficients at the vertices are generic.
///
/// Polynomial 0 has as many rows as the mixed volume of the others, so the extraneous factor does not depend on it.
/// Each polytope is lifted infinitely higher than the next, so the subdivision is an incremental one, as D'Andrea,
/// Jeronimo and Sombra's formula for the extraneous factor asks.
#[derive(Clone, Debug)]
pub(crate) struct CannyEmiris {
    /// The lattice points of the Minkowski sum, once that is moved by an infinitesimal vector.
    pub(crate) columns: Vec<Exponents>,
    /// Row i holds a vertex's coefficient in column i.
    pub(crate) rows: Vec<Multiple>,
    /// Whether each row's cell is mixed: the sum of one vertex and n edges.
    pub(crate) mixed: Vec<bool>,
}

impl CannyEmiris {
    /// The matrix for n + 1 non-empty polytopes, or `None` if their sum has no interior.
    ///
    /// It stops with a size error as soon as a dense matrix of `entry_bytes` an entry would pass the memory limit.
    pub(crate) fn new(polytopes: &[Vec<Exponents>], entry_bytes: usize, budget: &Budget) -> Result<Option<Self>> {
        let mut tableau = Tableau::new(polytopes, polytopes.len() - 1, budget)?;
        if !tableau.is_full_dimensional() {
            return Ok(None);
        }
        let columns = lattice_points(polytopes, entry_bytes, budget)?;
        let mut rng = Rng::seeded_by(polytopes);
        for _ in 0..LIFTINGS {
            tableau.lift(polytopes, || 1 + rng.below(1 << HEIGHT_BITS) as i64)?;
            if let Some((rows, mixed)) = row_contents(&mut tableau, polytopes, &columns, budget)? {
                return Ok(Some(Self { columns, rows, mixed }));
            }
        }
        Err(Error::internal("no lifting of the Newton polytopes was generic"))
    }
}

/// Lists the points one coordinate at a time, keeping the prefixes that lie in the projection of the moved sum.
fn lattice_points(polytopes: &[Vec<Exponents>], entry_bytes: usize, budget: &Budget) -> Result<Vec<Exponents>> {
    let vars = polytopes.len() - 1;
    let mut projections = (1..=vars).map(|k| Tableau::new(polytopes, k, budget)).collect::<Result<Vec<_>>>()?;
    let extent = |i: usize| {
        let sum = |pick: fn(u32, u32) -> u32| {
            polytopes
                .iter()
                .filter_map(|polytope| polytope.iter().map(|p| p[i]).reduce(pick))
                .map(u64::from)
                .sum::<u64>()
        };
        let top = u32::try_from(sum(u32::max)).map_err(|_| Error::too_large("the degrees sum to more than 2^32"))?;
        Ok(sum(u32::min) as u32..=top)
    };
    let extents = (0..vars).map(extent).collect::<Result<Vec<_>>>()?;
    let (mut points, mut prefixes) = (Vec::new(), vec![Exponents::new()]);
    while let Some(prefix) = prefixes.pop() {
        let level = prefix.len();
        if level == vars {
            points.push(prefix);
            let size = points.len();
            let bytes = (size as f64).powi(2) * entry_bytes as f64;
            budget.reserve(bytes, format_args!("a Canny-Emiris matrix of {size} or more rows"))?;
            continue;
        }
        let mut entered = false;
        for x in extents[level].clone() {
            budget.progress("listing the monomials of the resultant matrix", points.len(), 0)?;
            let longer: Exponents = prefix.iter().copied().chain([x]).collect();
            if projections[level].locate(&longer, budget)? {
                prefixes.push(longer);
                entered = true;
            } else if entered {
                break;
            }
        }
    }
    Ok(points)
}

/// Each point lies in one cell, a sum of one face of each polytope. Its row is that of the last polytope whose face is
/// a vertex. `None` means that the lifting is not generic.
fn row_contents(
    tableau: &mut Tableau,
    polytopes: &[Vec<Exponents>],
    columns: &[Exponents],
    budget: &Budget,
) -> Result<Option<(Vec<Multiple>, Vec<bool>)>> {
    let labelled: Vec<(usize, &Exponents)> =
        polytopes.iter().enumerate().flat_map(|(i, polytope)| polytope.iter().map(move |p| (i, p))).collect();
    let (mut rows, mut mixed) = (Vec::new(), Vec::new());
    for column in columns {
        budget.progress("subdividing the Minkowski sum", rows.len(), columns.len())?;
        if !(tableau.locate(column, budget)? && tableau.is_fine()) {
            return Ok(None);
        }
        let mut faces = vec![(0, 0); polytopes.len()];
        tableau.basic_points().for_each(|point| faces[labelled[point].0] = (faces[labelled[point].0].0 + 1, point));
        let vertex = faces.iter().rfind(|(size, _)| *size == 1).expect("2n + 1 points are spread over n + 1 faces");
        mixed.push(faces.iter().all(|&(size, _)| size <= 2));
        let (poly, vertex) = labelled[vertex.1];
        rows.push(Multiple { poly, shift: column.iter().zip(vertex).map(|(p, a)| p - a).collect() });
    }
    Ok(Some((rows, mixed)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::eliminate::toric::{Padding, mixed_cells, newton_polytope};
    use crate::poly::MPoly;

    /// The two sides share no code but the polytopes: one counts lattice points, the other sums determinants.
    #[test]
    fn rows_of_the_first_polynomial_number_the_mixed_volume_of_the_others() {
        let (ctx, mut rng) = (Context::new(), Rng::new(2));
        let budget = &ctx.budget();
        for round in 0..120 {
            let vars = 1 + round % 4;
            let mut polytopes = vec![newton_polytope([], vars, Padding::Simplex, budget).unwrap()];
            for _ in 0..vars {
                let f = MPoly::random(&mut rng, vars, if vars < 4 { 3 } else { 1 }, 2 + round % 5, 20);
                polytopes.push(newton_polytope(f.terms().map(|term| term.0), vars, Padding::None, budget).unwrap());
            }
            let matrix = CannyEmiris::new(&polytopes, 8, budget).unwrap().unwrap();
            let volume = mixed_cells::volume(&polytopes[1..], u64::MAX, budget).unwrap().unwrap();
            assert_eq!(volume, matrix.rows.iter().filter(|row| row.poly == 0).count());
            for row in &matrix.rows {
                for vertex in &polytopes[row.poly] {
                    assert!(matrix.columns.contains(&vertex.iter().zip(&row.shift).map(|(a, b)| a + b).collect()));
                }
            }
        }
    }
}
