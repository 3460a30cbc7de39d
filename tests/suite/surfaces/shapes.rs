//! Pairs whose graph is known, and the changes that must leave it as it is.

use super::model::{Model, analytic, globe, meet, pipe, shape, sheet, wavy};
use crate::planted::{Dice, rounds};

/// Each has its graph within a cube of radius 12.
fn known() -> Vec<([Model; 2], &'static str)> {
    let (floor, ball, ring) = ("plane 0 0 0 0 0 1", "sphere 0 0 0 0 0 1 1", "torus 0 0 0 0 0 1 2.5 1.5");
    let pairs = [
        (floor, "plane 1 0 0 1 1 1", "1 0 [1, 1] x 0"),
        (floor, "cylinder 0 0 0 1 2 3 1", "1 1 [] x 0"),
        (floor, "sphere 1 1 2 0 0 1 2", "1 0 [0]  0"),
        (floor, "cylinder 0 0 1 1 2 0 1", "1 0 [1, 1] t 0"),
        (floor, "torus 0 0 1 0 0 1 3 1", "1 1 [] t 0"),
        (floor, "cone 0 0 0 1 0 0 1/2", "1 0 [1, 1, 1, 1, 4] x 0"),
        (ball, "sphere 0 0 1/2 0 0 1 3/2", "1 0 [0]  0"),
        (ball, "sphere 0 0 3 0 0 1 1", "0 0 []  0"),
        (ball, "cylinder 1/2 0 0 0 0 1 1/2", "1 2 [4] x 0"),
        (ball, ring, "1 1 [] t 0"),
        (ring, "sphere 0 0 0 0 0 1 2.5", "2 2 [] x 0"),
        (ring, "plane 0 0 0 3 0 4", "1 3 [4, 4] x 0"),
        ("torus 0 0 0 0 0 1 1 1", "plane 0 0 0 0 1 0", "1 2 [4] x 0"),
        (ring, "cone 0 0 0 0 0 1 3", "4 4 [] x 0"),
        ("cylinder 0 0 0 1 0 0 1", "cylinder 0 0 0 0 1 0 1", "1 3 [4, 4] x 0"),
    ];
    let (bowl, flat) = (sheet("2 0 2 0 -2 0 2 0 2"), sheet("0 0 0 0 0 0 0 0 0"));
    let mut all: Vec<_> = pairs.into_iter().map(|(a, b, shape)| ([analytic(a), analytic(b)], shape)).collect();
    all.extend([
        ([bowl.clone(), flat.clone()], "1 0 [0]  0"),
        ([flat.clone(), analytic("cylinder 0 2 0 0 0 1 1")], "1 0 [0]  0"),
        ([sheet("1 1 1 -1 -1 -1 1 1 1").moved([1, 0, 0, 0], "0 1 0"), analytic("plane 0 0 0 0 1 1")], "1 0 [0]  0"),
        ([bowl.clone(), analytic("plane 0 0 1/4 0 0 1")], "1 1 [] x 0"),
        ([sheet("0 2 0 -2 0 -2 0 2 0"), flat.clone()], "1 0 [1, 1, 1, 1, 4] x 0"),
        ([sheet("1 1 1 -1 -1 -1 1 1 1"), flat.clone()], "1 0 [1, 1] t 0"),
        ([flat.moved([2, 0, 0, 1], "1/2 1/3 0"), flat], "1 1 [] o 1"),
        ([bowl.clone(), bowl], "1 1 [] o 1"),
        ([globe(), analytic("cylinder 0 0 0 1 0 0 1")], "1 1 [] t 0"),
        ([globe(), analytic("plane 0 0 0 0 1 0")], "1 1 [] x 0"),
        ([pipe("1", ["0", "1"]), pipe("1", ["1", "3"])], "1 1 [] t 0"),
        ([pipe("1", ["0", "2"]), pipe("1", ["1", "3"])], "2 2 [] o 1"),
    ]);
    all
}

fn changed([a, b]: &[Model; 2], dice: &mut Dice) -> [Model; 2] {
    let turn = [dice.between(1, 3), dice.between(-3, 3), dice.between(-3, 3), dice.between(-3, 3)];
    [b.with_knot("3/8"), a.transposed()].map(|own| own.moved(turn, "1/7 -2/7 3/7"))
}

#[test]
fn exact_graphs_are_right_however_the_surfaces_are_ordered_written_and_placed() {
    let mut dice = Dice::new(1);
    for (pair, expected) in known() {
        for own in [changed(&pair, &mut dice), pair] {
            assert_eq!(shape(&meet(own.each_ref(), 12, 0.0)), expected, "{own:?}");
        }
    }
}

#[test]
fn a_pair_rounded_to_twelve_digits_has_the_exact_pairs_graph_within_a_gap() {
    let mut dice = Dice::new(2);
    for (pair, expected) in known() {
        let rounded = changed(&pair, &mut dice).map(|own| own.to_twelve_digits());
        assert_eq!(shape(&meet(rounded.each_ref(), 12, 1e-6)), expected, "{rounded:?}");
    }
}

#[test]
fn generic_splines_keep_their_graph() {
    let mut dice = Dice::new(3);
    for round in rounds(4) {
        let pair = [wavy(&mut dice), wavy(&mut dice)];
        let expected = shape(&meet(pair.each_ref(), 12, 0.0));
        assert!(expected.contains('x'));
        assert_eq!(shape(&meet(changed(&pair, &mut dice).each_ref(), 12, [0.0, 1e-8][round % 2])), expected, "{round}");
    }
}

#[test]
fn a_loop_of_any_size_is_found_and_a_miss_by_any_distance_is_none() {
    let bowl = sheet("2 0 2 0 -2 0 2 0 2");
    for (height, expected) in [("1e-9", "1 1 [] x 0"), ("1e-40", "1 1 [] x 0"), ("-1e-40", "0 0 []  0")] {
        assert_eq!(shape(&meet([&bowl, &analytic(&format!("plane 0 0 {height} 0 0 1"))], 12, 0.0)), expected);
        let ball = analytic("sphere 0 0 0 0 0 1 1");
        let level = analytic("plane 0 0 -1 0 0 1").moved([1, 0, 0, 0], &format!("0 0 {height}"));
        assert_eq!(shape(&meet([&ball, &level], 12, 0.0)), expected);
    }
}

#[test]
fn closed_forms_are_cut_by_the_box_as_the_survey_cuts_a_spline() {
    let (mut dice, mut cut) = (Dice::new(4), 0);
    for round in rounds(30) {
        let (turn, at) = ([3, dice.between(-3, 3), dice.between(-3, 3), 1], [(); 3].map(|()| dice.between(-60, 60)));
        let place = |own: Model| own.moved(turn, &format!("{}/101 {}/103 {}/107", at[0], at[1], at[2]));
        let other = place(analytic(["plane 0 0 0.1 0 0 1", "plane 0 0 0 1 0 2", "plane 0.3 0 0 1 0 0"][round % 3]));
        let gap = [0.0, 1e-6][round % 2];
        let [closed, surveyed] =
            [analytic("cylinder 0 0 0 0 0 1 1"), pipe("1", ["-9", "9"])].map(|own| meet([&place(own), &other], 1, gap));
        assert_eq!(shape(&closed), shape(&surveyed), "{round}");
        cut += usize::from(shape(&closed).contains("[1"));
    }
    assert!(cut > 15);
}
