//! Systems with infinitely many complex solutions, built from pieces whose real points are known.

use crate::planted::Dice;
use zeroset::{Context, Domain, ErrorKind, Method, Point, Polynomial, Rational, Solution, SolveOptions, solve};

/// What a piece contributes within the box from -1 to 1.
#[derive(Clone, Debug, PartialEq)]
enum Real {
    Nothing,
    /// A point that is isolated among the complex solutions.
    Isolated(Vec<Rational>),
    /// The only real point of a complex curve or surface, and whether it is on the boundary.
    Lonely(Vec<Rational>, bool),
    Infinite,
}

/// The generators of a piece around `centre`, in the span of the first `span` axes.
fn sphere(centre: &[Rational], span: usize, squared_radius: Rational) -> Vec<Polynomial> {
    let n = centre.len();
    let offset = |i: usize| Polynomial::variable(n, i).unwrap() - Polynomial::constant(n, &centre[i]);
    let round = (0..span).fold(Polynomial::constant(n, -squared_radius), |sum, i| sum + offset(i) * offset(i));
    (span > 0).then_some(round).into_iter().chain((span..n).map(offset)).collect()
}

/// Pieces of different ranks have different last digits in their centres, so they never meet at a real point.
fn piece(dice: &mut Dice, n: usize, rank: i64) -> (Vec<Polynomial>, Real) {
    let mut centre: Vec<Rational> = (0..n).map(|_| Rational::from((7 * dice.between(-3, 3) + rank, 29))).collect();
    let span = dice.between(2, n as i64) as usize;
    let hair = Rational::from(1) >> dice.between(12, 90) as u32;
    match dice.between(0, 6) {
        0 | 1 => (sphere(&centre, 0, 0.into()), Real::Isolated(centre)),
        2 => (sphere(&centre, span, -hair), Real::Nothing),
        3 => (sphere(&centre, span, 0.into()), Real::Lonely(centre, false)),
        4 => (sphere(&centre, span, hair), Real::Infinite),
        _ => {
            let side = dice.between(-1, 1);
            let contact = [&[Rational::from(1)], &centre[1..]].concat();
            centre[0] = 2.into();
            let real = [Real::Nothing, Real::Lonely(contact, true), Real::Infinite][(side + 1) as usize].clone();
            (sphere(&centre, span, hair * side + 1), real)
        }
    }
}

fn assert_matches(solution: &Solution, polys: &[Polynomial], pieces: &[Real], label: &str) {
    let (ctx, finite) = (Context::new(), !pieces.contains(&Real::Infinite));
    assert_eq!(solution.is_finite(), finite, "{label}");
    let expected = pieces.iter().filter_map(|piece| match piece {
        Real::Isolated(at) => Some((Point::from_rationals(at), Some(1), false)),
        Real::Lonely(at, on_boundary) if finite => Some((Point::from_rationals(at), None, *on_boundary)),
        _ => None,
    });
    assert_eq!(solution.roots().len(), expected.clone().count(), "{label}");
    for (point, multiplicity, on_boundary) in expected {
        let root = solution.roots().iter().find(|root| root.point().equals(&point, &ctx).unwrap()).expect(label);
        assert_eq!((root.multiplicity(), root.is_on_boundary()), (multiplicity, on_boundary), "{label}");
    }
    for witness in solution.witnesses() {
        assert!(polys.iter().all(|poly| witness.sign(poly, &ctx).unwrap().is_eq()), "{label}");
        for axis in 0..witness.dimension() {
            let order = |end: i32| witness.compare_rational(axis, &end.into(), &ctx).unwrap();
            assert!(order(-1).is_ge() && order(1).is_le(), "{label}");
        }
        for piece in pieces {
            if let Real::Isolated(at) | Real::Lonely(at, _) = piece {
                assert!(!witness.equals(&Point::from_rationals(at), &ctx).unwrap(), "{label}");
            }
        }
    }
}

/// Solves unions of two pieces, and returns how many were undecided.
fn check_unions(seed: u64, n: usize, rounds: usize) -> usize {
    let (mut dice, mut undecided) = (Dice::new(seed), 0);
    let domain = Domain::from_bounds(vec![(-1, 1); n]).unwrap();
    for round in 0..rounds {
        let [(first, a), (second, b)] = [1, 3].map(|rank| piece(&mut dice, n, rank));
        let polys: Vec<Polynomial> = first.iter().flat_map(|f| second.iter().map(move |g| f * g)).collect();
        let method = if round % 4 == 0 { Method::Exact } else { Method::Auto };
        match solve(&polys, &domain, &SolveOptions::new().with_method(method), &Context::new()) {
            Err(error) if error.kind() == ErrorKind::Undecided => undecided += 1,
            found => {
                let label = format!("round {round}: {a:?}, {b:?}");
                assert_matches(&found.expect(&label), &polys, &[a, b], &label);
            }
        }
    }
    undecided
}

#[test]
fn unions_in_the_plane_are_classified() {
    assert_eq!(check_unions(1, 2, 200), 0);
}

#[test]
fn unions_in_space_are_classified() {
    assert_eq!(check_unions(2, 3, 60), 0);
}

#[test]
fn unions_in_four_variables_are_classified_or_refused() {
    assert!(check_unions(3, 4, 20) < 20);
}

#[test]
fn a_real_curve_beside_an_isolated_root_is_found_in_four_variables() {
    let centre = |k: i32| vec![Rational::from((k, 7)); 4];
    let (circle, point) = (sphere(&centre(1), 2, (1, 3).into()), sphere(&centre(-2), 0, 0.into()));
    let polys: Vec<Polynomial> = circle.iter().flat_map(|f| point.iter().map(move |g| f * g)).collect();
    let domain = Domain::from_bounds(vec![(-1, 1); 4]).unwrap();
    let solution = solve(&polys, &domain, &SolveOptions::new(), &Context::new()).unwrap();
    assert_matches(&solution, &polys, &[Real::Infinite, Real::Isolated(centre(-2))], "circle and point");
}

#[test]
fn equations_that_few_shears_make_monic_are_classified() {
    // Off the planes x = 0 and z = 0, which hold the curves, the second system has y = x^2, z = -x^5 and x^5 = -1.
    let cases = [(["x*y*z + y^2 + z^2", "x*y^3", "z^4"], 0), (["z*(x^2 - y)", "z^2*x + y^3*z", "x^4 + y^4*x"], 1)];
    for (texts, isolated) in cases {
        let solution =
            solve(&crate::planted::polys(3, &texts), &Domain::space(3), &SolveOptions::new(), &Context::new()).unwrap();
        assert!(!solution.is_finite());
        assert_eq!(solution.roots().len(), isolated);
    }
}

#[test]
fn a_box_that_is_one_point_and_a_root_on_a_face_beside_a_complex_curve() {
    let (options, ctx) = (SolveOptions::new(), Context::new());
    let corner = solve(&[], &Domain::from_bounds(vec![(1, 1); 12]).unwrap(), &options, &ctx).unwrap();
    assert!(corner.is_finite() && corner.roots().len() == 1);
    let texts = ["a*(a+1)", "(a+1)*(2b-1)*(b+c+1)", "(b+c+1)*(2c-1)", "(d+1)*(2d-1)", "(2*e-1)*(e+1)"];
    let system = texts.map(|text| Polynomial::parse(text, &["a", "b", "c", "d", "e"]).unwrap());
    assert!(
        matches!(solve(&system, &Domain::unit_box(5), &options, &ctx).unwrap().roots(), [root] if root.is_on_boundary())
    );
}
