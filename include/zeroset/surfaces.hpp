// Intersections of surfaces. Part of zeroset.hpp.
#ifndef ZEROSET_SURFACES_HPP
#define ZEROSET_SURFACES_HPP

#include "graph.hpp"
#include "object.hpp"

namespace zeroset {

/// The graph of the intersection of two surfaces, one of which is bounded. With a gap of 0 it is that of the exact
/// intersection. With a positive gap it covers every point at which the surfaces come within half the gap. Every point of
/// the answer is within the tolerance plus the gap of both surfaces.
inline Graph intersect_surfaces(const Surface &a, const Surface &b, double tolerance, double gap = 0,
                                Context &ctx = Context::current()) {
    return detail::make<Graph>(ctx, zs_surface_intersect, a.get(), b.get(), nullptr, tolerance, gap);
}

/// The same for any two surfaces, within a closed box.
inline Graph intersect_surfaces(const Surface &a, const Surface &b, const Domain &region, double tolerance,
                                double gap = 0, Context &ctx = Context::current()) {
    return detail::make<Graph>(ctx, zs_surface_intersect, a.get(), b.get(), region.get(), tolerance, gap);
}

/// An edge of an intersection as B-splines on one parameter, which runs from 0 and is close to the arc length.
class EdgeCurves : public Handle<zs_edge_curves, zs_edge_curves_free> {
public:
    using Handle::Handle;

    enum class ShapeKind { Line = ZS_SHAPE_LINE, Circle = ZS_SHAPE_CIRCLE, Ellipse = ZS_SHAPE_ELLIPSE };

    /// A line has the points origin + t axes[0], for t from 0 to 1. A circle or an ellipse has the points
    /// origin + cos(a) axes[0] + sin(a) axes[1], and a rises along the edge. An ellipse has its longer axis first.
    struct Shape {
        ShapeKind kind;
        std::array<double, 3> origin;
        std::array<std::array<double, 3>, 2> axes;
    };

    EdgeCurves(const Graph &graph, detail::Index edge, Context &ctx = Context::current())
        : EdgeCurves(detail::make<EdgeCurves>(ctx, zs_edge_curves_fit, graph.get(), edge)) {}

    /// It starts and ends exactly at the places of the edge's vertices.
    Curve space() const { return detail::make<Curve>(Context::current(), zs_edge_curves_space, get()); }
    /// The curve in the parameters (u, v) of the first surface, if that is a spline.
    std::optional<Curve> on_first() const { return on_surface(0); }
    std::optional<Curve> on_second() const { return on_surface(1); }
    /// A proved bound on the distance of the curves from both surfaces, which is at most the tolerance plus the gap.
    double distance() const noexcept { return zs_edge_curves_distance(get()); }

    /// The line, circle or ellipse that the edge follows within the tolerance plus the gap, if there is one.
    std::optional<Shape> shape() const {
        int kind = ZS_SHAPE_NONE;
        std::vector<double> at = detail::doubles(Context::current(), ZS_SHAPE_SIZE, zs_edge_curves_shape, get(), &kind);
        if (kind == ZS_SHAPE_NONE) return std::nullopt;
        for (size_t axis = 0; axis < 3 && kind == ZS_SHAPE_LINE; ++axis) at[3 + axis] -= at[axis];
        const auto vector = [&](size_t first) { return std::array<double, 3>{at[first], at[first + 1], at[first + 2]}; };
        return Shape{static_cast<ShapeKind>(kind), vector(0), {vector(3), vector(6)}};
    }

private:
    std::optional<Curve> on_surface(size_t index) const {
        return detail::maybe<Curve>(Context::current(), zs_edge_curves_on_surface, get(), index);
    }
};

} // namespace zeroset

#endif
