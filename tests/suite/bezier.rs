//! The queries on control points, against the exact engine and against planted answers.

use zeroset::{
    BezierCurve, BezierPatch, Context, CurveOptions, Domain, ErrorKind, Method, PatchShape, Point, Polynomial,
    Rational, Ray, Result, Solution, SolveOptions,
};

use crate::curves::{assert_well_formed, holds};
use crate::planted::{Dice, number, poly, rounds};

/// Commas part the control points, and spaces their coordinates.
fn curve(text: &str) -> BezierCurve {
    BezierCurve::from_rationals(text.split(", ").map(|point| point.split(' ').map(number))).unwrap()
}

fn coordinates(dice: &mut Dice, count: usize) -> Vec<f64> {
    (0..count).map(|_| dice.between(-1 << 20, 1 << 20) as f64 / 1048576.0).collect()
}

fn weights(dice: &mut Dice, count: usize) -> Vec<f64> {
    let is_rational = dice.between(0, 1);
    (0..count).map(|_| 1.0 + (is_rational * dice.between(-5, 20)) as f64 / 8.0).collect()
}

fn random_curve(dice: &mut Dice, degree: usize, dimension: usize) -> BezierCurve {
    let curve = BezierCurve::from_f64(coordinates(dice, dimension * (degree + 1)).chunks(dimension)).unwrap();
    curve.with_weights_f64(&weights(dice, degree + 1), &Context::new()).unwrap()
}

/// A wavy sheet over the square from -1 to 1, or half of it. `up` is the axis of its height.
fn random_patch(dice: &mut Dice, shape: PatchShape, up: usize) -> BezierPatch {
    let (m, n, is_triangle) = match shape {
        PatchShape::Tensor(m, n) => (m, n, false),
        _ => (2, 2, true),
    };
    let mut points = Vec::new();
    for (i, j) in (0..=m).flat_map(|i| (0..=n).map(move |j| (i, j))).filter(|(i, j)| !is_triangle || i + j <= n) {
        let noise = coordinates(dice, 3);
        let mut point = [
            noise[0] / 2.0,
            (2 * i) as f64 / m as f64 - 1.0 + noise[1] / 8.0,
            (2 * j) as f64 / n as f64 - 1.0 + noise[2] / 8.0,
        ];
        point.rotate_right(up);
        points.push(point);
    }
    let weights = weights(dice, points.len());
    BezierPatch::from_f64(shape, points).unwrap().with_weights_f64(&weights, &Context::new()).unwrap()
}

const SHAPES: [PatchShape; 3] = [PatchShape::Tensor(1, 2), PatchShape::Triangle(2), PatchShape::Tensor(2, 2)];

/// Asks in doubles and exactly, and gives the common roots.
fn agreed(ask: impl Fn(&SolveOptions) -> Result<Solution>) -> Vec<Point> {
    let [fast, exact] =
        [Method::Auto, Method::Exact].map(|method| ask(&SolveOptions::new().with_method(method)).unwrap());
    assert_eq!((fast.roots().len(), fast.stats().exact_engine), (exact.roots().len(), false));
    for (a, b) in fast.roots().iter().zip(exact.roots()) {
        assert!(
            a.point()
                .enclosure()
                .iter()
                .zip(b.point().nearest(&Context::new()).unwrap())
                .all(|(side, x)| side.contains(x))
        );
    }
    fast.roots().iter().map(|root| root.point().clone()).collect()
}

#[test]
fn doubles_settle_generic_queries_as_the_exact_engine_does() {
    let (mut dice, ctx, mut found) = (Dice::new(1), Context::new(), [0; 5]);
    for round in rounds(24) {
        let (a, b) = (random_curve(&mut dice, 1 + round % 4, 2), random_curve(&mut dice, 2 + round % 3, 2));
        for at in agreed(|options| Ok(a.intersect(&b, options, &ctx)?.solution().clone())) {
            assert!(a.point_at(&at, 0, &ctx).unwrap().equals(&b.point_at(&at, 1, &ctx).unwrap(), &ctx).unwrap());
            found[0] += 1;
        }
        let long = random_curve(&mut dice, 5, 2);
        for at in agreed(|options| Ok(long.self_intersections(options, &ctx)?.solution().clone())) {
            let [p, q] = [0, 1].map(|axis| long.point_at(&at, axis, &ctx).unwrap().nearest(&ctx).unwrap());
            assert!(p == q && at.compare(0, &at, 1, &ctx).unwrap().is_lt());
            found[1] += 1;
        }
        let (space, patch, surface) =
            (random_curve(&mut dice, 2, 3), random_patch(&mut dice, SHAPES[round % 3], 0), dice.polynomial(3, 2, 99));
        let ray = Ray::from_f64(&[3.0, 0.1, -0.2], &[&[-5.0][..], &coordinates(&mut dice, 2)].concat()).unwrap();
        for at in agreed(|options| space.intersect_surface(&surface, options, &ctx)) {
            assert!(space.point_at(&at, 0, &ctx).unwrap().sign(&surface, &ctx).unwrap().is_eq());
            found[2] += 1;
        }
        found[3] += agreed(|options| space.intersect_patch(&patch, options, &ctx)).len();
        for at in agreed(|options| ray.intersect_patch(&patch, options, &ctx)) {
            assert_eq!(
                ray.point_at(&at, 0, &ctx).unwrap().nearest(&ctx),
                patch.point_at(&at, 1, &ctx).unwrap().nearest(&ctx)
            );
            found[4] += 1;
        }
    }
    assert!(found.iter().all(|&count| count > 2), "{found:?}");
}

#[test]
fn an_overlap_is_one_pair_of_ranges() {
    let ctx = Context::new();
    let overlaps = |a: &str, b: &str| {
        let found = curve(a).intersect(&curve(b), &SolveOptions::new(), &ctx).unwrap();
        assert_eq!(found.solution().is_finite(), found.overlaps().is_empty());
        let ends = |overlap: &zeroset::Overlap| {
            overlap.first().iter().chain(overlap.second()).map(|x| x.nearest(&ctx).unwrap()).collect()
        };
        found.overlaps().iter().map(|overlap| (ends(overlap), overlap.is_reversed())).collect::<Vec<(Vec<f64>, bool)>>()
    };
    let arch = "0 0, 2 4, 4 0";
    assert_eq!(overlaps(arch, "4 0, 3 2, 2 2"), [(vec![0.5, 1.0, 0.0, 1.0], true)]);
    assert_eq!(overlaps(arch, "0 0, 4/3 8/3, 8/3 8/3, 4 0"), [(vec![0.0, 1.0, 0.0, 1.0], false)]);
    assert_eq!(overlaps("0 0 0, 4 4 4", "2 2 2, 2 2 2, 10 10 10"), [(vec![0.5, 1.0, 0.0, 0.5], false)]);
    assert_eq!(overlaps("2 2", arch), [(vec![0.0, 1.0, 0.5, 0.5], false)]);
    assert_eq!(overlaps(arch, "2 2, 2 2"), [(vec![0.5, 0.5, 0.0, 1.0], false)]);
    assert_eq!(overlaps("1 1", "1 1"), [(vec![0.0, 1.0, 0.0, 1.0], false)]);
    assert_eq!((overlaps("1 1", arch), overlaps("0 0, 1 1", "1 1, 2 2")), (vec![], vec![]));
    let beside = curve("0 0, -1 0, 1 0").intersect(&curve("0 0, 1 0"), &SolveOptions::new(), &ctx).unwrap();
    assert!(beside.overlaps().len() == 1 && matches!(beside.solution().roots(), [start] if start.is_on_boundary()));
    // This curve runs out to x = 2 and back, so it passes a short segment twice, and turns on a long one.
    let back = "0 0, 4 0, 0 0";
    assert_eq!(overlaps("0 0, 3/2 0", back), [(vec![0.0, 1.0, 0.0, 0.25], false), (vec![0.0, 1.0, 0.75, 1.0], true)]);
    assert_eq!(overlaps("0 0, 4 0", back)[0].0, [0.0, 0.5, 0.0, 1.0]);
    assert_eq!(curve(back).self_intersections(&SolveOptions::new(), &ctx).unwrap().overlaps().len(), 1);
}

#[test]
fn contact_is_flagged_and_a_cusp_is_no_crossing() {
    let (ctx, options) = (Context::new(), SolveOptions::new());
    let flags = |solution: &Solution| {
        solution.roots().iter().map(|root| (root.multiplicity(), root.is_on_boundary())).collect::<Vec<_>>()
    };
    let meet = |a: &str, b: &str| flags(curve(a).intersect(&curve(b), &options, &ctx).unwrap().solution());
    assert_eq!(meet("0 0, 1 2, 2 0", "0 1, 3 1"), [(Some(2), false)]);
    assert_eq!(meet("0 0, 1 2, 2 0", "0 1+1e-60, 3 1+1e-60"), []);
    assert_eq!(meet("0 0 0, 1 2 1, 2 0 0", "1 1 1/2, 5 3 2"), [(Some(1), true)]);
    let own = |text: &str| flags(curve(text).self_intersections(&options, &ctx).unwrap().solution());
    assert_eq!(
        (own("0 0, 1 1, 0 1, 1 0"), own("0 0, 1 1"), own("0 0, 2 1, -1 1, 0 0")),
        (vec![], vec![], vec![(Some(1), true)])
    );
    let grazing = Ray::from_f64(&[-3.0, 0.0, 1.0], &[1.0, 0.0, 0.0]).unwrap();
    assert_eq!(
        flags(&grazing.intersect_surface(&poly(3, "x^2 + y^2 + z^2 - 1"), &options, &ctx).unwrap()),
        [(Some(2), false)]
    );
    let quarter = curve("1 0, 1 1, 0 1").with_weights([1, 1, 2], &ctx).unwrap();
    assert!(!quarter.intersect_surface(&poly(2, "x^2 + y^2 - 1"), &options, &ctx).unwrap().is_finite());
    assert_eq!(curve("1 0, 1 1, 0 1").with_weights([1, -1, 1], &ctx).unwrap_err().kind(), ErrorKind::DivisionByZero);
}

/// Points of a map on a grid of its parameters, exactly and then rounded.
fn samples(numerators: &[Polynomial], weight: &Polynomial, is_triangle: bool) -> Vec<Vec<f64>> {
    let k = weight.variables();
    let grid = (0..=12)
        .flat_map(|i| (0..=12 * (k as i32 - 1)).map(move |j| [i, j]))
        .filter(|[i, j]| !is_triangle || i + j <= 12);
    let image = |at: [i32; 2]| {
        let at = &at.map(|i| Rational::from((i, 12)))[..k];
        numerators.iter().map(|p| (p.evaluate(at).unwrap() / weight.evaluate(at).unwrap()).to_f64()).collect()
    };
    grid.map(image).collect()
}

#[test]
fn no_sample_is_closer_than_the_closest_point() {
    let (mut dice, ctx) = (Dice::new(2), Context::new());
    for round in rounds(12) {
        let target: Vec<f64> = coordinates(&mut dice, 3).iter().map(|x| 1.5 * x).collect();
        let distance = |point: &Vec<f64>| point.iter().zip(&target).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
        let (space, patch) = (random_curve(&mut dice, 3, 3), random_patch(&mut dice, SHAPES[round % 3], 0));
        let on_curve = space.point_at(&space.closest_point_f64(&target, &ctx).unwrap(), 0, &ctx).unwrap();
        let on_patch = patch.point_at(&patch.closest_point_f64(&target, &ctx).unwrap(), 0, &ctx).unwrap();
        for (best, others) in [
            (on_curve, samples(&space.numerators(), &space.weight(), false)),
            (on_patch, samples(&patch.numerators(), &patch.weight(), round % 3 == 1)),
        ] {
            let least = distance(&best.nearest(&ctx).unwrap());
            assert!(others.iter().all(|other| distance(other) >= least - 1e-12), "{round}");
        }
    }
}

/// z = x^2 + y^2 over the square from -1 to 1.
fn bowl() -> BezierPatch {
    let points = (0..9).map(|k| [k / 3 - 1, k % 3 - 1, [1, -1, 1][k as usize / 3] + [1, -1, 1][k as usize % 3]]);
    BezierPatch::from_rationals(PatchShape::Tensor(2, 2), points).unwrap()
}

#[test]
fn a_whole_circle_of_closest_points_gives_one_of_them() {
    let ctx = Context::new();
    let at = bowl().closest_point(&[0, 0, 1].map(Rational::from), &ctx).unwrap();
    assert!(bowl().point_at(&at, 0, &ctx).unwrap().sign(&poly(3, "2z - 1"), &ctx).unwrap().is_eq());
    let quarter = curve("1 0, 1 1, 0 1").with_weights([1, 1, 2], &ctx).unwrap();
    assert_eq!(quarter.closest_point_f64(&[0.0, 0.0], &ctx).unwrap().nearest(&ctx).unwrap(), [0.0]);
}

#[test]
fn inversion_finds_the_parameters_of_rational_and_algebraic_points() {
    let (ctx, square) = (Context::new(), Domain::unit_box(2));
    let at = Point::from_system(&[poly(2, "2x^2 - 1"), poly(2, "3y - x")], &square, &ctx).unwrap();
    for at in [at, Point::from_rationals([number("1/3"), number("1")])] {
        let found = bowl().to_map().invert(&bowl().point_at(&at, 0, &ctx).unwrap(), &square, &ctx).unwrap();
        let [root] = found.roots() else { panic!("{found:?}") };
        assert!(root.point().equals(&at, &ctx).unwrap());
        assert_eq!(root.is_on_boundary(), at.enclosure()[1].contains(1.0));
    }
    assert!(bowl().to_map().invert(&Point::from_rationals([0, 0, 1]), &square, &ctx).unwrap().roots().is_empty());
    let cone =
        BezierPatch::from_rationals(PatchShape::Tensor(1, 1), [[0, 0, 1], [0, 0, 1], [1, 0, 0], [0, 1, 0]]).unwrap();
    assert!(!cone.to_map().invert(&Point::from_rationals([0, 0, 1]), &square, &ctx).unwrap().is_finite());
}

#[test]
fn a_weight_that_vanishes_just_outside_a_patch_leaves_its_section_cheap() {
    let mut ctx = Context::new();
    ctx.limits_mut().memory = 1 << 24;
    let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]];
    for heavy in [4.0, 8.757, 16.5, 33.0, 64.99] {
        let triangle = (PatchShape::Triangle(1), &[heavy, 1.0, 1.0][..]);
        for (shape, weights) in [triangle, (PatchShape::Tensor(1, 1), &[heavy, heavy, 1.0, 1.0])] {
            let flat = BezierPatch::from_f64(shape, &corners[..weights.len()]).unwrap();
            let patch = flat.with_weights_f64(weights, &ctx).unwrap();
            let section = patch.intersect_surface(&poly(3, "x - y"), &CurveOptions::new(1e-4), &ctx).unwrap();
            assert!([0.0, 0.1, 0.37, 0.5].iter().all(|&t| holds(section.space(), &[t, t, 0.0])), "{heavy} {shape:?}");
        }
    }
}

#[test]
fn sections_of_patches_hold_exact_points_in_space() {
    let (mut dice, ctx, mut tested) = (Dice::new(3), Context::new(), 0);
    let ring = bowl().intersect_surface(&poly(3, "z - 1/4"), &CurveOptions::new(1e-6), &ctx).unwrap();
    assert!(
        ring.space().arcs().len() == 3
            && ring.space().branches()[0].is_closed()
            && holds(ring.space(), &[0.3, -0.4, 0.25])
    );
    for round in rounds(4) {
        let (a, b) =
            (random_patch(&mut dice, SHAPES[round % 3], 0), random_patch(&mut dice, SHAPES[(round + 1) % 3], 1));
        let section = a.intersect(&b, &CurveOptions::new(1e-4), &ctx).unwrap();
        assert_well_formed(section.space(), 1e-4);
        let own = |p: &Polynomial, first: usize| {
            p.substitute(&[first, first + 1].map(|var| Polynomial::variable(4, var).unwrap()), &ctx).unwrap()
        };
        let gap =
            |(p, q): (&Polynomial, &Polynomial)| own(p, 0) * own(&b.weight(), 2) - own(q, 2) * own(&a.weight(), 0);
        let system: Vec<Polynomial> = a.numerators().iter().zip(&b.numerators()).map(gap).collect();
        for k in 1..9 {
            let slice = [&system[..], &[poly(4, &format!("x + y - {k}/9 - 1/99"))]].concat();
            for root in zeroset::solve(&slice, &Domain::unit_box(4), &SolveOptions::new(), &ctx).unwrap().roots() {
                let at = root.point().nearest(&ctx).unwrap();
                if b.domain().vertices().is_none() || at[2] + at[3] < 1.0 {
                    assert!(holds(section.parameters(), &at), "{round}");
                    assert!(
                        holds(section.space(), &a.point_at(root.point(), 0, &ctx).unwrap().nearest(&ctx).unwrap()),
                        "{round}"
                    );
                    tested += 1;
                }
            }
        }
    }
    assert!(tested > 5, "{tested}");
}
