//! Systems whose components and multiplicities are known by construction.

use super::*;
use crate::Context;

fn poly(terms: &[(i64, &[u32])]) -> MPoly {
    MPoly::from_terms(terms[0].1.len(), terms.iter().map(|&(c, powers)| (powers.into(), c.into())))
}

fn run(polys: &[MPoly]) -> (FiniteSet, bool) {
    solve(polys, polys[0].vars(), &Context::new().budget()).unwrap()
}

fn shape(set: &FiniteSet) -> Vec<(u32, usize)> {
    set.parts.iter().map(|(part, multiplicity)| (*multiplicity, part.h.degree())).collect()
}

/// The number of points in a part at which all the polynomials vanish.
fn count_on(part: &Parametrization, polys: &[&MPoly]) -> usize {
    let ctx = Context::new();
    let value = |f: &MPoly| f.compose_univariate(&part.numerators, &part.denominator, &ctx.budget()).unwrap();
    polys.iter().fold(part.h.clone(), |h, f| h.gcd(&value(f), &ctx.budget()).unwrap()).degree()
}

/// The variables themselves, or the coordinates of a random affine frame.
fn frame(vars: usize, rng: &mut Rng, is_random: bool) -> Vec<MPoly> {
    let mut linear = || MPoly::linear(&(0..vars).map(|_| rng.integer(12)).collect::<Vec<_>>(), rng.integer(12));
    (0..vars).map(|i| if is_random { linear() } else { MPoly::variable(vars, i) }).collect()
}

fn product(frame: &[MPoly], powers: &[u32]) -> MPoly {
    let factors = frame.iter().zip(powers).flat_map(|(x, &power)| std::iter::repeat_n(x, power as usize));
    factors.fold(MPoly::constant(frame[0].vars(), 1), |product, x| &product * x)
}

/// A monomial ideal's components are coordinate subspaces, and its multiplicity counts the monomials outside it.
#[test]
fn monomial_ideals_in_plain_and_random_frames() {
    let mut rng = Rng::new(1);
    for round in 0..150 {
        let vars = 2 + round % 2;
        let frame = frame(vars, &mut rng, round % 3 == 0);
        let mut generators: Vec<Vec<u32>> = Vec::new();
        for i in 0..1 + rng.below(5) as usize {
            let mut powers = vec![0; vars];
            let axis = |rng: &mut Rng| if round % 5 < 2 && i < vars { i } else { rng.below(vars as u64) as usize };
            (0..1 + rng.below(3)).for_each(|_| powers[axis(&mut rng)] += 1);
            generators.push(powers);
        }
        let (set, finite) = run(&generators.iter().map(|powers| product(&frame, powers)).collect::<Vec<_>>());
        let covers = |zeros: u32| generators.iter().all(|g| (0..vars).any(|i| zeros >> i & 1 == 1 && g[i] > 0));
        let all = (1 << vars) - 1;
        assert_eq!(finite, !(0..all).any(covers), "{generators:?}");
        if finite {
            let is_outside = |m: &u32| !generators.iter().any(|g| (0..vars).all(|i| m >> (2 * i) & 3 >= g[i]));
            assert_eq!(shape(&set), [((0..1 << (2 * vars)).filter(is_outside).count() as u32, 1)], "{generators:?}");
            continue;
        }
        let [(part, 0)] = &set.parts[..] else { panic!("{generators:?} has no isolated point") };
        for zeros in (0..all).filter(|&z| covers(z) && !(0..vars).any(|i| z >> i & 1 == 1 && covers(z ^ 1 << i))) {
            let equations: Vec<&MPoly> = (0..vars).filter(|i| zeros >> i & 1 == 1).map(|i| &frame[i]).collect();
            assert!(count_on(part, &equations) > count_on(part, &frame.iter().collect::<Vec<_>>()), "{generators:?}");
        }
    }
}

/// (x^2 y, x y^2) has an embedded point that no perturbation moves. It must not pass for an isolated solution.
#[test]
fn an_embedded_point_is_told_from_an_isolated_multiple_one() {
    let [x, y] = [0, 1].map(|i| MPoly::variable(2, i));
    let [a, b] = [&x, &y].map(|v| v - &MPoly::constant(2, 1));
    let (set, finite) = run(&[&(&x * &x) * &(&a * &a), &(&x * &y) * &(&b * &(&b * &b))]);
    assert!(!finite);
    assert_eq!(shape(&set)[1..], [(2, 1), (6, 1)]);
    assert!(count_on(&set.parts[0].0, &[&x, &y]) == 1 && count_on(&set.parts[2].0, &[&a, &b]) == 1);
}

/// Equal leading forms put a whole curve of solutions at infinity, so only the perturbation finds the finite ones.
#[test]
fn spheres_meet_twice() {
    let mut rng = Rng::new(2);
    let round = poly(&[(1, &[2, 0, 0]), (1, &[0, 2, 0]), (1, &[0, 0, 2])]);
    let (set, finite) = run(&frame(3, &mut rng, true).iter().map(|plane| &round + plane).collect::<Vec<_>>());
    assert!(finite);
    assert_eq!((shape(&set), set.completeness), (vec![(1, 2)], Completeness::Probable));
}

#[test]
fn a_met_count_is_a_proof() {
    let mut rng = Rng::new(3);
    for vars in 1..4 {
        let frames = [(); 2].map(|()| frame(vars, &mut rng, true));
        let (set, finite) = run(&frames[0].iter().zip(&frames[1]).map(|(a, b)| a * b).collect::<Vec<_>>());
        assert_eq!((shape(&set), set.completeness, finite), (vec![(1, 1 << vars)], Completeness::Proved, true));
    }
}

/// Modulo the planted prime the line turns parallel to an asymptote, or two roots merge. Either shows in the shape.
#[test]
fn an_unlucky_prime_changes_the_shape() {
    let (ctx, mut rng) = (Context::new(), Rng::new(4));
    let (budget, mut primes) = (&ctx.budget(), Primes::fixed());
    let (unlucky, lucky) = (primes.next_field(), primes.next_field());
    let p = unlucky.prime() as i64;
    let hyperbola = poly(&[(1, &[1, 1]), (-1, &[0, 0])]);
    for line in
        [poly(&[(p, &[1, 0]), (1, &[0, 1]), (3, &[0, 0])]), poly(&[(1, &[1, 0]), (1, &[0, 1]), (p + 2, &[0, 0])])]
    {
        let polys = [hyperbola.clone(), line];
        let square = &Square::new(&polys, 2);
        let layout = &Layout::new(square, Padding::Origin, false, budget).unwrap();
        let route = Route { square, scheme: &Scheme::new(&square.polys, budget).unwrap(), layout, is_finite: true };
        let mut parts = |field| {
            let image = route.image(field, Choices::generic(&mut rng), &[1, 5], &perturbed(layout), budget);
            image.unwrap().unwrap().shape.parts
        };
        assert_eq!(parts(&lucky), [(1, 2)]);
        assert_ne!(parts(&unlucky), [(1, 2)]);
    }
}

#[test]
fn no_equations_and_no_variables() {
    let ctx = Context::new();
    let outline = |polys: &[MPoly], vars| solve(polys, vars, &ctx.budget()).map(|(set, finite)| (shape(&set), finite));
    assert_eq!(outline(&[MPoly::zero(3)], 3).unwrap(), (vec![(0, 1)], false));
    assert_eq!(outline(&[], 0).unwrap(), (vec![(1, 1)], true));
    assert_eq!(outline(&[MPoly::constant(2, 5)], 2).unwrap(), (vec![], true));
    let x = MPoly::variable(2, 0);
    assert_eq!(outline(&[&x - &MPoly::constant(2, 1), x], 2).unwrap(), (vec![], true));
}
