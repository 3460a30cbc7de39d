// The intersection of two of Open CASCADE's surfaces, in its own curves. Part of zeroset/occt.hpp.
#ifndef ZEROSET_OCCT_INTERSECT_HPP
#define ZEROSET_OCCT_INTERSECT_HPP

#include <Bnd_Box.hxx>
#include <TColgp_Array1OfPnt.hxx>

#include "parameters.hpp"

namespace zeroset::occt {

/// One curve of an intersection. Its three forms have the same parameter and the same range.
struct Edge {
    /// A B-spline, or between two analytic surfaces a trimmed line, circle or ellipse if the edge is one.
    opencascade::handle<Geom_Curve> curve;
    /// The curve in the parameters of each surface. It may run on past the seam of an analytic surface.
    opencascade::handle<Geom2d_Curve> on_first, on_second;
    /// The largest distance that was measured between `curve` and the images of the other two.
    double deviation;
    Graph::EdgeContact contact;
    /// The edge of the graph. One that passes through a pole of a sphere is given as several curves.
    size_t index;
};

struct Intersection {
    /// The vertices, how the edges join them, and the regions that both surfaces share.
    Graph graph;
    std::vector<Edge> edges;
    /// The points at which the surfaces touch and no edge ends.
    std::vector<gp_Pnt> points;
};

namespace detail {

inline gp_XYZ xyz(const std::array<double, 3> &at) { return {at[0], at[1], at[2]}; }

/// A polynomial spline of zeroset's as a Geom_BSplineCurve or a Geom2d_BSplineCurve.
template <class BSpline, class Poles, class Make> Ref<BSpline> bspline(const Curve &curve, Make pole) {
    const std::vector<double> list = curve.knots().values();
    const TColStd_Array1OfReal sequence(list.front(), 1, static_cast<int>(list.size()));
    TColStd_Array1OfReal knots(1, BSplCLib::KnotsLength(sequence));
    TColStd_Array1OfInteger repeats(1, knots.Length());
    BSplCLib::Knots(sequence, knots, repeats);
    const std::vector<WeightedPoint> points = curve.control_points();
    Poles poles(1, static_cast<int>(points.size()));
    std::transform(points.begin(), points.end(), poles.begin(), pole);
    return new BSpline(poles, knots, repeats, static_cast<int>(curve.knots().degree()));
}

inline Ref<Geom_BSplineCurve> in_space(const Curve &curve) {
    return bspline<Geom_BSplineCurve, TColgp_Array1OfPnt>(curve, [](auto &p) { return gp_Pnt(p.x, p.y, p.z); });
}

inline Ref<Geom2d_BSplineCurve> in_plane(const Curve &curve) {
    return bspline<Geom2d_BSplineCurve, TColgp_Array1OfPnt2d>(curve, [](auto &p) { return gp_Pnt2d(p.x, p.y); });
}

/// The part of a line, a circle or an ellipse between the ends of the spline that follows it.
inline Ref<Geom_Curve> conic(const EdgeCurves::Shape &shape, const Geom_BSplineCurve &spline) {
    const gp_XYZ origin = xyz(shape.origin), first = xyz(shape.axes[0]), second = xyz(shape.axes[1]);
    if (shape.kind == EdgeCurves::ShapeKind::Line)
        return new Geom_TrimmedCurve(new Geom_Line(origin, first), 0, first.Modulus());
    const gp_Ax2 frame(origin, first.Crossed(second), first);
    Ref<Geom_Curve> whole = new Geom_Circle(frame, first.Modulus());
    if (shape.kind == EdgeCurves::ShapeKind::Ellipse)
        whole = new Geom_Ellipse(frame, first.Modulus(), second.Modulus());
    const auto angle = [&](const gp_Pnt &point) {
        const gp_XYZ out = point.XYZ() - origin;
        return std::atan2(out.Dot(second) / second.SquareModulus(), out.Dot(first) / first.SquareModulus());
    };
    // The ends alone cannot tell a short arc from a whole turn, so the way is measured through the middle.
    const auto onward = [](double from, double to) { return to - turn * std::floor((to - from) / turn); };
    const double from = onward(-rounding, angle(spline.StartPoint()));
    const double mid = onward(from, angle(spline.Value(spline.LastParameter() / 2)));
    const double to = (std::min)(onward(mid, angle(spline.EndPoint())), from + turn);
    return new Geom_TrimmedCurve(whole, from, to, true, false);
}

/// One of the two surfaces of an intersection.
struct Operand {
    Ref<Geom_Surface> original;
    ConvertedSurface converted = convert(original);

    /// Whether a formula gives the parameters of each point. None can tell the two sheets of a torus apart.
    bool has_formulas() const {
        const auto torus = Ref<Geom_ToroidalSurface>::DownCast(untrimmed(original));
        if (torus) return torus->MinorRadius() <= torus->MajorRadius();
        return !Ref<Geom_ElementarySurface>::DownCast(untrimmed(original)).IsNull();
    }
};

/// The parameters at which a curve passes through a pole of a sphere, where its u jumps by half a turn.
inline void add_poles(const Operand &operand, const Ref<Geom_Curve> &curve, double reach, std::vector<double> &cuts,
                      Context &ctx) {
    const auto sphere = Ref<Geom_SphericalSurface>::DownCast(untrimmed(operand.original));
    if (!sphere) return;
    const ConvertedCurve path = convert(curve);
    for (const double side : {-1, 1}) {
        const gp_Pnt pole = sphere->Location().XYZ() + along(sphere->Axis()) * (side * sphere->Radius());
        const auto is_at_pole = [&](double t) { return curve->Value(t).Distance(pole) <= reach; };
        const ClosestPoint closest = path.curve.closest_point(coordinates(pole.XYZ()), ctx);
        const double t = path.parameter(closest.parameters()->nearest()[0]);
        if (is_at_pole(t) && !is_at_pole(curve->FirstParameter()) && !is_at_pole(curve->LastParameter()))
            cuts.push_back(t);
    }
}

/// Gives an edge its curve on one surface. `own` is that in the parameters of the converted spline, if there is one.
inline Ref<Geom2d_Curve> on_surface(Edge &edge, const Operand &operand, const std::optional<Curve> &own,
                                    double tolerance) {
    const double from = edge.curve->FirstParameter(), to = edge.curve->LastParameter();
    // Only the knots of the frame count. Those of a spline say where the edge is less smooth.
    Ref<Geom2d_BSplineCurve> frame;
    if (const auto spline = Ref<Geom_BSplineCurve>::DownCast(edge.curve)) {
        frame = new Geom2d_BSplineCurve(TColgp_Array1OfPnt2d(1, spline->NbPoles()), spline->Knots(),
                                        spline->Multiplicities(), spline->Degree());
    } else {
        frame = in_plane(Curve::from_doubles(one_span(1, {from, to}), {{0, 0}, {1, 0}}));
    }
    const Tracer trace = operand.has_formulas() ? by_formulas(edge.curve, operand.original, tolerance)
                                                : by_conversion(in_plane(*own), operand.converted);
    const Fitted fit = fitted(trace, *operand.original, frame, tolerance);
    for (const double t : fit.times) {
        const gp_Pnt2d at = fit.curve->Value(t);
        edge.deviation =
            (std::max)(edge.deviation, operand.original->Value(at.X(), at.Y()).Distance(edge.curve->Value(t)));
    }
    return fit.curve.get();
}

inline Ref<Geom_Curve> part(const Ref<Geom_Curve> &curve, double from, double to) {
    const auto spline = Ref<Geom_BSplineCurve>::DownCast(curve->Copy());
    if (!spline) return new Geom_TrimmedCurve(curve, from, to, true, false);
    spline->Segment(from, to);
    return spline.get();
}

inline Intersection intersect(const Operand &a, const Operand &b, const Domain *region, double tolerance, double gap,
                              Context &ctx) {
    // The curves in Open CASCADE's parameters are fitted to ours, and may use a quarter of the tolerance.
    const double ours = tolerance / 2, theirs = tolerance / 4;
    const Surface &first = a.converted.surface, &second = b.converted.surface;
    Intersection all{region ? intersect_surfaces(first, second, *region, ours, gap, ctx)
                            : intersect_surfaces(first, second, ours, gap, ctx),
                     {},
                     {}};
    for (const Graph::Vertex &vertex : all.graph.vertices())
        if (vertex.edges.empty()) all.points.emplace_back(xyz(vertex.place->position));
    for (size_t index = 0; index < all.graph.edge_count(); ++index) {
        const EdgeCurves curves(all.graph, index, ctx);
        const Ref<Geom_BSplineCurve> spline = in_space(curves.space());
        const auto shape = a.has_formulas() && b.has_formulas() ? curves.shape() : std::nullopt;
        const Ref<Geom_Curve> whole = shape ? conic(*shape, *spline) : Ref<Geom_Curve>(spline);
        std::vector<double> cuts{whole->FirstParameter(), whole->LastParameter()};
        for (const Operand *operand : {&a, &b}) add_poles(*operand, whole, theirs, cuts, ctx);
        std::sort(cuts.begin(), cuts.end());
        // Two spheres may have a pole in common.
        const auto is_same = [&](double s, double t) { return (t - s) * whole->DN(s, 1).Magnitude() <= 2 * theirs; };
        cuts.erase(std::unique(cuts.begin() + 1, cuts.end() - 1, is_same), cuts.end() - 1);
        for (size_t k = 1; k < cuts.size(); ++k) {
            Edge edge{cuts.size() == 2 ? whole : part(whole, cuts[k - 1], cuts[k]),
                      {},
                      {},
                      0,
                      *all.graph.edge(index).contact,
                      index};
            edge.on_first = on_surface(edge, a, curves.on_first(), theirs);
            edge.on_second = on_surface(edge, b, curves.on_second(), theirs);
            all.edges.push_back(edge);
        }
    }
    return all;
}

} // namespace detail

/// Intersects two surfaces, one of which is bounded. The tolerance and the gap are those of intersect_surfaces.
inline Intersection intersect(const detail::Ref<Geom_Surface> &a, const detail::Ref<Geom_Surface> &b, double tolerance,
                              double gap, Context &ctx = Context::current()) {
    return detail::intersect({a}, {b}, nullptr, tolerance, gap, ctx);
}

/// The same for any two surfaces, within a box.
inline Intersection intersect(const detail::Ref<Geom_Surface> &a, const detail::Ref<Geom_Surface> &b,
                              const Bnd_Box &box, double tolerance, double gap, Context &ctx = Context::current()) {
    zeroset::detail::expect(!box.IsVoid() && !box.IsOpen(), "the box is void or open");
    const gp_Pnt low = box.CornerMin(), high = box.CornerMax();
    const Domain region = Domain::box({{low.X(), high.X()}, {low.Y(), high.Y()}, {low.Z(), high.Z()}});
    return detail::intersect({a}, {b}, &region, tolerance, gap, ctx);
}

} // namespace zeroset::occt

#endif
