// Open CASCADE's surfaces as zeroset's. Part of zeroset/occt.hpp.
#ifndef ZEROSET_OCCT_SURFACES_HPP
#define ZEROSET_OCCT_SURFACES_HPP

#include <ElSLib.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>

#include "curves.hpp"

namespace zeroset::occt {

/// A surface of zeroset's, and the way back to the parameters of the surface that it came from.
struct ConvertedSurface {
    Surface surface;
    /// For a spline, Open CASCADE's parameters at the spline's own (u, v). An analytic surface has none, and this is
    /// empty.
    std::function<gp_Pnt2d(double, double)> parameters = [](double u, double v) { return gp_Pnt2d(u, v); };
};

namespace detail {

using Ranges = std::array<Interval, 2>;

inline Ranges ranges_of(const Geom_Surface &surface) {
    Ranges ranges{};
    surface.Bounds(ranges[0].lo, ranges[0].hi, ranges[1].lo, ranges[1].hi);
    return ranges;
}

inline bool is_whole(const Geom_Surface &surface, const Ranges &part) {
    const Ranges all = ranges_of(surface);
    return part[0].lo == all[0].lo && part[0].hi == all[0].hi && part[1].lo == all[1].lo && part[1].hi == all[1].hi;
}

inline Ref<Geom_Surface> untrimmed(const Ref<Geom_Surface> &surface) {
    const auto trimmed = Ref<Geom_RectangularTrimmedSurface>::DownCast(surface);
    return trimmed ? trimmed->BasisSurface() : surface;
}

/// The control points of a surface, row after row, each as x, y, z and its weight.
class Net {
public:
    void add(const gp_XYZ &point, double weight) {
        flat_.insert(flat_.end(), {point.X(), point.Y(), point.Z(), weight});
    }
    Surface spline(const Knots &along_u, const Knots &along_v) const {
        return Surface::spline(along_u, along_v, ControlPoints(flat_.data(), flat_.size() / 4, 3).interleaved());
    }

private:
    std::vector<double> flat_;
};

template <class Spline> Net net_of(const Spline &spline) {
    Net net;
    for (int i = 1; i <= spline.NbUPoles(); ++i)
        for (int j = 1; j <= spline.NbVPoles(); ++j) net.add(spline.Pole(i, j).XYZ(), spline.Weight(i, j));
    return net;
}

template <class Spline> Ref<Spline> segment(Ref<Spline> spline, const Ranges &part) {
    if (is_whole(*spline, part)) return spline;
    spline = Ref<Spline>::DownCast(spline->Copy());
    spline->Segment(part[0].lo, part[0].hi, part[1].lo, part[1].hi);
    return spline;
}

inline Surface surface_of(const Geom_BSplineSurface &s) {
    return net_of(s).spline(knots_of(s.UDegree(), s.UKnots(), s.UMultiplicities(), s.IsUPeriodic()),
                            knots_of(s.VDegree(), s.VKnots(), s.VMultiplicities(), s.IsVPeriodic()));
}

inline Surface surface_of(const Geom_BezierSurface &s, const Ranges &part) {
    return net_of(s).spline(one_span(static_cast<size_t>(s.UDegree()), part[0]),
                            one_span(static_cast<size_t>(s.VDegree()), part[1]));
}

inline ConvertedSurface extrusion(const Ref<Geom_Curve> &basis, const gp_Dir &direction, const Ranges &part) {
    const ConvertedCurve profile = convert(basis, part[0].lo, part[0].hi);
    Net net;
    for (const WeightedPoint &point : profile.curve.control_points())
        for (const double v : {part[1].lo, part[1].hi})
            net.add(gp_XYZ(point.x, point.y, point.z) + direction.XYZ() * v, point.weight);
    return {net.spline(profile.curve.knots(), one_span(1, part[1])),
            [along_u = profile.parameter](double u, double v) { return gp_Pnt2d(along_u(u), v); }};
}

inline ConvertedSurface revolution(const Ref<Geom_Curve> &meridian, const gp_Ax1 &axis, const Ranges &part) {
    const ConvertedCurve circle = arc({0, 0}, {1, 0}, {0, 1}, part[0]);
    const ConvertedCurve profile = convert(meridian, part[1].lo, part[1].hi);
    const gp_XYZ origin = axis.Location().XYZ(), up = along(axis);
    const std::vector<WeightedPoint> points = profile.curve.control_points();
    double size = origin.Modulus();
    for (const WeightedPoint &point : points) size = (std::max)(size, gp_XYZ(point.x, point.y, point.z).Modulus());
    Net net;
    for (const WeightedPoint &around : circle.curve.control_points()) {
        for (const WeightedPoint &point : points) {
            const gp_XYZ offset = gp_XYZ(point.x, point.y, point.z) - origin, height = up * offset.Dot(up);
            // A point on the axis must make one exact pole, and not a hole of the size of its rounding.
            const gp_XYZ out = (offset - height).Modulus() > rounding * size ? offset - height : gp_XYZ();
            net.add(origin + height + out * around.x + up.Crossed(out) * around.y, around.weight * point.weight);
        }
    }
    return {net.spline(circle.curve.knots(), profile.curve.knots()),
            [along_u = circle.parameter, along_v = profile.parameter](double u, double v) {
                return gp_Pnt2d(along_u(u), along_v(v));
            }};
}

/// One of the five analytic surfaces, without its trimming.
inline std::optional<Surface> analytic(const Ref<Geom_ElementarySurface> &surface) {
    const std::vector<double> origin = coordinates(surface->Location().XYZ()), up = coordinates(along(surface->Axis()));
    if (Ref<Geom_Plane>::DownCast(surface)) return Surface::plane(origin, up);
    if (const auto s = Ref<Geom_SphericalSurface>::DownCast(surface)) return Surface::sphere(origin, s->Radius());
    if (const auto s = Ref<Geom_CylindricalSurface>::DownCast(surface))
        return Surface::cylinder(origin, up, s->Radius());
    if (const auto s = Ref<Geom_ConicalSurface>::DownCast(surface))
        return Surface::cone(coordinates(s->Apex().XYZ()), up, std::abs(std::tan(s->SemiAngle())));
    // A torus that passes through its axis has an inner sheet, which zeroset's torus lacks.
    const auto torus = Ref<Geom_ToroidalSurface>::DownCast(surface);
    if (!torus || torus->MinorRadius() > torus->MajorRadius()) return std::nullopt;
    return Surface::torus(origin, up, torus->MajorRadius(), torus->MinorRadius());
}

} // namespace detail

/// A whole analytic surface stays analytic. Every other surface, and every trimmed one, becomes a spline.
inline ConvertedSurface convert(const detail::Ref<Geom_Surface> &surface) {
    using namespace detail;
    zeroset::detail::expect(!surface.IsNull(), "the surface is null");
    const Ref<Geom_Surface> basis = untrimmed(surface);
    const Ranges part = ranges_of(*surface);
    const auto elementary = Ref<Geom_ElementarySurface>::DownCast(basis);
    const auto extruded = Ref<Geom_SurfaceOfLinearExtrusion>::DownCast(basis);
    const auto revolved = Ref<Geom_SurfaceOfRevolution>::DownCast(basis);

    if (const auto spline = Ref<Geom_BSplineSurface>::DownCast(basis)) return {surface_of(*segment(spline, part))};
    if (const auto bezier = Ref<Geom_BezierSurface>::DownCast(basis)) return {surface_of(*segment(bezier, part), part)};
    if (!elementary && !extruded && !revolved) refuse(*basis, "cannot be converted");
    if (elementary && is_whole(*basis, part))
        if (const std::optional<Surface> whole = analytic(elementary)) return {*whole, nullptr};

    for (const Interval &range : part) expect_bounded(*basis, range);
    if (extruded) return extrusion(extruded->BasisCurve(), extruded->Direction(), part);
    if (revolved) return revolution(revolved->BasisCurve(), revolved->Axis(), part);
    const gp_Ax3 frame = elementary->Position();
    if (Ref<Geom_Plane>::DownCast(basis)) return extrusion(basis->VIso(0), frame.YDirection(), part);
    // In a left-handed frame, u turns clockwise about the main direction.
    return revolution(basis->UIso(0), gp_Ax1(frame.Location(), frame.XDirection().Crossed(frame.YDirection())), part);
}

} // namespace zeroset::occt

#endif
