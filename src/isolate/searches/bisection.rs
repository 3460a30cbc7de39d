//! Bisection of simplices, after Bartoszuk, "Solving Systems of Polynomial Equations: a Novel End Condition and Root
//! Computation Method".

use rug::Rational;

use super::affine_map::AffineMap;
use super::hull::Hull;
use super::tableau::{Tableau, dot, length};
use super::{SearchWork, Verdict};
use crate::Result;
use crate::arith::Interval;
use crate::bernstein::simplex::{SimplexForm, SimplexLattice};
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::poly::MPoly;

/// Vertices are multiples of 2^-50 in the unit cube, so that sums and differences of two are exact.
const GRID: f64 = (1u64 << 50) as f64;

#[derive(Default)]
struct Simplex {
    /// The n coordinates of each of the n + 1 vertices, in the search's own coordinates.
    vertices: Vec<f64>,
    form: SimplexForm,
    depth: u32,
}

/// The root of the hyperplanes through the coefficients at the vertices.
pub(super) struct LinearRoot {
    /// In the search's own coordinates.
    pub(super) point: Vec<f64>,
    /// About how far a root of the system in the simplex can be from the point, in each coordinate.
    pub(super) radii: Vec<f64>,
    /// The same in barycentric coordinates: below 1, the linear solve knows more than the simplex does.
    pub(super) blur: f64,
    /// Minus the point's least barycentric coordinate: positive outside the simplex.
    pub(super) overshoot: f64,
}

/// A simplex that no test excludes.
pub(super) struct Suspect<'a> {
    to_domain: &'a AffineMap,
    lattice: &'a SimplexLattice,
    simplex: &'a Simplex,
    tableau: &'a mut Tableau,
    /// The edge to halve next, unless doubles cannot hold its midpoint.
    edge: Option<(usize, usize)>,
}

impl Suspect<'_> {
    fn vertices(&self) -> std::slice::ChunksExact<'_, f64> {
        self.simplex.vertices.chunks_exact(self.to_domain.dimension())
    }

    pub(super) fn depth(&self) -> u32 {
        self.simplex.depth
    }

    pub(super) fn can_split(&self) -> bool {
        self.edge.is_some()
    }

    /// The bounding box in the search's own coordinates.
    pub(super) fn bounds(&self) -> Cell {
        let side = |var: usize| self.vertices().map(|vertex| Interval::point(vertex[var])).reduce(Interval::hull);
        (0..self.to_domain.dimension()).filter_map(side).collect()
    }

    /// The centroid in the search's own coordinates.
    pub(super) fn centre(&self) -> Vec<f64> {
        let n = self.to_domain.dimension();
        (0..n).map(|var| self.vertices().map(|vertex| vertex[var]).sum::<f64>() / (n + 1) as f64).collect()
    }

    /// The longest edge in the domain's coordinates.
    pub(super) fn diameter(&self) -> f64 {
        let pairs = self.vertices().enumerate().flat_map(|(j, b)| self.vertices().take(j).map(move |a| (a, b)));
        pairs.map(|(a, b)| length(self.to_domain.vector(a.iter().zip(b).map(|(a, b)| b - a)))).fold(0.0, f64::max)
    }

    /// How much polynomial `i` rises from vertex 0 to vertex `k + 1`.
    fn rise(&self, i: usize, k: usize) -> f64 {
        let value = |k: usize| self.simplex.form.point(self.lattice.corners()[k])[i];
        value(k + 1) - value(0)
    }

    /// For each polynomial, the largest vertical distance of a control point from the hyperplane through those at
    /// the vertices.
    pub(super) fn deviations(&self) -> Vec<f64> {
        let (n, form) = (self.to_domain.dimension(), &self.simplex.form);
        let deviation = |i: usize| {
            let slopes: smallvec::SmallVec<[f64; 6]> =
                (0..n).map(|k| self.rise(i, k) / self.lattice.degree() as f64).collect();
            let base = form.point(self.lattice.corners()[0])[i];
            let gap = |(place, point): (usize, &[f64])| {
                let steps = self.lattice.powers(place).iter().zip(&slopes);
                steps.fold(point[i] - base, |gap, (&power, slope)| gap - f64::from(power) * slope).abs()
            };
            form.points().enumerate().map(gap).fold(0.0, f64::max)
        };
        (0..n).map(deviation).collect()
    }

    /// The paper's thickness, for the thickest polynomial: the distance is taken at right angles to the hyperplane.
    pub(super) fn thickness(&mut self, deviations: &[f64], budget: &Budget) -> Result<f64> {
        let n = self.to_domain.dimension();
        self.tableau.reset(n, 2 * n);
        for k in 0..n {
            let (origin, vertex) = (&self.simplex.vertices[..n], &self.simplex.vertices[(k + 1) * n..][..n]);
            let edge = self.to_domain.vector(origin.iter().zip(vertex).map(|(a, b)| b - a));
            self.tableau.row_mut(k).iter_mut().zip(edge).for_each(|(entry, x)| *entry = x);
            (0..n).for_each(|i| self.tableau.row_mut(k)[n + i] = self.rise(i, k));
        }
        let solved = self.tableau.solve(n, budget)?;
        let gradient = |i: usize| (0..n).map(move |var| (var, i)).map(|(var, i)| self.tableau.solution(var)[i]);
        let tilt = |i: usize| if solved { length(gradient(i).chain([1.0])) } else { 1.0 };
        Ok(deviations.iter().enumerate().map(|(i, deviation)| deviation / tilt(i)).fold(0.0, f64::max))
    }

    /// Solves the linear system, unless it is singular.
    pub(super) fn linear_root(&mut self, deviations: &[f64], budget: &Budget) -> Result<Option<LinearRoot>> {
        let (n, form) = (self.to_domain.dimension(), &self.simplex.form);
        self.tableau.reset(n, 2 * n);
        for i in 0..n {
            (0..n).for_each(|k| self.tableau.row_mut(i)[k] = self.rise(i, k));
            self.tableau.row_mut(i)[n + i] = 1.0;
        }
        if !self.tableau.solve(n, budget)? {
            return Ok(None);
        }
        let (origin, others) = self.simplex.vertices.split_at(n);
        let mut root = LinearRoot { point: origin.to_vec(), radii: vec![0.0; n], blur: 0.0, overshoot: f64::MIN };
        let mut total = 0.0;
        for (k, vertex) in others.chunks_exact(n).enumerate() {
            let inverse = self.tableau.solution(k);
            let weight = -dot(inverse, form.point(self.lattice.corners()[0]));
            let spread = |i: usize| inverse[i].abs() * (deviations[i] + 4.0 * form.ranges()[i].error);
            let blur: f64 = (0..n).map(spread).sum();
            for var in 0..n {
                root.point[var] += weight * (vertex[var] - origin[var]);
                root.radii[var] += blur * (vertex[var] - origin[var]).abs();
            }
            total += weight;
            (root.blur, root.overshoot) = (root.blur.max(blur), root.overshoot.max(-weight));
        }
        root.overshoot = root.overshoot.max(total - 1.0);
        Ok(total.is_finite().then_some(root))
    }
}

/// Bisects the unit cube or simplex depth first, and asks `judge` about each simplex that may hold a root. Returns false
/// if the judge stopped the search, or wanted a split that doubles cannot make.
pub(super) fn bisect(
    polys: &[&MPoly],
    to_domain: &AffineMap,
    work: &mut SearchWork,
    mut judge: impl FnMut(&mut Suspect, &mut SearchWork) -> Result<Verdict>,
    budget: &Budget,
) -> Result<bool> {
    let n = to_domain.dimension();
    let lattice = SimplexLattice::new(n, polys.iter().map(|p| p.degree()).max().unwrap_or(0).max(1), budget)?;
    let mut scales = Vec::new();
    let mut convert = |vertices: &[f64]| {
        let vertices: Vec<Vec<Rational>> =
            vertices.chunks_exact(n).map(|vertex| to_domain.exact_point(vertex)).collect();
        SimplexForm::new(&lattice, polys, &vertices, &mut scales, budget)
    };
    let (mut hull, mut tableau, mut line) = (Hull::default(), Tableau::default(), Vec::new());
    let (mut stack, mut spare) = (Vec::new(), Vec::<Simplex>::new());
    for vertices in cover(to_domain) {
        stack.push(Simplex { form: convert(&vertices)?, vertices, depth: 0 });
        while let Some(mut simplex) = stack.pop() {
            budget.progress("bisecting", work.boxes as usize, 0)?;
            work.visit(simplex.depth);
            let mut excluded = hull.excludes(&lattice, &simplex.form, budget)?;
            if !excluded && simplex.form.ranges().iter().any(|range| range.is_worn()) {
                simplex.form = convert(&simplex.vertices)?;
                excluded = hull.excludes(&lattice, &simplex.form, budget)?;
            }
            if excluded {
                spare.push(simplex);
                continue;
            }
            let edge = longest_edge(&simplex.vertices, n);
            let mut suspect = Suspect { to_domain, lattice: &lattice, simplex: &simplex, tableau: &mut tableau, edge };
            match (judge(&mut suspect, work)?, edge) {
                (Verdict::Settled, _) => spare.push(simplex),
                (Verdict::Open, Some((i, j))) => {
                    budget.reserve((8 * n * lattice.len() * (stack.len() + 2)) as f64, "the stack of simplices")?;
                    let mut other = spare.pop().unwrap_or_default();
                    simplex.form.bisect(&lattice, (i, j), &mut other.form, &mut line, budget)?;
                    other.vertices.clone_from(&simplex.vertices);
                    for var in 0..n {
                        let middle = 0.5 * (simplex.vertices[i * n + var] + simplex.vertices[j * n + var]);
                        (simplex.vertices[i * n + var], other.vertices[j * n + var]) = (middle, middle);
                    }
                    simplex.depth += 1;
                    other.depth = simplex.depth;
                    stack.extend([simplex, other]);
                }
                _ => return Ok(false),
            }
        }
        spare.truncate(64);
    }
    Ok(true)
}

/// The unit simplex, or the n! simplices of Kuhn's triangulation of the unit cube: one for each order of the axes.
fn cover(to_domain: &AffineMap) -> impl Iterator<Item = Vec<f64>> {
    let (n, single) = (to_domain.dimension(), to_domain.is_simplex());
    let next_order = move |order: &Vec<usize>| {
        let turn = (1..n).rfind(|&k| order[k - 1] < order[k]).filter(|_| !single)?;
        let mut next = order.clone();
        next.swap(turn - 1, (turn..n).rfind(|&k| order[k] > order[turn - 1])?);
        next[turn..].reverse();
        Some(next)
    };
    std::iter::successors(Some((0..n).collect()), next_order).map(move |order| {
        let raised = |k: usize, rank: usize| if single { rank + 1 == k } else { rank < k };
        (0..(n + 1) * n).map(|entry| f64::from(u8::from(raised(entry / n, order[entry % n])))).collect()
    })
}

/// The longest edge in the search's own coordinates, if its midpoint is on the grid.
fn longest_edge(vertices: &[f64], n: usize) -> Option<(usize, usize)> {
    let ends = |(i, j): (usize, usize)| vertices[i * n..][..n].iter().zip(&vertices[j * n..][..n]);
    let (mut longest, mut most) = ((0, 1), 0.0);
    for edge in (1..=n).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let square: f64 = ends(edge).map(|(a, b)| (a - b) * (a - b)).sum();
        if square > most {
            (longest, most) = (edge, square);
        }
    }
    ends(longest).all(|(a, b)| (((a + b) * GRID) as u64).is_multiple_of(2)).then_some(longest)
}
