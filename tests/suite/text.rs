//! Text as people write it: read as they mean it, or refused with the cause and the place.

use zeroset::{Context, ErrorKind, Polynomial, Problem};

use crate::planted::{Dice, poly, polys, rounds};

const CLEAN: &str = "# a circle and a parabola\nvars x, y\nx in [0, 1]\ny in [-1/2, 2]\nx^2 + y^2 = 1\ny - 2*x^2\n";

fn read(file: impl AsRef<[u8]>) -> zeroset::Result<Problem> {
    Problem::parse(file, &Context::new())
}

#[test]
fn printed_polynomials_read_back_and_spellings_agree() {
    let (mut dice, names) = (Dice::new(1), ["x", "y", "z"]);
    for _ in rounds(40) {
        let f = dice.polynomial(3, 3, 3).scale(&(1, dice.between(1, 6)).into());
        assert_eq!(Polynomial::parse(&f.to_text(&names).unwrap(), &names).unwrap(), f);
    }
    let expected = Polynomial::from_terms(2, [([2, 0], (1, 2)), ([0, 1], (-2, 1)), ([0, 0], (-2, 1))]).unwrap();
    for text in [
        "x^2/2 - 2*y - 2",
        "0.5x² − 2(y + 1)",
        "x**2 × 5e-1 = 2y + 2;",
        "x*x/4 + x^2/4 - (y + 1)*2",
        "-(-x)^2/-2 - 2 y - 2",
    ] {
        assert_eq!(poly(2, text), expected, "{text}");
    }
    assert_eq!(poly(1, "-x^2"), -poly(1, "x*x"));
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_problem() {
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let (marked, windows) = (format!("\u{feff}{CLEAN}"), CLEAN.replace('\n', "\r\n"));
    let variants = [
        marked.clone().into_bytes(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(&windows, u16::to_le_bytes),
        windows.into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace('\n', ";\n\n \t\n").into_bytes(),
        CLEAN.replace('\n', ",\n").into_bytes(),
        CLEAN.replace("^2", "²").replace('-', "−").replace('*', "·").into_bytes(),
        CLEAN.replace("vars x, y\n", "").replace("+ ", "+\n  ").replace("2*x", "2x").into_bytes(),
        CLEAN.replace("^2", "\u{b2}").chars().map(|c| c as u8).collect(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(read(variant), read(CLEAN), "{index}");
    }
    assert_eq!(read(CLEAN).unwrap().polynomials(), polys(2, &["x^2 + y^2 - 1", "y - 2x^2"]));
    assert_eq!(read("x10 - x2; alpha + x2; x2 in [-inf, 3]").unwrap().variables(), ["alpha", "x2", "x10"]);
    assert_eq!(read("simplex [0, 0], [1, 0], [0, 1/2]\nx = y").unwrap().domain().vertices().unwrap().len(), 3);
}

#[test]
fn files_of_msolve_and_phcpack_are_known_by_content() {
    let expected = polys(2, &["x^2 + y/2 - 1", "x*y - 3"]);
    for file in [
        "x, y\r\n0\r\nx^2+1/2*y-1,\r\nx*y\r\n-3",
        "x,y\n0\nx^2+1/2*y-1,x*y-3\n",
        " 2\n x**2 + 5.0E-01*y\n - 1;\n x*y - 3;\n\nTITLE : it's (odd; i\n",
    ] {
        assert_eq!(read(file).unwrap().polynomials(), expected, "{file}");
    }
}

#[test]
fn what_is_wrong_or_ambiguous_is_named_with_its_place() {
    let cases = [
        ("x + 0,5", "decimal comma", (1, 6)),
        ("x in [0,5, 1]\nx", "decimal comma", (1, 6)),
        ("x + y\nxy - 1", "`x*y`", (2, 1)),
        ("vars x, y\n2 + xy", "`x*y`", (2, 5)),
        ("vars x\nx + z", "unknown variable `z`", (2, 5)),
        ("vars x\nsin(x)", "no functions", (2, 1)),
        ("x + nan", "not a finite number", (1, 5)),
        ("x^2\n+ y", "ambiguous", (2, 1)),
        ("x in [2, 1]\nx", "reversed", (1, 6)),
        ("x in (0, 1)\nx", "square brackets", (1, 6)),
        ("x in [0, 1]\nx in [0, 2]\nx", "already", (2, 1)),
        ("(x + 1\ny", "never closed", (1, 1)),
        ("x < 1", "inequalities", (1, 3)),
        ("x, y\n65521\nx, y", "prime field", (2, 1)),
        ("1\n x + 2*i;", "complex coefficients", (2, 8)),
        ("3\n x;\n y;", "announces 3 equations", (3, 4)),
    ];
    for (file, cause, place) in cases {
        let error = read(file).unwrap_err();
        assert!(error.to_string().contains(cause) && error.position() == Some(place), "{file}: {error}");
    }
    assert!(["", "# nothing\n", "1/x", "x^-1", "x^0.5", "x/0", "1 = 2"].iter().all(|file| read(file).is_err()));
}

/// The variables, and each equation as its left side less its right.
fn shown(problem: &Problem) -> String {
    let equations = problem.polynomials().iter().map(|poly| poly.to_text(problem.variables()).unwrap());
    format!("{}: {}", problem.variables().join(" "), equations.collect::<Vec<_>>().join("; "))
}

/// Checks every file before it fails, so that one run shows all that are wrong.
fn assert_read_as(expected: &str, files: &[&str]) {
    let found = files.iter().map(|file| (file, read(file).map_or_else(|error| error.to_string(), |p| shown(&p))));
    let wrong: Vec<_> = found.filter(|(_, found)| found != expected).collect();
    assert!(wrong.is_empty(), "not read as {expected}: {wrong:#?}");
}

/// Each case is a file, the line of its fault, and words of the message.
fn assert_refused(cases: &[(&str, usize, &str)]) {
    let found = cases.iter().map(|case| (case, read(case.0).map(|problem| shown(&problem))));
    let is_named = |error: &zeroset::Error, line, words| {
        error.position().is_some_and(|place| place.0 == line) && error.to_string().contains(words)
    };
    let wrong: Vec<_> =
        found.filter(|((_, line, words), found)| !found.as_ref().is_err_and(|e| is_named(e, *line, words))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

const CIRCLE_AND_LINE: &str = "x y: x^2 + y^2 - 4; x - y - 1";

#[test]
fn the_labels_of_equations_are_dropped() {
    assert_read_as(
        CIRCLE_AND_LINE,
        &[
            "x^2 + y^2 = 4   (1)\nx - y = 1   (2)",
            "x^2 + y^2 = 4,\t(3.1)\nx - y = 1.\t(3.2)",
            "x^2 + y^2 - 4 = 0 (1a)\nx - y = 1 [2]",
            "x^2 + y^2 = 4\n(1)\nx - y = 1 (Eq. 2)",
            "(1) x^2 + y^2 = 4\n(2) x - y = 1",
            "(1) x^2 + y^2 = 4\n(2) -y + x = 1",
            "1. x^2 + y^2 = 4\n2. x - y = 1",
            "1.\tx^2 + y^2 = 4\n2.\tx - 1 = y.",
            "1\tx^2 + y^2 = 4\n2\tx - y = 1",
            "1) x^2 + y^2 = 4\nb) x - y = 1",
            "eq1: x^2 + y^2 = 4\n[7] x - y = 1",
            "• x^2 + y^2 = 4\n• x - y = 1",
        ],
    );
    assert_refused(&[
        ("x^2 + y^2 = 4\nx - y = 1 (2)", 2, "`*(2)`"),
        ("x^2 + y^2 = 4\nx - y = 1   (2a)", 2, "`(2a)` is ambiguous"),
        ("(4) x^2 + y^2 = 4\n(5) x - y = 1", 1, "`4*`"),
        ("(3.1) x^2 + y^2 = 4\n(3.2) x - y = 1", 1, "`3.1*`"),
        ("(1)x^2 + y^2 = 4\n(2)x - y = 1", 1, "leave out a label"),
        ("(a) x^2 + y^2 = 4\n(b) x - y = 1", 1, "leave out a label"),
        ("x^2 + y^2 = 4\n2. x - y = 1", 2, "`2*`"),
        ("1. x + 3. y\n2. x - 1. y", 1, "leave out a label"),
        ("- x^2 + y^2 = 4\n- x - y = 1", 1, "bullets"),
        ("2\nx^2 + y^2 - 4\nx - y", 1, "a count"),
    ]);
}

#[test]
fn lists_and_comments_of_other_languages_are_read() {
    assert_read_as(
        CIRCLE_AND_LINE,
        &[
            "x^2+y^2-4, x-y-1",
            "x^2+y^2-4,x-y-1",
            "{x^2 + y^2 == 4, x - y == 1}",
            "x^2 + y^2 == 4 && x - y == 1",
            "[x**2 + y**2 - 4,\n x - y - 1]",
            "syms x y\n% a circle\n[x.^2 + y.^2 - 4; x - y - 1]; % and a line",
            "// Singular\nx^2 + y^2 - 4;\n! Fortran\nx - y - 1:",
            "xˆ2 + yˆ2 = 4\u{b}x — y = 1",
            r"$x^{2} + y^{2} = 4$, $\frac{2x}{2} - y = 1$",
            "\\begin{align}\n x^2 + y\\cdot y &= 4 \\label{a} \\\\\n \\left(x - y\\right) &= 1 \\tag{2}\n\\end{align}",
        ],
    );
    assert_read_as(
        "x_1 x_2 α_1: x_1*x_2 - 1/2*α_1",
        &[r"x_{1}x_{2} = \alpha_1/2", r"x_1 x_2 - 1/\frac{4}{2}*\alpha_{1}"],
    );
    assert_refused(&[
        ("x^2+y^2-1,2*x-y", 1, "a blank after a comma"),
        ("x, y\nx^2 + y^2 - 4,\nx - y", 1, "`vars x, y`"),
        ("x, y = 0", 1, "a list of names"),
        ("x^2 - 4\ty - 1", 1, "a tab"),
        ("x - 4 & y - 1", 1, "`&`"),
        (r"x = 2\frac{1}{2}", 1, "`+` or `*`"),
        ("(x + 1}", 1, "closes nothing"),
    ]);
}

#[test]
fn an_index_is_part_of_its_name() {
    assert_read_as(
        "x1 x2: x1^2 + x2^2 - 1",
        &["x(1)^2 + x(2)^2 = 1", "x[1]**2 + x[2]**2 = 1", "vars x(1), x(2)\nx(1) in [0, 1]\nx(1)x(1) + x( 2 )^2 = 1"],
    );
    assert_eq!(Polynomial::parse("x(2) - 3x[3]", &["x2", "x3"]), Ok(poly(2, "x - 3y")));
    assert_refused(&[
        ("x(2) = 4", 1, "`x*2`"),
        ("vars x\nx(1)^2 + x(2)^2 = 1", 2, "`x1`"),
        ("x(1)(2) - 1", 1, "ambiguous"),
        ("x(i)^2 - 1", 1, "`x*(i)`"),
    ]);
}

#[test]
fn a_function_or_a_constant_is_not_taken_for_a_variable() {
    assert_refused(&[
        ("f(x) = x^2 - 2", 1, "`f*(x) =`"),
        ("vars x, y\ny (x) = x^2", 2, "leave it out"),
        ("f(x, y) := x^2 - y", 1, "leave it out"),
        ("x - 1\nf(x + 1) - 2", 2, "no functions"),
        ("f = x^2 - 2", 1, "leave out `f =`"),
        ("F(1) = x(1)^2 - 2\nF(2) = x(2) - 1", 1, "leave out `F1 =`"),
        ("p := x^2 - 2", 1, "by itself"),
        ("x^2 - π", 1, "3.14159"),
        ("x^2 - 2πx", 1, "3.14159"),
        ("vars x\nx^2 - pi", 2, "3.14159"),
        ("x - e^2", 1, "2.71828"),
        ("x^2 + 2I", 1, "imaginary"),
        ("x - 3j", 1, "imaginary"),
        ("x - sqrt(2)", 1, "`s^2 = 2`"),
        ("vars x\nx - Sqrt[2]", 2, "`s^2 = 2`"),
        ("x - √2", 1, "`s^2 = 2`"),
        ("x - 2^(1/2)", 1, "`s^2 = 2`"),
        ("x^1/2 - 3", 1, "`s^2 = 2`"),
        ("x - gamma(3)", 1, "no functions"),
        ("cos(x) = x", 1, "`s^2 + c^2 = 1`"),
    ]);
    for text in ["x(y) = 1", "x - y = 1 (2)", "2. x - y = 1", "x(1) + y", "x - 1\ny - 2"] {
        assert!(Polynomial::parse(text, &["x", "y"]).unwrap_err().to_string().contains("ambiguous"), "{text}");
    }
}

#[test]
fn numbers_of_other_languages_keep_their_values() {
    assert_read_as("x: x - 3/2000", &["x - 1.5D-3", "x = 1.5d0*1d-3", "x - 1.5*^-3", "1\n x - 1.5D-03;"]);
    assert_eq!(zeroset::parse_number("1.5D-3"), Ok((3, 2000).into()));
    assert_refused(&[
        ("x - 2d-3", 1, "`2*d`"),
        ("x - d\nx - 1.5d-3", 2, "`2*d`"),
        ("x - 1.5f", 1, "suffix"),
        ("x - 1.5_dp", 1, "underscores"),
        ("x - 1_000", 1, "underscores"),
        ("x - 0x10", 1, "decimal"),
        ("y - 1.5x10^3", 1, "`1.5e3`"),
    ]);
}

#[test]
fn a_name_with_a_second_reading_is_refused() {
    assert_refused(&[
        ("x2+y2-1", 1, "`x^2`"),
        ("x2+y2-1,\nx2-3y2", 1, "`x^2`"),
        ("x3+x2-1", 1, "`x^3`"),
        ("x2y-1", 1, "`x^2*y`"),
        ("vars x, y\nx2+y2-1", 2, "`x^2`"),
        ("x_1x_2 - 1", 1, "`x_1*x_2`"),
        ("X^2 + y^2 = 1\nx - y", 1, "one way"),
        ("x in [0, 1]\n𝑥^2 - 2", 2, "one way"),
        ("x₁ + x_1", 1, "one way"),
        ("х^2 - x", 1, "one way"),
        ("2Â·x - 1", 1, "code page"),
    ]);
}

#[test]
fn a_line_is_continued_only_where_that_is_certain() {
    assert_read_as(
        "x: x^2 - x - 2",
        &[
            "x^2 -\n  x - 2",
            "x^2 ...\n  - x - 2",
            "x^2 &\n  & - x - 2",
            "x^2 \\\n- x - 2",
            "x^2 - x\n  = 2",
            "x\n0\nx^2\n-x-2",
        ],
    );
    assert_refused(&[
        ("x^2\n    - x - 2", 2, "end the line before with the sign"),
        ("x^2\n\t-y-2\nx - z", 2, "ambiguous"),
        ("x^2\n- x - 2", 2, "ambiguous"),
        ("x^2\n-x = 2", 2, "ambiguous"),
        ("x^2 + y^2\n-1", 2, "ambiguous"),
        (r"x^2 \\ & - y = 2", 1, "ambiguous"),
        ("x,y\n0\nx^2+y^2-1\nx-y", 4, "a comma"),
        ("x,y\n0\nx^2+y\n2*x-y", 4, "a comma"),
        ("x,y\n0\nx^2+y^2-1\n-x+y", 4, "a comma"),
        ("2\nx - 1;\ny - 1;\nx + y;", 4, "has more"),
    ]);
}

#[test]
fn plain_spellings_that_resemble_the_doubtful_ones_keep_their_meaning() {
    for (file, expected) in [
        ("x^2 + y^2 - 1\n-x + y", "x y: x^2 + y^2 - 1; -x + y"),
        ("x + y = 1\n  - x + y = 2", "x y: x + y - 1; -x + y - 2"),
        ("x(y + 1) - 2(3) + (x - 1)(2)", "x y: x*y + 3*x - 8"),
        ("(2)x + (0.5) y - (3)", "x y: 2*x + 1/2*y - 3"),
        ("(3) - x * (2)", "x: -2*x + 3"),
        ("2. x^2 - 3. y", "x y: 2*x^2 - 3*y"),
        ("a(x - 1)^2", "a x: a*x^2 - 2*a*x + a"),
        ("vars x, d\nx + 1.5d-3", "x d: x + 3/2*d - 3"),
        ("d + x; 2d-3", "d x: d + x; 2*d - 3"),
        ("vars f, x2, π, e\nf = x2 - π + e", "f x2 π e: f - x2 + π - e"),
        ("x1 + x2 - y3", "x1 x2 y3: x1 + x2 - y3"),
        ("x2^2 - y2", "x2 y2: x2^2 - y2"),
        ("x2 + x3; x2 - x3", "x2 x3: x2 + x3; x2 - x3"),
        ("d*x + e", "d e x: d*x + e"),
        ("i - 2v; v - 1", "i v: i - 2*v; v - 1"),
        ("y = x^2/2 + 1/2x", "x y: -1/2*x^2 - 1/2*x + y"),
        ("R - r + pos_x + gamma", "R gamma pos_x r: R + gamma + pos_x - r"),
    ] {
        assert_read_as(expected, &[file]);
    }
    assert_eq!(poly(2, "2. x + x(y) + (2)"), poly(2, "2*x + x*y + 2"));
}

#[test]
fn comparisons_of_one_variable_are_ranges() {
    let expected = read("x in [0, 1]; y in [-1/2, inf]; x = y").unwrap();
    for file in [
        "0 <= x <= 1\ny >= -1/2\nx = y",
        "x = y, 1 ≥ x ≥ 0, -0.5 ≤ y ≤ ∞",
        "x >= 0; x <= 1; -1/2 <= y; x = y",
        "x = 0..1, y = -1/2..infinity, x = y",
        r"0 \le x \le 1, y \in [-\frac{1}{2}, \infty], x = y",
    ] {
        assert_eq!(read(file).as_ref(), Ok(&expected), "{file}");
    }
    assert_refused(&[
        ("0 < x < 1\nx", 1, "`0 <= x <= 1`"),
        ("x\nx + y <= 1", 2, "inequalities"),
        ("x <= y\nx", 1, "inequalities"),
        ("0 <= x >= 1\nx", 1, "inequalities"),
        ("0 <= x, y <= 1\nx = y", 1, "its own range"),
        ("x, y in [0, 1]\nx = y", 1, "its own range"),
        ("x >= 2\nx <= 1\nx", 2, "reversed"),
    ]);
}

#[test]
fn a_parametric_file_is_multiplied_by_its_divisors() {
    let parametric = |file: &str| Problem::parse_parametric(file, &Context::new());
    for file in ["x = (1 - t^2)/(1 + t^2)", "x(t) = 2(1 + t^2)^-1 - 1", r"x = \frac{1}{1 + t^2} - t^2/(t^2 + 1)"] {
        assert_eq!(shown(&parametric(file).unwrap()), "t x: t^2*x + t^2 + x - 1", "{file}");
    }
    assert_eq!(shown(&parametric("x = 1/(1 + 1/t)").unwrap()), "t x: t*x - t + x");
    assert_eq!(parametric("x = 1/(1/(t/t - 1))").unwrap_err().kind(), ErrorKind::DivisionByZero);
    assert!(parametric("x = 1/t(1 + t)").unwrap_err().to_string().contains("ambiguous"));
}

#[test]
fn a_thousand_variables_keep_their_order() {
    let mut ctx = Context::new();
    ctx.limits_mut().variables = 1024;
    let file: String = (1..1024).rev().map(|k| format!("x{k} in [0, {k}]\nx{k}^2 - x{}\n", k + 1)).collect();
    let problem = Problem::parse(file, &ctx).unwrap();
    assert_eq!(problem.variables(), (1..=1024).map(|k| format!("x{k}")).collect::<Vec<_>>());
    assert_eq!(problem.polynomials()[0].to_text(problem.variables()).unwrap(), "x1023^2 - x1024");
    assert_eq!(problem.domain().sides()[99].1, Some(100.into()));
}

#[test]
fn any_jumble_of_spellings_is_read_or_refused_without_a_panic() {
    const PIECES: &str = r"x|y|x1|f|d|e|π|²|₁|−|-|+|*|/|^|=|(|)|[|]|{|}|(1)|(2)|(x)|1|2|1.|1.5|.|..|...|,|;|:|&|$|\|\\|\frac|\le|\pi|\tag|_|<=|≥| in |vars |simplex |%|#| |  |é";
    let pieces: Vec<&str> = PIECES.split('|').chain(["\n", "\t", "\n0\n"]).collect();
    let (mut dice, ctx, mut accepted) = (Dice::new(7), Context::new(), 0);
    for _ in rounds(20_000) {
        let length = dice.between(1, 9);
        let text: String = (0..length).map(|_| pieces[dice.between(0, pieces.len() as i64 - 1) as usize]).collect();
        let results = [read(&text).map(drop), Problem::parse_parametric(&text, &ctx).map(drop)];
        for result in results.into_iter().chain([Polynomial::parse(&text, &["x", "y"]).map(drop)]) {
            accepted += usize::from(result.is_ok());
            assert!(!result.is_err_and(|error| error.kind() == ErrorKind::Internal), "{text:?}");
        }
    }
    assert!(accepted > 100);
}

#[test]
fn text_that_expands_beyond_a_limit_is_refused_until_the_limit_is_raised() {
    for file in [
        "x^999999999",
        "x - 1e999999999",
        "(a+b+c+d+e+f)^1000",
        &"(".repeat(100_000),
        "x - 9^(9^(9^9))",
        &("9^99999*".repeat(99) + "x"),
    ] {
        let file = format!("{file} + x");
        assert!(matches!(read(&file).unwrap_err().kind(), ErrorKind::TooLarge), "{}", &file[..12]);
    }
    let mut ctx = Context::new();
    ctx.limits_mut().degree = 20_000;
    assert!(read("x^15000").is_err() && Problem::parse("x^15000", &ctx).is_ok());
}
