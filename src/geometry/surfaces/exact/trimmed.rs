//! The plane graph of the intersection in one chart, and which of its parts are in the box and on the other surface.
//!
//! The graph also has *cutters*: the faces of the box, and surfaces through the borders of the other surface's spans. So
//! each edge and each face is inside or outside as a whole, and one point of it decides.

use std::cmp::Ordering;

use rug::Rational;

use super::super::task::Task;
use super::chart::{Chart, Sides};
use super::sheet::{Border, Sheets};
use super::surd::Surd;
use crate::algebraic::point::rational_between;
use crate::poly::MPoly;
use crate::topology::plane_graph;
use crate::{EdgeContact, Graph, Point, Result};

pub(super) struct TrimmedGraph<'a> {
    pub(super) chart: Chart,
    pub(super) graph: Graph,
    /// Whether the two surfaces share each face.
    pub(super) shared: Vec<bool>,
    task: &'a Task<'a>,
    sheets: &'a Sheets<'a>,
    sections: Vec<Section>,
    conditions: Vec<Surd>,
}

/// One equation of the other surface, on the chart.
struct Section {
    poly: Surd,
    /// Its place among the graph's curves, unless it vanishes on the whole chart.
    curve: Option<usize>,
    is_square_free: bool,
    /// The spans that have this equation, each with its inner sides. There are none unless the surface is a spline.
    spans: Vec<(usize, Sides<bool>)>,
}

/// The polynomials of the graph, as they are gathered.
struct Curves<'a> {
    task: &'a Task<'a>,
    chart: &'a Chart,
    all: Vec<MPoly>,
}

impl Curves<'_> {
    fn add(&mut self, curve: MPoly) -> usize {
        self.all.iter().position(|known| known.is_proportional_to(&curve)).unwrap_or_else(|| {
            self.all.push(curve);
            self.all.len() - 1
        })
    }

    fn pulled_back(&self, surface: &MPoly) -> Result<Option<MPoly>> {
        let poly = self.chart.pull_back(surface, self.task.budget)?;
        (!poly.is_zero()).then(|| self.chart.curve(&poly, self.task.budget)).transpose()
    }

    /// Adds cutters until each place where a curve meets a border is a vertex. What it returns is the part of the curve
    /// that runs along the border, which none of them cuts.
    fn cut_at(&mut self, border: &Border, mut curve: MPoly) -> Result<MPoly> {
        let mut surfaces = border.surfaces(self.task.budget);
        while !curve.is_constant()
            && let Some(surface) = surfaces.next()
        {
            if let Some(cutter) = self.pulled_back(&surface?)? {
                curve = curve.gcd(&cutter, self.task.budget)?;
                self.add(cutter);
            }
        }
        Ok(curve)
    }

    /// Adds the curve that a border makes on a chart which lies in the same implicit surface.
    fn outline(&mut self, border: &Border) -> Result<MPoly> {
        let mut common = MPoly::zero(2);
        for surface in border.surfaces(self.task.budget) {
            if let Some(cutter) = self.pulled_back(&surface?)? {
                common = common.gcd(&cutter, self.task.budget)?;
            }
        }
        let curve = common.square_free(self.task.budget)?;
        self.add(curve.clone());
        Ok(curve)
    }

    fn add_borders(&mut self, sheets: &Sheets, section: &Section) -> Result<()> {
        let (bounds, mut corners) = (self.chart.patch.bounds(), Vec::new());
        // Where the chart lies in the surface, its own sides are the curves that matter.
        let curves = match section.curve {
            Some(index) => vec![self.all[index].clone()],
            None => (0..4).map(|k| &MPoly::variable(2, k / 2) - &MPoly::constant(2, (k % 2) as u32)).collect(),
        };
        curves.iter().for_each(|curve| _ = self.add(curve.clone()));
        for (span, inner) in &section.spans {
            let span = &sheets.spans[span];
            for (var, side) in [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|&(var, side)| !inner[var][side]) {
                let border = span.side(var, side);
                if !border.bounds().meets(&bounds) {
                    continue;
                }
                let along = match section.curve {
                    None if !border.is_point() => self.outline(&border)?,
                    _ => curves.iter().try_fold(MPoly::zero(2), |_, curve| self.cut_at(&border, curve.clone()))?,
                };
                corners.extend(span.corners(var, side).map(|corner| (corner, along.clone())));
            }
        }
        for (corner, along) in corners.into_iter().filter(|(corner, _)| corner.bounds().meets(&bounds)) {
            self.cut_at(&corner, along)?;
        }
        Ok(())
    }
}

impl<'a> TrimmedGraph<'a> {
    /// `near` has the spans of the other surface that the chart may meet.
    pub(super) fn new(task: &'a Task<'a>, chart: Chart, sheets: &'a Sheets<'a>, near: Vec<usize>) -> Result<Self> {
        let (budget, mut curves) = (task.budget, Curves { task, chart: &chart, all: Vec::new() });
        let mut sections = Vec::new();
        for (index, equation) in sheets.equations.iter().enumerate() {
            let own = near.iter().filter(|span| sheets.spans.get(span).is_some_and(|span| span.equation == index));
            let spans: Vec<_> = own.map(|&span| (span, sheets.inner_sides(span, &near))).collect();
            if spans.is_empty() && !sheets.spans.is_empty() {
                continue;
            }
            let mut section =
                Section { poly: chart.pull_back(&equation.poly, budget)?, curve: None, is_square_free: false, spans };
            if !section.poly.is_zero() {
                let whole = chart.curve(&section.poly, budget)?;
                let curve = whole.square_free(budget)?;
                section.is_square_free = curve.degree() == whole.degree();
                section.curve = Some(curves.add(curve));
            }
            curves.add_borders(sheets, &section)?;
            sections.push(section);
        }
        let mut conditions = Vec::new();
        for condition in sheets.conditions.iter().filter(|condition| !is_positive_on(condition, &chart)) {
            let condition = chart.pull_back(condition, budget)?;
            if !condition.is_zero() {
                curves.add(chart.curve(&condition, budget)?);
                conditions.push(condition);
            }
        }
        let square = [0, 1].map(|_| (Rational::new(), Rational::from(1)));
        let mut graph = plane_graph(&curves.all, &square, budget)?;
        graph.vertices.iter_mut().try_for_each(|vertex| vertex.point.tighten(VERTEX_WIDTH, budget))?;
        let mut trimmed = Self { chart, graph, shared: Vec::new(), task, sheets, sections, conditions };
        let is_shared = |face: &crate::Face| match trimmed.sections.iter().any(|section| section.curve.is_none()) {
            true => trimmed.is_met(&Point::from_rationals(face.sample()), &[]),
            false => Ok(false),
        };
        trimmed.shared = trimmed.graph.faces.iter().map(is_shared).collect::<Result<_>>()?;
        Ok(trimmed)
    }

    /// The sections that hold a point, at which the given curves of the graph vanish. There are none outside the box.
    fn sections_at(&self, point: &Point, curves: &[usize]) -> Result<Vec<&Section>> {
        let (budget, mut found) = (self.task.budget, Vec::new());
        for section in self.sections.iter().filter(|section| section.curve.is_none_or(|own| curves.contains(&own))) {
            for condition in &self.conditions {
                if condition.sign(point, budget)? == Ordering::Less {
                    return Ok(Vec::new());
                }
            }
            if section.poly.vanishes_with_norm(point, budget)? {
                let mut spans =
                    section.spans.iter().map(|&(span, inner)| self.sheets.holds(span, inner, &self.chart, point));
                if section.spans.is_empty() || spans.find(|holds| !matches!(holds, Ok(false))).transpose()?.is_some() {
                    found.push(section);
                }
            }
        }
        Ok(found)
    }

    /// Whether a point is in the intersection.
    pub(super) fn is_met(&self, point: &Point, curves: &[usize]) -> Result<bool> {
        Ok(!self.sections_at(point, curves)?.is_empty())
    }

    /// How the surfaces meet along an edge that has no shared face beside it, if they do.
    pub(super) fn contact(&self, index: usize) -> Result<Option<EdgeContact>> {
        let (budget, edge) = (self.task.budget, &self.graph.edges[index]);
        if !self.sections.iter().any(|section| section.curve.is_none_or(|own| edge.curves.contains(&own))) {
            return Ok(None);
        }
        let (direction, [start, end]) =
            (self.graph.edge_direction(index)?, edge.ends.map(|end| &self.graph.vertices[end].point));
        let length = |axis: usize| (start.enclosure()[axis].midpoint() - end.enclosure()[axis].midpoint()).abs();
        let axis = usize::from(direction[0].is_eq() || direction[1].is_ne() && length(1) > length(0));
        let value = if direction[axis].is_gt() {
            rational_between(start, end, axis, budget)
        } else {
            rational_between(end, start, axis, budget)
        };
        let mut sample = self.graph.edge_point(index, axis, &value?, budget)?;
        sample.tighten(VERTEX_WIDTH, budget)?;
        let sections = self.sections_at(&sample, &edge.curves)?;
        for section in sections.iter().filter(|section| !section.is_square_free) {
            // The sample is a regular point of the square-free curve, so the gradient vanishes there only if it does all along.
            let is_level = |var: usize| section.poly.derivative(var).sign(&sample, budget).map(Ordering::is_eq);
            if is_level(0)? && is_level(1)? {
                return self.contact_on_repeated_curve(&sample).map(Some);
            }
        }
        Ok((!sections.is_empty()).then_some(EdgeContact::Transversal))
    }

    /// A curve is repeated where the surfaces are tangent. But it also is where a span's implicit surface crosses itself,
    /// and where a chart has no normal, so the normals are compared too.
    fn contact_on_repeated_curve(&self, sample: &Point) -> Result<EdgeContact> {
        let site = self.chart.site(sample.enclosure())?;
        let [_, along, across] = self.chart.patch.jet(site.local[0]);
        let normal = along.cross(&across);
        if !(normal.norm() > 1e-10 * (along.norm_squared() + across.norm_squared())) {
            let is_by_pole = self.chart.poles.iter().flatten().any(Option::is_some);
            return if is_by_pole {
                Ok(EdgeContact::Tangent)
            } else {
                Err(self.task.beyond_algebra("a span has no normal", site.position))
            };
        }
        if self.sheets.spans.is_empty() {
            return Ok(EdgeContact::Tangent);
        }
        let other = self.task.footing(1, &site.position, &[])?.normal;
        Ok(if normal.normalize().cross(&other).norm() > 1e-5 { EdgeContact::Transversal } else { EdgeContact::Tangent })
    }
}

/// The width of the doubles around a coordinate of a vertex.
const VERTEX_WIDTH: f64 = 16.0 * f64::EPSILON;

/// Whether a linear polynomial is plainly positive on a chart.
fn is_positive_on(poly: &MPoly, chart: &Chart) -> bool {
    let bounds = chart.patch.bounds();
    let term = |(powers, c): (&[u32], &rug::Integer)| {
        let factor =
            powers.iter().position(|&power| power > 0).map_or(crate::Interval::point(1.0), |axis| bounds.0[axis]);
        crate::Interval::from_integer(c) * factor
    };
    poly.degree() == 1 && poly.terms().map(term).reduce(|a, b| a + b).is_some_and(|value| value.lo > 0.0)
}
