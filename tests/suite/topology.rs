//! Graphs of plane curves: planted shapes, Euler's formula, affine maps, and queries.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::time::Duration;

use zeroset::{
    Context, DirectedEdge, Domain, ErrorKind, Graph, Location, LoopStep, Point, Polynomial, Rational, TopologyOptions,
    topology,
};

use crate::planted::{Dice, cube, number, poly, polys, product, rounds};

fn graph_of(curves: &[Polynomial], domain: &Domain) -> Graph {
    let mut ctx = Context::new();
    ctx.set_time_limit(Some(Duration::from_secs(60)));
    let graph = topology(curves, domain, &TopologyOptions::new(), &ctx).unwrap_or_else(|e| panic!("{e}: {curves:?}"));
    assert_euler(&graph);
    graph
}

/// The vertices at the start and the end of a step.
fn ends(graph: &Graph, step: &LoopStep) -> [Option<usize>; 2] {
    match *step {
        LoopStep::Border { from, to, .. } => [from, to],
        LoopStep::Edge(along) => {
            let edge = &graph.edges()[along.edge()];
            if along.is_reversed() { [edge.to(), edge.from()] } else { [edge.from(), edge.to()] }.map(Some)
        }
    }
}

fn face_left_of(graph: &Graph, along: DirectedEdge) -> Option<usize> {
    let edge = &graph.edges()[along.edge()];
    if along.is_reversed() { edge.right_face() } else { edge.left_face() }
}

/// Checks that the loops close and agree with the edges, and that with the box's boundary, vertices less edges plus faces
/// is the number of connected parts.
fn assert_euler(graph: &Graph) {
    let (mut walked, mut borders, mut corners) = (HashSet::new(), 0, 0);
    for (index, face) in graph.faces().iter().enumerate() {
        for steps in face.loops() {
            for (step, next) in steps.iter().zip(steps.iter().cycle().skip(1)) {
                assert_eq!(ends(graph, step)[1], ends(graph, next)[0]);
                match *step {
                    LoopStep::Edge(along) => assert!(walked.insert(along) && face_left_of(graph, along) == Some(index)),
                    LoopStep::Border { from, .. } => {
                        (borders, corners) = (borders + 1, corners + usize::from(from.is_none()))
                    }
                }
            }
        }
    }
    let sides = graph.edges().iter().flat_map(|edge| [edge.left_face(), edge.right_face()]);
    assert_eq!(walked.len(), sides.flatten().count());

    let count = graph.vertices().len();
    let mut parts: Vec<usize> =
        (0..count).map(|v| if graph.vertices()[v].is_on_boundary() { count } else { v }).collect();
    for edge in graph.edges() {
        let (kept, dropped) = (parts[edge.from()].max(parts[edge.to()]), parts[edge.from()].min(parts[edge.to()]));
        parts.iter_mut().filter(|part| **part == dropped).for_each(|part| *part = kept);
    }
    let parts = parts.iter().chain([&count]).collect::<BTreeSet<_>>().len();
    assert_eq!(count + corners + graph.faces().len(), graph.edges().len() + borders + parts);
    let holes = graph.faces().iter().map(|face| face.loops().len() - 1 + face.isolated_vertices().len());
    assert_eq!(holes.sum::<usize>() + 1, parts);
}

/// Checks each vertex, edge and face against exact signs at a point of it, and that the point is found there again.
fn assert_signs(graph: &Graph, curves: &[Polynomial]) {
    let ctx = &Context::new();
    let signs = |point: &Point| curves.iter().map(|curve| point.sign(curve, ctx).unwrap()).collect::<Vec<_>>();
    let zeros = |signs: &[Ordering]| (0..signs.len()).filter(|&k| signs[k].is_eq()).collect::<Vec<_>>();
    for (index, vertex) in graph.vertices().iter().enumerate() {
        assert_eq!(graph.locate(vertex.point(), ctx), Ok(Location::Vertex(index)));
        assert_eq!(zeros(&signs(vertex.point())), vertex.curves());
    }
    for (index, edge) in graph.edges().iter().enumerate() {
        let sample = graph.edge_sample(index, ctx).unwrap();
        let signs = signs(&sample);
        assert_eq!(graph.locate(&sample, ctx), Ok(Location::Edge(index)));
        assert_eq!(zeros(&signs), edge.curves());
        for face in [edge.left_face(), edge.right_face()].into_iter().flatten() {
            assert!(signs.iter().zip(graph.faces()[face].signs()).all(|(own, beside)| own.is_eq() || own == beside));
        }
    }
    for (index, face) in graph.faces().iter().enumerate() {
        let sample = Point::from_rationals(face.sample());
        assert_eq!(graph.locate(&sample, ctx), Ok(Location::Face(index)));
        assert_eq!(signs(&sample), face.signs());
    }
}

/// The number of edges at each singular vertex, in rising order.
fn singular_degrees(graph: &Graph) -> Vec<usize> {
    sorted(graph.vertices().iter().filter(|vertex| vertex.is_singular()).map(|vertex| vertex.edges().len()))
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort();
    items
}

/// What an affine map keeps of a face: its label, its isolated points, and the degrees of the singular vertices on each
/// of its loops.
type FaceShape<Label> = (Label, usize, Vec<Vec<usize>>);

fn shape<Label: Ord>(graph: &Graph, label: impl Fn(&[Ordering]) -> Label) -> Vec<FaceShape<Label>> {
    let degrees = |steps: &Vec<LoopStep>| {
        let starts = steps.iter().filter_map(|step| Some(&graph.vertices()[ends(graph, step)[0]?]));
        sorted(starts.filter(|vertex| vertex.is_singular()).map(|vertex| vertex.edges().len()))
    };
    let faces = graph.faces().iter();
    sorted(
        faces.map(|face| {
            (label(face.signs()), face.isolated_vertices().len(), sorted(face.loops().iter().map(degrees)))
        }),
    )
}

fn fraction(dice: &mut Dice, size: i64, denominator: i64) -> Rational {
    Rational::from((dice.between(-size, size), denominator))
}

/// a x + b y + c.
fn linear([a, b, c]: [Rational; 3]) -> Polynomial {
    Polynomial::from_terms(2, [([1, 0], a), ([0, 1], b), ([0, 0], c)]).unwrap()
}

/// The two coordinates of an invertible affine map.
fn affine_map(dice: &mut Dice) -> [Polynomial; 2] {
    loop {
        let [p, q] = [(); 2].map(|()| [fraction(dice, 6, 3), fraction(dice, 6, 3), fraction(dice, 7, 7)]);
        if Rational::from(&p[0] * &q[1]) != Rational::from(&p[1] * &q[0]) {
            return [p, q].map(linear);
        }
    }
}

fn mapped(curves: &[Polynomial], map: &[Polynomial]) -> Vec<Polynomial> {
    curves.iter().map(|curve| curve.substitute(map, &Context::new()).unwrap()).collect()
}

/// A curve through points of a coarse grid, so that a few of them are likely to touch, overlap or meet in threes.
fn grid_curve(dice: &mut Dice) -> Polynomial {
    const CURVES: [&str; 12] = [
        "x",
        "y",
        "x - y",
        "x + 2y",
        "x^2 + y^2",
        "x^2 + y^2 - 1",
        "x^2 + y^2 - 2",
        "y - x^2",
        "x - y^2",
        "x*y - 1",
        "y^2 - x^3",
        "y - x^3",
    ];
    let shift = [[1, 0], [0, 1]].map(|[a, b]| linear([a.into(), b.into(), fraction(dice, 1, 1)]));
    mapped(&[poly(2, CURVES[dice.between(0, 11) as usize])], &shift).remove(0)
}

/// Curves within the square from -3 to 3, with the degrees of their singular vertices and their number of faces.
const BOUNDED: &[(&[&str], &[usize], usize)] = &[
    (&["x^2 + y^2 + 1"], &[], 1),
    (&["x^2 + y^2"], &[0], 1),
    (&["(x^2 + y^2 - 1)^3"], &[], 2),
    (&["x^4 - x^2 + y^2"], &[4], 3),
    (&["x^4 - x^3 + y^2"], &[2], 2),
    (&["x^6 - x^4 + y^2"], &[4], 3),
    (&["(x^2 + y^2)^2 - x^3 + 3x*y^2"], &[6], 4),
    (&["(x^2 + y^2 - 1)^3 + 27x^2*y^2"], &[2, 2, 2, 2], 2),
    (&["(x^2 - 2)^2 + (y^2 - 3)^2"], &[0, 0, 0, 0], 1),
    (&["(x^2 + y^2)(x^2 + y^2 - 1)(x^2 + y^2 - 4)"], &[0], 3),
    (&["(x^2 + y^2 - 1)(x^2 + y^2 - 1 - 1/2^60)"], &[], 3),
    (&["x^2 + y^2 - 1", "x^2 + y^2 - 1 - x/2^60"], &[4, 4], 4),
    (&["x^2 + y^2 - 1", "x^2 + 4y^2 - 1"], &[4, 4], 4),
    (&["x^2 + y^2 - 1", "(x - 1)^2 + y^2"], &[2], 2),
    (&["(x^2 + y^2 - 1)(x^2 + y^2 - 2x)", "(x^2 + y^2 - 1)(x^2 + y^2 + 2x)"], &[4, 4, 4, 4, 4], 7),
];

#[test]
fn planted_curves_have_their_shape_and_keep_it_under_affine_maps() {
    let mut dice = Dice::new(1);
    for &(texts, degrees, faces) in BOUNDED {
        let curves = polys(2, texts);
        let graph = graph_of(&curves, &cube(2, 3));
        assert_eq!((&singular_degrees(&graph)[..], graph.faces().len()), (degrees, faces), "{texts:?}");
        assert_signs(&graph, &curves);
        for _ in rounds(3) {
            // The inverse of the map stretches by less than 40, and the map shifts by at most 1.
            let image = graph_of(&mapped(&curves, &affine_map(&mut dice)), &cube(2, 200));
            assert_eq!(shape(&image, <[_]>::to_vec), shape(&graph, <[_]>::to_vec), "{texts:?}");
        }
    }
}

#[test]
fn curves_on_the_boundary_of_the_box_are_edges_and_vertices() {
    // The numbers of vertices, edges and faces in the square from -1 to 1.
    for (texts, counts) in [
        (&[][..], [0, 0, 1]),
        (&["5"], [0, 0, 1]),
        (&["x - 1"], [2, 1, 1]),
        (&["(x^2 - 1)(y^2 - 1)"], [4, 4, 1]),
        (&["x^2 - 1", "x*y - y"], [6, 5, 2]),
        (&["x + y - 2"], [1, 0, 1]),
        (&["x - y"], [2, 1, 2]),
        (&["x^2 + y^2 - 1"], [4, 4, 5]),
        (&["x^2 + y^2 - 2"], [4, 0, 1]),
        (&["(x - 2)^2 + y^2 - 1"], [1, 0, 1]),
        (&["y^2 - (x + 1)^3"], [3, 2, 3]),
        (&["(2x^2 - 1)^2 (2y^2 - 1)"], [12, 12, 9]),
    ] {
        let curves = polys(2, texts);
        let graph = graph_of(&curves, &cube(2, 1));
        assert_eq!([graph.vertices().len(), graph.edges().len(), graph.faces().len()], counts, "{texts:?}");
        assert_signs(&graph, &curves);
    }
}

#[test]
fn lines_cross_where_rational_arithmetic_says() {
    let mut dice = Dice::new(2);
    for _ in rounds(30) {
        // Each is y = m x + c.
        let lines: BTreeSet<[Rational; 2]> =
            (0..7).map(|_| [fraction(&mut dice, 3, 2), fraction(&mut dice, 2, 3)]).collect();
        let lines: Vec<_> = lines.into_iter().collect();
        let mut crossings: BTreeMap<[Rational; 2], BTreeSet<usize>> = BTreeMap::new();
        for (i, [m, c]) in lines.iter().enumerate() {
            for (j, [n, d]) in lines[..i].iter().enumerate().filter(|(_, other)| other[0] != *m) {
                let x = Rational::from(d - c) / Rational::from(m - n);
                crossings.entry([x.clone(), x * m + c]).or_default().extend([i, j]);
            }
        }
        let curves: Vec<_> = lines.iter().map(|[m, c]| linear([m.clone(), (-1).into(), c.clone()])).collect();
        let graph = graph_of(&curves, &cube(2, 5));
        assert_eq!(singular_degrees(&graph).len(), crossings.len());
        assert_eq!(graph.faces().len(), 1 + lines.len() + crossings.values().map(|all| all.len() - 1).sum::<usize>());
        for (place, through) in crossings {
            let Ok(Location::Vertex(vertex)) = graph.locate(&Point::from_rationals(place), &Context::new()) else {
                panic!("a crossing of {lines:?} is no vertex");
            };
            // The lines are sorted by slope, which is the order in which a turn from straight down meets them, twice.
            let around = graph.vertices()[vertex].edges().iter().map(|along| graph.edges()[along.edge()].curves()[0]);
            assert!(around.eq(through.iter().chain(&through).copied()));
        }
    }
}

#[test]
fn degenerate_arrangements_agree_with_their_products_and_with_exact_signs() {
    let mut dice = Dice::new(3);
    for round in rounds(60) {
        let curves: Vec<_> = (0..2 + round % 2).map(|_| grid_curve(&mut dice)).collect();
        let domain = Domain::from_bounds([(); 2].map(|()| (dice.between(-2, 0), dice.between(1, 2)))).unwrap();
        let whole = [product(2, curves.clone())];
        let (apart, together) = (graph_of(&curves, &domain), graph_of(&whole, &domain));
        let is_negative = |signs: &[Ordering]| signs.iter().filter(|sign| sign.is_lt()).count() % 2 == 1;
        assert_eq!(shape(&apart, is_negative), shape(&together, is_negative), "{curves:?} in {domain:?}");
        assert_signs(&apart, &curves);
        assert_signs(&together, &whole);
    }
}

#[test]
fn moving_curves_and_box_together_keeps_the_shape_at_any_scale() {
    let mut dice = Dice::new(4);
    for round in rounds(24) {
        let mut curves = vec![grid_curve(&mut dice), grid_curve(&mut dice)];
        curves.push(if round % 2 == 0 { dice.polynomial(2, 3, 1000) } else { grid_curve(&mut dice) });
        // The coordinates are exchanged, and each becomes (t - shift) / scale.
        let moves = [(); 2].map(|()| {
            let power: i32 = [0, 0, 0, 40, -40, 200, -200, 1100, -1100]
                [dice.between(0, if round % 4 == 1 { 8 } else { 6 }) as usize];
            (Rational::from((2 * dice.between(-4, 3) + 1, 3)) << power, fraction(&mut dice, 2, 7))
        });
        let coordinate = |axis: usize| {
            let (scale, shift) = &moves[axis];
            (Polynomial::variable(2, axis).unwrap() - Polynomial::constant(2, shift)).scale(&scale.clone().recip())
        };
        let sides = moves.iter().map(|(scale, shift)| (shift - scale.clone().abs(), shift + scale.clone().abs()));
        let image = graph_of(&mapped(&curves, &[coordinate(1), coordinate(0)]), &Domain::from_bounds(sides).unwrap());
        assert_eq!(shape(&image, <[_]>::to_vec), shape(&graph_of(&curves, &cube(2, 1)), <[_]>::to_vec), "{curves:?}");
    }
}

#[test]
fn points_of_a_grid_are_located_where_their_signs_say() {
    let (mut dice, ctx) = (Dice::new(5), Context::new());
    for _ in rounds(20) {
        let curves: Vec<_> = (0..4).map(|_| grid_curve(&mut dice)).collect();
        let graph = graph_of(&curves, &cube(2, 2));
        for (i, j) in (-5..=4).flat_map(|i| (-4..=5).map(move |j| (i, j))) {
            let point = Point::from_rationals([i, j].map(|k| Rational::from((k, 2))));
            let signs: Vec<_> = curves.iter().map(|curve| point.sign(curve, &ctx).unwrap()).collect();
            let zeros: Vec<_> = (0..4).filter(|&k| signs[k].is_eq()).collect();
            match graph.locate(&point, &ctx).unwrap() {
                Location::Vertex(vertex) => assert_eq!(graph.vertices()[vertex].curves(), zeros),
                Location::Edge(edge) => assert_eq!(graph.edges()[edge].curves(), zeros),
                Location::Face(face) => assert_eq!(graph.faces()[face].signs(), signs),
                other => assert!(other == Location::Outside && (i == -5 || j == 5)),
            }
        }
    }
}

#[test]
fn tangent_edges_are_ordered_around_their_vertex() {
    let curves = polys(2, &["y - x^2 - x^5/2^60", "y - x^2", "y + x^4", "y", "x"]);
    let graph = graph_of(&curves, &cube(2, 1));
    let origin = graph.vertices().iter().find(|vertex| vertex.curves().len() == 5).unwrap();
    let around = origin.edges().iter().map(|along| graph.edges()[along.edge()].curves()[0]);
    assert_eq!(around.collect::<Vec<_>>(), [4, 2, 3, 1, 0, 4, 1, 0, 3, 2]);
}

#[test]
fn points_a_hair_apart_are_located_and_ordered_along_an_edge() {
    let (ctx, circle) = (&Context::new(), poly(2, "x^2 + y^2 - 1"));
    let graph = graph_of(std::slice::from_ref(&circle), &cube(2, 2));
    let cut = |curve: &Polynomial, line| {
        Point::from_system(&[curve.clone(), poly(2, line)], &Domain::unit_box(2), ctx).unwrap()
    };
    let (first, second) = (cut(&circle, "x - y"), cut(&circle, "x - y - 1/2^200"));
    let Ok(Location::Edge(edge)) = graph.locate(&first, ctx) else { panic!("the point is on the circle") };
    let [start, end] = [graph.edges()[edge].from(), graph.edges()[edge].to()].map(|v| graph.vertices()[v].point());
    let in_order = [start, &first, &second, end];
    for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
        assert_eq!(graph.compare_along(edge, in_order[i], in_order[j], ctx), Ok(i.cmp(&j)));
    }
    assert_eq!(graph.compare_along(edge, &first, &cut(&circle, "2x^2 - 1"), ctx), Ok(Ordering::Equal));

    let [inside, outside] =
        ["x^2 + y^2 - 1 + 1/2^200", "x^2 + y^2 - 1 - 1/2^200"].map(|text| cut(&poly(2, text), "x - y"));
    assert_eq!(graph.locate(&inside, ctx).ok(), graph.edges()[edge].right_face().map(Location::Face));
    assert_eq!(graph.locate(&outside, ctx).ok(), graph.edges()[edge].left_face().map(Location::Face));
    let refusals = [
        graph.compare_along(edge, &first, &inside, ctx).map(drop),
        graph.compare_along(4, &first, &first, ctx).map(drop),
        graph.edge_sample(4, ctx).map(drop),
        graph.locate(&Point::from_rationals([number("1/2")]), ctx).map(drop),
    ];
    assert!(refusals.into_iter().all(|result| result.unwrap_err().kind() == ErrorKind::Invalid));
}

#[test]
fn refusals_name_their_cause() {
    let refusal = |curves: &[Polynomial], domain: &Domain, options: TopologyOptions| {
        let error = topology(curves, domain, &options, &Context::new()).unwrap_err();
        (error.kind(), error.to_string())
    };
    let (square, line, usual) = (&cube(2, 1), polys(2, &["x - y"]), TopologyOptions::new);
    let (large, invalid) = (ErrorKind::TooLarge, ErrorKind::Invalid);
    for ((kind, message), expected, word) in [
        (refusal(&vec![line[0].clone(); 1001], square, usual()), large, "curve_limit"),
        (refusal(&line, square, usual().with_curve_limit(0)), large, "curve_limit"),
        (refusal(&polys(2, &["x^49 - y"]), square, usual()), large, "degree_limit"),
        (refusal(&polys(2, &["x*y"]), square, usual().with_degree_limit(1)), large, "degree_limit"),
        (refusal(&polys(2, &["x", "0"]), square, usual()), invalid, "polynomial 1 is zero"),
        (refusal(&line, &Domain::space(2), usual()), invalid, "box"),
        (refusal(&line, &Domain::from_bounds([(0, 1), (1, 1)]).unwrap(), usual()), invalid, "no interior"),
        (refusal(&line, square, usual().with_tolerance(0.0)), invalid, "tolerance"),
    ] {
        assert!(kind == expected && message.contains(word), "{message}");
    }
    let steep = topology(&polys(2, &["x^49 - y"]), square, &usual().with_degree_limit(49), &Context::new());
    assert_eq!(steep.unwrap().faces().len(), 2);
}

#[test]
fn a_cancelled_call_has_no_graph() {
    let ctx = Context::new();
    ctx.cancel_token().cancel();
    let result = topology(&polys(2, &["x - y"]), &cube(2, 1), &TopologyOptions::new(), &ctx);
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
}

/// Counts the blocks that GMP allocates for each thread.
mod big_numbers {
    use std::cell::Cell;
    use std::ffi::c_void;
    use std::ptr::null_mut;
    use std::sync::OnceLock;

    type Allocate = unsafe extern "C" fn(usize) -> *mut c_void;

    unsafe extern "C" {
        fn __gmp_get_memory_functions(allocate: *mut Option<Allocate>, grow: *mut *mut c_void, free: *mut *mut c_void);
        fn __gmp_set_memory_functions(allocate: Allocate, grow: *mut c_void, free: *mut c_void);
    }

    static USUAL: OnceLock<Allocate> = OnceLock::new();

    thread_local! {
        static COUNT: Cell<usize> = const { Cell::new(0) };
    }

    unsafe extern "C" fn counting(size: usize) -> *mut c_void {
        COUNT.set(COUNT.get() + 1);
        unsafe { USUAL.get().unwrap()(size) }
    }

    pub fn allocated_by(work: impl FnOnce()) -> usize {
        // The blocks still come from the same allocator, so other tests are not disturbed.
        let (mut allocate, mut grow, mut free) = (None, null_mut(), null_mut());
        unsafe { __gmp_get_memory_functions(&mut allocate, &mut grow, &mut free) };
        USUAL.get_or_init(|| allocate.unwrap());
        unsafe { __gmp_set_memory_functions(counting, grow, free) };
        let before = COUNT.get();
        work();
        COUNT.get() - before
    }
}

#[test]
fn smooth_curves_in_general_position_need_no_big_numbers() {
    let (mut dice, ctx) = (Dice::new(6), Context::new());
    let domain = Domain::from_bounds([(number("-11/10"), number("9/10")), (number("-1"), number("1"))]).unwrap();
    let cost = |curves: &[Polynomial]| {
        big_numbers::allocated_by(|| drop(topology(curves, &domain, &TopologyOptions::new(), &ctx).unwrap()))
    };
    for round in 0..60 {
        let curves: Vec<_> = (0..=round % 3).map(|_| dice.polynomial(2, 1 + round % 7, 1 << 40)).collect();
        assert_eq!(cost(&curves), 0, "{curves:?}");
    }
    assert!(cost(&polys(2, &["y^2 - x^3"])) > 0);
}
