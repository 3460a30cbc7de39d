// Open CASCADE's curves as zeroset's. Part of zeroset/occt.hpp.
#ifndef ZEROSET_OCCT_CURVES_HPP
#define ZEROSET_OCCT_CURVES_HPP

#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <Geom2d_Circle.hxx>
#include <Geom2d_Ellipse.hxx>
#include <Geom2d_Hyperbola.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_Parabola.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Precision.hxx>
#include <algorithm>
#include <cmath>
#include <functional>

#include "../../zeroset.hpp"

namespace zeroset::occt {

/// A curve of zeroset's, and the way back to the parameter of the curve that it came from.
struct ConvertedCurve {
    Curve curve;
    /// Open CASCADE's parameter at one of `curve`. They differ on circles, ellipses and hyperbolas.
    std::function<double(double)> parameter = [](double t) { return t; };
};

namespace detail {

template <class T> using Ref = opencascade::handle<T>;

constexpr double half_turn = 3.14159265358979323846, turn = 2 * half_turn;

/// An angle or a share of a length that is this small is taken for the rounding of an exact zero.
constexpr double rounding = 1e-13;

[[noreturn]] inline void refuse(const Standard_Transient &geometry, const char *reason) {
    throw Error(ZS_INVALID, std::string("a ") + geometry.DynamicType()->Name() + " " + reason);
}

inline void expect_bounded(const Standard_Transient &geometry, const Interval &range) {
    if (Precision::IsInfinite(range.lo) || Precision::IsInfinite(range.hi))
        refuse(geometry, "has no end, so it must be trimmed");
    if (!(range.lo < range.hi)) refuse(geometry, "needs a range that rises");
}

inline std::vector<double> coordinates(const gp_XY &point) { return {point.X(), point.Y()}; }
inline std::vector<double> coordinates(const gp_XYZ &point) { return {point.X(), point.Y(), point.Z()}; }

inline gp_XY along(const gp_Ax2d &axis) { return axis.Direction().XY(); }
inline gp_XYZ along(const gp_Ax1 &axis) { return axis.Direction().XYZ(); }

inline Knots knots_of(int degree, const TColStd_Array1OfReal &knots, const TColStd_Array1OfInteger &repeats,
                      bool is_periodic) {
    const std::vector<double> distinct(knots.begin(), knots.end());
    const std::vector<size_t> counts(repeats.begin(), repeats.end());
    return (is_periodic ? Knots::periodic : Knots::with_multiplicities)(degree, distinct, counts);
}

inline Knots one_span(size_t degree, const Interval &range) {
    return Knots::with_multiplicities(degree, {range.lo, range.hi}, {degree + 1, degree + 1});
}

/// The arc of centre + first cos(a) + second sin(a) over a range of angles.
inline ConvertedCurve arc(const Numbers &centre, const Numbers &first, const Numbers &second, const Interval &angles) {
    // The whole turns are taken off, since an arc's parameter stays near zero.
    const double offset = turn * std::floor(angles.lo / turn + rounding);
    const auto at = [&](double angle) {
        const double halves = std::round((angle - offset) / half_turn);
        const double t = 2 * halves + std::tan((angle - offset - halves * half_turn) / 2);
        // A quarter turn is a knot, and an end just beside it would leave a sliver of a span.
        return std::abs(t - std::round(t)) < rounding ? std::round(t) : t;
    };
    // A whole turn closes exactly, so its ends must be exactly 4 apart.
    const bool is_whole = angles.hi - angles.lo > turn - rounding;
    const double to = is_whole ? at(angles.lo) + 4 : at(angles.hi), from = is_whole ? to - 4 : at(angles.lo);
    return {Curve::elliptic_arc(centre, first, second, from, to), [offset](double t) {
                const double halves = std::round(t / 2);
                return offset + halves * half_turn + 2 * std::atan(t - 2 * halves);
            }};
}

/// The classes of curves in space and in the plane, which have the same methods.
struct InSpace {
    using Base = Geom_Curve;
    using BSpline = Geom_BSplineCurve;
    using Bezier = Geom_BezierCurve;
    using Line = Geom_Line;
    using Circle = Geom_Circle;
    using Ellipse = Geom_Ellipse;
    using Parabola = Geom_Parabola;
    using Hyperbola = Geom_Hyperbola;
    using Trimmed = Geom_TrimmedCurve;
};

struct InPlane {
    using Base = Geom2d_Curve;
    using BSpline = Geom2d_BSplineCurve;
    using Bezier = Geom2d_BezierCurve;
    using Line = Geom2d_Line;
    using Circle = Geom2d_Circle;
    using Ellipse = Geom2d_Ellipse;
    using Parabola = Geom2d_Parabola;
    using Hyperbola = Geom2d_Hyperbola;
    using Trimmed = Geom2d_TrimmedCurve;
};

template <class Spline> Curve spline_of(const Spline &spline, const Knots &knots) {
    std::vector<std::vector<double>> points;
    std::vector<double> weights;
    for (int i = 1; i <= spline.NbPoles(); ++i) {
        points.push_back(coordinates(spline.Pole(i).Coord()));
        if (spline.IsRational()) weights.push_back(spline.Weight(i));
    }
    return Curve::from_doubles(knots, points, weights);
}

template <class BSpline> Curve part_of_bspline(Ref<BSpline> spline, const Interval &range) {
    if (range.lo != spline->FirstParameter() || range.hi != spline->LastParameter()) {
        spline = Ref<BSpline>::DownCast(spline->Copy());
        spline->Segment(range.lo, range.hi);
    }
    return spline_of(*spline,
                     knots_of(spline->Degree(), spline->Knots(), spline->Multiplicities(), spline->IsPeriodic()));
}

template <class Bezier> Curve part_of_bezier(Ref<Bezier> bezier, const Interval &range) {
    if (range.lo != 0 || range.hi != 1) {
        bezier = Ref<Bezier>::DownCast(bezier->Copy());
        bezier->Segment(range.lo, range.hi);
    }
    return spline_of(*bezier, one_span(static_cast<size_t>(bezier->Degree()), range));
}

template <class Conic> ConvertedCurve arc_of(const Conic &conic, double first, double second, const Interval &range) {
    return arc(coordinates(conic.Location().Coord()), coordinates(along(conic.XAxis()) * first),
               coordinates(along(conic.YAxis()) * second), range);
}

template <class Classes> ConvertedCurve part_of_curve(Ref<typename Classes::Base> curve, const Interval &range) {
    if (curve.IsNull()) throw Error(ZS_INVALID, "the curve is null");
    if (const auto trimmed = Ref<typename Classes::Trimmed>::DownCast(curve)) curve = trimmed->BasisCurve();
    const auto at = [&](double t) { return coordinates(curve->Value(t).Coord()); };
    const auto quadratic = [&](const auto &middle, const std::vector<double> &weights) {
        return Curve::from_doubles(one_span(2, range), {at(range.lo), coordinates(middle), at(range.hi)}, weights);
    };
    const auto circle = Ref<typename Classes::Circle>::DownCast(curve);
    const auto ellipse = Ref<typename Classes::Ellipse>::DownCast(curve);
    const double mid = (range.lo + range.hi) / 2, half = (range.hi - range.lo) / 2;

    expect_bounded(*curve, range);
    const double slack = Precision::PConfusion();
    if (curve->IsPeriodic() ? range.hi - range.lo > curve->Period() + slack
                            : range.lo < curve->FirstParameter() - slack || range.hi > curve->LastParameter() + slack)
        refuse(*curve, "is shorter than the range that was asked for");
    if (const auto spline = Ref<typename Classes::BSpline>::DownCast(curve)) return {part_of_bspline(spline, range)};
    if (const auto bezier = Ref<typename Classes::Bezier>::DownCast(curve)) return {part_of_bezier(bezier, range)};
    if (Ref<typename Classes::Line>::DownCast(curve))
        return {Curve::from_doubles(one_span(1, range), {at(range.lo), at(range.hi)})};
    if (circle) return arc_of(*circle, circle->Radius(), circle->Radius(), range);
    if (ellipse) return arc_of(*ellipse, ellipse->MajorRadius(), ellipse->MinorRadius(), range);
    if (Ref<typename Classes::Parabola>::DownCast(curve))
        return {quadratic(curve->Value(range.lo).Translated(curve->DN(range.lo, 1) * half).Coord(), {})};
    if (const auto hyperbola = Ref<typename Classes::Hyperbola>::DownCast(curve)) {
        // The quadratic's parameter is linear in tanh((u - mid) / 2).
        const auto centre = hyperbola->Location().Coord();
        const double weight = std::cosh(half);
        return {quadratic(centre + (curve->Value(mid).Coord() - centre) / weight, {1, weight, 1}),
                [mid, half](double t) { return mid + 2 * std::atanh((t - mid) / half * std::tanh(half / 2)); }};
    }
    refuse(*curve, "cannot be converted");
}

} // namespace detail

/// The part of a curve between two of its parameters, such as those that BRep_Tool::Curve gives for an edge.
inline ConvertedCurve convert(const detail::Ref<Geom_Curve> &curve, double first, double last) {
    return detail::part_of_curve<detail::InSpace>(curve, {first, last});
}

inline ConvertedCurve convert(const detail::Ref<Geom2d_Curve> &curve, double first, double last) {
    return detail::part_of_curve<detail::InPlane>(curve, {first, last});
}

/// A whole curve. A line, a parabola or a hyperbola must be trimmed.
inline ConvertedCurve convert(const detail::Ref<Geom_Curve> &curve) {
    zeroset::detail::expect(!curve.IsNull(), "the curve is null");
    return convert(curve, curve->FirstParameter(), curve->LastParameter());
}

inline ConvertedCurve convert(const detail::Ref<Geom2d_Curve> &curve) {
    zeroset::detail::expect(!curve.IsNull(), "the curve is null");
    return convert(curve, curve->FirstParameter(), curve->LastParameter());
}

} // namespace zeroset::occt

#endif
