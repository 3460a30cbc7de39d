//! From Macaulay's matrix of the u-resultant to an ordinary eigenvalue problem.
//!
//! The matrix has a column for each monomial up to degree D = 1 + sum of (d_i - 1), rows for the multiples of each
//! equation, and rows for the multiples of the linear form u. Specialised to u = g - t h it is a pencil in t whose
//! leading matrix is singular, since t occurs in the last rows only. Eliminating the other rows leaves a pencil whose
//! order is the Bezout number. Its leading matrix is regular unless h vanishes at a solution, so h is a generic form
//! rather than 1, which vanishes at infinity. That is the change of coordinates which the paper asks for.

use nalgebra::DMatrix;

use super::tableau::Tableau;
use crate::Result;
use crate::bernstein::monomials::Monomials;
use crate::context::Budget;
use crate::poly::Exponents;

/// A pivot below this is taken for zero. Rows start with entries of at most 1.
const NEGLIGIBLE: f64 = 1e-11;

/// A polynomial in doubles.
#[derive(Clone)]
pub(super) struct Rounded {
    pub(super) degree: usize,
    pub(super) terms: Vec<(Exponents, f64)>,
}

/// For x_0 = 1 and each variable x_i, a matrix whose eigenvalues are x_i / h at the solutions, those at infinity
/// included. All have the same eigenvectors. `None` if the resultant vanishes, or nearly.
///
/// Every degree is at least 1, and `h` lists its coefficients of x_0 to x_n.
pub(super) fn multiplications(polys: &[Rounded], h: &[f64], budget: &Budget) -> Result<Option<Vec<DMatrix<f64>>>> {
    let n = polys.len();
    let top = 1 + polys.iter().map(|p| p.degree - 1).sum::<usize>();
    let order: usize = polys.iter().map(|p| p.degree).product();
    let rows: f64 = polys.iter().map(|p| Monomials::count(n, top - p.degree)).sum();
    budget.reserve(8.0 * (rows + 2.0 * order as f64) * Monomials::count(n, top), "the Macaulay matrix")?;
    let monomials = Monomials::new(n, top, budget)?;
    let (columns, lower) = (monomials.len(), monomials.up_to(top - 1));
    let times = |monomial: usize, powers: &[u32]| {
        monomials.index(&monomials.powers(monomial).iter().zip(powers).map(|(a, b)| a + b).collect::<Exponents>())
    };

    // Macaulay keeps a square subset of these rows, whose determinant has an extraneous factor that may vanish.
    // Pivoting among all of them picks a minor of full rank instead.
    let mut matrix = Tableau::default();
    matrix.reset(rows as usize, columns);
    let multiples = polys.iter().flat_map(|p| (0..monomials.up_to(top - p.degree)).map(move |shift| (p, shift)));
    for (i, (poly, shift)) in multiples.enumerate() {
        budget.check()?;
        poly.terms.iter().for_each(|(powers, c)| matrix.row_mut(i)[times(shift, powers)] = *c);
    }
    if !matrix.reduce(columns - order, columns, budget)? || matrix.weakest < NEGLIGIBLE {
        return Ok(None);
    }

    // The kernel is spanned by the vectors of all monomials at the solutions. Each row gets one vector of a basis,
    // preceded by its products with the multiples of h.
    let variables: Vec<Exponents> = (0..=n).map(|i| (1..=n).map(|k| u32::from(k == i)).collect()).collect();
    let shifts: Vec<Vec<usize>> = variables.iter().map(|x| (0..lower).map(|m| times(m, x)).collect()).collect();
    let mut is_free = vec![true; columns];
    matrix.pivots.iter().for_each(|&pivot| is_free[pivot] = false);
    let mut kernel = Tableau::default();
    kernel.reset(order, lower + columns);
    for (k, free) in (0..columns).filter(|&column| is_free[column]).enumerate() {
        budget.check()?;
        let (leading, vector) = kernel.row_mut(k).split_at_mut(lower);
        vector[free] = 1.0;
        matrix.pivots.iter().enumerate().for_each(|(i, &pivot)| vector[pivot] = -matrix.row(i)[free]);
        for (shift, weight) in shifts.iter().zip(h) {
            leading.iter_mut().zip(shift).for_each(|(sum, &m)| *sum += weight * vector[m]);
        }
    }
    if !kernel.reduce(order, lower, budget)? || kernel.weakest < NEGLIGIBLE {
        return Ok(None);
    }
    let entry = |shift: &[usize], i: usize, k: usize| kernel.row(k)[lower + shift[kernel.pivots[i]]];
    Ok(Some(shifts.iter().map(|shift| DMatrix::from_fn(order, order, |i, k| entry(shift, i, k))).collect()))
}
