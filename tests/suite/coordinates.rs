//! One coordinate at a time: rounding, exact forms, equal coordinates, faces, and the simplest fraction between two.

use std::cmp::Ordering::{Equal, Greater, Less};

use serde_json::json;
use zeroset::{
    BezierCurve, BezierPatch, Context, Domain, DomainFace, ErrorKind, Method, Number, PatchShape, Point, Polynomial,
    Rational, Solution, SolveOptions, simplest_between, solve,
};

use crate::command_line::{answers, run};
use crate::planted::{Dice, cube, number, poly, polys, rounds};

fn solved(system: &[Polynomial], domain: &Domain, method: Method) -> Solution {
    solve(system, domain, &SolveOptions::new().with_method(method), &Context::new()).unwrap()
}

fn points(solution: &Solution) -> Vec<Point> {
    solution.roots().iter().map(|root| root.point().clone()).collect()
}

/// Whether `double` is nearest to the coordinate, by multiprecision bounds, which share no code with quick rounding.
fn is_nearest(double: f64, point: &Point, axis: usize) -> bool {
    let (lo, hi) = point.coordinate_bounds(axis, &number("1e-60"), &Context::new()).unwrap();
    let exact = |x: f64| Rational::from_f64(x).unwrap();
    let tie_with = |neighbour: f64| (exact(double) + exact(neighbour)) / 2u32;
    tie_with(double.next_down()) <= lo && hi <= tie_with(double.next_up())
}

#[test]
fn roots_and_their_images_on_curves_and_patches_are_rounded_to_nearest() {
    let (mut dice, ctx, mut count) = (Dice::new(1), Context::new(), 0);
    for round in rounds(40) {
        let mut draw =
            |count: usize| -> Vec<f64> { (0..count).map(|_| dice.between(1, 1 << 40) as f64 / 1.1e9).collect() };
        let [mut a, b] = [draw(8), draw(8)].map(|numbers| BezierCurve::from_f64(numbers.chunks(2)).unwrap());
        let mut patch = BezierPatch::from_f64(PatchShape::Tensor(2, 3), draw(36).chunks(3)).unwrap();
        if round % 2 == 0 {
            a = a.with_weights_f64(&draw(4), &ctx).unwrap();
            patch = patch.with_weights_f64(&draw(12), &ctx).unwrap();
        }
        for at in points(a.intersect(&b, &SolveOptions::new(), &ctx).unwrap().solution()) {
            let swapped = at.image(&polys(2, &["y", "x"]), &poly(2, "1"), &ctx).unwrap();
            let [on_a, on_b] = [(&a, &at), (&b, &swapped)].map(|(curve, at)| curve.point_at(at, 0, &ctx).unwrap());
            assert_eq!(on_a.nearest(&ctx).unwrap(), on_b.nearest(&ctx).unwrap());
            for point in [&on_a, &on_b, &patch.point_at(&at, 0, &ctx).unwrap(), &at] {
                for (axis, side) in point.enclosure().iter().enumerate() {
                    let double = point.nearest_coordinate(axis, &ctx).unwrap();
                    assert!(is_nearest(double, point, axis) && side.contains(double));
                }
            }
            assert!(count > 1 || Point::load(&on_b.save(&ctx).unwrap(), &ctx).unwrap().equals(&on_b, &ctx).unwrap());
            count += 1;
        }
    }
    assert!(count > 20);
}

#[test]
fn a_root_a_hair_from_a_tie_or_from_zero_is_rounded_to_the_right_side() {
    let ctx = Context::new();
    for bits in (56..140).step_by(7) {
        for (side, expected) in [("+", 1.0f64.next_up()), ("-", 1.0)] {
            let offset = format!("(x - 1 - 2^-53 - (0 {side} 2^-{bits}))");
            let system = polys(2, &[&format!("{offset}*(y + 3) + y^2 - 2"), &format!("y^2 - 2 + {offset}*x")]);
            let point = Point::from_system(&system, &Domain::from_bounds([(0, 2), (1, 2)]).unwrap(), &ctx).unwrap();
            assert_eq!(point.nearest(&ctx).unwrap(), [expected, 2f64.sqrt()]);
        }
    }
    for (offset, expected) in [("0", 0.0), ("1e-60", 1e-60)] {
        let system = polys(2, &[&format!("x - {offset} + 2y^2 - 1"), "2y^2 - 1"]);
        assert_eq!(points(&solved(&system, &cube(2, 1), Method::Auto))[0].nearest(&ctx).unwrap()[0], expected);
    }
}

#[test]
fn intervals_and_exact_forms_agree_with_planted_rational_roots() {
    let (mut dice, ctx) = (Dice::new(2), Context::new());
    for round in rounds(30) {
        let n = 1 + round % 3;
        let grid = dice.grid(n, if n == 3 { 2 } else { 3 }, 2);
        let solution = solved(&grid.polys, &cube(n, 20), [Method::Auto, Method::Exact][round % 2]);
        let fractions = |point: &Point| -> Vec<Rational> {
            (0..n).map(|axis| point.exact_coordinate(axis, &ctx).unwrap().as_rational().unwrap().clone()).collect()
        };
        let intervals: Vec<_> = (0..n).map(|axis| solution.axis_intervals(axis, &ctx).unwrap()).collect();
        let found: Vec<Vec<Rational>> = points(&solution).iter().map(fractions).collect();
        assert!(found.len() == grid.roots.len() && grid.roots.iter().all(|(root, _)| found.contains(root)));
        for (axis, intervals) in intervals.iter().enumerate() {
            for (a, own) in found.iter().zip(intervals) {
                assert!(own.0 <= a[axis] && a[axis] <= own.1);
                for (b, other) in found.iter().zip(intervals) {
                    assert_eq!((a[axis] == b[axis], a[axis] < b[axis]), (own == other, own.1 < other.0));
                }
            }
        }
    }
}

#[test]
fn equal_coordinates_are_told_from_nearly_equal_ones() {
    let ctx = Context::new();
    // In each system the roots share their x in pairs where H is 0, and a tiny H parts every pair.
    let systems: [&[&str]; 6] = [
        &["x^2 + (3y - 1)^2 - 3", "x^3 - (3y - 1)^2 + H*y"],
        &["x^2 + (3y - 1)^2 - 3", "(3y - 1)*(x^3 - (3y - 1)^2 + H*y) + H"],
        &["x^2 + y^2 + x*y - 2", "x^3 - y^2 - x*y + H*y + 1/5"],
        &["x^2 + y^2 + x*y - 2", "(7x - 2)*(y^2 + 1) + H*y"],
        &["x^2 + y^2 + z^2 - 2", "x^3 - y^2 + H*y", "z - x*y^2/4"],
        &["x^2 + y^2 + x*y - 2", "x^3 - y^2 - x*y + H*y + 1/5", "z - x - y"],
    ];
    for (texts, method) in systems.into_iter().flat_map(|texts| [(texts, Method::Auto), (texts, Method::Exact)]) {
        for hair in ["0", "1e-25", "1e-150"] {
            let n = texts.len();
            let system: Vec<Polynomial> = texts.iter().map(|text| poly(n, &text.replace('H', hair))).collect();
            let domain = Domain::from_bounds(
                [("1/10", "13/10"), ("-3", "3"), ("-3", "3")][..n].iter().map(|side| (number(side.0), number(side.1))),
            );
            let solution = solved(&system, &domain.unwrap(), method);
            let [a, b] = &points(&solution)[..] else { panic!("{texts:?} has {} roots", solution.roots().len()) };
            let order = a.compare(0, b, 0, &ctx).unwrap();
            let [own, other] = [a, b].map(|point| point.coordinate_bounds(0, &number("1e-200"), &ctx).unwrap());
            assert_eq!((order, order.is_eq()), (own.cmp(&other), hair == "0"), "{texts:?} {hair}");
            let intervals = solution.axis_intervals(0, &ctx).unwrap();
            assert_eq!(
                [intervals[0].1 < intervals[1].0, intervals[0] == intervals[1], intervals[1].1 < intervals[0].0],
                [Less, Equal, Greater].map(|wanted| order == wanted)
            );
        }
    }
}

#[test]
fn an_irrational_coordinate_is_the_only_root_of_its_polynomial_in_its_interval() {
    let (mut dice, ctx, mut count) = (Dice::new(3), Context::new(), 0);
    for round in rounds(12) {
        let n = 1 + round % 3;
        let system: Vec<Polynomial> = (0..n).map(|_| dice.polynomial(n, 2, 1000)).collect();
        for point in points(&solved(&system, &cube(n, 50), [Method::Auto, Method::Exact][round % 2])) {
            let (axis, one) = (round % n, Polynomial::constant(n, 1));
            let exact = point.exact_coordinate(axis, &ctx).unwrap();
            let (own, (lo, hi)) = (exact.polynomial(), exact.interval());
            assert!(exact.as_rational().is_none() && &own.square_free(&ctx).unwrap() == own);
            let range = Domain::from_bounds([(lo.clone(), hi.clone())]).unwrap();
            let root = Point::from_system(std::slice::from_ref(own), &range, &ctx).unwrap();
            let coordinate = point.image(&[Polynomial::variable(n, axis).unwrap()], &one, &ctx).unwrap();
            assert!(coordinate.sign(own, &ctx).unwrap().is_eq() && root.equals(&coordinate, &ctx).unwrap());
            count += 1;
        }
    }
    assert!(count > 10);
}

#[test]
fn a_root_names_the_faces_that_it_lies_on() {
    let (ctx, square) = (Context::new(), Domain::unit_box(2));
    let faces = |texts: &[&str], domain: &Domain| {
        Point::from_system(&polys(2, texts), domain, &ctx).unwrap().faces(domain, &ctx).unwrap()
    };
    assert_eq!(faces(&["x^2 + y^2 - 1", "x*y - x + y - 1"], &square), [DomainFace::Lower(0), DomainFace::Upper(1)]);
    assert_eq!(faces(&["2x^2 - y", "y + 2x^2 - 2"], &square), [DomainFace::Upper(1)]);
    assert_eq!(faces(&["2x^2 - y", "y + 2x^2 - 2 + 1e-80"], &square), []);
    let triangle = Domain::simplex([[0, 0], [1, 0], [0, 1]].map(|vertex| vertex.map(Rational::from).to_vec()).to_vec());
    assert_eq!(faces(&["2x^2 - 1", "x + y - 1"], &triangle.unwrap()), [DomainFace::OppositeVertex(0)]);
    assert_eq!(Point::from_rationals([2, 0]).faces(&square, &ctx).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn a_dense_array_lists_the_last_variable_fastest() {
    let dense = Polynomial::from_dense(&[1, 0, 2], [1, 2, 3, 4, 0, 6]).unwrap();
    assert_eq!(dense, poly(3, "1 + 2z + 3z^2 + 4x + 6x*z^2"));
    for degrees in [[1, 1], [usize::MAX, 0]] {
        assert_eq!(Polynomial::from_dense(&degrees, [1, 2, 3]).unwrap_err().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn the_simplest_fraction_is_the_first_that_a_search_by_denominator_finds() {
    let (mut dice, ctx) = (Dice::new(4), Context::new());
    let two = Number::from_rational(2).root(2, &ctx).unwrap();
    let search = |is_inside: &dyn Fn(&Rational) -> bool| {
        let by_size = |q: i32| (0..=4 * q).flat_map(move |p| [p, -p].map(|p| Rational::from((p, q))));
        (1..).flat_map(by_size).find(is_inside).unwrap()
    };
    for _ in rounds(150) {
        let [a, b] = [0; 2].map(|_| Rational::from((dice.between(-20, 20), dice.between(6, 12))));
        let (lo, hi) = ((&a).min(&b), (&a).max(&b));
        assert_eq!(simplest_between(&a, &b, &ctx).unwrap(), search(&|x| lo <= x && x <= hi));
        // Each end is hidden in a product of square roots, so that only exact signs can exclude it.
        let [first, second] = [&a, &b].map(|end| &two * &two * Number::from_rational(end.clone() / 2u32));
        match first.simplest_strictly_between(&second, &ctx) {
            Ok(found) => assert_eq!(found, search(&|x| lo < x && x < hi)),
            Err(error) => assert!(a == b && error.kind() == ErrorKind::Invalid),
        }
    }
    assert_eq!(two.simplest_strictly_between(&Number::from_rational((71, 50)), &ctx).unwrap(), number("17/12"));
}

#[test]
fn a_batch_gives_coordinates_in_every_form() {
    let solve = json!({"op": "solve", "vars": ["x", "y"], "polys": ["2x^2 - 1", "3y - 2x^2"], "box": [[-1, 1], [0, "1/3"]],
        "nearest": true, "exact": true, "faces": true, "axis_intervals": true});
    let simplest = json!({"op": "simplest_between", "a": "3.14", "b": "3.15"});
    let answers = answers(&run(&["batch", "-"], &format!("{solve}\n{simplest}")).1);
    let [left, right] = [0, 1].map(|index| &answers[0]["roots"][index]);
    assert_eq!(right["nearest"], json!([0.5f64.sqrt(), 1.0 / 3.0]), "{answers:?}");
    assert_eq!((&right["exact"][0]["poly"], &right["exact"][1]["value"]), (&json!("2*x^2 - 1"), &json!("1/3")));
    assert_eq!(right["faces"], json!([{"upper": "y"}]));
    assert!(
        left["axis_intervals"][0] != right["axis_intervals"][0]
            && left["axis_intervals"][1] == right["axis_intervals"][1]
    );
    assert_eq!(answers[1]["value"], "22/7");
}
