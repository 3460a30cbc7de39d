//! The degenerate positions that a boundary evaluator has to recognise, each as one exact test.

use crate::context::Budget;
use crate::macros::names;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Context, Domain, Error, Point, Polynomial, Result, Solution, SolveOptions};

/// How two curves or surfaces meet at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contact {
    /// The point is not on both.
    Apart,
    /// Their tangent spaces are in general position.
    Transversal,
    /// They share more tangent directions than they must.
    Tangent,
    /// The gradients of one of them are dependent there, so its equations give it no tangent space.
    Singular,
}

names!(Contact, "a contact", Apart => "apart", Transversal => "transversal", Tangent => "tangent", Singular => "singular");

impl Point {
    /// Whether the point is on the curve or surface where all the polynomials vanish.
    pub fn lies_on(&self, polys: &[Polynomial], ctx: &Context) -> Result<bool> {
        let budget = &ctx.budget();
        Polynomial::check_system(polys, self.dimension(), budget)?;
        self.is_zero_of(polys, budget)
    }

    fn is_zero_of(&self, polys: &[Polynomial], budget: &Budget) -> Result<bool> {
        let is_near = polys.iter().all(|poly| self.clear_sign(poly.numerator()).is_none());
        polys.iter().try_fold(is_near, |all, poly| Ok(all && self.sign_of(poly.numerator(), budget)?.is_eq()))
    }

    /// How two sets meet here, each given by its equations: one for a plane curve or a surface, two for a space curve.
    ///
    /// ```
    /// use zeroset::{Contact, Context, Point, Polynomial};
    ///
    /// let poly = |text| Polynomial::parse(text, &["x", "y", "z"]);
    /// let (sphere, plane) = (poly("x^2 + y^2 + z^2 - 1")?, poly("z - 1")?);
    /// assert_eq!(Point::from_rationals([0, 0, 1]).contact(&[sphere], &[plane], &Context::new())?, Contact::Tangent);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn contact(&self, a: &[Polynomial], b: &[Polynomial], ctx: &Context) -> Result<Contact> {
        let (budget, both) = (&ctx.budget(), [a, b].concat());
        Polynomial::check_system(&both, self.dimension(), budget)?;
        if [a, b].iter().any(|polys| polys.is_empty() || polys.len() >= self.dimension()) {
            let n = self.dimension();
            return Err(Error::invalid(format_args!(
                "a curve or surface in {n} dimensions has from 1 to {} equations",
                n - 1
            )));
        }
        Ok(if !self.is_zero_of(&both, budget)? {
            Contact::Apart
        } else if self.rank_of_gradients(a, budget)? < a.len() || self.rank_of_gradients(b, budget)? < b.len() {
            Contact::Singular
        } else if self.rank_of_gradients(&both, budget)? < both.len().min(self.dimension()) {
            Contact::Tangent
        } else {
            Contact::Transversal
        })
    }

    /// Bareiss's elimination, with pivots that do not vanish here.
    fn rank_of_gradients(&self, polys: &[Polynomial], budget: &Budget) -> Result<usize> {
        let n = self.dimension();
        let mut rows: Vec<Vec<MPoly>> =
            polys.iter().map(|p| (0..n).map(|var| p.numerator().derivative(var)).collect()).collect();
        let mut previous = MPoly::constant(n, 1);
        for column in 0..n {
            let mut found = rows.iter().position(|row| self.clear_sign(&row[column]).is_some());
            for (index, row) in rows.iter().enumerate() {
                if found.is_none() && self.sign_of(&row[column], budget)?.is_ne() {
                    found = Some(index);
                }
            }
            let Some(mut pivot) = found.map(|index| rows.swap_remove(index)) else { continue };
            for row in &mut rows {
                for j in column + 1..n {
                    let minor = &row[j].times(&pivot[column], budget)? - &row[column].times(&pivot[j], budget)?;
                    row[j] = minor.cofactor(&previous, budget)?;
                }
            }
            previous = pivot.swap_remove(column);
        }
        Ok(polys.len() - rows.len())
    }
}

/// The square-free factor that two curves or surfaces share, if they overlap along it: that is, if it has infinitely
/// many real points in the domain.
pub fn overlap(a: &Polynomial, b: &Polynomial, domain: &Domain, ctx: &Context) -> Result<Option<Polynomial>> {
    let budget = &ctx.budget();
    Polynomial::check_system(&[a.clone(), b.clone()], domain.dimension(), budget)?;
    let shared = Polynomial::from_integral(a.numerator().gcd(b.numerator(), budget)?.square_free(budget)?);
    let points = solve_within(std::slice::from_ref(&shared), domain, &SolveOptions::new(), budget)?;
    Ok((!points.is_finite()).then_some(shared))
}

/// Whether a piece of a curve lies on a surface within the domain, and if so a point of that piece. The curve is
/// where its polynomials vanish.
pub fn curve_on_surface(
    curve: &[Polynomial],
    surface: &Polynomial,
    domain: &Domain,
    ctx: &Context,
) -> Result<Option<Point>> {
    let system = [curve, std::slice::from_ref(surface)].concat();
    Ok(crate::solve(&system, domain, &SolveOptions::new(), ctx)?.witnesses().first().cloned())
}

/// The square-free part, which has the same zeros.
fn reduced(poly: &Polynomial, domain: &Domain, budget: &Budget) -> Result<MPoly> {
    Polynomial::check_system(std::slice::from_ref(poly), domain.dimension(), budget)?;
    if poly.is_zero() {
        return Err(Error::invalid("the zero polynomial is no curve or surface"));
    }
    poly.numerator().square_free(budget)
}

/// The points of a plane curve or a surface at which the gradient of its square-free part vanishes: crossings, cusps
/// and isolated points. A surface may have a curve of them, and then the answer is not finite.
pub fn singular_points(poly: &Polynomial, domain: &Domain, ctx: &Context) -> Result<Solution> {
    let budget = &ctx.budget();
    let poly = reduced(poly, domain, budget)?;
    // The gradient comes first, since the filter settles that square system if each singular point is ordinary.
    let system: Vec<_> =
        (0..poly.vars()).map(|var| poly.derivative(var)).chain([poly.clone()]).map(Polynomial::from_integral).collect();
    solve_within(&system, domain, &SolveOptions::new(), budget)
}

/// The smooth points of a plane curve at which the coordinate `axis` is stationary, apart from lines on which it is
/// constant. For axis 0 the tangent there is vertical.
pub fn turning_points(curve: &Polynomial, axis: usize, domain: &Domain, ctx: &Context) -> Result<Solution> {
    let budget = &ctx.budget();
    if domain.dimension() != 2 || axis > 1 {
        return Err(Error::invalid("turning points need a curve in 2 variables, and the axis 0 or 1"));
    }
    let whole = reduced(curve, domain, budget)?;
    let curved = whole.cofactor(&whole.gcd(&whole.derivative(1 - axis), budget)?, budget)?;
    let system = [curved.derivative(1 - axis), curved].map(Polynomial::from_integral);
    let slope = whole.derivative(axis);
    let solution = solve_within(&system, domain, &SolveOptions::new(), budget)?;
    solution.filtered(|root| Ok(root.point().sign_of(&slope, budget)?.is_ne()))
}
