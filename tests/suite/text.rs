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

#[test]
fn text_that_would_explode_is_refused_and_limits_can_move() {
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
