//! The calls on arrays of doubles, against the exact engine and against planted answers.

use zeroset::{
    BezierCurve, BezierPatch, Context, CurveArray, ErrorKind, Method, PatchArray, PatchShape, Ray, Solution,
    SolveOptions,
};

use crate::planted::{Dice, rounds};

/// Numbers from -1 to 1 in so many steps. Few steps make tangencies, shared ends and overlaps common.
fn numbers(dice: &mut Dice, count: usize, steps: i64) -> Vec<f64> {
    (0..count).map(|_| dice.between(-steps, steps) as f64 / steps as f64).collect()
}

fn sheets(dice: &mut Dice, count: usize) -> Vec<f64> {
    let noise = numbers(dice, 18 * count, 1 << 20);
    let place = |k: usize| [(k / 9 % 2 * 2) as f64 - 1.0, (k / 3 % 3) as f64 - 1.0, 0.0][k % 3];
    noise.iter().enumerate().map(|(k, x)| place(k) + x / 3.0).collect()
}

fn assert_close(found: &[f64], exact: &[f64]) {
    assert_eq!(found.len(), exact.len());
    assert!(found.iter().zip(exact).all(|(a, b)| (a - b).abs() <= 1e-12 * b.max(1.0)), "{found:?} {exact:?}");
}

fn assert_same_roots(counts: &[Option<usize>], parameters: &[f64], solutions: Vec<Solution>) {
    let mut exact = Vec::new();
    for (count, solution) in counts.iter().zip(solutions) {
        assert_eq!(*count, solution.is_finite().then(|| solution.roots().len()));
        let mut roots: Vec<_> =
            solution.roots().iter().map(|root| root.point().nearest(&Context::new()).unwrap()).collect();
        roots.sort_by(|a, b| a.partial_cmp(b).unwrap());
        exact.extend(roots.into_iter().flatten().filter(|_| count.is_some()));
    }
    assert_close(parameters, &exact);
}

#[test]
fn pairs_of_curves_meet_where_the_exact_engine_says() {
    let (ctx, mut dice, exactly) = (Context::new(), Dice::new(18), SolveOptions::new().with_method(Method::Exact));
    for round in rounds(12) {
        let (degrees, dimension) = [([3, 3], 2), ([3, 3], 2), ([1, 2], 2), ([2, 2], 3)][round % 4];
        let sizes = degrees.map(|degree| (degree + 1) * dimension);
        let [a, b] = sizes.map(|size| numbers(&mut dice, 40 * size, [1 << 30, 1, 2][round % 3]));
        let (mut counts, mut parameters) = ([None; 40], [0.0; 40 * 18]);
        let arrays =
            [(degrees[0], &a), (degrees[1], &b)].map(|(degree, all)| CurveArray::new(degree, dimension, all).unwrap());
        let length = arrays[0].intersect(&arrays[1], &mut counts, &mut parameters, &ctx).unwrap();
        let curve = |own: &[f64]| BezierCurve::from_f64(own.chunks(dimension)).unwrap();
        let pairs = a.chunks(sizes[0]).zip(b.chunks(sizes[1]));
        let exact = pairs.map(|(a, b)| curve(a).intersect(&curve(b), &exactly, &ctx).unwrap().solution().clone());
        assert_same_roots(&counts, &parameters[..length], exact.collect());
    }
}

#[test]
fn many_rays_meet_one_patch_where_the_exact_engine_says() {
    let (ctx, mut dice, exactly) = (Context::new(), Dice::new(19), SolveOptions::new().with_method(Method::Exact));
    let points = sheets(&mut dice, 1);
    let mut rays: Vec<f64> = numbers(&mut dice, 6 * 30, 1000).iter().map(|x| x * 0.7).collect();
    // This one starts on a corner.
    rays[..3].copy_from_slice(&points[..3]);
    let (mut counts, mut parameters) = ([None; 30], [0.0; 30 * 12]);
    let length =
        PatchArray::new(1, 2, &points).unwrap().intersect_rays(&rays, &mut counts, &mut parameters, &ctx).unwrap();
    assert!(length > 15 && parameters[..3] == [0.0; 3]);
    let patch = BezierPatch::from_f64(PatchShape::Tensor(1, 2), points.chunks(3)).unwrap();
    let hits =
        |ray: &[f64]| Ray::from_f64(&ray[..3], &ray[3..]).unwrap().intersect_patch(&patch, &exactly, &ctx).unwrap();
    assert_same_roots(&counts, &parameters[..length], rays.chunks(6).map(hits).collect());
}

#[test]
fn closest_points_are_those_of_the_objects() {
    let (ctx, mut dice, mut found) = (Context::new(), Dice::new(20), [0.0; 60]);
    for steps in [1 << 30, 2] {
        let (curves, targets) = (numbers(&mut dice, 8 * 60, steps), numbers(&mut dice, 2 * 60, steps));
        CurveArray::new(3, 2, &curves).unwrap().closest_points(&targets, &mut found, &ctx).unwrap();
        let closest = |(own, target): (&[f64], &[f64])| {
            BezierCurve::from_f64(own.chunks(2))
                .unwrap()
                .closest_point_f64(target, &ctx)
                .unwrap()
                .nearest(&ctx)
                .unwrap()
        };
        assert_close(&found, &curves.chunks(8).zip(targets.chunks(2)).flat_map(closest).collect::<Vec<_>>());
    }
    let (patches, target) = (sheets(&mut dice, 30), [0.9, -0.2, 0.5]);
    PatchArray::new(1, 2, &patches).unwrap().closest_points(&target, &mut found, &ctx).unwrap();
    let closest = |own: &[f64]| {
        let patch = BezierPatch::from_f64(PatchShape::Tensor(1, 2), own.chunks(3)).unwrap();
        patch.closest_point_f64(&target, &ctx).unwrap().nearest(&ctx).unwrap()
    };
    assert_close(&found, &patches.chunks(18).flat_map(closest).collect::<Vec<_>>());
}

#[test]
fn a_refused_call_names_its_fault_and_writes_nothing() {
    let (ctx, rising) = (Context::new(), [0.0, 0.0, 1.0, 1.0]);
    let fault = |others: &[f64], own_copies: usize, room: [usize; 2]| {
        let (mut counts, mut parameters, own) = (vec![Some(7); room[0]], vec![7.0; room[1]], rising.repeat(own_copies));
        let error = CurveArray::new(1, 2, others)
            .and_then(|others| CurveArray::new(1, 2, &own)?.intersect(&others, &mut counts, &mut parameters, &ctx))
            .unwrap_err();
        assert!(counts.iter().all(|&count| count == Some(7)) && parameters.iter().all(|&x| x == 7.0));
        assert_eq!(error.kind(), ErrorKind::Invalid);
        error.to_string()
    };
    let two = [0.0, 1.0, 1.0, 0.0].repeat(2);
    assert!(fault(&two[..7], 1, [2, 4]).contains("each curve has 4 coordinates"));
    assert!(fault(&two, 3, [3, 6]).contains("3 and 2 items"));
    assert!(fault(&two, 1, [1, 4]).contains("`counts` has room for 1"));
    assert!(fault(&two, 2, [2, 3]).contains("`parameters` has room for 3"));
    assert!(fault(&[&two[..7], &[f64::NAN]].concat(), 1, [2, 4]).contains("curve 1 has the coordinate NaN"));
    assert!(CurveArray::new(1, 4, &two).is_err() && PatchArray::new(61, 1, &[]).is_err());
    let still = PatchArray::new(0, 0, &[1.0; 3]).unwrap().intersect_rays(&[0.0; 6], &mut [None], &mut [], &ctx);
    assert!(still.unwrap_err().to_string().contains("ray 0 is zero"));
    let far = [0.0, 0.0, 1e10, 0.0, 1.0, 1e10, 1.0, 0.0, 1e10, 1.0, 1.0, 1e10];
    let slow = [0.5, 0.5, 0.0, 0.0, 0.0, 1e-300];
    let beyond = PatchArray::new(1, 1, &far).unwrap().intersect_rays(&slow, &mut [None], &mut [0.0; 6], &ctx);
    assert_eq!(beyond.unwrap_err().kind(), ErrorKind::TooLarge);
}
