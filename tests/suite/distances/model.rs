//! Splines in exact rationals, with the changes of form that leave their shape as it is.

use zeroset::{Context, ControlPoints, Curve, Knots, Rational, Surface};

use crate::planted::Dice;

/// The point (xw, yw, zw, w).
type Weighted = [Rational; 4];

/// A clamped spline in space. A curve has degree 0 in its second direction. The changes act on the first.
#[derive(Clone)]
pub struct Model {
    degrees: [usize; 2],
    knots: [Vec<Rational>; 2],
    rows: Vec<Vec<Weighted>>,
}

pub fn exact(x: f64) -> Rational {
    Rational::from_f64(x).unwrap()
}

/// A number between -1 and 1.
pub fn noise(dice: &mut Dice) -> f64 {
    dice.between(-1 << 20, 1 << 20) as f64 / f64::from(1 << 20)
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum::<f64>().sqrt()
}

/// Knots at the whole numbers.
fn uniform(degree: usize, count: usize) -> Vec<Rational> {
    (0..=count + degree).map(|i| Rational::from(i.clamp(degree, count) - degree)).collect()
}

fn mixed(a: &[Weighted], b: &[Weighted], share: &Rational) -> Vec<Weighted> {
    a.iter().zip(b).map(|(a, b)| std::array::from_fn(|k| (b[k].clone() - &a[k]) * share + &a[k])).collect()
}

impl Model {
    /// `point` gives (x, y, z, w) for each pair of indices.
    pub fn new(degrees: [usize; 2], counts: [usize; 2], mut point: impl FnMut(usize, usize) -> [f64; 4]) -> Self {
        let weighted = |[x, y, z, w]: [f64; 4]| [x, y, z, 1.0].map(|x| exact(x) * exact(w));
        let rows = (0..counts[0]).map(|i| (0..counts[1]).map(|j| weighted(point(i, j))).collect()).collect();
        Self { degrees, knots: [0, 1].map(|k| uniform(degrees[k], counts[k])), rows }
    }

    /// A wavy curve along x, or a wavy sheet over x and y. Half of them have weights.
    pub fn wavy(dice: &mut Dice, degrees: [usize; 2], spans: usize) -> Self {
        let (counts, unevenness) =
            (degrees.map(|p| if p == 0 { 1 } else { p + spans }), dice.between(0, 1) as f64 / 2.0);
        Self::new(degrees, counts, |i, j| {
            let [x, y, z, w] = [(); 4].map(|()| noise(dice));
            [i as f64 + x / 4.0, j as f64 + y / 4.0, z, 1.0 + unevenness * w]
        })
    }

    /// What a profile of points (radius, height, weight) sweeps in a whole turn about the z axis. The turn is exact if
    /// `corner` is `None`, and otherwise has that weight at the corners of its square.
    pub fn revolved(degree: usize, profile: &[[f64; 3]], corner: Option<f64>) -> Self {
        let (x, y) = ([1, 1, 0, -1, -1, -1, 0, 1, 1], [0, 1, 1, 1, 0, -1, -1, -1, 0]);
        let mut model = Self::new([degree, 2], [profile.len(), 9], |i, j| {
            let ([radius, height, weight], turn) =
                (profile[i], corner.map_or([1.0, 1.0, 2.0, 1.0], |w| [1.0, w, 1.0, w]));
            [radius * f64::from(x[j]), radius * f64::from(y[j]), height, weight * turn[j % 4]]
        });
        model.knots[1] = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(Rational::from).to_vec();
        model
    }

    pub fn is_curve(&self) -> bool {
        self.rows[0].len() == 1
    }

    /// The last parameter in each direction. The first is 0.
    pub fn ends(&self) -> [f64; 2] {
        self.knots.each_ref().map(|knots| knots[knots.len() - 1].to_f64())
    }

    fn parts(&self) -> (Knots, ControlPoints<'static>) {
        let numbers: Vec<Rational> = self.rows.iter().flatten().flatten().cloned().collect();
        (Knots::new(self.degrees[0], &self.knots[0]).unwrap(), ControlPoints::new(3, numbers).premultiplied())
    }

    pub fn curve(&self) -> Curve {
        let (knots, points) = self.parts();
        Curve::spline(knots, &points, &Context::new()).unwrap()
    }

    pub fn surface(&self) -> Surface {
        let (knots, points) = self.parts();
        Surface::spline([knots, Knots::new(self.degrees[1], &self.knots[1]).unwrap()], &points, &Context::new())
            .unwrap()
    }

    /// With each point (x, y, z) changed by an affine map.
    pub fn moved(&self, map: impl Fn([Rational; 3]) -> [Rational; 3]) -> Self {
        let mut model = self.clone();
        for [x, y, z, w] in model.rows.iter_mut().flatten() {
            [*x, *y, *z] = map([&*x, &*y, &*z].map(|x| x.clone() / &*w)).map(|x| x * &*w);
        }
        model
    }

    /// With each number cut to a double.
    pub fn rounded(&self) -> Self {
        let mut model = self.clone();
        model.rows.iter_mut().flatten().flatten().for_each(|x| *x = exact(x.to_f64()));
        model
    }

    pub fn transposed(&self) -> Self {
        let rows = (0..self.rows[0].len()).map(|j| self.rows.iter().map(|row| row[j].clone()).collect()).collect();
        Self { degrees: [self.degrees[1], self.degrees[0]], knots: [1, 0].map(|k| self.knots[k].clone()), rows }
    }

    pub fn reversed(&self) -> Self {
        let (mut model, end) = (self.clone(), exact(self.ends()[0]));
        model.knots[0] = self.knots[0].iter().rev().map(|knot| end.clone() - knot).collect();
        model.rows.reverse();
        model
    }

    pub fn with_knot(&self, t: &Rational) -> Self {
        let (degree, knots, mut model) = (self.degrees[0], &self.knots[0], self.clone());
        let span = knots.partition_point(|knot| knot <= t) - 1;
        model.rows.insert(span, self.rows[span].clone());
        for i in span + 1 - degree..=span {
            let share = (t.clone() - &knots[i]) / (knots[i + degree].clone() - &knots[i]);
            model.rows[i] = mixed(&self.rows[i - 1], &self.rows[i], &share);
        }
        model.knots[0].insert(span + 1, t.clone());
        model
    }

    /// With an inner knot repeated as often as the degree.
    fn broken_at(mut self, t: &Rational) -> Self {
        while self.knots[0].iter().filter(|&knot| knot == t).count() < self.degrees[0] {
            self = self.with_knot(t);
        }
        self
    }

    pub fn raised(&self) -> Self {
        let (degree, mut distinct) = (self.degrees[0], self.knots[0].clone());
        distinct.dedup();
        let mut model = distinct.iter().fold(self.clone(), Self::broken_at);
        let mut rows = vec![model.rows[0].clone()];
        for piece in model.rows.windows(degree + 1).step_by(degree) {
            rows.extend((1..=degree).map(|i| mixed(&piece[i], &piece[i - 1], &Rational::from((i, degree + 1)))));
            rows.push(piece[degree].clone());
        }
        model.knots[0].extend(distinct);
        model.knots[0].sort();
        Self { degrees: [degree + 1, self.degrees[1]], rows, knots: model.knots }
    }

    /// The curve along the second direction at a value of the first parameter.
    pub fn section(&self, t: &Rational) -> Self {
        let model = self.clone().broken_at(t);
        let row = model.rows[model.knots[0].partition_point(|knot| knot < t).saturating_sub(1)].clone();
        Self { degrees: [0, self.degrees[1]], knots: [uniform(0, 1), self.knots[1].clone()], rows: vec![row] }
            .transposed()
    }

    pub fn at(&self, [u, v]: [f64; 2]) -> [Rational; 3] {
        let line = self.section(&exact(u));
        let point = if self.is_curve() { line } else { line.section(&exact(v)) };
        let [x, y, z, w] = point.rows[0][0].clone();
        [x, y, z].map(|x| x / &w)
    }

    /// The same spline in other forms. Only the last has another first parameter, which runs backward.
    pub fn variants(&self, dice: &mut Dice) -> [Self; 3] {
        let t = Rational::from((dice.between(1, 96), 97)) * exact(self.ends()[0]);
        [self.with_knot(&t).with_knot(&Rational::from((1, 2))), self.raised(), self.reversed()]
    }
}
