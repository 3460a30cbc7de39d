//! Enclosures against exact points of their curves.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use zeroset::{
    BezierPatch, BranchEnd, Context, CurveEnclosure, CurveMethod, CurveOptions, Domain, ErrorKind, Normalization,
    PatchShape, Polynomial, Rational, SolveOptions, TopologyOptions, enclose_curve, isophote, solve, topology,
};

use crate::planted::{Dice, cube, number, poly, polys, rounds};

fn enclose(system: &[Polynomial], domain: &Domain, options: &CurveOptions) -> CurveEnclosure {
    let curve = enclose_curve(system, domain, options, &Context::new()).unwrap();
    assert_well_formed(&curve, options.tolerance());
    curve
}

pub fn assert_well_formed(curve: &CurveEnclosure, tolerance: f64) {
    assert!(curve.arcs().iter().all(|arc| arc.width() <= tolerance));
    assert!(
        curve.boxes().iter().all(|cell| cell.iter().map(|side| side.width().powi(2)).sum::<f64>().sqrt() <= tolerance)
    );
    for branch in curve.branches() {
        let arcs = &curve.arcs()[branch.arcs()];
        assert!(arcs.windows(2).all(|pair| pair[0].end() == pair[1].start()));
        assert!(!branch.is_closed() || arcs[0].start() == arcs[arcs.len() - 1].end());
    }
}

pub fn holds(curve: &CurveEnclosure, point: &[f64]) -> bool {
    curve.arcs().iter().any(|arc| arc.distance(point) <= arc.width())
        || curve.boxes().iter().any(|cell| cell.iter().zip(point).all(|(side, &x)| side.contains(x)))
}

/// Cuts the curve exactly by planes across each axis, and says how many points that tested.
fn assert_holds_slices(curve: &CurveEnclosure, system: &[Polynomial], domain: &Domain, slices: i32) -> usize {
    let (n, ctx, mut count) = (domain.dimension(), Context::new(), 0);
    for (axis, k) in (0..n).flat_map(|axis| (0..=slices).map(move |k| (axis, k))) {
        let (lo, hi) = domain.sides()[axis].clone();
        let level = (hi.unwrap() - lo.as_ref().unwrap()) * Rational::from((k, slices)) + lo.unwrap();
        let plane = Polynomial::variable(n, axis).unwrap() - Polynomial::constant(n, level);
        let solution = solve(&[system, &[plane]].concat(), domain, &SolveOptions::new(), &ctx).unwrap();
        for point in solution.roots().iter().map(|root| root.point()).chain(solution.witnesses()) {
            assert!(holds(curve, &point.nearest(&ctx).unwrap()), "{point:?} of {system:?}");
            count += 1;
        }
    }
    count
}

fn shapes(curve: &CurveEnclosure) -> Vec<&'static str> {
    let name = |ends: Option<[BranchEnd; 2]>| match ends {
        None => "closed",
        Some([BranchEnd::Boundary, BranchEnd::Boundary]) => "across",
        Some([BranchEnd::Singular(_), BranchEnd::Singular(_)]) => "loop",
        Some(_) => "half",
    };
    let mut names: Vec<_> = curve.branches().iter().map(|branch| name(branch.ends())).collect();
    names.sort_unstable();
    names
}

#[test]
fn every_method_holds_exact_points_of_random_curves() {
    let (mut dice, mut tested) = (Dice::new(1), 0);
    for round in rounds(30) {
        let n = [2, 2, 3, 2, 3, 4][round % 6];
        let mut system: Vec<Polynomial> = (1..n).map(|_| dice.polynomial(n, [5, 2, 2][n - 2], 999)).collect();
        if round % 6 < 3 {
            system[0] = dice.polynomial(n, 2, 999) * dice.polynomial(n, 1, 9);
        }
        let corner = |i| (0..n).map(|j| Rational::from(if i == j { 3 } else { -1 })).collect();
        let domain = if round % 5 == 0 { Domain::simplex((0..=n).map(corner).collect()).unwrap() } else { cube(n, 1) };
        let tolerance = 0.1f64.powi(dice.between(1, 9 - n as i64 - i64::from(n > 2)) as i32);
        for &method in &CurveMethod::ALL[1..6 - n] {
            let options =
                CurveOptions::new(tolerance).with_method(method).with_normalization(Normalization::ALL[round / 2 % 3]);
            let curve = enclose(&system, &domain, &options);
            tested += assert_holds_slices(&curve, &system, &domain, 23);
            // On a smooth curve every branch is closed or runs from the boundary to the boundary.
            let inner = |x: &[f64]| x.iter().all(|x| x.abs() < 1.0 - 4.0 * tolerance);
            for branch in curve
                .branches()
                .iter()
                .filter(|branch| !branch.is_closed() && curve.boxes().is_empty() && round % 5 != 0)
            {
                let arcs = &curve.arcs()[branch.arcs()];
                assert!(!inner(arcs[0].start()) && !inner(arcs[arcs.len() - 1].end()), "{round} {method}");
            }
        }
    }
    assert!(tested > 1000);
}

#[test]
fn branches_end_where_the_curve_does() {
    let cases: [(&str, &[&str], bool); 9] = [
        ("x^2 + 4y^2 - 1", &["closed"], false),
        ("(x^2 + y^2 - 1)^3 * (x^2 + y^2 - 1.001)", &["closed", "closed"], false),
        ("y^2 - x^2*(x + 1)", &["half", "half", "loop"], true),
        ("y^2 - x^3", &["half", "half"], true),
        ("x*y", &["half"; 4], true),
        ("y^2 - x^2*(x - 1)", &["across"], true),
        ("x*y - 1e-6", &["across", "across"], false),
        ("(x - 2)*(x - 1)", &["across", "across"], false),
        ("x^2 + y^2 + 1e-40", &[], false),
    ];
    for (text, expected, has_boxes) in cases {
        let curve = enclose(&polys(2, &[text]), &cube(2, 2), &CurveOptions::new(1e-5));
        assert_eq!((&shapes(&curve)[..], !curve.boxes().is_empty()), (expected, has_boxes), "{text}");
        assert_holds_slices(&curve, &polys(2, &[text]), &cube(2, 2), 16);
    }
}

#[test]
fn a_line_is_one_segment_and_a_circle_three_arcs_in_every_form() {
    let line = enclose(&polys(3, &["x - y/3", "z - x - 1/7"]), &cube(3, 1), &CurveOptions::new(1e-9));
    assert!(matches!(line.arcs(), [arc] if arc.is_segment() && arc.circle().is_none() && arc.bezier().1 == 1.0));
    let circle =
        enclose(&polys(3, &["x^2 + y^2 + z^2 - 1", "x + 2y + 2z - 1.8"]), &cube(3, 1), &CurveOptions::new(1e-9));
    assert_eq!((circle.arcs().len(), shapes(&circle)), (3, vec!["closed"]));
    for arc in circle.arcs() {
        let (form, (control, weight)) = (arc.circle().unwrap(), arc.bezier());
        assert!((form.radius - 0.8).abs() < 1e-8);
        for (axis, centre) in [0.2, 0.4, 0.4].into_iter().enumerate() {
            let end = centre + 0.8 * (form.angle.cos() * form.axes[0][axis] + form.angle.sin() * form.axes[1][axis]);
            let middle = (arc.start()[axis] + 2.0 * weight * control[axis] + arc.end()[axis]) / (2.0 + 2.0 * weight);
            let errors = [
                form.centre[axis] - centre,
                end - arc.end()[axis],
                middle - arc.mid()[axis],
                arc.at(1.0)[axis] - arc.end()[axis],
            ];
            assert!(errors.iter().all(|error| error.abs() < 1e-8), "{errors:?}");
        }
    }
}

#[test]
fn far_flat_and_fine_domains_work_on_any_threads() {
    let far = Domain::from_bounds([(number("1e6"), number("1e6 + 2")), (number("-1"), number("1"))]).unwrap();
    let flat = Domain::from_bounds([(number("0"), number("1")), (number("1/3"), number("1/3"))]).unwrap();
    for (text, domain, tolerance) in [
        ("(x - 1e6 - 1)^4 + y^4 - 1/2", far, 1e-4),
        ("x^2 + y^2 - 1", flat, 1e-6),
        ("y^2 - x^2*(x + 1)", cube(2, 1), 1e-10),
    ] {
        let (system, options, mut ctx) = (polys(2, &[text]), CurveOptions::new(tolerance), Context::new());
        let curve = enclose(&system, &domain, &options);
        assert!(assert_holds_slices(&curve, &system, &domain, 12) > 0);
        ctx.set_threads(3);
        assert_eq!(enclose_curve(&system, &domain, &options, &ctx).unwrap(), curve);
    }
}

#[test]
fn a_curve_in_five_dimensions_and_the_isophotes_of_a_sphere() {
    let names = ["a", "b", "c", "d", "e"];
    let system = ["b - a^2", "c - a*b", "d - b + c", "e - a/2"].map(|text| Polynomial::parse(text, &names).unwrap());
    let curve = enclose(
        &system,
        &Domain::from_bounds(vec![(number("0"), number("1/2")); 5]).unwrap(),
        &CurveOptions::new(1e-3),
    );
    assert!(
        (0..=50)
            .map(|k| f64::from(k) / 100.0)
            .all(|a| holds(&curve, &[a, a * a, a * a * a, a * a - a * a * a, a / 2.0]))
    );
    let light = [0, 0, 2].map(Rational::from);
    let rings = isophote(
        &poly(3, "x^2 + y^2 + z^2 - 1"),
        &light,
        &number("0.6"),
        &cube(3, 2),
        &CurveOptions::new(1e-6),
        &Context::new(),
    )
    .unwrap();
    assert!(shapes(&rings) == ["closed"; 2] && holds(&rings, &[0.8, 0.0, 0.6]) && holds(&rings, &[0.0, -0.8, -0.6]));
}

#[test]
fn what_has_no_bounded_answer_is_refused() {
    let refusal = |n, texts: &[&str], options: CurveOptions| {
        enclose_curve(&polys(n, texts), &cube(n, 2), &options, &Context::new()).unwrap_err()
    };
    assert!(refusal(2, &["x - y"], CurveOptions::new(1e-14)).to_string().contains("too fine"));
    assert!(refusal(3, &["x*(y - 1)", "x*(z - 1)"], CurveOptions::new(0.5)).to_string().contains("surface"));
    assert!(
        refusal(4, &["x", "y", "x + y"], CurveOptions::new(1e-3).with_box_limit(500)).to_string().contains("surface")
    );
    assert_eq!(refusal(2, &["0"], CurveOptions::new(0.1)).kind(), ErrorKind::Invalid);
    assert_eq!(refusal(2, &["x"], CurveOptions::new(f64::NAN)).kind(), ErrorKind::Invalid);
    assert_eq!(
        refusal(3, &["x", "y"], CurveOptions::new(0.1).with_method(CurveMethod::Interpolation)).kind(),
        ErrorKind::Invalid
    );
}

/// The biquadratic patch (2u, 2v, 16 u (1 - u) v (1 - v)), which stands on the plane z = 0 along its four sides.
fn cushion() -> BezierPatch {
    let point = |k: usize| [(k / 3) as f64, (k % 3) as f64, if k == 4 { 4.0 } else { 0.0 }];
    BezierPatch::from_f64(PatchShape::Tensor(2, 2), (0..9).map(point)).unwrap()
}

fn is_empty(curve: &CurveEnclosure) -> bool {
    curve.arcs().is_empty() && curve.branches().is_empty() && curve.boxes().is_empty()
}

#[test]
fn a_curve_that_passes_just_outside_the_domain_is_not_there() {
    let options = CurveOptions::new(1e-3);
    let triangle =
        Domain::simplex([[0, 0], [1, 0], [0, 1]].map(|at| at.map(Rational::from).to_vec()).to_vec()).unwrap();
    let thirds = |n| Domain::from_bounds(vec![(number("0"), number("1/3")); n]).unwrap();
    for gap in ["1e-5", "1e-10", "1e-30"] {
        let section = cushion().intersect_surface(&poly(3, &format!("z + {gap}")), &options, &Context::new()).unwrap();
        assert!(is_empty(section.space()) && is_empty(section.parameters()), "{gap}");
        let wave = format!("y - 1/3 - {gap}*(1 + x^3)");
        let slanted = format!("x + y - 1 - {gap}*(2 + x^3)");
        assert!(is_empty(&enclose(&polys(2, &[&wave]), &thirds(2), &options)), "{gap}");
        assert!(is_empty(&enclose(&polys(2, &[&slanted]), &triangle, &options)), "{gap}");
        assert!(is_empty(&enclose(&polys(3, &[&wave, "z - x^3 - x/2"]), &thirds(3), &options)), "{gap}");
        let in_four = polys(4, &[&wave, "z - x^3 - x/2", "w - x*z"]);
        assert!(is_empty(&enclose(&in_four, &thirds(4), &options)), "{gap}");
    }
}

#[test]
fn a_curve_that_touches_the_domain_in_a_point_is_a_box() {
    let options = CurveOptions::new(1e-3);
    for (n, texts) in [(2, &["y - 1 - (x - 1/3)^2"][..]), (3, &["y - 1 - (x - 1/3)^2", "z - x^3"])] {
        let curve = enclose(&polys(n, texts), &cube(n, 1), &options);
        assert!(curve.branches().is_empty() && curve.boxes().len() == 1, "{texts:?}");
        assert!(holds(&curve, &[1.0 / 3.0, 1.0, 1.0 / 27.0][..n]));
    }
}

#[test]
fn a_curve_through_a_corner_of_the_domain_is_a_branch_only_if_it_enters() {
    let rest = ["x*(x*y*z + 3y^3 - z^2) + y*(x^3 - 5z^3 + x*z)", "x*(2z^3 - x^2*y + y) + y*(y^2*z + 7x*z^2 - x^3)"];
    let domain = Domain::from_bounds(vec![(number("0"), number("1/16")); 3]).unwrap();
    for (slope, branches, boxes) in [(1, 1, 0), (-1, 0, 1)] {
        let texts = [format!("y - ({slope})*x + {}", rest[0]), format!("z - x/2 + {}", rest[1])];
        let curve = enclose(&polys(3, &[&texts[0], &texts[1]]), &domain, &CurveOptions::new(1e-5));
        assert!(
            (curve.branches().len(), curve.boxes().len()) == (branches, boxes) && holds(&curve, &[0.0; 3]),
            "{curve:?}"
        );
    }
    // This line cuts off a corner that doubles cannot see.
    let sliver = enclose(&polys(3, &["x + y - 2 + 1e-30", "z - x/2"]), &cube(3, 1), &CurveOptions::new(1e-5));
    assert_eq!((sliver.branches().len(), sliver.boxes().len()), (1, 0));
}

#[test]
fn a_curve_on_the_boundary_or_a_hair_inside_it_is_a_branch() {
    let options = CurveOptions::new(1e-4);
    for level in ["z - 1", "z - 1 + 1e-9", "z - 1 + 1e-30"] {
        let curve = enclose(&polys(3, &["x^4 + y^4 - 1/2", level]), &cube(3, 1), &options);
        assert_eq!((shapes(&curve), curve.boxes().len()), (vec!["closed"], 0), "{level}");
    }
    let rim = cushion().intersect_surface(&poly(3, "z"), &options, &Context::new()).unwrap();
    assert_eq!((shapes(rim.space()), rim.space().arcs().len(), rim.space().boxes().len()), (vec!["loop"; 4], 4, 4));
}

#[test]
fn in_the_plane_branches_are_told_apart_however_close_they_come() {
    let cases: [(&str, &[&str]); 5] = [
        ("(x^2 + 2y^2 - 1)*(x^2 + 2y^2 - 1 - 1/2^60)", &["closed", "closed"]),
        ("x*y - 1e-40", &["across", "across"]),
        ("(y - x^2)*(y - x^2 - x^6/1000)", &["half"; 4]),
        ("y^2 - x^2*(x + 1) - 1e-30", &["across"]),
        ("y^2 - x^2*(x + 1) + 1e-30", &["across", "closed"]),
    ];
    for (text, expected) in cases {
        let curve = enclose(&polys(2, &[text]), &cube(2, 2), &CurveOptions::new(1e-5));
        assert_eq!((&shapes(&curve)[..], curve.has_exact_branches()), (expected, true), "{text}");
        assert!(curve.arcs().len() < 200, "{text}: {}", curve.arcs().len());
        assert_holds_slices(&curve, &polys(2, &[text]), &cube(2, 2), 13);
    }
}

#[test]
fn patches_in_one_plane_meet_only_if_they_overlap() {
    // Raising the degree with uneven control points makes the equations too hard for the exact solver.
    let square = |degree: usize, shift: f64, tilt: f64| {
        let step = |k: usize| (k as f64 / degree as f64 + if k == 1 && degree > 1 { 0.125 } else { 0.0 }) * 12.0;
        let point = |k: usize| {
            let (x, y) = (step(k / (degree + 1)).round() + shift, step(k % (degree + 1)).round());
            [x, y, tilt * (x + y)]
        };
        BezierPatch::from_f64(PatchShape::Tensor(degree, degree), (0..(degree + 1).pow(2)).map(point)).unwrap()
    };
    let (options, ctx) = (CurveOptions::new(1e-2), Context::new());
    for (degree, shift, tilt) in [(1, 24.0, 0.0), (1, 12.0 + 1.0 / 1048576.0, 0.5), (3, 13.0, 0.0), (3, 13.0, 0.25)] {
        let met = square(degree, 0.0, tilt).intersect(&square(degree, shift, tilt), &options, &ctx).unwrap();
        assert!(is_empty(met.space()), "{degree} {shift} {tilt}");
    }
    let error = square(1, 0.0, 0.0).intersect(&square(1, 6.0, 0.0), &options, &ctx).unwrap_err();
    assert!(error.to_string().contains("surface"), "{error}");
}

#[test]
fn a_side_collapsed_to_a_pole_is_no_branch_in_space() {
    let corners = [[0.0, 0.0, 0.0], [0.0, 0.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0]];
    let fan = BezierPatch::from_f64(PatchShape::Tensor(1, 1), corners).unwrap();
    let tip = fan.intersect_surface(&poly(3, "z"), &CurveOptions::new(1e-4), &Context::new()).unwrap();
    assert_well_formed(tip.space(), 1e-4);
    assert_eq!((tip.parameters().branches().len(), tip.space().branches().len()), (1, 0));
    assert!(holds(tip.space(), &[0.0; 3]));
}

#[test]
fn a_section_is_answered_at_a_billionth_and_refused_in_the_callers_terms() {
    let section =
        |tolerance| cushion().intersect_surface(&poly(3, "z - 1/2"), &CurveOptions::new(tolerance), &Context::new());
    let fine = section(1e-9).unwrap();
    assert_well_formed(fine.space(), 1e-9);
    assert_eq!(shapes(fine.space()), ["closed"]);
    // The height is x (2 - x) y (2 - y).
    let on_section = |x: f64| [x, 1.0 - (1.0 - 0.5 / (x * (2.0 - x))).sqrt(), 0.5];
    assert!((4..=16).all(|k| holds(fine.space(), &on_section(f64::from(k) / 10.0))));
    let message = section(3e-13).unwrap_err().to_string();
    let least: f64 = message.rsplit(' ').next().unwrap().parse().unwrap();
    assert!(message.contains("the tolerance 3e-13 ") && (3e-13..1e-9).contains(&least), "{message}");
}

#[test]
fn an_isophote_starts_one_budget() {
    // A new budget reports at once, and then at most every 10 ms. So two reports in less than that are two budgets.
    static REPORTS: AtomicUsize = AtomicUsize::new(0);
    let mut ctx = Context::new();
    ctx.set_progress(|_| {
        REPORTS.fetch_add(1, Ordering::Relaxed);
        std::ops::ControlFlow::Continue(())
    });
    let (light, start) = ([0, 0, 1].map(Rational::from), std::time::Instant::now());
    isophote(&poly(3, "x^2 + y^2 + z^2 - 16"), &light, &number("0.6"), &cube(3, 1), &CurveOptions::new(0.1), &ctx)
        .unwrap();
    let periods = start.elapsed().div_duration_f64(Duration::from_millis(10));
    assert!((1..=1 + periods as usize).contains(&REPORTS.load(Ordering::Relaxed)));
}

#[test]
fn beyond_the_degree_of_graphs_a_plane_curve_has_numerical_branches() {
    let (system, options) = (polys(2, &["x^50 + y^2 - 1/2"]), CurveOptions::new(1e-4));
    let curve = enclose(&system, &cube(2, 1), &options);
    assert_eq!((shapes(&curve), curve.has_exact_branches()), (vec!["closed"], false));
    assert!(assert_holds_slices(&curve, &system, &cube(2, 1), 8) > 10);
    assert!(is_empty(&enclose(&polys(2, &["y - 1 - 1e-30 - x^50"]), &cube(2, 1), &options)));
}

#[test]
fn the_arcs_of_each_edge_hold_that_edge_and_run_from_vertex_to_vertex() {
    let cases: [(&[&str], f64); 4] = [
        (&["y^2 - x^3", "x^2 + y^2 - 1", "3x - 1", "x + 2y"], 1e-7),
        (&["(x^2 + y^2)^3 - 4x^2*y^2"], 1e-5),
        (&["y - x^3", "y - x^3 - 1/2^60", "y^2 - x^4"], 1e-4),
        (&["x^2 + y^2 - 1e-20", "y - 2", "x*y - 1/1000"], 0.3),
    ];
    let (domain, mut ctx) = (cube(2, 2), Context::new());
    for (texts, tolerance) in cases {
        let (system, options) = (polys(2, texts), TopologyOptions::new().with_tolerance(tolerance));
        let graph = topology(&system, &domain, &options, &ctx).unwrap();
        for edge in graph.edges() {
            let arcs = edge.arcs();
            assert!(arcs.windows(2).all(|pair| pair[0].end() == pair[1].start()));
            assert!(arcs.iter().all(|arc| arc.width() <= tolerance));
            for (vertex, end) in [(edge.from(), arcs[0].start()), (edge.to(), arcs[arcs.len() - 1].end())] {
                let at = graph.vertices()[vertex].point().nearest(&ctx).unwrap();
                assert!((at[0] - end[0]).hypot(at[1] - end[1]) <= tolerance / 100.0, "{texts:?}");
            }
        }
        let mut tested = 0;
        for (curve, k) in system.iter().flat_map(|curve| (-9..9).map(move |k| (curve, k))) {
            let line = poly(2, &format!("x + y/7 - ({k} + 1/3)/5"));
            for root in solve(&[curve.clone(), line], &domain, &SolveOptions::new(), &ctx).unwrap().roots() {
                let zeroset::Location::Edge(edge) = graph.locate(root.point(), &ctx).unwrap() else { continue };
                let at = root.point().nearest(&ctx).unwrap();
                assert!(
                    graph.edges()[edge].arcs().iter().any(|arc| arc.distance(&at) <= arc.width()),
                    "{texts:?} {at:?}"
                );
                tested += 1;
            }
        }
        assert!(tested > 10, "{texts:?}");
        ctx.set_threads(4 - ctx.threads());
        let again = topology(&system, &domain, &options, &ctx).unwrap();
        assert!(graph.edges().iter().zip(again.edges()).all(|(a, b)| a.arcs() == b.arcs()));
    }
    let refusal = topology(&polys(2, &["x"]), &domain, &TopologyOptions::new().with_tolerance(3e-14), &ctx);
    assert!(refusal.unwrap_err().to_string().contains("the tolerance 3e-14 is too fine"));
}
