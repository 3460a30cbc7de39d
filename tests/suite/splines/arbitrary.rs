//! Reads any bytes as curves and surfaces, and asks them every question. The fuzz target `objects` runs this too.

use zeroset::{Context, ControlPoints, Curve, ErrorKind, Knots, Point, Ray, Result, Solution, SolveOptions, Surface};

/// Any error but an internal one is an answer.
fn answered<T>(result: Result<T>) -> Option<T> {
    result.map_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{error}")).ok()
}

struct Reader<'a>(std::slice::Iter<'a, u8>);

impl Reader<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % bound)
    }

    /// Mostly a small whole number, so that degenerate positions are common.
    fn number(&mut self) -> f64 {
        const ODD: [f64; 8] = [f64::NAN, f64::INFINITY, 1e150, -1e300, 1e-150, 5e-324, 1.0 + f64::EPSILON, 0.1];
        match self.below(256) {
            255 => ODD[self.below(ODD.len())],
            small => (small % 5) as f64 - 2.0,
        }
    }

    fn numbers(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.number()).collect()
    }

    /// Knots, and how many control points they call for.
    fn knots(&mut self, degrees: usize) -> Option<(Knots, usize)> {
        let (degree, count, mut knot) = (1 + self.below(degrees), 2 + self.below(3), 0.0);
        let mut next = |_| {
            knot += self.number().abs() + 0.5;
            knot
        };
        let distinct: Vec<f64> = (0..count).map(&mut next).collect();
        let mut repeats: Vec<usize> = (0..count).map(|_| 1 + self.below(degree)).collect();
        let is_periodic = self.below(4) == 0;
        repeats[0] = if is_periodic { repeats[count - 1] } else { degree + 1 };
        repeats[count - 1] = repeats[0];
        let sum: usize = repeats.iter().sum();
        match is_periodic {
            true => Some((answered(Knots::periodic(degree, distinct, &repeats))?, sum - repeats[0])),
            false => Some((answered(Knots::with_multiplicities(degree, distinct, &repeats))?, sum - degree - 1)),
        }
    }

    fn points(&mut self, dimension: usize, count: usize) -> ControlPoints<'static> {
        let plain = ControlPoints::new(dimension, self.numbers(dimension * count));
        match self.below(8) {
            0 => ControlPoints::new(dimension, self.numbers((dimension + 1) * count)).premultiplied(),
            1 => plain.with_stride(self.below(5)).by_columns(),
            2 | 3 => plain.with_weights(self.numbers(count).iter().map(|w| w + 2.5).collect::<Vec<_>>()),
            _ => plain,
        }
    }

    fn curve(&mut self, dimension: usize, ctx: &Context) -> Option<Curve> {
        let [a, b, c] = [(); 3].map(|()| self.numbers(dimension));
        answered(match self.below(8) {
            0 => Curve::segment(a, b),
            1 => Curve::arc_through(a, b, c),
            2 => Curve::elliptic_arc(a, b, c, self.numbers(2)),
            3 => Curve::circle(a, self.number()),
            _ => {
                let (knots, count) = self.knots(3)?;
                Curve::spline(knots, &self.points(dimension, count), ctx)
            }
        })
    }

    fn surface(&mut self, ctx: &Context) -> Option<Surface> {
        let (point, axis, size) = (self.numbers(3), self.numbers(3), self.number().abs());
        answered(match self.below(8) {
            0 => Surface::plane(point, axis),
            1 => Surface::sphere(point, size),
            2 => Surface::cylinder(point, axis, size),
            3 => Surface::cone(point, axis, size),
            4 => Surface::torus(point, axis, size, self.number().abs()),
            _ => {
                let ((along_u, rows), (along_v, columns)) = (self.knots(2)?, self.knots(1)?);
                Surface::spline([along_u, along_v], &self.points(3, rows * columns), ctx)
            }
        })
    }
}

/// Checks that each root and witness gives one point on both objects, and counts them.
fn checked(found: Option<Solution>, ctx: &Context, images: impl Fn(&Point) -> [Result<Point>; 2]) -> usize {
    let Some(found) = found else { return 0 };
    let all = found.roots().iter().map(|root| root.point()).chain(found.witnesses());
    let check = |at: &Point| {
        let [a, b] = images(at).map(|image| answered(image.and_then(|point| point.nearest(ctx))));
        assert!(a.is_none() || b.is_none() || a == b, "{at:?} gives {a:?} and {b:?}");
    };
    all.map(check).count()
}

/// Gives the number of roots that were checked.
pub fn exercise(bytes: &[u8], ctx: &Context) -> usize {
    let (mut reader, options) = (Reader(bytes.iter()), SolveOptions::new());
    let dimension = 2 + reader.below(2);
    let Some(curve) = reader.curve(dimension, ctx) else { return 0 };
    let against = |other: &Curve, found: Result<zeroset::CurveIntersection>| {
        let found = answered(found).map(|found| found.solution().clone());
        checked(found, ctx, |at| [curve.point_at(at, 0, ctx), other.point_at(at, 1, ctx)])
    };
    let mut count = against(&curve, curve.self_intersections(&options, ctx));
    if let Some(other) = reader.curve(dimension, ctx) {
        count += against(&other, curve.intersect(&other, &options, ctx));
    }
    let Some(surface) = reader.surface(ctx) else { return count };
    let found = answered(curve.intersect_surface(&surface, &options, ctx));
    count += checked(found, ctx, |at| [curve.point_at(at, 0, ctx), surface.point_at(at, 1, ctx)]);
    let Some(ray) = answered(Ray::from_f64(&reader.numbers(3), &reader.numbers(3))) else { return count };
    let found = answered(surface.intersect_ray(&ray, &options, ctx));
    count + checked(found, ctx, |at| [ray.point_at(at, 0, ctx), surface.point_at(at, 1, ctx)])
}
