//! Enclosures against exact points of their curves.

use zeroset::{
    BranchEnd, Context, CurveEnclosure, CurveMethod, CurveOptions, Domain, ErrorKind, Normalization, Polynomial,
    Rational, SolveOptions, enclose_curve, isophote, solve,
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
