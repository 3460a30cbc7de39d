//! The degenerate positions that a boundary evaluator has to recognise, each as one exact test.

use crate::context::Budget;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Context, Domain, Error, Point, Polynomial, Result, Solution, SolveOptions};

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
