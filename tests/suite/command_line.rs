//! The `zeroset` program, as its users run it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

const CIRCLE: &str = "x in [-2, 2]; y in [-2, 2]; x^2 + y^2 = 1";

/// Its representation takes minutes.
const HARD: &str = "x^9 + y^8*z + z^7 - 3^99; y^9 + x^8*z + x*y - 5^99; z^9 + x^5*y^4 + x - 7^99; w^3 - x*y*z - 2";

fn start(arguments: &[&str], portable: bool) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zeroset"));
    command.args(arguments).envs(portable.then_some(("ZEROSET_PORTABLE", "1")));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit code, and all that was printed.
fn finish(mut child: Child, input: impl AsRef<[u8]>) -> (i32, String) {
    let input = input.as_ref();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

pub fn run(arguments: &[&str], input: &str) -> (i32, String) {
    finish(start(arguments, false), input)
}

pub fn answers(output: &str) -> Vec<Value> {
    let without_time =
        |mut answer: Value| answer.as_object_mut().and_then(|fields| fields.remove("micros")).map(|_| answer).unwrap();
    output.lines().map(|line| without_time(serde_json::from_str(line).unwrap())).collect()
}

#[test]
fn each_subcommand_prints_its_answer() {
    let tangent = format!("{CIRCLE}; y = 1");
    let cases: [(&[&str], &str, &str); 7] = [
        (
            &["solve", "-", "--sign", "x - y"],
            &tangent,
            "1 real root\nx  y  multiplicity  boundary  sign(x - y)\n0  1  2             no        -1\n",
        ),
        (&["solve", "-", "--places", "25"], "x^2 = 2", " 1.4142135623730950488016887  1".trim_start()),
        (
            &["solve", "-", "--approximate", "--method", "eigenvalue"],
            "x^2 = 4; y = x",
            "2 estimates, approximate and not proved",
        ),
        (&["rur", "-", "--roots", "--over", "one"], "x^2 + 4", "0 + 2i"),
        (&["curve", "-", "--tol", "1e-6"], CIRCLE, "3 arcs in 1 branch, and no boxes"),
        (&["implicitize", "-"], "x = 1 - t^2; y = 2t; w = 1 + t^2", "x^2 + y^2 - 1\n"),
        (&["resultant", "-", "--eliminate", "x"], "x^2 - a; x - b", "b^2"),
    ];
    for (arguments, input, expected) in cases {
        let (code, output) = run(arguments, input);
        assert!(code == 0 && output.contains(expected), "{arguments:?}: {output}");
        assert_eq!(answers(&run(&[arguments, &["--json"]].concat(), input).1)[0]["status"], "ok");
        assert!(run(&[arguments[0], "--help"], "").1.contains("Example"));
    }
    let saved = run(&["rur", "-", "--save", "-"], "x^2 + 4").1;
    assert!(run(&["show", "-"], &saved).1.contains("h(T) = T^2 + 4"));
}

#[test]
fn drawings_have_true_arcs_and_keep_titles_as_text() {
    let svg = run(&["curve", "-", "--tol", "0.01", "--svg", "-", "--title", "<script>&"], CIRCLE).1;
    let radii = svg.split('A').skip(1).map(|arc| arc.split(' ').next().unwrap().parse::<f64>().unwrap());
    assert_eq!(radii.map(|radius| (radius - 150.0).abs() < 1e-9).collect::<Vec<_>>(), [true; 3], "{svg}");
    assert!(svg.contains("&#60;script&#62;&#38;") && !svg.contains("<script"), "{svg}");
    assert_eq!(run(&["solve", "-", "--svg", "-"], "x^2 + y^2 = 1; x = y").1.matches("<circle").count(), 2);
    let dxf = run(&["curve", "-", "--tol", "1e-6", "--dxf", "-"], CIRCLE).1;
    let lines: Vec<&str> = dxf.lines().map(str::trim).collect();
    let values = |code: &'static str| {
        lines.chunks(2).filter(move |pair| pair[0] == code).map(|pair| pair[1].parse::<f64>().unwrap())
    };
    let sweep: f64 = values("50").zip(values("51")).map(|(from, to)| (to - from).rem_euclid(360.0)).sum();
    assert!((sweep - 360.0).abs() < 1e-3 && values("40").all(|radius| (radius - 1.0).abs() < 1e-5), "{dxf}");
}

#[test]
fn intersect_prints_and_draws_the_graph_of_two_surfaces() {
    let pair = r#"{"a": {"type": "torus", "point": [0, 0, 0], "axis": [0, 0, 1], "major": 5, "minor": 3},
                   "b": {"type": "plane", "point": [0, 0, 3.0000000001], "axis": [0, 0, 1]}}"#;
    assert!(run(&["intersect", "-"], pair).1.starts_with("no vertices, no edges and no overlaps"));
    let table = run(&["intersect", "-", "--gap", "1e-6", "--splines"], pair).1;
    assert!(table.starts_with("1 vertex, 1 edge") && table.contains("tangent") && table.contains("circle"), "{table}");
    assert!(run(&["intersect", "-", "--gap", "1e-6", "--obj", "-"], pair).1.contains("\nl 1 2 "));
    assert!(run(&["intersect", "-", "--svg", "-"], pair).1.starts_with("<svg"));
    assert_eq!(run(&["intersect", "-"], "x^2 = 1").0, 1);
}

#[test]
fn each_kind_of_failure_has_its_exit_code() {
    assert_eq!(
        run(&["solve", "-"], "x +* 1"),
        (1, "zeroset: standard input: line 1, column 4: expected a number, a variable or `(`, found `*`\n".into())
    );
    assert_eq!(run(&["solve", "-", "--method", "magic"], "").0, 2);
    assert_eq!(run(&["solve", "no such file"], "").0, 3);
    assert_eq!(run(&["solve", "-", "--max-degree", "1"], "x^2").0, 4);
    assert_eq!(run(&["rur", "-", "--timeout", "0.05"], HARD).0, 4);
}

/// One request for each op, with a place in its answer and the value there.
fn requests() -> Vec<(Value, &'static str, Value)> {
    let (xy, square) = (json!(["x", "y"]), json!([[-2, 2], [-2, 2]]));
    let (arch, saddle) = (json!([[0, 0], [1, 2], [2, 0]]), json!([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]]));
    let flat = json!([[[-1, -1, "1/4"], [-1, 5, "1/4"]], [[5, -1, "1/4"]]]);
    vec![
        (
            json!({"op": "solve", "vars": xy, "polys": ["x^2+y^2-1", "y-1"], "queries": ["x-y"]}),
            "/roots/0/signs/0",
            json!(-1),
        ),
        (
            json!({"op": "solve", "vars": xy, "polys": ["x^5+y^3-x*y-1", "y^4-3*x^3+x"], "box": square, "places": 0}),
            "/exact_engine",
            json!(false),
        ),
        (
            json!({"op": "approximate", "method": "bisection", "vars": xy, "polys": ["x-y", "x-1"], "box": square}),
            "/approximate",
            json!(true),
        ),
        (
            json!({"op": "rur", "vars": ["x", "y", "z"], "polys": ["x^2-2", "y^2-x*z-3", "z^2+1e40"], "roots": true}),
            "/count",
            json!(8),
        ),
        (
            json!({"op": "curve", "vars": xy, "polys": ["x^4+y^4-1"], "box": square, "tol": "1e-4"}),
            "/branches/0/closed",
            json!(true),
        ),
        (
            json!({"op": "isophote", "vars": ["x", "y", "z"], "surface": "z-x^2-y^2", "light": [0, 0, 1], "cosine": "0.8", "box": [[-1, 1], [-1, 1], [-1, 1]], "tol": 0.01}),
            "/branches/0/closed",
            json!(true),
        ),
        (json!({"op": "implicitize", "vars": ["t"], "coords": ["t^2", "t^3"]}), "/poly", json!("x^3 - y^2")),
        (
            json!({"op": "invert", "vars": ["t"], "coords": ["(t-2)^2", "(t-2)^3"], "point": [0, 0]}),
            "/roots/0/box/0/0",
            json!(2.0),
        ),
        (
            json!({"op": "resultant", "vars": xy, "polys": ["x^2-y", "x"], "eliminate": ["x"], "failure_bound": 0}),
            "/proved",
            json!(true),
        ),
        (json!({"op": "determinant", "vars": xy, "rows": [["x", 1], ["y", "x"]]}), "/poly", json!("x^2 - y")),
        (json!({"op": "mixed_volume", "vars": xy, "polys": ["x*y+x+y+1", "x*y+2*x+y+3"]}), "/mixed_volume", json!("2")),
        (
            json!({"op": "intersect_curves", "a": arch, "b": [[1, 1], [1.5, 1], [2, 0]]}),
            "/overlaps/0/a",
            json!([0.5, 1.0]),
        ),
        (
            json!({"op": "self_intersections", "curve": [[0, 0], [3, 1], [-2, 1], [1, 0]]}),
            "/roots/0/multiplicity",
            json!(1),
        ),
        (
            json!({"op": "intersect_curve_patch", "curve": [[0.5, 0.5, 0.25], [0, 0, 2]], "patch": saddle}),
            "/roots/0/boundary",
            json!(true),
        ),
        (json!({"op": "intersect_curve_surface", "curve": arch, "surface": "y-1"}), "/roots/0/multiplicity", json!(2)),
        (
            json!({"op": "intersect_ray_patch", "origin": [0, 0, 9], "direction": [0, 0, -1], "patch": flat}),
            "/roots/0/multiplicity",
            json!(1),
        ),
        (
            json!({"op": "intersect_ray_surface", "origin": [0, 0], "direction": [1, 1], "surface": "x*y-4"}),
            "/roots/0/boundary",
            json!(false),
        ),
        (json!({"op": "closest_point", "curve": arch, "point": [5, -1]}), "/point", json!([[2.0, 2.0], [0.0, 0.0]])),
        (
            json!({"op": "intersect_patches", "a": saddle, "b": flat, "tol": 0.001}),
            "/branches/0/ends",
            json!(["boundary", "boundary"]),
        ),
        (
            json!({"op": "intersect_patch_surface", "patch": saddle, "surface": "x-1/3", "tol": 0.001}),
            "/arcs/0/segment",
            json!(true),
        ),
        (json!({"op": "singular_points", "vars": xy, "poly": "y^2-x^3"}), "/roots/0/multiplicity", json!(2)),
        (json!({"op": "turning_points", "vars": xy, "poly": "y^2-x", "axis": "x"}), "/roots/0/multiplicity", json!(1)),
        (json!({"op": "overlap", "vars": xy, "a": "x^2-y^2", "b": "x^2+x*y"}), "/factor", json!("x + y")),
        (
            json!({"op": "contact", "vars": xy, "a": ["y"], "b": ["y-x^2"], "point": [0, 0]}),
            "/contact",
            json!("tangent"),
        ),
        (json!({"op": "range", "vars": xy, "poly": "x*y", "box": square}), "/range", json!(["-4", "4"])),
        (json!({"op": "gcd", "vars": xy, "polys": ["x^3*y", "x^2"], "square_free": true}), "/poly", json!("x")),
    ]
}

#[test]
fn every_op_answers_alike_on_any_threads_and_on_the_portable_path() {
    let input: String = requests().iter().map(|(request, ..)| format!("{request}\n")).collect();
    let plain = answers(&run(&["batch", "-"], &input).1);
    assert_eq!(plain.len(), requests().len());
    for (answer, (request, place, value)) in plain.iter().zip(requests()) {
        assert_eq!(answer.pointer(place), Some(&value), "{request}: {answer}");
    }
    assert_eq!(answers(&finish(start(&["batch", "--threads", "3", "-"], true), &input).1), plain);
}

#[test]
fn a_bad_or_slow_line_loses_no_other() {
    let good = json!({"id": "good", "op": "solve", "vars": ["x"], "polys": ["x-1"]});
    let slow =
        json!({"id": 2, "op": "rur", "vars": ["x", "y", "z", "w"], "polys": HARD.split(';').collect::<Vec<_>>()});
    let input =
        format!("{{\n{good}\n{slow}\n{}\n\n{good}", json!({"op": "solve", "vars": ["x"], "polys": [], "bx": 1}));
    let answers = answers(&run(&["batch", "--timeout", "0.5", "-"], &input).1);
    assert_eq!(
        answers.iter().map(|answer| answer["status"].as_str().unwrap()).collect::<Vec<_>>(),
        ["error", "ok", "limit", "error", "ok"]
    );
    assert!(answers[3]["message"].as_str().unwrap().contains("`bx`") && answers[4]["id"] == "good");
}

#[test]
fn a_batch_reads_alike_in_every_encoding_and_its_errors_name_their_lines() {
    let request = |id: &str, poly: &str| json!({"id": id, "op": "solve", "vars": ["x"], "polys": [poly]});
    let text = format!("{}\n\n{}\n{{\"op\": }}\n", request("𝑥²", "x² − 4"), request("bad", "x +* 1"));
    let expected = answers(&run(&["batch", "-"], &text).1);
    assert_eq!(expected[0]["id"], "𝑥²");
    assert!((expected[0]["roots"][1]["box"][0][0].as_f64().unwrap() - 2.0).abs() < 1e-8);
    let message = |index: usize| expected[index]["message"].as_str().unwrap();
    assert!(message(1).starts_with("line 3: `polys`: item 1: column 4: "), "{}", message(1));
    assert!(message(2).starts_with("line 4: ") && !message(2).contains("line 1"), "{}", message(2));
    for (mark, end) in [("", "\r"), ("\u{feff}", "\r\n"), ("", "\n")] {
        let text = format!("{mark}{}", text.replace('\n', end));
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        for bytes in encodings {
            assert_eq!(answers(&finish(start(&["batch", "-"], false), &bytes).1), expected, "{bytes:?}");
        }
    }
}

#[test]
fn rational_functions_are_implicitized() {
    for (file, equation) in [
        ("x = (1-t^2)/(1+t^2)\ny = 2t/(1+t^2)", "x^2 + y^2 - 1\n"),
        ("x(t) = t + 1/t, y(t) = t - 1/t", "x^2 - y^2 - 4\n"),
        ("x = 1/t; y = 1/(t + 1)", "x*y - x + y\n"),
        ("x = 1; y = t; w = 1/t", "x^2 - y\n"),
        ("x(u, v) = u; y(u, v) = v; z(u, v) = 1/(u*v)", "x*y*z - 1\n"),
    ] {
        assert_eq!(run(&["implicitize", "-"], file), (0, equation.into()), "{file}");
    }
}

#[test]
#[cfg(unix)]
fn no_output_replaces_the_input_or_another_output() {
    use std::fs;
    let directory = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("outputs-{}", std::process::id()));
    let (input, problem) = (directory.join("a1.zs"), format!("{CIRCLE}; x = y"));
    fs::create_dir_all(directory.join("sub")).unwrap();
    fs::write(&input, &problem).unwrap();
    fs::write(directory.join("circle"), CIRCLE).unwrap();
    fs::hard_link(&input, directory.join("hard")).unwrap();
    std::os::unix::fs::symlink("a1.zs", directory.join("soft")).unwrap();
    std::os::unix::fs::symlink("new", directory.join("dangling")).unwrap();
    let code = |line: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zeroset"));
        command.args(line.split(' ')).current_dir(&directory).stdin(fs::File::open(&input).unwrap());
        command.output().unwrap().status.code()
    };
    for line in [
        "solve a1.zs --svg a1.zs",
        "solve a1.zs --svg sub/../a1.zs",
        "solve a1.zs --svg hard",
        "solve soft --svg a1.zs",
        "solve - --svg soft",
        "solve a1.zs --save a",
        "solve a1.zs --save b --svg b2.zs",
        "rur a1.zs --save ./a1.zs",
        "curve circle --tol 0.1 --svg new --dxf circle",
        "curve circle --tol 0.1 --svg new --dxf sub/../new",
        "curve circle --tol 0.1 --svg new --dxf dangling",
        "curve circle --tol 0.1 --svg - --dxf -",
    ] {
        assert_eq!(code(line), Some(2), "{line}");
    }
    assert_eq!(fs::read_to_string(&input).unwrap(), problem);
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 6, "a refused command wrote a file");
    for line in
        ["solve a1.zs --svg new", "solve a1.zs --svg new", "curve circle --tol 0.1 --svg /dev/null --dxf /dev/null"]
    {
        assert_eq!(code(line), Some(0), "{line}");
    }
    fs::remove_dir_all(directory).unwrap();
}

#[test]
fn the_help_of_each_command_fits_a_narrow_terminal() {
    for name in ["help", "solve", "rur", "curve", "implicitize", "resultant", "show", "batch"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zeroset"));
        command.arg(name).args((name != "help").then_some("--help")).env("COLUMNS", "80");
        let help = String::from_utf8(command.output().unwrap().stdout).unwrap();
        assert!(help.contains("Usage") && help.lines().all(|line| line.chars().count() <= 80), "{help}");
    }
}

#[test]
#[cfg(unix)]
fn a_batch_answers_before_its_input_ends_and_obeys_ctrl_c() {
    let mut child = start(&["batch", "-"], false);
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    writeln!(input, "{}", json!({"op": "solve", "vars": ["x"], "polys": ["x"]})).unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(answers(&line)[0]["status"], "ok");
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
