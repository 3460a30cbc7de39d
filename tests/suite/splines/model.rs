//! A second, plain account of splines in exact rationals, by their polar forms.

use std::array::from_fn;

use zeroset::{Context, ControlPoints, Curve, CurveIntersection, Knots, Rational, Solution, Surface};

use crate::planted::Dice;

/// (xw, yw, zw, w).
pub type Homogeneous = [Rational; 4];
pub type Vector = [Rational; 3];

/// A clamped or unclamped spline curve.
#[derive(Clone)]
pub struct CurveModel {
    pub degree: usize,
    pub knots: Vec<Rational>,
    pub points: Vec<Homogeneous>,
    pub dimension: usize,
}

pub fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::from((numerator, denominator))
}

pub fn minus(a: &Vector, b: &Vector) -> Vector {
    from_fn(|i| Rational::from(&a[i] - &b[i]))
}

pub fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| Rational::from(&a[i] * &b[j]) - Rational::from(&a[j] * &b[i]))
}

fn in_space(point: &Homogeneous) -> Vector {
    from_fn(|i| Rational::from(&point[i] / &point[3]))
}

fn weighted(at: &Vector, weight: &Rational) -> Homogeneous {
    from_fn(|i| at.get(i).map_or_else(|| weight.clone(), |x| Rational::from(x * weight)))
}

/// Knots that are doubles. Some are repeated, and the ends are clamped half of the time.
pub fn random_knots(dice: &mut Dice, degree: usize, count: usize) -> Vec<Rational> {
    let (is_clamped, mut knots, mut repeats) = (dice.between(0, 1) == 0, vec![ratio(dice.between(-99, 99), 8)], 1);
    for place in 1..=count + degree {
        let is_outer = place <= degree || place > count;
        let may_repeat = repeats < degree && place > degree + 1 && place < count;
        let stays = if is_outer { is_clamped } else { may_repeat && dice.between(0, 3) == 0 };
        repeats = if stays { repeats + 1 } else { 1 };
        knots.push(ratio(if stays { 0 } else { dice.between(1, 30) }, 16) + &knots[place - 1]);
    }
    knots
}

fn random_weight(dice: &mut Dice, is_rational: bool) -> Rational {
    ratio(if is_rational { dice.between(2, 9) } else { 4 }, 4)
}

impl CurveModel {
    /// Its points lie in the cube from -1 to 1. Half of these curves have weights.
    pub fn random(dice: &mut Dice, degree: usize, count: usize, dimension: usize) -> Self {
        let is_rational = dice.between(0, 1) == 0;
        let mut point = || {
            let at = from_fn(|i| ratio(if i < dimension { dice.between(-9999, 9999) } else { 0 }, 1 << 13));
            weighted(&at, &random_weight(dice, is_rational))
        };
        let points = (0..count).map(|_| point()).collect();
        Self { degree, knots: random_knots(dice, degree, count), points, dimension }
    }

    pub fn build(&self) -> Curve {
        let lanes = |point: &Homogeneous| [&in_space(point)[..self.dimension], &point[3..]].concat();
        let points = ControlPoints::new(self.dimension, self.points.iter().flat_map(lanes).collect::<Vec<_>>());
        Curve::spline(Knots::new(self.degree, &self.knots).unwrap(), &points.interleaved(), &Context::new()).unwrap()
    }

    /// The distinct knots in the range.
    pub fn breakpoints(&self) -> Vec<Rational> {
        let mut list = self.knots[self.degree..=self.points.len()].to_vec();
        list.dedup();
        list
    }

    /// The polar form of the piece that starts at or before `within`.
    fn polar(&self, within: &Rational, arguments: &[Rational]) -> Homogeneous {
        let (p, knots) = (self.degree, &self.knots);
        let span = (p..self.points.len()).rfind(|&i| knots[i] <= *within && knots[i] < knots[i + 1]).unwrap();
        let mut points = self.points[span - p..=span].to_vec();
        for (level, t) in arguments.iter().enumerate() {
            let step = |(i, pair): (usize, &[Homogeneous])| {
                let (lo, hi) = (&knots[span - p + i + level + 1], &knots[span + i + 1]);
                let share = Rational::from(t - lo) / Rational::from(hi - lo);
                from_fn(|k| Rational::from(&pair[1][k] - &pair[0][k]) * &share + &pair[0][k])
            };
            points = points.windows(2).enumerate().map(step).collect();
        }
        points.remove(0)
    }

    fn homogeneous(&self, t: &Rational) -> Homogeneous {
        self.polar(t, &vec![t.clone(); self.degree])
    }

    pub fn at(&self, t: &Rational) -> Vector {
        in_space(&self.homogeneous(t))
    }

    /// The derivative from the right. The polar form is linear in its first argument.
    pub fn tangent(&self, t: &Rational) -> Vector {
        let (mut arguments, here) = (vec![t.clone(); self.degree], self.homogeneous(t));
        arguments[0] += 1;
        let ahead = self.polar(t, &arguments);
        from_fn(|i| {
            (Rational::from(&ahead[i] * &here[3]) - Rational::from(&here[i] * &ahead[3])) * self.degree
                / here[3].clone().square()
        })
    }

    /// The same curve between the first and the last of some breakpoints, with its degree raised by 0 or 1. The
    /// breakpoints must include the curve's own in that range.
    pub fn rewritten(&self, breakpoints: &[Rational], raise: usize) -> Self {
        let (degree, last) = (self.degree + raise, breakpoints.len() - 1);
        let repeats = |(i, t): (usize, &Rational)| {
            let own = self.knots.iter().filter(|&knot| knot == t).count();
            vec![t.clone(); if i == 0 || i == last { degree + 1 } else { (own + raise).max(1) }]
        };
        let knots: Vec<Rational> = breakpoints.iter().enumerate().flat_map(repeats).collect();
        let point = |i: usize| {
            let arguments = &knots[i + 1..=i + degree];
            if raise == 0 {
                return self.polar(&knots[i], arguments);
            }
            let without = |k: usize| self.polar(&knots[i], &[&arguments[..k], &arguments[k + 1..]].concat());
            let all: Vec<Homogeneous> = (0..degree).map(without).collect();
            from_fn(|lane| all.iter().map(|point| &point[lane]).sum::<Rational>() / degree)
        };
        Self { degree, points: (0..knots.len() - degree - 1).map(point).collect(), knots, dimension: self.dimension }
    }

    /// The breakpoints with some further ones, between two parameters.
    pub fn breakpoints_with(&self, further: &[Rational], [from, to]: [&Rational; 2]) -> Vec<Rational> {
        let mut all = [&self.breakpoints(), further, &[from.clone(), to.clone()]].concat();
        all.retain(|t| from <= t && t <= to);
        all.sort();
        all.dedup();
        all
    }

    pub fn with_knots(&self, further: &[Rational]) -> Self {
        let ends = [&self.knots[self.degree], &self.knots[self.points.len()]];
        self.rewritten(&self.breakpoints_with(further, ends), 0)
    }

    pub fn raised(&self) -> Self {
        self.rewritten(&self.breakpoints(), 1)
    }

    /// Its parameter is the negative of this curve's.
    pub fn reversed(&self) -> Self {
        let knots = self.knots.iter().rev().map(|t| -t.clone()).collect();
        Self { knots, points: self.points.iter().rev().cloned().collect(), ..*self }
    }

    pub fn mapped(&self, map: impl Fn(Vector) -> Vector) -> Self {
        let points = self.points.iter().map(|point| weighted(&map(in_space(point)), &point[3])).collect();
        Self { points, ..self.clone() }
    }

    /// Moved so that it is at `target` at the parameter `t`.
    pub fn through(&self, t: &Rational, target: &Vector) -> Self {
        let offset = minus(&self.at(t), target);
        self.mapped(|at| minus(&at, &offset))
    }

    /// A parameter strictly inside the range: a knot if there is one, or else a third of the way along a span.
    pub fn inner_parameter(&self, dice: &mut Dice, on_knot: bool) -> Rational {
        let list = self.breakpoints();
        if on_knot && list.len() > 2 {
            return list[dice.between(1, list.len() as i64 - 2) as usize].clone();
        }
        let span = dice.between(0, list.len() as i64 - 2) as usize;
        (list[span].clone() * 2u32 + &list[span + 1]) / 3u32
    }
}

/// A spline surface, as one curve in v for each row.
#[derive(Clone)]
pub struct SurfaceModel {
    pub degree: usize,
    pub knots: Vec<Rational>,
    pub rows: Vec<CurveModel>,
}

impl SurfaceModel {
    /// A wavy sheet over about the square from -2 to 2.
    pub fn random(dice: &mut Dice, [p, q]: [usize; 2], count: usize, is_rational: bool) -> Self {
        let (knots, along_v, last) = (random_knots(dice, p, count), random_knots(dice, q, count), count as i64 - 1);
        let mut point = |i: i64, j: i64| {
            let across = |k: i64| ratio(32 * (2 * k - last) / last, 16);
            weighted(&[across(i), across(j), ratio(dice.between(-32, 32), 64)], &random_weight(dice, is_rational))
        };
        let mut row = |i| CurveModel {
            degree: q,
            knots: along_v.clone(),
            points: (0..=last).map(|j| point(i, j)).collect(),
            dimension: 3,
        };
        Self { degree: p, knots, rows: (0..=last).map(&mut row).collect() }
    }

    pub fn build(&self) -> Surface {
        let knots = [(self.degree, &self.knots), (self.rows[0].degree, &self.rows[0].knots)];
        let numbers: Vec<Rational> = self.rows.iter().flat_map(|row| row.points.concat()).collect();
        let points = ControlPoints::new(3, numbers).premultiplied();
        Surface::spline(knots.map(|(degree, list)| Knots::new(degree, list).unwrap()), &points, &Context::new())
            .unwrap()
    }

    fn in_u(&self, points: Vec<Homogeneous>) -> CurveModel {
        CurveModel { degree: self.degree, knots: self.knots.clone(), points, dimension: 3 }
    }

    /// The curve in u on which v is constant.
    pub fn at_v(&self, v: &Rational) -> CurveModel {
        self.in_u(self.rows.iter().map(|row| row.homogeneous(v)).collect())
    }

    /// With u and v exchanged.
    pub fn transposed(&self) -> Self {
        let CurveModel { degree, knots, points, .. } = &self.rows[0];
        let column = |j: usize| self.in_u(self.rows.iter().map(|row| row.points[j].clone()).collect());
        Self { degree: *degree, knots: knots.clone(), rows: (0..points.len()).map(column).collect() }
    }

    pub fn with_rows(&self, change: impl Fn(&CurveModel) -> CurveModel) -> Self {
        Self { rows: self.rows.iter().map(change).collect(), ..self.clone() }
    }

    /// The derivatives by u and by v.
    pub fn tangents(&self, u: &Rational, v: &Rational) -> [Vector; 2] {
        [self.at_v(v).tangent(u), self.transposed().at_v(u).tangent(v)]
    }
}

/// The parameters of each root as nearest doubles, changed by `map`, and whether it is on the boundary. They are sorted.
pub fn summary(solution: &Solution, map: impl Fn(&[f64]) -> Vec<f64>) -> Vec<(Vec<f64>, bool)> {
    let ctx = Context::new();
    let roots = solution.roots().iter().map(|root| (map(&root.point().nearest(&ctx).unwrap()), root.is_on_boundary()));
    let mut roots: Vec<_> = roots.collect();
    roots.sort_by(|a, b| a.partial_cmp(b).unwrap());
    roots
}

pub fn roots(solution: &Solution) -> Vec<(Vec<f64>, bool)> {
    summary(solution, <[f64]>::to_vec)
}

/// How many roots are exactly this point.
pub fn count_at(solution: &Solution, parameters: &[&Rational]) -> usize {
    let (ctx, point) = (Context::new(), zeroset::Point::from_rationals(parameters.iter().copied()));
    solution.roots().iter().filter(|root| root.point().equals(&point, &ctx).unwrap()).count()
}

/// The two ranges of each overlap, and whether it is reversed.
pub fn overlaps(found: &CurveIntersection) -> Vec<(Vec<f64>, bool)> {
    let ends = |overlap: &zeroset::Overlap| {
        overlap.first().iter().chain(overlap.second()).map(|x| x.nearest(&Context::new()).unwrap()).collect()
    };
    found.overlaps().iter().map(|overlap| (ends(overlap), overlap.is_reversed())).collect()
}
