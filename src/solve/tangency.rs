//! Settles a small box around a multiple root in the plane without a resultant, if the root is a simple fraction.
//!
//! Curves that were made to touch mostly do so at an end or at a round parameter. The root is guessed and checked
//! exactly. If the curve f = 0 is smooth there, it is a graph v = p(u), and the multiplicity m is the order to which
//! G(u) = g(u, p(u)) vanishes, which exact power series show.
//!
//! The same series in intervals enclose the derivatives of p and G at every point of the curve in the box. If the slope
//! of p stays below 1, the curve crosses the square from side to side in one piece. If derivative m of G is never zero
//! as well, then by Rolle's theorem G has at most m zeros there, with their multiplicities. So it has no other.

use std::ops::{Add, Div, Mul, Neg};

use rug::{Integer, Rational};

use crate::Result;
use crate::algebraic::simplest_within;
use crate::arith::Interval;
use crate::arith::float::{bits, dyadic, exponent};
use crate::context::Budget;
use crate::poly::MPoly;

/// Closer contact is left to the resultant.
const HIGHEST_ORDER: usize = 8;

/// The root is guessed in the middle of its box, in parts that are smaller by these powers of two.
const NARROWINGS: [u32; 5] = [12, 9, 6, 3, 0];

/// The only root in `cell` of the first two polynomials, and its multiplicity as a root of all of them. That is 0 if a
/// later one does not vanish there. `None` if this method does not settle the box.
pub(super) fn only_root_in(
    cell: &[Interval],
    polys: &[&MPoly],
    budget: &Budget,
) -> Result<Option<([Rational; 2], u32)>> {
    let Some(root) = guess(cell, &polys[..2], budget)? else { return Ok(None) };
    let mut expansions = polys.iter().map(|poly| Expansion::at(poly, &root, budget)).collect::<Result<Vec<_>>>()?;
    // In the variables of the expansions, the cell is within these powers of two of the root.
    let mut reach = [0, 1].map(|axis| exponent(cell[axis].width()) + bits(root[axis].denom()));
    let is_smooth = |expansion: &Expansion| !expansion.get(1, 0).is_zero() || !expansion.get(0, 1).is_zero();
    let Some(smooth) = expansions[..2].iter().position(is_smooth) else { return Ok(None) };
    expansions.swap(0, smooth);
    if dyadic(expansions[0].get(1, 0), reach[0]).abs() > dyadic(expansions[0].get(0, 1), reach[1]).abs() {
        expansions = expansions.into_iter().map(Expansion::transposed).collect();
        reach.reverse();
    }
    // Doubling the height leaves the graph a slope of at most 1/2 at the root.
    let (f, g, reach) = (&expansions[0], &expansions[1], [reach[0], reach[1] + 1]);
    let Some(order) = order_of_contact(f, g, HIGHEST_ORDER).filter(|&order| is_alone(f, g, order, reach)) else {
        return Ok(None);
    };
    let lowered = |least: usize, further: &Expansion| match further.get(0, 0).is_zero() {
        true => order_of_contact(f, further, least).unwrap_or(least),
        false => 0,
    };
    Ok(Some((root, expansions[2..].iter().fold(order, lowered) as u32)))
}

/// A point with simple coordinates, in the cell, at which the polynomials vanish.
fn guess(cell: &[Interval], polys: &[&MPoly], budget: &Budget) -> Result<Option<[Rational; 2]>> {
    let mut previous = None;
    for narrowing in NARROWINGS {
        let simplest = |side: Interval| {
            let [lo, hi] = [side.lo, side.hi].map(|end| Rational::from_f64(end).expect("the box is finite"));
            let (middle, radius) = ((lo.clone() + &hi) >> 1u32, (hi - lo) >> (narrowing + 1));
            simplest_within(&(middle.clone() - &radius), &(middle + radius), budget)
        };
        let point = [simplest(cell[0])?, simplest(cell[1])?];
        if previous.as_ref() != Some(&point)
            && polys.iter().try_fold(true, |all, poly| Ok(all && poly.evaluate(&point, budget)?.is_zero()))?
        {
            return Ok(Some(point));
        }
        previous = Some(point);
    }
    Ok(None)
}

/// The order to which `g` vanishes along the curve of `f`, if it is at most `highest`. Both vanish at the origin.
fn order_of_contact(f: &Expansion, g: &Expansion, highest: usize) -> Option<usize> {
    let mut graph = vec![Rational::new()];
    (1..=highest).find(|_| {
        extend_graph(&|i, j| Rational::from(f.get(i, j)), &mut graph);
        !last_term_along(&|i, j| Rational::from(g.get(i, j)), &graph).is_zero()
    })
}

/// Whether a root of the given order at the origin is the only one within the powers of two in `reach`.
fn is_alone(f: &Expansion, g: &Expansion, order: usize, reach: [i64; 2]) -> bool {
    let (f, g) = (f.enclosures(order, reach), g.enclosures(order, reach));
    let mut graph = vec![Interval::point(0.0)];
    (0..order).for_each(|_| extend_graph(&|i, j| f[i][j], &mut graph));
    graph[1].magnitude() < 1.0 && !last_term_along(&|i, j| g[i][j], &graph).contains(0.0)
}

/// Rationals or intervals. The default is zero.
trait Scalar: Clone + Default + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self> {}
impl Scalar for Rational {}
impl Scalar for Interval {}

/// Adds the next term to the series of the graph on which a polynomial is constant.
fn extend_graph<T: Scalar>(coefficient: &dyn Fn(usize, usize) -> T, graph: &mut Vec<T>) {
    graph.push(T::default());
    let last = graph.len() - 1;
    graph[last] = -last_term_along(coefficient, graph) / coefficient(0, 1);
}

/// Puts a series without a constant term for v, by Horner's rule, and gives the term of the series' own order.
fn last_term_along<T: Scalar>(coefficient: &dyn Fn(usize, usize) -> T, graph: &[T]) -> T {
    let (order, mut sum) = (graph.len() - 1, Vec::<T>::new());
    for j in (0..=order).rev() {
        let term = |i: usize| (1..=i).fold(coefficient(i, j), |term, k| term + graph[k].clone() * sum[i - k].clone());
        sum = (0..=order - j).map(term).collect();
    }
    sum.swap_remove(order)
}

/// A positive multiple of a polynomial around a point, each variable being the offset times the coordinate's
/// denominator. Entry j of row i is the coefficient of u^i v^j. Rows may be of any length.
struct Expansion(Vec<Vec<Integer>>);

impl Expansion {
    fn at(poly: &MPoly, point: &[Rational; 2], budget: &Budget) -> Result<Self> {
        let mut rows = vec![Vec::new(); poly.degree_in(0) + 1];
        for (e, c) in poly.terms() {
            let (row, j) = (&mut rows[e[0] as usize], e[1] as usize);
            row.resize(row.len().max(j + 1), Integer::new());
            row[j].clone_from(c);
        }
        Ok(Self(rows).shifted(&point[1], budget)?.transposed().shifted(&point[0], budget)?.transposed())
    }

    /// Moves the origin of v.
    fn shifted(mut self, to: &Rational, budget: &Budget) -> Result<Self> {
        let length = self.0.iter().map(Vec::len).max().unwrap_or(0);
        let height = self.0.iter().flatten().map(bits).max().unwrap_or(0);
        let size = height as f64 + length as f64 * (bits(to.numer()).max(bits(to.denom())) + 1) as f64;
        let entries: usize = self.0.iter().map(Vec::len).sum();
        let bytes = entries as f64 * size / 8.0 + (length * self.0.len() * size_of::<Integer>()) as f64;
        budget.reserve(bytes, "expanding a polynomial around a root")?;
        let powers = std::iter::successors(Some(Integer::from(1)), |power| Some(Integer::from(power * to.denom())));
        let powers: Vec<Integer> = powers.take(length).collect();
        for row in &mut self.0 {
            row.iter_mut().zip(powers.iter().rev()).for_each(|(c, power)| *c *= power);
            for start in 0..if to.is_zero() { 0 } else { row.len() } {
                budget.spend((row.len() - start) as u64 * (10 + size as u64 / 64))?;
                for j in (start + 1..row.len()).rev() {
                    let (low, high) = row.split_at_mut(j);
                    low[j - 1] += &high[0] * to.numer();
                }
            }
        }
        Ok(self)
    }

    fn transposed(self) -> Self {
        let mut columns = vec![Vec::new(); self.0.iter().map(Vec::len).max().unwrap_or(0)];
        for (i, row) in self.0.into_iter().enumerate() {
            for (column, c) in columns.iter_mut().zip(row) {
                column.resize(i, Integer::new());
                column.push(c);
            }
        }
        Self(columns)
    }

    fn get(&self, i: usize, j: usize) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        self.0.get(i).and_then(|row| row.get(j)).unwrap_or(&ZERO)
    }

    /// Takes the powers of two in `reach` as units, scales the whole, and encloses the Taylor coefficients up to a total
    /// order at every point of the square from -1 to 1.
    fn enclosures(&self, order: usize, reach: [i64; 2]) -> Vec<Vec<Interval>> {
        let rows = self.0.iter().enumerate();
        let terms = rows.flat_map(|(k, row)| row.iter().enumerate().map(move |(l, c)| (k, l, c)));
        let terms = terms.filter(|term| !term.2.is_zero());
        let shift = |k: usize, l: usize| k as i64 * reach[0] + l as i64 * reach[1];
        let top = terms.clone().map(|(k, l, c)| bits(c) + shift(k, l)).max().unwrap_or(0);
        let binomials = |n: usize| -> Vec<Interval> {
            (0..=order.min(n))
                .map(|i| Interval::from_integer(&Integer::binomial_u(n as u32, i as u32).into()))
                .collect()
        };
        let degree = terms.clone().map(|(k, l, _)| k.max(l)).max().unwrap_or(0);
        let binomials: Vec<Vec<Interval>> = (0..=degree).map(binomials).collect();
        let mut table: Vec<Vec<Interval>> = (0..=order).map(|i| vec![Interval::point(0.0); order - i + 1]).collect();
        for (k, l, c) in terms {
            let c = Interval::from_rational(&dyadic(c, shift(k, l) - top));
            for (i, (row, &first)) in table.iter_mut().zip(&binomials[k]).enumerate() {
                for (j, (sum, &second)) in row.iter_mut().zip(&binomials[l]).enumerate() {
                    let monomial = if (i, j) == (k, l) { Interval::point(1.0) } else { Interval::new(-1.0, 1.0) };
                    *sum = *sum + c * first * second * monomial;
                }
            }
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Context, Polynomial};

    /// What becomes of a box of radius 2^-20 around (1/3, -2/5), where u and v are the offsets from there.
    fn settle(texts: &[&str]) -> Option<u32> {
        let parse = |text: &&str| {
            Polynomial::parse(&text.replace('u', "(x - 1/3)").replace('v', "(y + 2/5)"), &["x", "y"]).unwrap()
        };
        let polys: Vec<Polynomial> = texts.iter().map(parse).collect();
        let polys: Vec<&MPoly> = polys.iter().map(Polynomial::numerator).collect();
        let cell = [1.0 / 3.0, -0.4].map(|x| Interval::around(x, 1.0 / f64::from(1 << 20)));
        let (root, multiplicity) = only_root_in(&cell, &polys, &Context::new().budget()).unwrap()?;
        assert_eq!(root, [Rational::from((1, 3)), Rational::from((-2, 5))]);
        Some(multiplicity)
    }

    #[test]
    fn the_order_of_contact_is_the_least_over_all_equations() {
        for order in 1..=HIGHEST_ORDER as u32 {
            assert_eq!(settle(&["v - u^2 + u*v", &format!("(v - u^2 + u*v)*(2 + u) + u^{order}")]), Some(order));
            assert_eq!(settle(&["u + 3*v", &format!("u + 3*v + v^{order}")]), Some(order));
        }
        assert_eq!(settle(&["u^2 - v^3", "u"]), Some(3));
        assert_eq!(settle(&["v", "v - u^4", "v - u^3", "v - u^5"]), Some(3));
        assert_eq!(settle(&["v", "v - u^2", "u - 1"]), Some(0));
    }

    #[test]
    fn a_box_with_a_second_root_or_a_curve_is_not_settled() {
        assert_eq!(settle(&["v", "v - u^2*(u - 1/1100000)"]), None);
        assert_eq!(settle(&["v*(v - 1/1100000)", "v - u^2"]), None);
        assert_eq!(settle(&["v*(1 + u)", "v*(2 + u)"]), None);
        assert_eq!(settle(&["v", "v - u^2*(u - 1/1000)"]), Some(2));
    }
}
