//! Nothing is missed, vertices are exact, and bad requests are refused.

use std::f64::consts::TAU;

use zeroset::{Context, Domain, ErrorKind, Surface, SurfaceOptions, intersect_surfaces};

use super::model::{Vector, analytic, covers, globe, meet, pipe, shape, sheet, wavy};
use crate::planted::{Dice, poly, rounds};

/// A zero of a function whose signs at the two ends differ.
fn bisected(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2]) -> f64 {
    let is_rising = function(low) < 0.0;
    for _ in 0..50 {
        let middle = 0.5 * (low + high);
        *(if (function(middle) < 0.0) == is_rising { &mut low } else { &mut high }) = middle;
    }
    low
}

#[test]
fn every_point_within_half_the_gap_is_covered() {
    let (mut dice, mut tested) = (Dice::new(1), 0);
    for round in rounds(8) {
        let others =
            ["torus 0 0 0 1 0 4 1.2 0.4", "cone 0 0 1 0 1 5 1", "sphere 0.3 0 1 0 0 1 1.5", "plane 0 0 0 0 0.01 1"];
        let (own, other, gap) = (wavy(&mut dice), analytic(others[round % 4]), [0.0, 1e-6][round / 4 % 2]);
        let graph = meet([&own, &other], 12, gap);
        for (line, level) in (0..=10).map(|k| (0.2 * f64::from(k), [-0.499, 0.499][k as usize % 2] * gap)) {
            let height = |v: f64| other.distance(own.at([line, v]), None) - level;
            for ends in (0..20)
                .map(|k| [k, k + 1].map(|k| 0.1 * f64::from(k)))
                .filter(|ends| height(ends[0]) * height(ends[1]) < 0.0)
            {
                assert!(covers(&graph, own.at([line, bisected(height, ends)])), "{round}");
                tested += 1;
            }
        }
    }
    assert!(tested > 60, "{tested}");
}

#[test]
fn the_banks_of_a_tangent_edge_are_covered_and_not_by_much() {
    let (gap, ball) = (1e-6f64, analytic("sphere 0 0 0 0 0 1 1"));
    let height = (0.998 * gap).sqrt();
    for pair in [
        [&ball, &analytic("cylinder 0 0 0 0 0 1 1")],
        [&ball, &pipe("1", ["-1", "2"])],
        [&globe(), &pipe("1", ["-1", "2"])],
    ] {
        let graph = meet(pair, 12, gap);
        for (k, angle) in (0..50).map(|k| (k, TAU * f64::from(k) / 50.0)) {
            let bank = |height: f64| Vector::new(angle.cos(), angle.sin(), if k % 2 == 0 { height } else { -height });
            assert!(covers(&graph, bank(height)) && !covers(&graph, bank(20.0 * height)));
        }
    }
}

#[test]
fn vertices_are_exact_points_of_both_surfaces() {
    let (ctx, ball, on_ball) = (Context::new(), analytic("sphere 0 0 0 0 0 1 1.5"), "x^2 + y^2 + z^2 - 9/4");
    let others = [
        (analytic("plane 0 0 1/3 1 2 3"), "x + 2y + 3z - 1", [1, 2]),
        (analytic("plane 1/2 1 1 1 2 2"), "x + 2y + 2z - 9/2", [2, 2]),
        (analytic("cylinder 3/4 0 0 0 0 1 3/4"), "x^2 - 3x/2 + y^2", [2, 2]),
        (analytic("cylinder 1/3 0 0 0 0 1 1"), "(x - 1/3)^2 + y^2 - 1", [1, 2]),
        (sheet("2 0 2 0 -2 0 2 0 2"), "x^2 + y^2 - z", [2, 2]),
    ];
    for (other, equation, radii) in others {
        for graph in radii.map(|radius| meet([&ball, &other], radius, 0.0)) {
            assert!(!graph.vertices().is_empty(), "{equation}");
            for vertex in graph.vertices() {
                assert!(vertex.point().lies_on(&[poly(3, on_ball), poly(3, equation)], &ctx).unwrap(), "{equation}");
                let apart = Vector::from_vec(vertex.point().nearest(&ctx).unwrap())
                    - Vector::from(vertex.place().unwrap().position());
                assert!(apart.norm() <= vertex.radius() + 1e-15);
            }
        }
    }
}

#[test]
fn an_implicit_surface_meets_others_and_threads_change_nothing() {
    let (mut ctx, options) = (Context::new(), SurfaceOptions::new(1e-6));
    let saddle = Surface::implicit(&poly(3, "z - x*y"), &ctx).unwrap();
    let alone = intersect_surfaces(&saddle, &globe().build(), &options, &ctx).unwrap();
    assert_eq!(shape(&alone), "1 1 [] x 0");
    ctx.set_threads(3);
    let together = intersect_surfaces(&saddle, &globe().build(), &options, &ctx).unwrap();
    assert!(alone.edges().iter().map(|edge| edge.arcs()).eq(together.edges().iter().map(|edge| edge.arcs())));
}

#[test]
fn bad_requests_are_refused_by_their_cause() {
    let (ctx, floor, ball) = (Context::new(), analytic("plane 0 0 0 0 0 1").build(), globe().build());
    let refusals = [
        (&floor, SurfaceOptions::new(1e-6), ErrorKind::Invalid, "needs a box"),
        (&ball, SurfaceOptions::new(f64::NAN), ErrorKind::Invalid, "tolerance"),
        (&ball, SurfaceOptions::new(1e-6).with_gap(-1.0), ErrorKind::Invalid, "gap"),
        (&ball, SurfaceOptions::new(1e-14), ErrorKind::TooLarge, "the least is"),
        (&ball, SurfaceOptions::new(1e-6).with_box(Domain::unit_box(2)), ErrorKind::Invalid, "a box in x, y and z"),
    ];
    let speck = analytic("sphere 0 0 0 0 0 1 1e-140").build();
    let error = intersect_surfaces(&floor, &speck, &SurfaceOptions::new(1e-6), &ctx).unwrap_err();
    assert!(error.to_string().contains("too small for doubles"), "{error}");
    for (other, options, kind, words) in refusals {
        let error = intersect_surfaces(&floor, other, &options, &ctx).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
}
