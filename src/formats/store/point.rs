//! Saved points.

use std::sync::Arc;

use super::tokens::{Reader, Writer};
use crate::algebraic::point::{Definition, System};
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::RealRoot;
use crate::solve::solve_within;
use crate::{Domain, Point, Result, SolveOptions};

pub(super) fn write(writer: &mut Writer, point: &Point, budget: &Budget) -> Result<()> {
    budget.check()?;
    match point.definition(budget)? {
        Definition::Rational(values) => drop(writer.line("rational").list(values)),
        Definition::Root(system, isolating) => {
            writer.line("root").word(system.len());
            // Rust prints the shortest decimal that reads back as the same double.
            isolating
                .iter()
                .fold(&mut *writer, |writer, side| writer.word(format_args!("{:e} {:e}", side.lo, side.hi)));
            system.iter().for_each(|poly| writer.polynomial(poly.numerator()));
        }
        Definition::Parametrized(exact) => {
            let (lo, hi) = exact.root.bounds();
            writer.line("parametrized").word(point.dimension()).word(lo).word(hi).parametrization(&exact.points);
        }
        Definition::Mapped(base, numerators, denominator) => {
            writer.line("image").word(numerators.len());
            write(writer, base, budget)?;
            numerators.iter().chain([denominator]).for_each(|poly| writer.polynomial(poly));
        }
    }
    Ok(())
}

const KINDS: [&str; 4] = ["rational", "root", "parametrized", "image"];

pub(super) fn read(reader: &mut Reader) -> Result<Point> {
    let (kind, dimension) = (reader.choice(&KINDS)?, reader.dimension()?);
    if KINDS[kind] != "image" {
        return read_plain(reader, kind, dimension);
    }
    let (kind, vars) = (reader.choice(&KINDS[..3])?, reader.dimension()?);
    let base = read_plain(reader, kind, vars)?;
    let mut polynomial = |reader: &mut Reader| Ok(reader.polynomial(vars)?.numerator().clone());
    let (numerators, denominator) = (reader.repeat(dimension, &mut polynomial)?, polynomial(reader)?);
    base.mapped(numerators, denominator, reader.budget)
}

fn read_plain(reader: &mut Reader, kind: usize, dimension: usize) -> Result<Point> {
    match KINDS[kind] {
        "rational" => Ok(Point::from_rationals(reader.repeat(dimension, Reader::rational)?)),
        "root" => read_root(reader, dimension),
        _ => {
            let (lo, hi, points) = (reader.rational()?, reader.rational()?, reader.parametrization(dimension)?);
            let range = Interval::from_rational(&lo).hull(Interval::from_rational(&hi));
            let mut roots = Arc::new(points.h.clone()).real_roots(range, reader.budget)?;
            roots.retain(|root: &RealRoot| root.compare_rational(&lo).is_ge() && root.compare_rational(&hi).is_le());
            reader.require(roots.len() == 1, "the interval does not hold exactly one root of h")?;
            Point::from_exact(Arc::new(points), roots.swap_remove(0), reader.budget)
        }
    }
}

fn read_root(reader: &mut Reader, dimension: usize) -> Result<Point> {
    let double = |reader: &mut Reader| {
        let word = reader.word()?;
        word.parse().ok().filter(|x: &f64| x.is_finite()).ok_or_else(|| reader.unexpected("a double", word))
    };
    let sides = reader.repeat(dimension, |reader| Ok((double(reader)?, double(reader)?)))?;
    let system = reader.repeat(dimension, |reader| reader.polynomial(dimension))?;
    let solution =
        solve_within(&system, &Domain::from_f64_bounds(sides.clone())?, &SolveOptions::new(), reader.budget)?;
    let is_regular = matches!(solution.roots(), [root] if root.multiplicity() == Some(1) && !root.is_on_boundary());
    reader.require(solution.is_finite() && is_regular, "the box does not isolate a regular root of the system")?;
    Ok(Point::from_regular(System::new(system), sides.iter().map(|&(lo, hi)| Interval::new(lo, hi)).collect()))
}
