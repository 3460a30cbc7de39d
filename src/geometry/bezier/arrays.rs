//! Questions about many Bezier pieces in a caller's arrays, answered in doubles.
//!
//! The engines are those of the objects. Here one pair of nets is filled again for each problem, and no exact point is
//! made unless doubles fail to settle it.

use std::sync::Arc;

use crate::context::Budget;
use crate::geometry::closest::closest_in_doubles;
use crate::geometry::crossings::{Parametric, Scratch, Target};
use crate::geometry::net::{Basis, Net, check_dimensions};
use crate::{Context, Error, Result};

/// The control points of pieces that have one shape and no weights, one piece after another.
#[derive(Clone, Copy, Debug)]
struct Pieces<'a> {
    basis: Basis,
    dimension: usize,
    coordinates: &'a [f64],
    /// The doubles of one piece.
    size: usize,
    name: &'static str,
}

impl<'a> Pieces<'a> {
    #[inline]
    fn new(name: &'static str, basis: Basis, dimension: usize, coordinates: &'a [f64]) -> Result<Self> {
        let (size, length) = (size_of_piece(basis, dimension)?, coordinates.len());
        if !length.is_multiple_of(size) {
            return Err(Error::invalid(format_args!("each {name} has {size} coordinates, but there are {length}")));
        }
        Ok(Self { basis, dimension, coordinates, size, name })
    }

    #[inline]
    fn count(&self) -> usize {
        self.coordinates.len() / self.size
    }

    /// The number of problems. A single piece takes part in each.
    #[inline]
    fn problems_with(&self, other: &Self) -> Result<usize> {
        check_dimensions(self.dimension, other.dimension)?;
        match (self.count(), other.count()) {
            (1, count) | (count, 1) => Ok(count),
            (a, b) if a == b => Ok(a),
            (a, b) => Err(Error::invalid(format_args!("the arrays hold {a} and {b} items; they need as many, or one"))),
        }
    }

    /// The checked coordinates for one problem.
    #[inline]
    fn piece(&self, problem: usize) -> Result<&'a [f64]> {
        let index = if self.coordinates.len() == self.size { 0 } else { problem };
        let own = &self.coordinates[index * self.size..][..self.size];
        match own.iter().find(|x| !x.is_finite()) {
            Some(x) => Err(Error::invalid(format_args!("{} {index} has the coordinate {x}", self.name))),
            None => Ok(own),
        }
    }

    #[inline]
    fn load(&self, problem: usize, net: &mut Arc<Net>) -> Result<()> {
        if problem == 0 || self.coordinates.len() > self.size {
            Arc::make_mut(net).refill(self.basis, self.dimension, self.piece(problem)?);
        }
        Ok(())
    }
}

/// How many doubles a curve or a tensor patch takes, if its degrees and its dimension are allowed.
#[inline]
fn size_of_piece(basis: Basis, dimension: usize) -> Result<usize> {
    basis.check_degree()?;
    if !(2..=3).contains(&dimension) {
        return Err(Error::invalid(format_args!("a point needs 2 or 3 coordinates, not {dimension}")));
    }
    Ok(basis.degrees().iter().fold(dimension, |size, degree| size * (degree + 1)))
}

/// Memory that is kept from one call to the next. The answers wait here, so that a failed call writes nothing.
#[derive(Default)]
struct Room {
    nets: [Arc<Net>; 2],
    search: Scratch,
    counts: Vec<Option<usize>>,
    parameters: Vec<f64>,
}

/// Takes the number of roots of each problem, and all their parameters.
pub(crate) trait Receiver<T>: FnOnce(&[Option<usize>], &[f64]) -> Result<T> {}

impl<T, F: FnOnce(&[Option<usize>], &[f64]) -> Result<T>> Receiver<T> for F {}

/// Runs `solve` on each problem, and hands the answers over.
#[inline]
fn answer_each<T>(
    problems: usize,
    budget: &Budget,
    mut solve: impl FnMut(usize, &mut Room) -> Result<()>,
    receive: impl Receiver<T>,
) -> Result<T> {
    /// A context does not keep more answers than this alive.
    const KEPT: usize = 4096;
    budget.check()?;
    budget.with_scratch(|room: &mut Room| {
        room.counts.clear();
        room.parameters.clear();
        let solved = (0..problems).try_for_each(|problem| {
            if problem % 64 == 63 {
                budget.progress("solving problems", problem, problems)?;
                budget.reserve((16 * (room.counts.len() * 2 + room.parameters.len())) as f64, "the answers")?;
            }
            solve(problem, room)
        });
        let result = solved.and_then(|()| receive(&room.counts, &room.parameters));
        if room.counts.len() + room.parameters.len() > KEPT {
            (room.counts, room.parameters) = Default::default();
        }
        result
    })
}

fn crossings<T>([a, b]: [Pieces; 2], are_rays: bool, budget: &Budget, receive: impl Receiver<T>) -> Result<T> {
    let solve = |problem: usize, room: &mut Room| {
        let [first, second] = &mut room.nets;
        a.load(problem, first)?;
        b.load(problem, second)?;
        if are_rays && first.points[1][..3] == [0.0; 3] {
            return Err(Error::invalid(format_args!("the direction of ray {problem} is zero")));
        }
        let first = if are_rays { Parametric::Ray(first.clone()) } else { Parametric::Bezier(first.clone()) };
        let question = first.against(Target::Parametric(Parametric::Bezier(second.clone())));
        room.counts.push(question.roots_in_doubles(&mut room.search, &mut room.parameters, budget)?);
        Ok(())
    };
    answer_each(a.problems_with(&b)?, budget, solve, receive)
}

fn closest<T>(pieces: Pieces, targets: &[f64], budget: &Budget, receive: impl Receiver<T>) -> Result<T> {
    let targets = Pieces::new("target", Basis::Curve(0), pieces.dimension, targets)?;
    let solve = |problem: usize, room: &mut Room| {
        pieces.load(problem, &mut room.nets[0])?;
        closest_in_doubles(&room.nets[0], targets.piece(problem)?, &mut room.parameters, budget)
    };
    answer_each(pieces.problems_with(&targets)?, budget, solve, receive)
}

/// Copies answers to the start of a caller's slices, and gives the number of doubles.
fn into_slices<'a>(counts: &'a mut [Option<usize>], parameters: &'a mut [f64]) -> impl Receiver<usize> + 'a {
    fn start<'b, T>(room: &'b mut [T], needed: usize, name: &str) -> Result<&'b mut [T]> {
        let length = room.len();
        room.get_mut(..needed)
            .ok_or_else(|| Error::invalid(format_args!("`{name}` has room for {length} items, but needs {needed}")))
    }
    |numbers: &[Option<usize>], values: &[f64]| {
        let counts = start(counts, numbers.len(), "counts")?;
        start(parameters, values.len(), "parameters")?.copy_from_slice(values);
        counts.copy_from_slice(numbers);
        Ok(values.len())
    }
}

/// Polynomial Bezier curves of one degree in a caller's array, for inner loops that want doubles and no objects.
///
/// Problem i takes item i of each array, or the only item of an array that has one. The number of roots is exact, and
/// each parameter is within 1e-12 of the exact one. A call keeps to one thread, and writes nothing if it fails.
///
/// ```
/// use zeroset::{Context, CurveArray};
///
/// let arch = CurveArray::new(2, 2, &[0.0, 0.0, 1.0, 2.0, 2.0, 0.0])?;
/// let levels = CurveArray::new(1, 2, &[0.0, 0.75, 2.0, 0.75, 0.0, 1.0, 2.0, 1.0, 0.0, 3.0, 2.0, 3.0])?;
/// let (mut counts, mut parameters) = ([None; 3], [0.0; 12]);
/// arch.intersect(&levels, &mut counts, &mut parameters, &Context::new())?;
/// assert_eq!(counts, [Some(2), Some(1), Some(0)]);
/// assert_eq!(parameters[4..6], [0.5, 0.5]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CurveArray<'a>(Pieces<'a>);

impl<'a> CurveArray<'a> {
    /// The curves follow one another. Each has `degree + 1` points of `dimension` coordinates, which is 2 or 3.
    #[inline]
    pub fn new(degree: usize, dimension: usize, coordinates: &'a [f64]) -> Result<Self> {
        Pieces::new("curve", Basis::Curve(degree), dimension, coordinates).map(Self)
    }

    /// Writes each problem's number of roots to `counts`, and the (s, t) of all roots to `parameters`, problem after
    /// problem and by rising s. Curves that overlap have the count `None`, and no roots are written for them.
    ///
    /// It returns the number of doubles. Two curves have at most as many roots as the product of their degrees.
    pub fn intersect(
        &self,
        other: &CurveArray,
        counts: &mut [Option<usize>],
        parameters: &mut [f64],
        ctx: &Context,
    ) -> Result<usize> {
        self.intersect_into(other, ctx, into_slices(counts, parameters))
    }

    /// Writes the parameter of a closest point for each problem. The targets are points, one after another.
    pub fn closest_points(&self, targets: &[f64], parameters: &mut [f64], ctx: &Context) -> Result<()> {
        self.closest_into(targets, ctx, into_slices(&mut [], parameters)).map(drop)
    }

    #[inline]
    pub(crate) fn size(degree: usize, dimension: usize) -> Result<usize> {
        size_of_piece(Basis::Curve(degree), dimension)
    }

    pub(crate) fn intersect_into<T>(&self, other: &CurveArray, ctx: &Context, receive: impl Receiver<T>) -> Result<T> {
        crossings([self.0, other.0], false, &ctx.budget(), receive)
    }

    pub(crate) fn closest_into<T>(&self, targets: &[f64], ctx: &Context, receive: impl Receiver<T>) -> Result<T> {
        closest(self.0, targets, &ctx.budget(), receive)
    }
}

/// Polynomial tensor patches of one shape in a caller's array, under the rules of [`CurveArray`].
#[derive(Clone, Copy, Debug)]
pub struct PatchArray<'a>(Pieces<'a>);

impl<'a> PatchArray<'a> {
    /// The patches follow one another. Each has the degrees m in u and n in v, and m + 1 rows of n + 1 points in space.
    #[inline]
    pub fn new(m: usize, n: usize, coordinates: &'a [f64]) -> Result<Self> {
        Pieces::new("patch", Basis::Tensor(m, n), 3, coordinates).map(Self)
    }

    /// As [`CurveArray::intersect`], for roots (t, u, v). Each ray is an origin and then a direction, and has at most
    /// 2 m n roots. A t above 1 is within 1e-12 times itself.
    pub fn intersect_rays(
        &self,
        rays: &[f64],
        counts: &mut [Option<usize>],
        parameters: &mut [f64],
        ctx: &Context,
    ) -> Result<usize> {
        self.intersect_into(rays, ctx, into_slices(counts, parameters))
    }

    /// Writes the (u, v) of a closest point for each problem. The targets are points, one after another.
    pub fn closest_points(&self, targets: &[f64], parameters: &mut [f64], ctx: &Context) -> Result<()> {
        self.closest_into(targets, ctx, into_slices(&mut [], parameters)).map(drop)
    }

    #[inline]
    pub(crate) fn size(m: usize, n: usize) -> Result<usize> {
        size_of_piece(Basis::Tensor(m, n), 3)
    }

    pub(crate) fn intersect_into<T>(&self, rays: &[f64], ctx: &Context, receive: impl Receiver<T>) -> Result<T> {
        crossings([Pieces::new("ray", Basis::Curve(1), 3, rays)?, self.0], true, &ctx.budget(), receive)
    }

    pub(crate) fn closest_into<T>(&self, targets: &[f64], ctx: &Context, receive: impl Receiver<T>) -> Result<T> {
        closest(self.0, targets, &ctx.budget(), receive)
    }
}
