//! Files of curves and graphs, read back as other programs read them.

use zeroset::{
    Context, CurveEnclosure, CurveOptions, Domain, Drawing, FatArc, Rational, TopologyOptions, enclose_curve, topology,
};

use crate::planted::{cube, number, polys};

type Point = [f64; 3];

/// Fractions of an entity at which it is evaluated.
const FRACTIONS: [f64; 7] = [0.0, 0.13, 0.31, 0.5, 0.72, 0.9, 1.0];

fn enclose(texts: &[&str], domain: &Domain, tolerance: f64) -> CurveEnclosure {
    enclose_curve(&polys(texts.len() + 1, texts), domain, &CurveOptions::new(tolerance), &Context::new()).unwrap()
}

fn cross(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}

fn unit(a: Point) -> Point {
    a.map(|x| x / a.iter().map(|x| x * x).sum::<f64>().sqrt())
}

/// An entity of a DXF file, with sample points.
struct Entity {
    kind: String,
    layer: String,
    points: Vec<Point>,
}

fn read_dxf(text: &str) -> Vec<Entity> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let pairs: Vec<(usize, &str)> = lines.chunks(2).map(|pair| (pair[0].parse().unwrap(), pair[1])).collect();
    let entity = |group: &[(usize, &str)]| {
        let field = |code: usize| group.iter().find(|pair| pair.0 == code).unwrap().1;
        let real = |code: usize| field(code).parse::<f64>().unwrap();
        let point = |code: usize| [0, 10, 20].map(|step| real(code + step));
        let on_arc = |t: f64| {
            let (normal, centre) = (point(210), point(10));
            let is_polar = normal[0].abs() < 1.0 / 64.0 && normal[1].abs() < 1.0 / 64.0;
            let across = unit(cross(if is_polar { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, normal));
            let (up, end) = (cross(normal, across), if real(51) < real(50) { real(51) + 360.0 } else { real(51) });
            let (sine, cosine) = (real(50) + t * (end - real(50))).to_radians().sin_cos();
            let (x, y) = (centre[0] + real(40) * cosine, centre[1] + real(40) * sine);
            [0, 1, 2].map(|k| x * across[k] + y * up[k] + centre[2] * normal[k])
        };
        let points = match group[0].1 {
            "POINT" => vec![point(10)],
            "LINE" => FRACTIONS.map(|t| [0, 1, 2].map(|k| point(10)[k] + t * (point(11)[k] - point(10)[k]))).to_vec(),
            "ARC" => FRACTIONS.map(on_arc).to_vec(),
            _ => return None,
        };
        Some(Entity { kind: group[0].1.into(), layer: field(8).into(), points })
    };
    pairs.chunk_by(|_, next| next.0 != 0).filter_map(entity).collect()
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap()
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

/// A point of an elliptical arc, by the conversion in the SVG specification's implementation notes.
fn on_ellipse(from: [f64; 2], data: &[f64], t: f64) -> [f64; 2] {
    let &[rx, ry, tilt, _, sweep, x, y] = data else { panic!("{data:?}") };
    let ((sine, cosine), dx, dy) = (tilt.to_radians().sin_cos(), 0.5 * (from[0] - x), 0.5 * (from[1] - y));
    let (px, py) = ((cosine * dx + sine * dy) / rx, (cosine * dy - sine * dx) / ry);
    let factor = ((px * px + py * py).recip() - 1.0).sqrt() * (2.0 * sweep - 1.0);
    let (cx, cy) = (factor * py, -factor * px);
    let turn = 2.0 * px.hypot(py).asin() * (2.0 * sweep - 1.0);
    let (v, u) = ((py - cy).atan2(px - cx) + t * turn).sin_cos();
    let (u, v) = (rx * (cx + u), ry * (cy + v));
    [cosine * u - sine * v + 0.5 * (from[0] + x), sine * u + cosine * v + 0.5 * (from[1] + y)]
}

/// Sample points of each stroke of a path.
fn read_path(element: &str) -> Vec<[[f64; 2]; 7]> {
    let (data, mut at, mut strokes) = (attribute(element, "d"), [0.0; 2], Vec::new());
    for (command, text) in data.matches(char::is_alphabetic).zip(data.split(char::is_alphabetic).skip(1)) {
        let (v, from) = (numbers(text), at);
        let cubic = |t: f64, k: usize| {
            let s = 1.0 - t;
            s * s * s * from[k] + 3.0 * s * t * (s * v[k] + t * v[2 + k]) + t * t * t * v[4 + k]
        };
        match command {
            "L" => strokes.push(FRACTIONS.map(|t| [0, 1].map(|k| from[k] + t * (v[k] - from[k])))),
            "C" => strokes.push(FRACTIONS.map(|t| [0, 1].map(|k| cubic(t, k)))),
            "A" => strokes.push(FRACTIONS.map(|t| on_ellipse(from, &v, t))),
            "h" => continue,
            _ => assert_eq!(command, "M"),
        }
        at = [v[v.len() - 2], v[v.len() - 1]];
    }
    strokes
}

fn elements<'a>(svg: &'a str, name: &str) -> Vec<&'a str> {
    svg.lines().filter(|line| line.strip_prefix('<').is_some_and(|rest| rest.starts_with(name))).collect()
}

/// How far a point is above y = 0.3 x + bend x^2, exactly. That is at least its distance from the curve.
fn height(bend: &str, [x, y]: [f64; 2]) -> f64 {
    let [x, y] = [x, y].map(|x| Rational::from_f64(x).unwrap());
    (y - (number("0.3") + number(bend) * &x) * x).to_f64().abs()
}

#[test]
fn a_nearly_straight_curve_keeps_its_tolerance_in_every_form() {
    for (bend, tolerance) in [("1e-10", 2e-11), ("1e-7", 1e-10), ("1e-5", 1e-9), ("1e-3", 2e-11), ("1e-6", 1e-7)] {
        let curve = enclose(&[&format!("y - 0.3x - {bend}*x^2")], &cube(2, 1), tolerance);
        let mut points: Vec<[f64; 2]> = Vec::new();
        points.extend(read_dxf(&curve.to_dxf().unwrap()).iter().flat_map(|one| &one.points).map(|at| [at[0], at[1]]));
        for circle in curve.arcs().iter().filter_map(FatArc::circle) {
            let at = |a: f64, k: usize| {
                circle.centre[k] + circle.radius * (a.cos() * circle.axes[0][k] + a.sin() * circle.axes[1][k])
            };
            points.extend(FRACTIONS.map(|t| [0, 1].map(|k| at(t * circle.angle, k))));
        }
        let mut drawing = Drawing::new(&cube(2, 1)).unwrap();
        drawing.add_curve(&curve, false).unwrap();
        let pixels = read_path(elements(&drawing.to_svg(), "path")[1]).concat();
        points.extend(pixels.iter().map(|[x, y]| [(x - 344.0) / 300.0, (344.0 - y) / 300.0]));
        let worst = points.iter().map(|&at| height(bend, at)).fold(0.0, f64::max);
        assert!(points.len() >= 14 && worst <= 1.05 * tolerance, "{bend} {tolerance}: {worst}");
    }
}

#[test]
fn a_dxf_arc_in_space_is_where_its_arc_is() {
    for texts in [["x^2 + y^2 + z^2 - 1", "z - x*y - x/2"], ["y - 0.3x - 1e-6*x^2", "z - x/7 + 1e-6*x^2"]] {
        let curve = enclose(&texts, &cube(3, 1), 1e-7);
        let entities = read_dxf(&curve.to_dxf().unwrap());
        assert_eq!(entities.len(), curve.arcs().len());
        for (entity, arc) in entities.iter().zip(curve.arcs()) {
            let allowed = 1e-14 + arc.circle().map_or(0.0, |circle| 24.0 * f64::EPSILON * circle.radius);
            assert!(allowed <= 1e-14 + arc.width() && entity.points.iter().all(|at| arc.distance(at) <= allowed));
        }
    }
}

#[test]
fn a_projected_circle_keeps_its_tolerance_from_every_side() {
    // The last plane holds the direction of view, so its circle is seen edge-on.
    for normal in [[0.0, 0.0, 1.0], [1.0, 2.0, 2.0], [-0.55, 0.83, 0.0], [-0.5736, 0.8192, 0.0]] {
        let plane = format!("({})*x + ({})*y + ({})*z", normal[0], normal[1], normal[2]);
        let curve = enclose(&["x^2 + y^2 + z^2 - 1/2", &plane], &cube(3, 1), 1e-9);
        let mut drawing = Drawing::new(&cube(3, 1)).unwrap();
        drawing.add_curve(&curve, false).unwrap();
        // Dots at the centre and at the ends of two radii give the ellipse that the circle must become.
        let first = unit(cross(normal, [1.0, 1.0, 0.5]));
        for radius in [[0.0; 3], first, unit(cross(normal, first))] {
            drawing.add_point(&radius.map(|x| x * 0.5f64.sqrt()), "").unwrap();
        }
        let svg = drawing.to_svg();
        let dot = |k: usize| ["cx", "cy"].map(|name| numbers(attribute(elements(&svg, "circle")[k], name))[0]);
        let (centre, a, b) = (dot(0), dot(1), dot(2));
        for at in read_path(elements(&svg, "path")[1]).concat() {
            let gap = |angle: f64| {
                let off =
                    |k: usize| centre[k] + (a[k] - centre[k]) * angle.cos() + (b[k] - centre[k]) * angle.sin() - at[k];
                off(0).hypot(off(1))
            };
            let descend = |mut angle: f64| {
                for step in (0..80).map(|k| 0.2 * 0.7f64.powi(k)) {
                    angle = [angle - step, angle + step]
                        .into_iter()
                        .fold(angle, |x, y| if gap(y) < gap(x) { y } else { x });
                }
                gap(angle)
            };
            let least = (0..16).map(|k| descend(0.4 * f64::from(k))).fold(f64::INFINITY, f64::min);
            assert!(least <= 200.0 * 1e-9, "{normal:?}: {least}");
        }
    }
}

#[test]
fn the_picture_grows_to_show_all_that_is_drawn() {
    let strip = Domain::from_bounds([(number("0"), number("1/100")), (number("-1"), number("1"))]).unwrap();
    let mut drawing = Drawing::new(&strip).unwrap();
    drawing.add_curve(&enclose(&["x^2 + y^2 - 1"], &cube(2, 2), 0.1), true).unwrap();
    drawing.add_point(&[0.0, 3.0], "far above").unwrap();
    let svg = drawing.to_svg();
    let view = numbers(attribute(&svg, "viewBox"));
    let shows =
        |at: [f64; 2], reach: f64| (0..2).all(|k| view[k] <= at[k] - reach && at[k] + reach <= view[k] + view[2 + k]);
    for path in elements(&svg, "path").into_iter().skip(1) {
        let reach = 0.5 * numbers(attribute(path, "stroke-width"))[0];
        assert!(read_path(path).concat().into_iter().all(|at| shows(at, reach)), "{path}");
    }
    assert!(shows(["cx", "cy"].map(|name| numbers(attribute(elements(&svg, "circle")[0], name))[0]), 5.5));
    let mut narrow = Drawing::new(&strip).unwrap();
    narrow.set_title("forty letters need far more than a strip");
    assert!(numbers(attribute(&narrow.to_svg(), "viewBox"))[2] > 40.0 * 7.0);
}

/// The objects of an OBJ file: each one's name, kind of element, and points.
fn read_obj(text: &str) -> Vec<(&str, &str, Vec<Point>)> {
    let (mut points, mut name, mut objects) = (Vec::<Point>::new(), "", Vec::new());
    for (word, rest) in text.lines().map(|line| line.split_once(' ').unwrap()) {
        match word {
            "o" => name = rest,
            "v" => points.push(numbers(rest).try_into().unwrap()),
            kind => objects.push((name, kind, numbers(rest).iter().map(|&index| points[index as usize - 1]).collect())),
        }
    }
    objects
}

#[test]
fn polylines_keep_within_the_deviation_asked_for() {
    let curve = enclose(&["x^2 + y^2 - 1/4", "z^2 - 1/4"], &cube(3, 1), 1e-9);
    let text = curve.to_obj(1e-4).unwrap();
    let objects = read_obj(&text);
    assert_eq!(objects.iter().map(|one| (one.0, one.1)).collect::<Vec<_>>(), [("BRANCH_1", "l"), ("BRANCH_2", "l")]);
    for (_, _, points) in objects {
        let sag = |pair: &[Point]| 0.5 - 0.5 * (pair[0][0] + pair[1][0]).hypot(pair[0][1] + pair[1][1]);
        let worst = points.windows(2).map(sag).fold(0.0, f64::max);
        assert!(points[0] == points[points.len() - 1] && (0.8e-4..=1e-4).contains(&worst), "{worst}");
    }
    assert!(curve.to_obj(0.0).is_err() && curve.to_obj(1e-20).unwrap_err().to_string().contains("limit"));
}

#[test]
fn a_graph_is_drawn_with_its_singular_points_marked() {
    // A node at the origin, and an isolated point.
    let (curves, domain) = (polys(2, &["y^2 - x^2*(x + 1)", "(x - 1)^2 + y^2"]), cube(2, 2));
    let graph = topology(&curves, &domain, &TopologyOptions::new().with_tolerance(1e-6), &Context::new()).unwrap();
    let is_marked = |points: &[Point]| {
        let mut xs: Vec<f64> = points.iter().filter(|at| at[1].abs() < 1e-9).map(|at| (at[0] * 1e9).round()).collect();
        xs.sort_by(f64::total_cmp);
        points.len() == 2 && xs == [0.0, 1e9]
    };
    let entities = read_dxf(&graph.to_dxf().unwrap());
    let on_layer = |name: String| entities.iter().filter(move |entity| entity.layer == name);
    assert!(is_marked(&on_layer("SINGULAR".into()).map(|entity| entity.points[0]).collect::<Vec<_>>()));
    assert!(on_layer("VERTICES".into()).all(|entity| entity.kind == "POINT"));
    assert_eq!(on_layer("VERTICES".into()).count(), graph.vertices().len() - 2);
    for (index, edge) in graph.edges().iter().enumerate() {
        assert_eq!(on_layer(format!("EDGE_{index}")).count(), edge.arcs().len());
        for (entity, arc) in on_layer(format!("EDGE_{index}")).zip(edge.arcs()) {
            assert!(entity.points.iter().all(|at| arc.distance(&at[..2]) <= arc.width()));
        }
    }

    let text = graph.to_obj(1e-3).unwrap();
    let objects = read_obj(&text);
    assert_eq!(objects.iter().filter(|object| object.1 == "l").count(), graph.edges().len());
    assert!(is_marked(&objects.iter().find(|object| object.0 == "SINGULAR").unwrap().2));

    let mut drawing = Drawing::new(&domain).unwrap();
    drawing.add_graph(&graph, false).unwrap();
    let svg = drawing.to_svg();
    let place = |dot: &&str| ["cx", "cy"].map(|name| (numbers(attribute(dot, name))[0] - 344.0) / 150.0);
    let dots: Vec<_> = elements(&svg, "circle").iter().filter(|dot| dot.contains("singular")).map(place).collect();
    assert!(is_marked(&dots.iter().map(|at| [at[0], at[1], 0.0]).collect::<Vec<_>>()));
    assert_eq!(elements(&svg, "path").len(), 1 + graph.edges().len());

    let bare = topology(&curves, &domain, &TopologyOptions::new(), &Context::new()).unwrap();
    assert!(bare.to_dxf().is_err() && bare.to_obj(1.0).is_err() && drawing.add_graph(&bare, false).is_err());
    assert!(Drawing::new(&cube(3, 2)).unwrap().add_graph(&graph, false).is_err());
}

/// What the program prints for a problem on its standard input, on either stream.
fn printed(arguments: &[&str], problem: &str) -> String {
    use std::process::{Command, Stdio};
    let mut command = Command::new(env!("CARGO_BIN_EXE_zeroset"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), problem.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn the_topology_command_prints_and_draws_the_graph() {
    let cross = "x in [-1, 1]; y in [-1, 1]; x = 0; y = 0";
    let text = printed(&["topology", "-"], cross);
    assert!(text.starts_with("5 vertices, 4 edges and 4 faces, with 1 singular point\n"), "{text}");
    assert_eq!((text.matches("boundary").count(), text.lines().count()), (4, 20), "{text}");
    let answer: serde_json::Value =
        serde_json::from_str(&printed(&["topology", "-", "--json", "--tol", "1e-3"], cross)).unwrap();
    assert_eq!(answer["edges"][3]["arcs"].as_array().unwrap().len(), 1);
    assert_eq!(printed(&["topology", "-", "--svg", "-"], cross).matches("singular vertex").count(), 1);
    assert_eq!(read_dxf(&printed(&["topology", "-", "--dxf", "-"], cross)).len(), 9);
    assert_eq!(read_obj(&printed(&["topology", "-", "--obj", "-"], cross)).len(), 6);
}

#[test]
fn a_picture_that_doubles_cannot_show_is_refused_without_a_tolerance_that_nobody_gave() {
    for command in ["topology", "solve"] {
        let text = printed(&[command, "-", "--svg", "-"], "x in [1e15, 1e15 + 1]; y in [0, 1]; x = 1e15 + y; y = 1/2");
        assert!(text.contains("too small to draw") && !text.contains("tolerance"), "{text}");
    }
}
