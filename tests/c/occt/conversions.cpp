// Each converted curve and surface is compared with Open CASCADE's own evaluation of the original.
#include <GeomAPI.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>

#include "failure.hpp"
#include "shapes.hpp"

namespace occt = zeroset::occt;

namespace {

double at_share(const zeroset::Interval &range, double share) {
    return share == 1 ? range.hi : range.lo + (range.hi - range.lo) * share;
}

gp_Pnt in_space(const gp_Pnt &point) { return point; }
gp_Pnt in_space(const gp_Pnt2d &point) { return {point.X(), point.Y(), 0}; }
gp_Pnt in_space(const zeroset::Point &point) {
    const std::vector<double> at = point.nearest();
    return {at[0], at[1], at.size() > 2 ? at[2] : 0};
}

zeroset::Point exactly(const std::vector<double> &coordinates) {
    return zeroset::Point::from_rationals(std::vector<zeroset::Rational>(coordinates.begin(), coordinates.end()));
}

template <class Original> void check_curve(const Original &original) {
    const occt::ConvertedCurve ours = occt::convert(original);
    const zeroset::Interval range = ours.curve.knots().range();
    CHECK(std::abs(ours.parameter(range.lo) - original->FirstParameter()) < 1e-12);
    CHECK(std::abs(ours.parameter(range.hi) - original->LastParameter()) < 1e-12);
    for (int i = 0; i <= 23; ++i) {
        const double t = at_share(range, i / 23.0);
        const gp_Pnt point = in_space(ours.curve.point_at(exactly({t}), 0));
        CHECK(point.Distance(in_space(original->Value(ours.parameter(t)))) < 1e-12);
    }
}

void curves_keep_their_points_and_ranges() {
    const CurveRef circle = new Geom_Circle(tilted, 2), ellipse = new Geom_Ellipse(tilted, 3, 1);
    const CurveRef bezier = new Geom_BezierCurve(ring(4), reals({1, 3, 0.5, 1}));
    const gp_Pln plane(tilted);
    for (const CurveRef &curve :
         {open_spline(), closed_spline(), bezier, circle, ellipse, trimmed(open_spline(), 2.5, 6),
          trimmed(closed_spline(), 4, 7), trimmed(bezier, 0.25, 0.9), trimmed(circle, 5, 8),
          trimmed(circle, 1, 1 + 2 * M_PI), trimmed(ellipse, M_PI / 2, M_PI),
          trimmed(new Geom_Line(tilted.Axis()), -3, 7), trimmed(new Geom_Parabola(tilted, 0.7), -1, 2),
          trimmed(new Geom_Hyperbola(tilted, 2, 1), -0.5, 1.5)}) {
        check_curve(curve);
        if (!curve->IsKind(STANDARD_TYPE(Geom_TrimmedCurve))) check_curve(GeomAPI::To2d(curve, plane));
    }
    const gp_Ax22d clockwise(gp_Pnt2d(1, 2), gp_Dir2d(3, 4), false);
    for (const Handle(Geom2d_Curve) & curve : std::vector<Handle(Geom2d_Curve)>{
             new Geom2d_Line(clockwise.XAxis()), new Geom2d_Circle(clockwise, 2), new Geom2d_Ellipse(clockwise, 2, 1),
             new Geom2d_Parabola(clockwise, 2), new Geom2d_Hyperbola(clockwise, 2, 1)})
        check_curve(Handle(Geom2d_Curve)(new Geom2d_TrimmedCurve(curve, 0.5, 2)));

    const occt::ConvertedCurve late = occt::convert(circle, -40, -38);
    CHECK(std::abs(late.parameter(late.curve.knots().range().lo) + 40) < 1e-12);
    const auto whole = occt::convert(circle, 1, 1 + 2 * M_PI).curve.control_points();
    CHECK(whole.front().x == whole.back().x && whole.front().y == whole.back().y && whole.front().z == whole.back().z);
}

void check_spline(const SurfaceRef &original) {
    const occt::ConvertedSurface ours = occt::convert(original);
    const zeroset::Interval us = ours.surface.knots(0).range(), vs = ours.surface.knots(1).range();
    double u0, u1, v0, v1;
    original->Bounds(u0, u1, v0, v1);
    CHECK(ours.parameters(us.lo, vs.lo).Distance({u0, v0}) < 1e-12);
    CHECK(ours.parameters(us.hi, vs.hi).Distance({u1, v1}) < 1e-12);
    for (int i = 0; i < 64; ++i) {
        const double u = at_share(us, i / 8 / 7.0), v = at_share(vs, i % 8 / 7.0);
        const gp_Pnt2d at = ours.parameters(u, v);
        CHECK(in_space(ours.surface.point_at(exactly({u, v}), 0)).Distance(original->Value(at.X(), at.Y())) < 1e-12);
    }
}

void surfaces_keep_their_points_and_ranges() {
    const SurfaceRef bezier = new Geom_BezierSurface(net(4, 3, false));
    for (const SurfaceRef &surface : std::vector<SurfaceRef>{
             sheet(), tube(), bezier, trimmed(sheet(), 0.5, 2, -0.5, 1), trimmed(tube(), 5, 8, 0.5, 1),
             trimmed(bezier, 0.1, 0.7, 0.5, 1), new Geom_ToroidalSurface(tilted, 1, 2),
             new Geom_SurfaceOfRevolution(closed_spline(), gp::OZ()),
             new Geom_SurfaceOfRevolution(new Geom_Ellipse(tilted, 2, 1), gp::OY()),
             trimmed(new Geom_SurfaceOfRevolution(new Geom_Line(tilted.Axis()), gp::OZ()), 1, 4, -2, 2),
             trimmed(new Geom_SurfaceOfLinearExtrusion(closed_spline(), gp::DY()), -1, 5, -2, 2),
             trimmed(new Geom_SurfaceOfLinearExtrusion(new Geom_Hyperbola(tilted, 2, 1), gp::DZ()), -1, 1, 0, 2)})
        check_spline(surface);

    for (const gp_Ax3 &frame : {gp_Ax3(tilted), left_handed(tilted)}) {
        for (const SurfaceRef &surface : std::vector<SurfaceRef>{
                 new Geom_Plane(frame), new Geom_SphericalSurface(frame, 2), new Geom_CylindricalSurface(frame, 2),
                 new Geom_ConicalSurface(frame, -0.4, 0.3), new Geom_ToroidalSurface(frame, 3, 1)}) {
            check_spline(trimmed(surface, 2, 7, -M_PI / 2, 1));
            const occt::ConvertedSurface whole = occt::convert(surface);
            CHECK(whole.surface.kind() != zeroset::SurfaceKind::Spline && !whole.parameters);
            for (const double v : {-1.5, 0.3, 1.4}) {
                const gp_Pnt point = surface->Value(3 * v, v);
                CHECK(whole.surface.closest_point({point.X(), point.Y(), point.Z()}).distance().hi < 1e-13);
            }
        }
    }
}

template <class Original> bool is_refused(const Original &original, const char *words) {
    const zeroset::Error error = failure([&] { occt::convert(original); });
    return error.status() == ZS_INVALID && strstr(error.what(), words);
}

void the_rest_is_refused_by_name() {
    const CurveRef offset = new Geom_OffsetCurve(open_spline(), 0.1, gp::DY());
    const SurfaceRef shell = new Geom_OffsetSurface(new Geom_BezierSurface(net(4, 3, false)), 0.1);
    CHECK(is_refused(offset, "a Geom_OffsetCurve cannot be converted"));
    CHECK(is_refused(shell, "a Geom_OffsetSurface cannot be converted"));
    CHECK(is_refused(trimmed(shell, 0, 0.5, 0, 0.5), "Geom_OffsetSurface"));
    CHECK(is_refused(SurfaceRef(new Geom_SurfaceOfRevolution(offset, gp::OZ())), "Geom_OffsetCurve"));
    CHECK(is_refused(CurveRef(new Geom_Line(gp::OX())), "a Geom_Line has no end"));
    CHECK(is_refused(SurfaceRef(new Geom_SurfaceOfLinearExtrusion(open_spline(), gp::DY())), "must be trimmed"));
    CHECK(is_refused(CurveRef(), "null") && is_refused(SurfaceRef(), "null"));
    THROWS(ZS_INVALID, occt::convert(open_spline(), 4, 3));
    THROWS(ZS_INVALID, occt::convert(open_spline(), 0, 3));
    THROWS(ZS_INVALID, occt::convert(closed_spline(), 0, 7));
}

} // namespace

int main() {
    curves_keep_their_points_and_ranges();
    surfaces_keep_their_points_and_ranges();
    the_rest_is_refused_by_name();
}
