// The curve that an edge makes in the parameters of one of Open CASCADE's surfaces. Part of zeroset/occt.hpp.
#ifndef ZEROSET_OCCT_PARAMETERS_HPP
#define ZEROSET_OCCT_PARAMETERS_HPP

#include <BSplCLib.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <TColgp_Array1OfPnt2d.hxx>

#include "surfaces.hpp"

namespace zeroset::occt::detail {

/// Gives the parameters on a surface at a rising list of an edge's own.
using Tracer = std::function<std::vector<gp_Pnt2d>(const std::vector<double> &)>;

inline gp_Pnt2d parameters_at(const GeomAdaptor_Surface &surface, const gp_Pnt &point) {
    double u = 0, v = 0;
    switch (surface.GetType()) {
    case GeomAbs_Plane:
        ElSLib::Parameters(surface.Plane(), point, u, v);
        break;
    case GeomAbs_Cylinder:
        ElSLib::Parameters(surface.Cylinder(), point, u, v);
        break;
    case GeomAbs_Cone:
        ElSLib::Parameters(surface.Cone(), point, u, v);
        break;
    case GeomAbs_Sphere:
        ElSLib::Parameters(surface.Sphere(), point, u, v);
        break;
    default:
        ElSLib::Parameters(surface.Torus(), point, u, v);
    }
    return {u, v};
}

/// Makes one angle of a list continuous, with its middle entry as near as can be to the middle of a range.
inline void unwrap(std::vector<gp_Pnt2d> &list, int axis, const Interval &range) {
    const auto turns = [](double angle) { return turn * std::round(angle / turn); };
    for (size_t k = 1; k < list.size(); ++k)
        list[k].ChangeCoord().ChangeCoord(axis) -= turns(list[k].Coord(axis) - list[k - 1].Coord(axis));
    const double shift = turns(list[list.size() / 2].Coord(axis) - (range.lo + range.hi) / 2);
    for (gp_Pnt2d &entry : list) entry.ChangeCoord().ChangeCoord(axis) -= shift;
}

/// Traces a curve on a plane, cylinder, cone, sphere or torus, which may be trimmed, by the surface's own formulas.
inline Tracer by_formulas(const Ref<Geom_Curve> &curve, const Ref<Geom_Surface> &surface, double tolerance) {
    return [=](const std::vector<double> &times) {
        const auto basis = Ref<Geom_ElementarySurface>::DownCast(untrimmed(surface));
        const GeomAdaptor_Surface formulas(basis);
        std::vector<gp_Pnt2d> list;
        std::optional<double> angle;
        for (const double t : times) {
            const gp_Pnt point = curve->Value(t);
            list.push_back(parameters_at(formulas, point));
            // On the axis u means nothing, so such a point takes that of its neighbour.
            if (!basis->IsUPeriodic() || gp_Lin(basis->Axis()).Distance(point) > tolerance) {
                for (size_t k = 0; !angle && k < list.size(); ++k) list[k].SetX(list.back().X());
                angle = list.back().X();
            }
            list.back().SetX(angle.value_or(0));
        }
        if (basis->IsUPeriodic()) unwrap(list, 1, ranges_of(*surface)[0]);
        if (basis->IsVPeriodic()) unwrap(list, 2, ranges_of(*surface)[1]);
        return list;
    };
}

/// Traces a curve in the parameters of a converted spline.
inline Tracer by_conversion(const Ref<Geom2d_Curve> &curve, const ConvertedSurface &surface) {
    return [curve, map = surface.parameters](const std::vector<double> &times) {
        std::vector<gp_Pnt2d> list;
        for (const double t : times) {
            const gp_Pnt2d at = curve->Value(t);
            list.push_back(map(at.X(), at.Y()));
        }
        return list;
    };
}

/// A B-spline in a surface's parameters, with the samples at which it was checked.
struct Fitted {
    Ref<Geom2d_BSplineCurve> curve;
    std::vector<double> times;
    std::vector<gp_Pnt2d> traced;
};

/// Interpolates a trace at the means of the knots of `frame`, where the problem is well conditioned.
inline Fitted interpolated(const Tracer &trace, const Geom2d_BSplineCurve &frame) {
    const int count = frame.NbPoles(), steps = (std::max)(6, 32 / count);
    TColStd_Array1OfReal sites(1, count);
    BSplCLib::BuildSchoenbergPoints(frame.Degree(), frame.KnotSequence(), sites);
    sites(1) = frame.FirstParameter(), sites(count) = frame.LastParameter();
    Fitted fitted;
    for (int i = 1; i < count; ++i)
        for (int k = 0; k < steps; ++k) fitted.times.push_back(sites(i) + (sites(i + 1) - sites(i)) * k / steps);
    fitted.times.push_back(sites(count));
    fitted.traced = trace(fitted.times);

    TColgp_Array1OfPnt2d poles(1, count);
    for (int i = 0; i < count; ++i) poles(i + 1) = fitted.traced[static_cast<size_t>(i * steps)];
    TColStd_Array1OfInteger derivatives(1, count);
    derivatives.Init(0);
    int failure = 0;
    BSplCLib::Interpolate(frame.Degree(), frame.KnotSequence(), sites, derivatives, poles, failure);
    if (!failure) fitted.curve = new Geom2d_BSplineCurve(poles, frame.Knots(), frame.Multiplicities(), frame.Degree());
    return fitted;
}

/// A B-spline whose image on the surface is within the tolerance of the trace's, at every sample. It starts from the
/// knots of `frame`, and halves the spans that miss.
inline Fitted fitted(const Tracer &trace, const Geom_Surface &surface, Ref<Geom2d_BSplineCurve> frame,
                     double tolerance) {
    constexpr int degree = 7, most_rounds = 60, most_poles = 100000;
    const auto image = [&](const gp_Pnt2d &at) { return surface.Value(at.X(), at.Y()); };
    for (int round = 0; round < most_rounds && frame->NbPoles() < most_poles; ++round) {
        Fitted fit = interpolated(trace, *frame);
        if (!fit.curve) break;
        std::vector<double> middles;
        for (size_t k = 0, span = 1; k < fit.times.size(); ++k) {
            const auto knot = [&](size_t index) { return frame->Knot(static_cast<int>(index)); };
            while (static_cast<int>(span) + 1 < frame->NbKnots() && knot(span + 1) <= fit.times[k]) ++span;
            const double middle = (knot(span) + knot(span + 1)) / 2;
            const bool is_close = image(fit.curve->Value(fit.times[k])).Distance(image(fit.traced[k])) <= tolerance;
            if (!is_close && (middles.empty() || middles.back() != middle)) middles.push_back(middle);
        }
        if (middles.empty()) return fit;
        frame = fit.curve;
        if (frame->Degree() < degree) {
            frame->IncreaseDegree(degree);
            continue;
        }
        TColStd_Array1OfInteger once(1, static_cast<int>(middles.size()));
        once.Init(1);
        frame->InsertKnots(TColStd_Array1OfReal(middles.front(), 1, once.Length()), once);
    }
    throw Error(ZS_UNDECIDED, "no B-spline follows an edge in the parameters of a surface within the tolerance");
}

} // namespace zeroset::occt::detail

#endif
