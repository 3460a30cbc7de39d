//! The edges of an intersection as B-splines, lines, circles and ellipses.

use zeroset::{Context, Curve, EdgeCurves, EdgeShape, Point};

use super::model::{TOLERANCE, Vector, analytic, globe, meet, pipe, wavy};
use crate::planted::Dice;

fn at(curve: &Curve, share: f64) -> Vec<f64> {
    let (ctx, end) = (Context::new(), *curve.knots().last().unwrap());
    let parameter = Point::from_rationals([zeroset::Rational::from_f64(share * end).unwrap()]);
    curve.point_at(&parameter, 0, &ctx).unwrap().nearest(&ctx).unwrap()
}

#[test]
fn the_three_splines_of_an_edge_agree_within_their_bound() {
    let mut dice = Dice::new(1);
    let pairs = [
        ([wavy(&mut dice), wavy(&mut dice)], 0.0),
        ([analytic("cylinder 0.2 0 0 0 1 4 0.5"), globe()], 0.0),
        ([pipe("1", ["-2", "2"]), analytic("cylinder 0 0 0 1 0 0 1")], 0.0),
        ([pipe("1", ["-2", "2"]), analytic("cylinder 0 0 0 1 0 0 1")], 1e-6),
        ([globe(), analytic("cylinder 0 0 0 1 0 0 1")], 1e-6),
        ([globe(), analytic("cylinder 0.5 0 0 0 1 0 0.5")], 1e-6),
    ];
    for ([a, b], gap) in pairs {
        let graph = meet([&a, &b], 12, gap);
        assert!(!graph.edges().is_empty());
        for index in 0..graph.edges().len() {
            let curves = EdgeCurves::new(&graph, index, &Context::new()).unwrap();
            assert!(curves.distance() <= TOLERANCE + gap && curves.space().control_points().len() < 200);
            for share in (0..=12).map(|k| f64::from(k) / 12.0) {
                for (model, on) in [(&a, curves.on_first()), (&b, curves.on_second())] {
                    let parameters = on.map(|on| at(on, share)).map(|own| [own[0].max(0.0), own[1].max(0.0)]);
                    assert!(
                        model.distance(Vector::from_vec(at(curves.space(), share)), parameters).abs()
                            <= curves.distance() + 1e-14
                    );
                }
            }
        }
    }
}

#[test]
fn an_edge_names_its_line_circle_or_ellipse() {
    let shape_with = |text: &str| {
        let graph = meet([&pipe("2", ["-5", "5"]), &analytic(text)], 12, 0.0);
        EdgeCurves::new(&graph, 0, &Context::new()).unwrap().shape()
    };
    let are = |axes: [[f64; 3]; 2], lengths: [f64; 2]| {
        (0..2).all(|k| (Vector::from(axes[k]).norm() - lengths[k]).abs() < 1e-6)
    };
    let is_long = |start: [f64; 3], end: [f64; 3]| ((start[2] - end[2]).abs() - 10.0).abs() < 1e-6;
    assert!(matches!(shape_with("plane 1 0 0 1 0.1 0"), Some(EdgeShape::Line { start, end }) if is_long(start, end)));
    assert!(matches!(shape_with("plane 0 0 1 0 0 1"), Some(EdgeShape::Circle { axes, .. }) if are(axes, [2.0, 2.0])));
    assert!(matches!(shape_with("plane 0 0 0 3 0 4"), Some(EdgeShape::Ellipse { axes, .. }) if are(axes, [2.5, 2.0])));
    assert_eq!(shape_with("sphere 0.5 0 0 0 0 1 3"), None);
}
