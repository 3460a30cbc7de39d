//! Stretches against planted answers, and against the exact closest point at many parameters.

use zeroset::{Context, Curve, ErrorKind, Rational, Stretch, Surface};

use super::closest::analytic_surfaces;
use super::model::{Model, exact, noise};
use crate::planted::{Dice, poly, rounds};

enum Other {
    Curve(Curve),
    Surface(Surface),
    /// An implicit surface, and the same one in a form whose closest points are quicker to find.
    Implicit(Surface, Surface),
}

impl From<&Model> for Other {
    fn from(model: &Model) -> Self {
        if model.is_curve() { Self::Curve(model.curve()) } else { Self::Surface(model.surface()) }
    }
}

/// The stretches, once all their promises have been tried at their ends, just beyond those, and at samples.
fn checked(model: &Model, other: &Other, gap: f64) -> Vec<Stretch> {
    let (ctx, curve, end) = (Context::new(), model.curve(), model.ends()[0]);
    let stretches = match other {
        Other::Curve(other) => curve.near_curve(other, gap, &ctx),
        Other::Surface(other) | Other::Implicit(other, _) => curve.near_surface(other, gap, &ctx),
    };
    let distance = |t: f64| {
        let found = match other {
            Other::Curve(other) => other.closest_point(model.at([t, 0.0]), &ctx),
            Other::Surface(other) | Other::Implicit(_, other) => other.closest_point(model.at([t, 0.0]), &ctx),
        };
        found.unwrap().distance()
    };
    let (stretches, mut samples) = (stretches.unwrap(), Vec::from_iter((0..=8).map(|i| end * f64::from(i) / 8.0)));
    assert!(stretches.windows(2).all(|pair| pair[0].range()[1] < pair[1].range()[0]));
    for stretch in &stretches {
        let ([first, last], closest) = (stretch.range(), stretch.closest());
        assert!(first <= closest && closest <= last && stretch.distance().width() <= gap / 4.0);
        assert!(distance(closest).lo() <= stretch.distance().hi());
        samples.extend([first.next_down().max(0.0), first, 0.5 * (first + last), last, last.next_up().min(end)]);
    }
    for t in samples {
        match stretches.iter().find(|stretch| stretch.range()[0] <= t && t <= stretch.range()[1]) {
            Some(stretch) => assert!(distance(t).lo() <= gap && distance(t).hi() >= stretch.distance().lo(), "{t}"),
            None => assert!(distance(t).hi() > gap / 2.0, "{t}"),
        }
    }
    stretches
}

fn ranges(stretches: &[Stretch]) -> Vec<[f64; 2]> {
    stretches.iter().map(Stretch::range).collect()
}

fn lifted(model: &Model, height: f64) -> Model {
    model.moved(|[x, y, z]| [x, y, z + exact(height)]).rounded()
}

fn gap(dice: &mut Dice) -> f64 {
    [1e-2, 1e-4, 1e-6, 1e-7, 1e-9][dice.between(0, 4) as usize]
}

#[test]
fn a_rounded_edge_lies_on_its_face_and_a_lifted_one_does_not() {
    let mut dice = Dice::new(1);
    for round in rounds(16) {
        let (face, gap) = (Model::wavy(&mut dice, [[3, 3], [1, 2], [2, 5]][round % 3], 3), gap(&mut dice));
        let edge = face.section(&exact([0.0, 1.0, 1.3, 3.0][round % 4]));
        for other in [Other::from(&face), Other::from(&edge.reversed())] {
            assert_eq!(ranges(&checked(&lifted(&edge, 0.4 * gap), &other, gap)), [[0.0, 3.0]], "{round}");
            for height in [0.8, 1.3, 3.0] {
                checked(&lifted(&edge, height * gap), &other, gap);
            }
        }
    }
}

#[test]
fn an_edge_that_runs_into_a_pole_or_around_a_seam_is_one_stretch() {
    let corner = 0.5f64.sqrt();
    let dome = Model::revolved(2, &[[2.1, 0.0, 1.0], [2.1, 2.1, corner], [0.0, 2.1, 1.0]], Some(corner));
    let meridians = [0.0, 0.3, 1.0].map(|v| dome.transposed().section(&exact(v)));
    let parallels = [0.0, 0.4, 1.0 - 1e-7, 1.0].map(|u| dome.section(&exact(u)));
    for edge in meridians.iter().chain(&parallels) {
        for surface in [dome.surface(), Surface::sphere([0.0; 3], 2.1).unwrap()] {
            let found = lifted(edge, 1e-8).curve().near_surface(&surface, 1e-6, &Context::new()).unwrap();
            assert_eq!(ranges(&found), [[0.0, edge.ends()[0]]]);
        }
    }
}

#[test]
fn inserting_knots_raising_the_degree_reversing_and_swapping_keep_the_stretches() {
    let mut dice = Dice::new(2);
    for round in rounds(12) {
        let flat = |model: Model| model.moved(|[x, _, z]| [x, Rational::new(), z]);
        let (curve, gap) = (flat(Model::wavy(&mut dice, [2 + round % 3, 0], 5)), gap(&mut dice).min(1e-6));
        let other = match round % 2 {
            0 => flat(Model::wavy(&mut dice, [3, 0], 5)),
            _ => Model::wavy(&mut dice, [3, 2], 4).moved(|[x, y, z]| [x, y - 2, z]),
        };
        let places = |stretches: Vec<Stretch>| Vec::from_iter(stretches.iter().map(Stretch::closest));
        let wanted = places(checked(&curve, &(&other).into(), gap));
        let agrees = |found: Vec<f64>| {
            found.len() == wanted.len() && found.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e3 * gap)
        };
        let [refined, raised, reversed] = curve.variants(&mut dice);
        assert!([refined, raised].iter().all(|curve| agrees(places(checked(curve, &(&other).into(), gap)))), "{round}");
        assert!(agrees(places(checked(&reversed, &(&other).into(), gap)).iter().rev().map(|t| 5.0 - t).collect()));
        assert!(other.variants(&mut dice).iter().all(|other| agrees(places(checked(&curve, &other.into(), gap)))));
        assert!(!other.is_curve() || checked(&other, &(&curve).into(), gap).len() == wanted.len(), "{round}");
    }
}

#[test]
fn a_curve_crosses_an_analytic_surface_and_its_implicit_form_equally_often() {
    let (mut dice, ctx) = (Dice::new(3), Context::new());
    for (surface, equation) in analytic_surfaces() {
        let implicit = Other::Implicit(Surface::implicit(&equation, &ctx).unwrap(), surface.clone());
        for _ in rounds(4) {
            let (curve, gap) =
                (Model::wavy(&mut dice, [3, 0], 4).moved(|[x, y, z]| [x - 3, y, z]), gap(&mut dice).min(1e-4));
            assert_eq!(
                checked(&curve, &Other::Surface(surface.clone()), gap).len(),
                checked(&curve, &implicit, gap).len()
            );
        }
    }
}

#[test]
fn a_circle_lies_on_each_surface_of_revolution_that_passes_within_half_the_gap() {
    let (ctx, gap, axis) = (Context::new(), 1e-7, [0.0, 0.0, 3.0]);
    let circle = Model::revolved(0, &[[4.0, 3.0, 1.0]], Some(0.5f64.sqrt())).transposed();
    for (miss, count) in [(0.0, 1), (0.45 * gap, 1), (-0.45 * gap, 1), (1.05 * gap, 0), (-1.05 * gap, 0)] {
        let surfaces = [
            Surface::plane([0.0, 0.0, 3.0 + miss], axis),
            Surface::sphere([0.0; 3], 5.0 + miss),
            Surface::cylinder([0.0; 3], axis, 4.0 + miss),
            Surface::cone([0.0, 0.0, 1.25 * miss], axis, 4.0 / 3.0),
            Surface::torus([0.0, 0.0, -1.0], axis, 7.0, 5.0 + miss),
            Surface::implicit(&poly(3, &format!("x^2 + y^2 + z^2 - {}^2", 5.0 + miss)), &ctx),
        ];
        for surface in surfaces.map(Result::unwrap) {
            assert_eq!(ranges(&circle.curve().near_surface(&surface, gap, &ctx).unwrap()), vec![[0.0, 4.0]; count]);
        }
    }
}

#[test]
fn a_touch_is_one_stretch_about_as_long_as_the_root_of_the_gap() {
    let mut dice = Dice::new(4);
    let sheet = Model::new([1, 1], [2, 2], |i, j| [4.0 * i as f64 - 2.0, 4.0 * j as f64 - 2.0, 0.0, 1.0]);
    for _ in rounds(10) {
        let gap = gap(&mut dice);
        let parabola = Model::new([2, 0], [3, 1], |i, _| [i as f64 - 1.0, 0.0, [1.0, -1.0, 1.0][i], 1.0]);
        let parabola = lifted(&parabola, 0.25 * gap * noise(&mut dice));
        for other in [&sheet, &sheet.transposed().section(&exact(0.5))] {
            let [stretch] = checked(&parabola, &other.into(), gap)[..] else { panic!("a touch is one stretch") };
            assert!((0.5..1.2).contains(&((stretch.range()[1] - stretch.range()[0]) / gap.sqrt())));
        }
    }
}

#[test]
fn a_bad_gap_or_dimension_is_refused_and_a_gap_below_rounding_is_undecided() {
    let (ctx, circle) = (Context::new(), Curve::circle([1e3, 0.0], 0.1).unwrap());
    let kind = |found: zeroset::Result<Vec<Stretch>>| found.unwrap_err().kind();
    for gap in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(kind(circle.near_curve(&circle, gap, &ctx)), ErrorKind::Invalid);
    }
    assert_eq!(kind(circle.near_surface(&Surface::sphere([0.0; 3], 1.0).unwrap(), 1.0, &ctx)), ErrorKind::Invalid);
    for gap in [1e-15, 1e-200, 1e-320] {
        assert_eq!(kind(circle.near_curve(&circle, gap, &ctx)), ErrorKind::Undecided);
    }
    assert_eq!(ranges(&circle.near_curve(&circle, 1e300, &ctx).unwrap()), [[0.0, 4.0]]);
}
