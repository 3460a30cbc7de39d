//! Curves of equal light on an implicit surface.

use rug::{Integer, Rational};

use super::{CurveEnclosure, CurveOptions, check_request, subdivide};
use crate::poly::MPoly;
use crate::{Context, Domain, Error, Polynomial, Result};

/// The curve on a surface in space along which its normal makes the angle with the given cosine, or the supplement of
/// that angle, with a direction of light.
pub fn isophote(
    surface: &Polynomial,
    light: &[Rational; 3],
    cosine: &Rational,
    domain: &Domain,
    options: &CurveOptions,
    ctx: &Context,
) -> Result<CurveEnclosure> {
    let budget = &ctx.budget();
    surface.check_count(3, "coordinates of the light")?;
    if light.iter().all(|x| *x == 0) || *cosine.as_abs() > 1 {
        return Err(Error::invalid("an isophote needs a direction that is not zero, and a cosine from -1 to 1"));
    }
    Polynomial::check_system(std::slice::from_ref(surface), domain.dimension(), budget)?;
    check_request(2, domain, options)?;
    let scale = light.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
    let light = light.each_ref().map(|x| Integer::from(&scale / x.denom()) * x.numer());
    let surface = surface.numerator().square_free(budget)?;
    let (mut along, mut norm) = (MPoly::zero(3), MPoly::zero(3));
    for (var, component) in light.iter().enumerate() {
        let slope = surface.derivative(var);
        (along, norm) = (&along + &slope.scaled(component), &norm + &slope.times(&slope, budget)?);
    }
    // With n the normal and l the light, (n . l)^2 = cosine^2 |n|^2 |l|^2.
    let (cosine, length) = (cosine.clone().square(), light.iter().map(|x| x.clone().square()).sum::<Integer>());
    let cone = &along.times(&along, budget)?.scaled(cosine.denom()) - &norm.scaled(&(length * cosine.numer()));
    let cone = Polynomial::from_integral(cone);
    cone.check_limits(budget.limits())?;
    subdivide(&[&surface, cone.numerator()], domain, options, budget)
}
