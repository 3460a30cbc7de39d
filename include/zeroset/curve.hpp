// Enclosures of curves, and pictures. Part of zeroset.hpp.
#ifndef ZEROSET_CURVE_HPP
#define ZEROSET_CURVE_HPP

#include "polynomial.hpp"

namespace zeroset {

/// The points centre + radius (cos(a) u + sin(a) v), for a from 0 to the angle.
struct ArcCircle {
    std::vector<double> centre, u, v;
    double radius, angle;
};

/// A circular arc of at most 150 degrees, or a segment, with a width.
struct FatArc {
    std::vector<double> start, mid, end;
    double width;
    /// Empty for a segment.
    std::optional<ArcCircle> circle;
    /// As a rational quadratic Bezier curve from start to end, the middle control point and its weight.
    std::vector<double> control;
    double weight;
};

/// Consecutive arcs, each of which starts where the one before ends.
struct Branch {
    /// Its place among the arcs.
    size_t first, count;
    bool is_closed;
    /// For an open branch, the box at each end; empty where it leaves the domain.
    std::optional<size_t> start_box, end_box;
};

/// Every point of a curve lies within the width of one of these arcs, or in one of these boxes.
class CurveEnclosure : public Handle<zs_enclosure, zs_enclosure_free> {
public:
    using Handle::Handle;

    size_t dimension() const noexcept { return zs_enclosure_dimension(get()); }

    /// Branch after branch.
    std::vector<FatArc> arcs() const {
        std::vector<FatArc> all;
        for (size_t index = 0; index < zs_enclosure_arc_count(get()); ++index) all.push_back(arc(index));
        return all;
    }

    std::vector<Branch> branches() const {
        std::vector<Branch> all;
        for (size_t index = 0; index < zs_enclosure_branch_count(get()); ++index) {
            size_t first = 0, count = 0;
            ptrdiff_t start = 0;
            const auto end =
                detail::get<ptrdiff_t>(Context::current(), zs_enclosure_branch, get(), index, &first, &count, &start);
            const auto box = [](ptrdiff_t code) {
                return code < 0 ? std::nullopt : std::optional(static_cast<size_t>(code));
            };
            all.push_back({first, count, start == ZS_BRANCH_CLOSED, box(start), box(end)});
        }
        return all;
    }

    /// Whether the branches come from the curve's exact graph, and were not joined numerically.
    bool has_exact_branches() const noexcept { return zs_enclosure_has_exact_branches(get()); }

    std::vector<std::vector<Interval>> boxes() const {
        std::vector<std::vector<Interval>> all;
        for (size_t index = 0; index < zs_enclosure_box_count(get()); ++index)
            all.push_back(detail::box(dimension(), zs_enclosure_box, get(), index));
        return all;
    }

    std::string to_dxf() const { return detail::text(Context::current(), zs_enclosure_to_dxf, get()); }
    /// Polylines for a 3D viewer, within `deviation` of the arcs.
    std::string to_obj(double deviation) const {
        return detail::text(Context::current(), zs_enclosure_to_obj, get(), deviation);
    }

private:
    FatArc arc(size_t index) const {
        Context &ctx = Context::current();
        std::vector<double> three(3 * dimension());
        const auto point = [&](size_t k) {
            return std::vector<double>(three.data() + k * dimension(), three.data() + (k + 1) * dimension());
        };
        FatArc out{};
        const bool is_segment =
            detail::get<bool>(ctx, zs_enclosure_arc, get(), index, three.data(), three.size(), &out.width);
        out.start = point(0);
        out.mid = point(1);
        out.end = point(2);
        out.weight = detail::get<double>(ctx, zs_enclosure_arc_bezier, get(), index, three.data(), three.size());
        out.control = point(1);
        if (!is_segment) {
            double radius = 0;
            const auto angle =
                detail::get<double>(ctx, zs_enclosure_arc_circle, get(), index, three.data(), three.size(), &radius);
            out.circle = ArcCircle{point(0), point(1), point(2), radius, angle};
        }
        return out;
    }
};

/// Arcs and boxes that provably hold the curve of n - 1 polynomials in a bounded domain of n variables.
inline CurveEnclosure enclose_curve(const std::vector<Polynomial> &polys, const Domain &domain, double tolerance,
                                    const Options &options = {}, Context &ctx = Context::current()) {
    return detail::make<CurveEnclosure>(ctx, zs_enclose_curve, detail::raw(polys), polys.size(), domain.get(),
                                        tolerance, options.get());
}

/// The curve on a surface along which its normal makes the angle with the given cosine, or its supplement, with the
/// light.
inline CurveEnclosure isophote(const Polynomial &surface, const std::vector<Rational> &light, const Rational &cosine,
                               const Domain &domain, double tolerance, const Options &options = {},
                               Context &ctx = Context::current()) {
    detail::expect(light.size() == 3, "the light needs 3 coordinates");
    return detail::make<CurveEnclosure>(ctx, zs_isophote, surface.get(), detail::raw(light), cosine.get(), domain.get(),
                                        tolerance, options.get());
}

class Graph;

/// A picture of a box with curves, graphs and points in it. It changes, so it is moved rather than copied.
class Drawing {
public:
    explicit Drawing(const Domain &domain)
        : raw_(detail::get<zs_drawing *>(Context::current(), zs_drawing_new, domain.get()), zs_drawing_free) {}

    /// With `tubes`, also the arcs' widths and joints, and the boxes.
    void add_curve(const CurveEnclosure &curve, bool tubes = false) {
        change(zs_drawing_add_curve, curve.get(), tubes);
    }
    /// The graph must have arcs. Its singular points are marked in red.
    inline void add_graph(const Graph &graph, bool tubes = false);
    void add_point(const std::vector<double> &point, const std::string &label = "") {
        change(zs_drawing_add_point, point.data(), point.size(), detail::raw(label));
    }
    void label_axis(detail::Index axis, const std::string &name) {
        change(zs_drawing_label_axis, axis, detail::raw(name));
    }
    void set_title(const std::string &title) { change(zs_drawing_set_title, detail::raw(title)); }
    std::string to_svg() const { return detail::text(Context::current(), zs_drawing_to_svg, raw_.get()); }

private:
    template <class Function, class... Arguments> void change(Function function, Arguments... arguments) {
        detail::call(Context::current(), function, raw_.get(), arguments...);
    }

    std::unique_ptr<zs_drawing, void (*)(zs_drawing *)> raw_;
};

} // namespace zeroset

#endif
