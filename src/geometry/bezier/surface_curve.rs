//! The curves in which a patch meets a surface or another patch.

use super::BezierPatch;
use crate::context::Budget;
use crate::fat_arcs::PatchMap;
use crate::geometry::net::query::{Operand, Query, slanted_facets};
use crate::geometry::net::{Basis, Net};
use crate::geometry::spline::Spline;
use crate::geometry::surfaces::enclose_section;
use crate::topology::branches::enclose;
use crate::{Context, CurveEnclosure, CurveOptions, Domain, ErrorKind, Polynomial, Result, Surface};

/// A curve on a patch, enclosed twice.
#[derive(Clone, Debug, PartialEq)]
pub struct SurfaceCurve {
    parameters: CurveEnclosure,
    space: CurveEnclosure,
}

impl SurfaceCurve {
    /// In the parameters (u, v) of the patch, followed by those of a second patch. The widths are so small that they
    /// stay within the tolerance on the first patch.
    pub fn parameters(&self) -> &CurveEnclosure {
        &self.parameters
    }

    /// In space, within the tolerance. Its first boxes are the images of those in the parameters, in the same order.
    /// After them comes a box for each branch that the patch maps to a point, as it does a side collapsed to a pole.
    pub fn space(&self) -> &CurveEnclosure {
        &self.space
    }

    fn new(query: &Query, nets: &[&Net], options: &CurveOptions, budget: &Budget) -> Result<Self> {
        options.check(2 * nets.len())?;
        let (parts, _) = Polynomial::over_common_denominator(&[nets[0].numerators(), vec![nets[0].weight()]].concat());
        let map = PatchMap::new(&parts, matches!(nets[0].basis, Basis::Triangle(_)), budget)?;
        let fine = map.parameter_options(options)?;
        let domain = Domain::unit_box(2 * nets.len()).cut_by(slanted_facets(nets));
        let parameters = enclose(&query.exact(budget)?, &domain, &fine, budget)?;
        Ok(Self { space: map.carry(&parameters, options.tolerance(), budget)?, parameters })
    }
}

impl BezierPatch {
    /// The curve in which the patch meets an implicit surface. The tolerance is a distance in space.
    pub fn intersect_surface(
        &self,
        surface: &Polynomial,
        options: &CurveOptions,
        ctx: &Context,
    ) -> Result<SurfaceCurve> {
        let budget = &ctx.budget();
        Polynomial::check_system(std::slice::from_ref(surface), 3, budget)?;
        SurfaceCurve::new(&Query::OnSurface(Operand::Net(self.0.clone()), surface.clone()), &[&self.0], options, budget)
    }

    /// The curve in which two patches meet. The tolerance is a distance in space.
    pub fn intersect(&self, other: &Self, options: &CurveOptions, ctx: &Context) -> Result<SurfaceCurve> {
        let (nets, budget) = ([&self.0, &other.0], &ctx.budget());
        options.check(4)?;
        if options.is_automatic() && nets.iter().all(|net| matches!(net.basis, Basis::Tensor(..))) {
            let surface = |net| Spline::from_net(net, budget).map(Surface::from_spline);
            let section = || enclose_section([&surface(nets[0])?, &surface(nets[1])?], options.tolerance(), budget);
            match section() {
                Ok([parameters, space]) => return Ok(SurfaceCurve { parameters, space }),
                Err(error) if matches!(error.kind(), ErrorKind::TimeLimit | ErrorKind::Cancelled) => return Err(error),
                Err(_) => {}
            }
        }
        // Triangles, the named methods and degenerate pairs, whose enclosures have boxes, are curves in four variables.
        SurfaceCurve::new(
            &Query::Meet(Operand::Net(self.0.clone()), other.0.clone()),
            &[&self.0, &other.0],
            options,
            budget,
        )
    }
}
