//! Reading curves and surfaces from a request. Building one from what was read is part of the timed work.

use serde_json::Value;
use zeroset::{Context, ControlPoints, Curve, Error, Knots, Numbers, Polynomial, Result, Surface, SurfaceKind};

use super::bezier::{Patch, Points};
use super::eliminate::COORDINATES;
use crate::failure::{found_in, invalid};
use crate::request::{Field, Request, Scalar};

/// The numbers as doubles if they all are, so that no big number is made.
pub fn numbers<'a>(list: impl IntoIterator<Item = &'a Scalar, IntoIter: Clone>) -> Numbers<'static> {
    let list = list.into_iter();
    let doubles: Option<Vec<f64>> = list.clone().map(Scalar::as_double).collect();
    doubles.map_or_else(|| list.map(Scalar::to_rational).collect::<Vec<_>>().into(), Into::into)
}

/// The fields of a spline, with one entry in `directions` for a curve and two for a surface.
pub struct SplineFields {
    directions: Vec<(usize, Numbers<'static>)>,
    dimension: usize,
    points: Numbers<'static>,
    weights: Option<Numbers<'static>>,
}

impl SplineFields {
    fn new(
        directions: Vec<(usize, Numbers<'static>)>,
        points: &[Vec<Scalar>],
        weights: Option<Vec<Scalar>>,
    ) -> Result<Self> {
        let dimension = points.first().ok_or_else(|| invalid("`points` is empty"))?.len();
        if let Some(index) = points.iter().position(|point| point.len() != dimension) {
            let count = points[index].len();
            return Err(invalid(format_args!("point {index} has {count} coordinates, but point 0 has {dimension}")));
        }
        let weights = weights.map(|weights| numbers(&weights));
        Ok(Self { directions, dimension, points: numbers(points.iter().flatten()), weights })
    }

    fn curve(fields: &mut Request) -> Result<Self> {
        if fields.optional::<String>("type")?.is_some_and(|kind| kind != "spline") {
            return Err(invalid("the only `type` of a curve is `spline`"));
        }
        let (degree, knots): (usize, Vec<Scalar>) = (fields.required("degree")?, fields.required("knots")?);
        let points: Vec<Vec<Scalar>> = fields.required("points")?;
        Self::new(vec![(degree, numbers(&knots))], &points, fields.optional("weights")?)
    }

    fn surface(fields: &mut Request) -> Result<Self> {
        let (degrees, knots): ([usize; 2], [Vec<Scalar>; 2]) = (fields.required("degree")?, fields.required("knots")?);
        let rows: Vec<Vec<Vec<Scalar>>> = fields.required("points")?;
        let weights: Option<Vec<Vec<Scalar>>> = fields.optional("weights")?;
        let wanted = knots[1].len().saturating_sub(degrees[1].saturating_add(1));
        if let Some(index) = rows.iter().position(|row| row.len() != wanted) {
            return Err(invalid(format_args!(
                "row {index} has {} points, but the degree and the knots in v call for {wanted}",
                rows[index].len()
            )));
        }
        if weights.as_ref().is_some_and(|weights| !weights.iter().map(Vec::len).eq(rows.iter().map(Vec::len))) {
            return Err(invalid("a surface's weights have the same rows as its points"));
        }
        let directions = degrees.into_iter().zip(knots.iter().map(numbers)).collect();
        Self::new(directions, &rows.concat(), weights.map(|weights| weights.concat()))
    }

    fn knots(&self, direction: usize) -> Result<Knots> {
        let (degree, knots) = &self.directions[direction];
        Knots::new(*degree, knots)
    }

    fn control_points(&self) -> ControlPoints<'_> {
        self.weights.iter().fold(ControlPoints::new(self.dimension, &self.points), ControlPoints::with_weights)
    }
}

struct CurveObject(SplineFields);

impl Field for CurveObject {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        Request::nested(value, ctx, SplineFields::curve).map(Self)
    }
}

/// Says in which field of the request an error of building lies.
fn in_field(name: &str) -> impl FnOnce(Error) -> Error {
    move |error| found_in(format_args!("`{name}`"), &error)
}

/// A spline object, or a list of Bezier points with its weights in another field.
pub enum CurveInput {
    Bezier(Points),
    Spline(&'static str, SplineFields),
}

impl CurveInput {
    pub fn read(request: &mut Request, name: &'static str, weights: &'static str) -> Result<Self> {
        if request.peek(name).is_some_and(Value::is_object) {
            return request.required(name).map(|CurveObject(fields)| Self::Spline(name, fields));
        }
        Points::read(request, name, weights).map(Self::Bezier)
    }

    pub fn bezier(&self) -> Option<&Points> {
        if let Self::Bezier(points) = self { Some(points) } else { None }
    }

    pub fn dimension(&self) -> usize {
        match self {
            Self::Bezier(points) => points.dimension(),
            Self::Spline(_, fields) => fields.dimension,
        }
    }

    pub fn build(&self, ctx: &Context) -> Result<Curve> {
        match self {
            Self::Bezier(points) => Curve::from_bezier(&points.curve(ctx)?, ctx),
            Self::Spline(name, fields) => {
                let curve = fields.knots(0).and_then(|knots| Curve::spline(knots, &fields.control_points(), ctx));
                curve.map_err(in_field(name))
            }
        }
    }
}

/// A JSON object with a `type`.
pub enum SurfaceObject {
    Spline(SplineFields),
    /// The numbers of its fields, in the order of the constructor's arguments.
    Analytic(SurfaceKind, Vec<Numbers<'static>>),
    Implicit(Polynomial),
}

fn coordinate_names() -> [String; 3] {
    COORDINATES.map(String::from)
}

impl Field for SurfaceObject {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        Request::nested(value, ctx, |fields| {
            let kind: SurfaceKind = fields.required::<String>("type")?.parse()?;
            let (vectors, sizes): (&[_], &[_]) = match kind {
                SurfaceKind::Spline => return SplineFields::surface(fields).map(Self::Spline),
                SurfaceKind::Plane => (&["point", "axis"], &[]),
                SurfaceKind::Sphere => (&["point"], &["radius"]),
                SurfaceKind::Cylinder => (&["point", "axis"], &["radius"]),
                SurfaceKind::Cone => (&["point", "axis"], &["slope"]),
                SurfaceKind::Torus => (&["point", "axis"], &["major", "minor"]),
                _ => return fields.polynomial("poly", &coordinate_names()).map(Self::Implicit),
            };
            let mut arguments = Vec::new();
            for name in vectors {
                arguments.push(numbers(&fields.required::<[Scalar; 3]>(name)?));
            }
            for name in sizes {
                arguments.push(numbers([&fields.required::<Scalar>(name)?]));
            }
            Ok(Self::Analytic(kind, arguments))
        })
    }
}

impl SurfaceObject {
    fn build(&self, ctx: &Context) -> Result<Surface> {
        match self {
            Self::Spline(fields) => {
                Surface::spline([fields.knots(0)?, fields.knots(1)?], &fields.control_points(), ctx)
            }
            Self::Analytic(SurfaceKind::Plane, n) => Surface::plane(&n[0], &n[1]),
            Self::Analytic(SurfaceKind::Sphere, n) => Surface::sphere(&n[0], &n[1]),
            Self::Analytic(SurfaceKind::Cylinder, n) => Surface::cylinder(&n[0], &n[1], &n[2]),
            Self::Analytic(SurfaceKind::Cone, n) => Surface::cone(&n[0], &n[1], &n[2]),
            Self::Analytic(_, n) => Surface::torus(&n[0], &n[1], &n[2], &n[3]),
            Self::Implicit(equation) => Surface::implicit(equation, ctx),
        }
    }
}

/// A surface object, a polynomial in x, y and z, or the rows of a Bezier patch with its weights in another field.
pub enum SurfaceInput {
    Bezier(Patch),
    Object(&'static str, SurfaceObject),
}

impl SurfaceInput {
    pub fn read(request: &mut Request, name: &'static str, weights: &'static str) -> Result<Self> {
        let object = match request.peek(name) {
            Some(Value::Object(_)) => request.required(name)?,
            Some(Value::String(_)) => SurfaceObject::Implicit(request.polynomial(name, &coordinate_names())?),
            _ => return Patch::read(request, name, weights).map(Self::Bezier),
        };
        Ok(Self::Object(name, object))
    }

    pub fn bezier(&self) -> Option<&Patch> {
        if let Self::Bezier(patch) = self { Some(patch) } else { None }
    }

    pub fn build(&self, ctx: &Context) -> Result<Surface> {
        match self {
            Self::Bezier(patch) => Surface::from_bezier(&patch.build(ctx)?, ctx),
            Self::Object(name, object) => object.build(ctx).map_err(in_field(name)),
        }
    }
}

/// A curve or a surface, told apart by how it is written.
pub enum ObjectInput {
    Curve(CurveInput),
    Surface(SurfaceInput),
}

impl ObjectInput {
    pub fn read(request: &mut Request, name: &'static str, weights: &'static str) -> Result<Self> {
        let is_surface = |value: &Value| match value {
            Value::Object(_) if value["degree"].is_null() => !value["type"].is_null(),
            Value::Object(_) => value["degree"].is_array(),
            _ => value.is_string() || value[0][0].is_array(),
        };
        match request.peek(name).is_some_and(is_surface) {
            true => SurfaceInput::read(request, name, weights).map(Self::Surface),
            false => CurveInput::read(request, name, weights).map(Self::Curve),
        }
    }
}
