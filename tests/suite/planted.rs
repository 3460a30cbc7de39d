//! Systems whose roots and multiplicities are known by construction.

use zeroset::{Context, Domain, Point, Polynomial, Rational, Solution};

/// A seeded linear congruential generator.
pub struct Dice(u64);

/// Products of powers of parallel planes, mixed by row operations. The roots are the vertices of a skew grid.
pub struct Grid {
    pub polys: Vec<Polynomial>,
    pub roots: Vec<(Vec<Rational>, u32)>,
}

/// A root, its multiplicity, and whether it is on the boundary.
pub type Expected = (Vec<Rational>, u32, bool);

/// Polynomials in the first `n` of x, y, z and w.
pub fn polys(n: usize, texts: &[&str]) -> Vec<Polynomial> {
    texts.iter().map(|text| poly(n, text)).collect()
}

pub fn poly(n: usize, text: &str) -> Polynomial {
    Polynomial::parse(text, &["x", "y", "z", "w"][..n]).unwrap()
}

pub fn number(text: &str) -> Rational {
    zeroset::parse_number(text).unwrap()
}

pub fn cube(n: usize, radius: i32) -> Domain {
    Domain::from_bounds(vec![(-radius, radius); n]).unwrap()
}

/// The rounds of a property test. `ZEROSET_EFFORT` multiplies them, for long runs.
pub fn rounds(count: usize) -> std::ops::Range<usize> {
    0..count * std::env::var("ZEROSET_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

pub fn product(n: usize, factors: impl IntoIterator<Item = Polynomial>) -> Polynomial {
    factors.into_iter().fold(Polynomial::constant(n, 1), |product, factor| product * factor)
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// An integer from `lo` to `hi`.
    pub fn between(&mut self, lo: i64, hi: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        lo + ((self.0 >> 20) % (hi - lo + 1) as u64) as i64
    }

    /// Mostly a quarter, so that roots fall on facets and splitting planes; sometimes a hair beside one.
    fn value(&mut self) -> Rational {
        let quarter = Rational::from((self.between(-5, 5), 4));
        match self.between(0, 5) {
            0 => quarter + (Rational::from(self.between(-3, 3)) >> self.between(10, 200) as u32),
            1 | 2 => quarter + Rational::from((self.between(1, 96), 97)),
            _ => quarter,
        }
    }

    /// A dense polynomial of the given total degree.
    pub fn polynomial(&mut self, n: usize, degree: u32, size: i64) -> Polynomial {
        let powers = |code: u32| (0..n as u32).map(|i| code / (degree + 1).pow(i) % (degree + 1)).collect::<Vec<_>>();
        let monomials = (0..(degree + 1).pow(n as u32)).map(powers).filter(|e| e.iter().sum::<u32>() <= degree);
        Polynomial::from_terms(n, monomials.map(|e| (e, self.between(-size, size)))).unwrap()
    }

    /// Up to `planes` planes in each direction, each to a power of up to `power`.
    pub fn grid(&mut self, n: usize, planes: i64, power: i64) -> Grid {
        let mut grid = Grid { polys: Vec::new(), roots: vec![(Vec::new(), 1)] };
        for var in 0..n {
            let slopes: Vec<i64> = (0..var).map(|_| self.between(-1, 1)).collect();
            let variable = |i| Polynomial::variable(n, i).unwrap();
            let form = slopes.iter().enumerate().fold(variable(var), |sum, (i, &s)| sum - variable(i).scale(&s.into()));
            let mut levels: Vec<Rational> = (0..self.between(1, planes)).map(|_| self.value()).collect();
            levels.sort();
            levels.dedup();
            let powers: Vec<u32> = levels.iter().map(|_| self.between(-2 * power, power).max(1) as u32).collect();
            let plane = |(level, &k): (&Rational, &u32)| vec![&form - Polynomial::constant(n, level); k as usize];
            let mut poly = product(n, levels.iter().zip(&powers).flat_map(plane));
            if var > 0 {
                poly = poly + grid.polys[var - 1].scale(&self.between(-2, 2).into());
            }
            grid.polys.push(poly);
            let extend = |(root, multiplicity): &(Vec<Rational>, u32)| {
                let offset: Rational = root.iter().zip(&slopes).map(|(x, &s)| x.clone() * s).sum();
                let vertex =
                    |(level, k): (&Rational, &u32)| ([&root[..], &[offset.clone() + level]].concat(), multiplicity * k);
                levels.iter().zip(&powers).map(vertex).collect::<Vec<_>>()
            };
            grid.roots = grid.roots.iter().flat_map(extend).collect();
        }
        if n > 1 && self.between(0, 1) == 1 {
            grid.polys[0] = &grid.polys[0] + &grid.polys[n - 1];
        }
        grid
    }

    /// All of space, a box that may be flat or open on some sides, or a simplex at a corner.
    pub fn domain(&mut self, n: usize) -> Domain {
        match self.between(0, 5) {
            0 => Domain::space(n),
            1 => {
                let vertex = |i| (0..n).map(|j| Rational::from(if i == j { 2 } else { -1 })).collect();
                Domain::simplex((0..=n).map(vertex).collect()).unwrap()
            }
            kind => {
                let mut end = |sign: i64| {
                    (kind > 2 || self.between(0, 1) == 0).then(|| Rational::from((sign * self.between(0, 4), 2)))
                };
                Domain::from_sides((0..n).map(|_| (end(-1), end(1))).collect::<Vec<_>>()).unwrap()
            }
        }
    }
}

/// The planted roots in a domain made by [`Dice::domain`].
pub fn exact_roots(grid: &Grid, domain: &Domain) -> Vec<Expected> {
    let place = |(root, multiplicity): &(Vec<Rational>, u32)| {
        let mut slacks: Vec<Rational> = Vec::new();
        for (x, (lo, hi)) in root.iter().zip(domain.sides()) {
            slacks.extend(lo.iter().map(|lo| x.clone() - lo).chain(hi.iter().map(|hi| hi.clone() - x)));
        }
        if domain.vertices().is_some() {
            slacks.push(Rational::from(3 - root.len() as i64) - root.iter().sum::<Rational>());
        }
        slacks.iter().all(|slack| *slack >= 0).then(|| (root.clone(), *multiplicity, slacks.contains(&Rational::new())))
    };
    grid.roots.iter().filter_map(place).collect()
}

pub fn assert_same(solution: &Solution, expected: &[Expected], label: &str) {
    assert!(solution.is_finite(), "{label}");
    assert_eq!(solution.roots().len(), expected.len(), "{label}");
    for (coordinates, multiplicity, on_boundary) in expected {
        let point = Point::from_rationals(coordinates);
        let root = solution.roots().iter().find(|root| root.point().equals(&point, &Context::new()).unwrap());
        let root = root.unwrap_or_else(|| panic!("{label}: {coordinates:?} is missing"));
        assert_eq!((root.multiplicity(), root.is_on_boundary()), (Some(*multiplicity), *on_boundary), "{label}");
        for (side, x) in root.point().enclosure().iter().zip(coordinates) {
            assert!(side.lo() <= *x && *x <= side.hi() && side.width() <= 1e-9 * side.lo().abs().max(1.0), "{label}");
        }
    }
}
