// Bezier curves and patches, and rays. Part of zeroset.hpp.
#ifndef ZEROSET_BEZIER_HPP
#define ZEROSET_BEZIER_HPP

#include "curve.hpp"
#include "eliminate.hpp"

namespace zeroset {

/// A curve on a patch, enclosed in space and in the parameters.
struct SurfaceCurve {
    CurveEnclosure space, parameters;
};

/// The degrees and the domain of a patch. Control point (i, j) goes with u^i v^j; they are listed by i, then by j.
struct PatchShape {
    int kind;
    size_t m, n;

    static PatchShape tensor(detail::Index in_u, detail::Index in_v) { return {ZS_PATCH_TENSOR, in_u, in_v}; }
    static PatchShape triangle(detail::Index degree) { return {ZS_PATCH_TRIANGLE, degree, degree}; }
};

namespace detail {

template <class T> size_t dimension_of(const std::vector<std::vector<T>> &points, const std::vector<T> &weights) {
    expect(!points.empty(), "there must be at least one control point");
    expect(weights.empty() || weights.size() == points.size(),
           "there must be a weight for each control point, or none");
    return points[0].size();
}

template <class Function, class Raw> RationalMap map(size_t dimension, Function function, const Raw *raw) {
    Outputs<Polynomial> numerators(dimension);
    Polynomial weight = make<Polynomial>(Context::current(), function, raw, numerators.at(), dimension);
    return {numerators.take_rest(), std::move(weight)};
}

template <class Function, class... Arguments>
SurfaceCurve surface_curve(Context &ctx, Function function, const Arguments &...arguments) {
    Outputs<CurveEnclosure> out(2);
    detail::call(ctx, function, arguments..., out.at(0), out.at(1));
    return {out.take(0), out.take(1)};
}

} // namespace detail

/// A polynomial or rational Bezier patch in space, tensor or triangular.
class BezierPatch : public Handle<zs_patch, zs_patch_free> {
public:
    using Handle::Handle;

    /// Each double is taken exactly. Weights that make the denominator vanish throw.
    static BezierPatch from_doubles(PatchShape shape, const std::vector<std::vector<double>> &points,
                                    const std::vector<double> &weights = {}, Context &ctx = Context::current()) {
        detail::expect(detail::dimension_of(points, weights) == 3, "a patch's control points need 3 coordinates");
        return detail::make<BezierPatch>(ctx, zs_patch_from_f64, shape.kind, shape.m, shape.n,
                                         detail::Buffer(points).data(), points.size(),
                                         weights.empty() ? nullptr : weights.data());
    }
    static BezierPatch from_rationals(PatchShape shape, const std::vector<std::vector<Rational>> &points,
                                      const std::vector<Rational> &weights = {}, Context &ctx = Context::current()) {
        detail::expect(detail::dimension_of(points, weights) == 3, "a patch's control points need 3 coordinates");
        return detail::make<BezierPatch>(ctx, zs_patch_from_rationals, shape.kind, shape.m, shape.n,
                                         detail::raw(detail::flattened(points)), points.size(),
                                         weights.empty() ? nullptr : detail::raw(weights).items.data());
    }

    Domain domain() const { return detail::make<Domain>(Context::current(), zs_patch_domain, get()); }
    RationalMap to_map() const { return detail::map(3, zs_patch_to_polys, get()); }
    /// Its u and v are the coordinates of `parameters` on `axis` and the next one. A root holds the parameters of both
    /// objects, so where a curve or a ray meets this patch, the axis is 1.
    Point point_at(const Point &parameters, detail::Index axis = 0, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_patch_point_at, get(), parameters.get(), axis);
    }

    /// The tolerance is a distance in space.
    SurfaceCurve intersect(const BezierPatch &other, double tolerance, const Options &options = {},
                           Context &ctx = Context::current()) const {
        return detail::surface_curve(ctx, zs_patch_intersect, get(), other.get(), tolerance, options.get());
    }
    SurfaceCurve intersect_surface(const Polynomial &surface, double tolerance, const Options &options = {},
                                   Context &ctx = Context::current()) const {
        return detail::surface_curve(ctx, zs_patch_intersect_surface, get(), surface.get(), tolerance, options.get());
    }
    /// The parameters of a closest point.
    Point closest_point(const std::vector<Rational> &target, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_patch_closest_point, get(), detail::raw(target), target.size());
    }
    /// The same for a list of doubles, from which no Rational is made.
    template <class T, std::enable_if_t<std::is_same_v<T, double>, int> = 0>
    Point closest_point(std::initializer_list<T> target, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_patch_closest_point_f64, get(), target.begin(), target.size());
    }
};

/// A polynomial or rational Bezier curve in the plane or in space. Its parameter runs from 0 to 1.
class BezierCurve : public Handle<zs_bezier, zs_bezier_free> {
public:
    using Handle::Handle;

    /// Each double is taken exactly. Weights that make the denominator vanish throw.
    static BezierCurve from_doubles(const std::vector<std::vector<double>> &points,
                                    const std::vector<double> &weights = {}, Context &ctx = Context::current()) {
        const size_t length = detail::dimension_of(points, weights);
        return detail::make<BezierCurve>(ctx, zs_bezier_from_f64, detail::Buffer(points).data(), points.size(),
                                         length, weights.empty() ? nullptr : weights.data());
    }
    static BezierCurve from_rationals(const std::vector<std::vector<Rational>> &points,
                                      const std::vector<Rational> &weights = {}, Context &ctx = Context::current()) {
        const size_t length = detail::dimension_of(points, weights);
        return detail::make<BezierCurve>(ctx, zs_bezier_from_rationals, detail::raw(detail::flattened(points)),
                                         points.size(), length,
                                         weights.empty() ? nullptr : detail::raw(weights).items.data());
    }

    size_t dimension() const noexcept { return zs_bezier_dimension(get()); }
    RationalMap to_map() const { return detail::map(dimension(), zs_bezier_to_polys, get()); }
    /// Its parameter is the coordinate of `parameters` on `axis`. A root holds the parameters of both objects, so for
    /// the second of two curves, the axis is 1.
    Point point_at(const Point &parameters, detail::Index axis = 0, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_bezier_point_at, get(), parameters.get(), axis);
    }

    /// The parameters (s, t) on this curve and the other. Where they coincide, the solution has overlaps.
    Solution intersect(const BezierCurve &other, const Options &options = {}, Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_bezier_intersect, get(), other.get(), options.get());
    }
    /// The parameters s < t of each point that the curve passes twice.
    Solution self_intersections(const Options &options = {}, Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_bezier_self_intersections, get(), options.get());
    }
    /// The parameters (t, u, v).
    Solution intersect_patch(const BezierPatch &patch, const Options &options = {},
                             Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_bezier_intersect_patch, get(), patch.get(), options.get());
    }
    /// The parameters t on an implicit surface, or in the plane on an implicit curve.
    Solution intersect_surface(const Polynomial &surface, const Options &options = {},
                               Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_bezier_intersect_surface, get(), surface.get(), options.get());
    }
    /// The parameters of a closest point.
    Point closest_point(const std::vector<Rational> &target, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_bezier_closest_point, get(), detail::raw(target), target.size());
    }
    /// The same for a list of doubles, from which no Rational is made.
    template <class T, std::enable_if_t<std::is_same_v<T, double>, int> = 0>
    Point closest_point(std::initializer_list<T> target, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_bezier_closest_point_f64, get(), target.begin(), target.size());
    }
};

/// The points origin + t direction, for t from 0 on.
class Ray : public Handle<zs_ray, zs_ray_free> {
public:
    using Handle::Handle;

    static Ray from_doubles(const std::vector<double> &origin, const std::vector<double> &direction) {
        detail::expect(origin.size() == direction.size(), "the origin and the direction differ in length");
        return detail::make<Ray>(Context::current(), zs_ray_from_f64, origin.data(), direction.data(), origin.size());
    }
    static Ray from_rationals(const std::vector<Rational> &origin, const std::vector<Rational> &direction) {
        detail::expect(origin.size() == direction.size(), "the origin and the direction differ in length");
        return detail::make<Ray>(Context::current(), zs_ray_from_rationals, detail::raw(origin), detail::raw(direction),
                                 origin.size());
    }

    Point point_at(const Point &parameters, detail::Index axis = 0, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_ray_point_at, get(), parameters.get(), axis);
    }
    /// The parameters (t, u, v).
    Solution intersect_patch(const BezierPatch &patch, const Options &options = {},
                             Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_ray_intersect_patch, get(), patch.get(), options.get());
    }
    /// The parameters t on an implicit surface, or in the plane on an implicit curve.
    Solution intersect_surface(const Polynomial &surface, const Options &options = {},
                               Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_ray_intersect_surface, get(), surface.get(), options.get());
    }
};

} // namespace zeroset

#endif
