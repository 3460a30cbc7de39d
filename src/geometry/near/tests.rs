//! Each error bound against exact rationals, with input that has no other error to hide behind.

use rug::Rational;

use super::analytic::AnalyticObstacle;
use super::chords::TangentBounds;
use super::piece::{Piece, Viewpoint};
use super::ratio::Ratios;
use super::vector::Vector;
use super::witness::{Goal, Offsets, WitnessMap, fit};
use crate::arith::rounding::exact;
use crate::arith::{Interval, Rng};
use crate::geometry::object::Analytic;
use crate::{Context, ControlPoints, Curve, Knots};

type Exact = [Rational; 3];

/// A double between 1 and 2 with all its bits in use.
pub(super) fn draw(rng: &mut Rng) -> f64 {
    f64::from_bits(1f64.to_bits() | rng.word() >> 12)
}

/// The piece that these doubles define exactly.
pub(super) fn exact_piece(degrees: [usize; 2], points: Vec<[f64; 4]>) -> Piece {
    let radius = Vector::longest(points.iter().map(|&point| Vector::from_homogeneous(point)));
    Piece { degrees, points, radius, deviation: 0.0 }
}

fn random_piece(rng: &mut Rng, degrees: [usize; 2]) -> Piece {
    exact_piece(degrees, (0..(degrees[0] + 1) * (degrees[1] + 1)).map(|_| [(); 4].map(|()| draw(rng))).collect())
}

fn point_at(piece: &Piece, [u, v]: &[Rational; 2]) -> Exact {
    let reduced = |mut points: Vec<[Rational; 4]>, t: &Rational| {
        while points.len() > 1 {
            let between =
                |pair: &[[Rational; 4]]| [0, 1, 2, 3].map(|k| (pair[1][k].clone() - &pair[0][k]) * t + &pair[0][k]);
            points = points.windows(2).map(between).collect();
        }
        points.swap_remove(0)
    };
    let rows = piece.points.chunks(piece.degrees[1] + 1);
    let [x, y, z, w] = reduced(rows.map(|row| reduced(row.iter().map(|p| p.map(exact)).collect(), v)).collect(), u);
    [x, y, z].map(|x| x / &w)
}

fn difference(a: &Exact, b: &Exact) -> Exact {
    [0, 1, 2].map(|k| a[k].clone() - &b[k])
}

fn dot(a: &Exact, b: &Exact) -> Rational {
    a.iter().zip(b).map(|(x, y)| x.clone() * y).sum()
}

fn is_within(a: &Exact, b: &Exact, bound: f64) -> bool {
    dot(&difference(a, b), &difference(a, b)) <= exact(bound).square()
}

#[test]
fn a_span_seen_from_a_viewpoint_is_within_its_deviation() {
    let mut rng = Rng::new(1);
    for round in 0..40 {
        let (ends, w) = ([(); 6].map(|()| draw(&mut rng)), if round % 2 == 0 { 1.0 } else { draw(&mut rng) });
        let points = ControlPoints::new(3, ends).with_weights([w, 1.0]);
        let curve = Curve::spline(Knots::bezier(1).unwrap(), &points, &Context::new()).unwrap();
        let viewpoint = Viewpoint { origin: Vector([if round % 4 < 2 { 0.1 } else { ends[0] }; 3]), scale: 1e7 };
        let piece = Piece::new(&curve.as_spline().span(0), viewpoint);
        let truth = [0, 1, 2].map(|k| (exact(ends[k]) - exact(viewpoint.origin.0[k])) * exact(1e7));
        assert!(is_within(&point_at(&piece, &[0.0; 2].map(exact)), &truth, piece.deviation));
    }
}

#[test]
fn parts_halves_and_points_of_a_piece_are_within_their_bounds() {
    let mut rng = Rng::new(2);
    for _ in 0..20 {
        let (curve, patch) = (random_piece(&mut rng, [5, 0]), random_piece(&mut rng, [3, 2]));
        let [t, u] = [draw(&mut rng) / 7.0, draw(&mut rng) / 2.1];
        let at = |piece: &Piece, at: [f64; 2]| point_at(piece, &at.map(exact));
        let (part, [half, _], (point, error)) = (curve.part([t, u]), patch.halves(0), patch.point_at([t, u]));
        assert!(is_within(&at(&part, [1.0, 0.0]), &at(&curve, [u, 0.0]), part.deviation));
        assert!(is_within(&at(&half, [u, t]), &at(&patch, [u / 2.0, t]), half.deviation));
        assert!(is_within(&point.0.map(exact), &at(&patch, [t, u]), error));
        let flat = patch.flattened(1, f64::INFINITY).unwrap();
        assert!(is_within(&at(&flat, [t, u]), &at(&patch, [t, u]), flat.deviation));
    }
}

#[test]
fn the_position_and_the_support_of_a_point_allow_for_rounding() {
    let mut rng = Rng::new(3);
    for _ in 0..200 {
        let (piece, direction) = (random_piece(&mut rng, [0, 0]), Vector([1.0, -draw(&mut rng), 0.4]).direction());
        let truth = point_at(&piece, &[0.0; 2].map(exact));
        assert!(piece.positions().all(|position| is_within(&position.0.map(exact), &truth, piece.blur())));
        assert!(dot(&truth, &direction.0.map(exact)) <= piece.support(direction));
    }
}

/// Checks the first offset of each map, which starts at the given foot.
struct FirstOffset(Exact);

impl Goal for FirstOffset {
    fn allows(&mut self, _: f64, _: [f64; 2], _: Vector) -> bool {
        true
    }

    fn could_pass(&self, _: &WitnessMap, _: Vector) -> bool {
        true
    }

    fn passes(&self, _: &WitnessMap, offsets: &Offsets) -> bool {
        assert!(is_within(&offsets.vectors[0].0.map(exact), &self.0, offsets.error));
        assert!(is_within(&self.0, &Exact::default(), offsets.longest()));
        false
    }
}

#[test]
fn offsets_from_a_foot_and_along_a_map_are_within_their_bounds() {
    let mut rng = Rng::new(4);
    for _ in 0..20 {
        let (curve, patch) = (random_piece(&mut rng, [2, 0]), random_piece(&mut rng, [3, 2]));
        let foot = [draw(&mut rng) / 7.0, draw(&mut rng) / 2.1];
        let truth = difference(&point_at(&curve, &[0.0; 2].map(exact)), &point_at(&patch, &foot.map(exact)));
        let offsets = Offsets::from_foot(&curve, &patch, foot);
        assert!(is_within(&offsets.vectors[0].0.map(exact), &truth, offsets.error));
        assert!(!fit(&curve, &patch, [foot, [0.5; 2]], 1e-3, &mut FirstOffset(truth)));
    }
}

#[test]
fn the_range_of_a_polynomial_along_a_resting_curve_holds_its_value() {
    let mut rng = Rng::new(5);
    for _ in 0..100 {
        let (piece, x) = (random_piece(&mut rng, [3, 0]), draw(&mut rng));
        let (ratios, constant) = (Ratios::new(&piece, 4), -(x * x) * (x * x));
        let line = ratios.linear([x; 4].into_iter(), 0.0);
        let square = ratios.product(&line, &line);
        let range = ratios.range(&ratios.plus(&ratios.product(&square, &square), Interval::point(constant)));
        let truth = exact(x).square().square() + exact(constant);
        assert!(range.lo <= truth && truth <= range.hi && range.width() < 1e-12);
    }
}

#[test]
fn the_clearance_from_a_huge_tilted_plane_is_at_most_the_distance() {
    let (mut rng, size) = (Rng::new(6), f64::from(1 << 23).powi(2));
    let corners = [[0.0, 0.0, 0.0], [2.0, 1.0, -2.0], [2.0, -2.0, 1.0], [4.0, -1.0, -1.0]];
    let patch = exact_piece([1, 1], corners.map(|[x, y, z]| [x * size, y * size, z * size, 1.0]).to_vec());
    let normal = Vector([1.0, 2.0, 2.0]).direction();
    let cone = TangentBounds::new(&patch, normal).unwrap().cone([None; 2]);
    for _ in 0..200 {
        let [foot, at] = [(); 2].map(|()| [(); 2].map(|()| draw(&mut rng) / 2.5));
        let [x, y, z] = (patch.evaluate(at).point + normal * 8.0).0;
        let clearance =
            cone.least_clearance(&Offsets::from_foot(&exact_piece([0, 0], vec![[x, y, z, 1.0]]), &patch, foot));
        assert!(clearance > 0.0 && clearance <= dot(&[x, y, z].map(exact), &[1.0, 2.0, 2.0].map(exact)) / 3);
    }
}

#[test]
fn distances_from_huge_analytic_surfaces_are_enclosed() {
    let (mut rng, number) = (Rng::new(7), Interval::point);
    for _ in 0..50 {
        // The point is at the height 3 h along the axis (1, 2, 2), and 3 p from it along (2, 1, -2).
        let [h, p, shift] = [(); 3].map(|()| (draw(&mut rng) * 1e12).floor());
        let (point, axis) = ([number(shift); 3], [1.0, 2.0, 2.0].map(number));
        let at = |h: f64, p: f64| {
            exact_piece([1, 0], vec![[h + 2.0 * p + shift, 2.0 * h + p + shift, 2.0 * (h - p) + shift, 1.0]; 2])
        };
        for (surface, piece, truth) in [
            (Analytic::Plane { point, axis }, at(1.0, p), 3.0),
            (Analytic::Sphere { point, radius: number(15.0 * p + 2.0) }, at(3.0 * p, 4.0 * p), 2.0),
            (Analytic::Cylinder { point, axis, radius: number(3.0 * p + 2.0) }, at(h, p), 2.0),
            (Analytic::Cone { point, axis, slope: number(0.75) }, at(4.0 * p - 3.0, 3.0 * p + 4.0), 15.0),
            (
                Analytic::Torus { point, axis, major: number(6.0 * p), minor: number(3.0 * h + 2.0) },
                at(h, 2.0 * p),
                2.0,
            ),
        ] {
            let found =
                AnalyticObstacle::new(surface, Viewpoint { origin: Vector::ZERO, scale: 1.0 }).distances(&piece);
            assert!(found.contains(truth) && found.width() < 1.0, "{surface:?} {found:?}");
        }
    }
}
