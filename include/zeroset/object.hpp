// Curves and surfaces as CAD programs hold them, and where they meet in points. Part of zeroset.hpp.
#ifndef ZEROSET_OBJECT_HPP
#define ZEROSET_OBJECT_HPP

#include <array>
#include <initializer_list>

#include "bezier.hpp"

namespace zeroset {

/// One number for a curve or a surface: a built-in number that a double holds exactly, or a Rational.
class Scalar {
public:
    template <class T, std::enable_if_t<detail::is_plain_number<T>, int> = 0>
    Scalar(const T &value) : double_(detail::Exactly<double>(value)) {}
    Scalar(Rational value) : exact_(std::move(value)) {}

private:
    friend class Numbers;
    double double_ = 0;
    std::optional<Rational> exact_;
};

/// A point, a vector or a list of knots. It stays in doubles unless one of its numbers is a Rational.
class Numbers {
public:
    Numbers(std::initializer_list<Scalar> list) {
        for (const Scalar &number : list) append(number);
    }
    Numbers(std::vector<double> list) : doubles_(std::move(list)) {}
    Numbers(std::vector<Rational> list) : exact_(std::move(list)) {}
    template <size_t N> Numbers(const std::array<double, N> &list) : doubles_(list.begin(), list.end()) {}
    template <size_t N> Numbers(const double (&list)[N]) : doubles_(list, list + N) {}

    size_t size() const noexcept { return doubles_.size() + exact_.size(); }

private:
    friend class Knots;
    friend class Curve;
    friend class Surface;

    void append(const Scalar &number) {
        if (!number.exact_ && exact_.empty()) return doubles_.push_back(number.double_);
        for (const double earlier : std::exchange(doubles_, {})) exact_.emplace_back(earlier);
        exact_.push_back(number.exact_ ? *number.exact_ : Rational(number.double_));
    }

    /// The numbers of some vectors that have one length, and then some others.
    static Numbers joined(std::initializer_list<const Numbers *> vectors, const Numbers &rest = {}) {
        Numbers all{};
        const auto append_all = [&](const Numbers &part) {
            for (const double number : part.doubles_) all.append(number);
            for (const Rational &number : part.exact_) all.append(number);
        };
        for (const Numbers *vector : vectors) {
            detail::expect(vector->size() == (*vectors.begin())->size(), "the points and vectors differ in length");
            append_all(*vector);
        }
        append_all(rest);
        return all;
    }

    /// Calls `use` with the one of two C functions that takes these numbers, and with the array for it.
    template <class ForDoubles, class ForRationals, class Use>
    auto passed(ForDoubles for_doubles, ForRationals for_rationals, Use use) const {
        return exact_.empty() ? use(for_doubles, doubles_.data()) : use(for_rationals, detail::raw(exact_));
    }

    /// One of the two is empty.
    std::vector<double> doubles_;
    std::vector<Rational> exact_;
};

/// The degree and the knots of a spline curve, or of one direction of a spline surface.
class Knots : public Handle<zs_knots, zs_knots_free> {
public:
    using Handle::Handle;

    /// From the complete list, which has degree + 1 more entries than there are control points.
    Knots(detail::Index degree, const Numbers &list) : Knots(made(degree, list, nullptr, false)) {}
    /// From the distinct knots and the number of times that each is repeated.
    static Knots with_multiplicities(detail::Index degree, const Numbers &distinct,
                                     const std::vector<size_t> &multiplicities) {
        return made(degree, distinct, &multiplicities, false);
    }
    /// One period of a closed spline, as Open CASCADE holds it. The control points are not repeated.
    static Knots periodic(detail::Index degree, const Numbers &distinct, const std::vector<size_t> &multiplicities) {
        return made(degree, distinct, &multiplicities, true);
    }

    size_t degree() const noexcept { return zs_knots_degree(get()); }
    /// The complete list, each knot as its nearest double.
    std::vector<double> values() const {
        return detail::doubles(Context::current(), zs_knots_count(get()), zs_knots_values, get());
    }
    /// The first and the last parameter, each as its nearest double.
    Interval range() const {
        const std::vector<double> list = values();
        return {list[degree()], list[list.size() - 1 - degree()]};
    }

private:
    static Knots made(size_t degree, const Numbers &list, const std::vector<size_t> *counts, bool is_periodic) {
        detail::expect(!counts || counts->size() == list.size(), "there must be a multiplicity for each knot");
        return list.passed(zs_knots_from_f64, zs_knots_from_rationals, [&](auto function, const auto &values) {
            return detail::make<Knots>(Context::current(), function, degree, values, list.size(),
                                       counts ? counts->data() : nullptr, is_periodic);
        });
    }
};

/// Describes a caller's array of control points in doubles. It does not copy the array.
class ControlPoints {
public:
    /// `count` points of 2 or 3 coordinates, one after another.
    explicit ControlPoints(const double *coordinates, detail::Index count, detail::Index dimension)
        : coordinates_(coordinates), count_(count), dimension_(dimension) {}

    /// Each point starts so many doubles after the one before.
    [[nodiscard]] ControlPoints with_stride(detail::Index stride) const {
        return with<size_t>(&ControlPoints::stride_, stride);
    }
    /// The weights are in an array of their own, in the order of the points.
    [[nodiscard]] ControlPoints with_weights(const double *weights) const {
        return with(&ControlPoints::weights_, weights);
    }
    /// Each point's weight follows its coordinates: x, y, z, w.
    [[nodiscard]] ControlPoints interleaved() const { return with(&ControlPoints::layout_, ZS_POINTS_INTERLEAVED); }
    /// Each point's weight follows its coordinates, which are already multiplied by it: xw, yw, zw, w.
    [[nodiscard]] ControlPoints premultiplied() const { return with(&ControlPoints::layout_, ZS_POINTS_PREMULTIPLIED); }
    /// The points of a surface come in columns: the index that goes with u changes fastest.
    [[nodiscard]] ControlPoints by_columns() const { return with(&ControlPoints::by_columns_, true); }

private:
    friend class Curve;
    friend class Surface;

    template <class T> ControlPoints with(T ControlPoints::*member, T value) const {
        ControlPoints next = *this;
        next.*member = value;
        return next;
    }

    const double *coordinates_, *weights_ = nullptr;
    size_t count_, dimension_, stride_ = 0;
    int layout_ = ZS_POINTS_PLAIN;
    bool by_columns_ = false;
};

/// A control point that is read back. Its coordinates are not multiplied by its weight. In the plane, z is 0.
struct WeightedPoint {
    double x, y, z, weight;
};

namespace detail {

template <class Function, class Raw>
std::vector<WeightedPoint> weighted_points(size_t count, Function function, const Raw *raw) {
    const std::vector<double> flat = doubles(Context::current(), 4 * count, function, raw);
    std::vector<WeightedPoint> points;
    for (size_t at = 0; at < flat.size(); at += 4) points.push_back({flat[at], flat[at + 1], flat[at + 2], flat[at + 3]});
    return points;
}

} // namespace detail

class ClosestPoint;
struct Stretch;

enum class SurfaceKind {
    Spline = ZS_SURFACE_SPLINE,
    Plane = ZS_SURFACE_PLANE,
    Sphere = ZS_SURFACE_SPHERE,
    Cylinder = ZS_SURFACE_CYLINDER,
    Cone = ZS_SURFACE_CONE,
    Torus = ZS_SURFACE_TORUS,
    Implicit = ZS_SURFACE_IMPLICIT,
};

/// A B-spline or NURBS surface, an analytic surface, or the zeros of a polynomial. An axis has any length but zero.
class Surface : public Handle<zs_surface, zs_surface_free> {
public:
    using Handle::Handle;

    /// The points come in rows, and the row index goes with u.
    static Surface spline(const Knots &along_u, const Knots &along_v, const ControlPoints &points,
                          Context &ctx = Context::current()) {
        detail::expect(points.dimension_ == 3, "a surface's control points need 3 coordinates");
        return detail::make<Surface>(ctx, zs_surface_spline_f64, along_u.get(), along_v.get(), points.coordinates_,
                                     points.count_, points.by_columns_, points.layout_, points.stride_, points.weights_);
    }
    /// A spline from one list of all its points, row after row.
    static Surface from_doubles(const Knots &along_u, const Knots &along_v,
                                const std::vector<std::vector<double>> &points, const std::vector<double> &weights = {},
                                Context &ctx = Context::current()) {
        const size_t length = detail::dimension_of(points, weights);
        const std::vector<double> flat = detail::flattened(points);
        const ControlPoints array(flat.data(), points.size(), length);
        return spline(along_u, along_v, array.with_weights(weights.empty() ? nullptr : weights.data()), ctx);
    }
    static Surface from_rationals(const Knots &along_u, const Knots &along_v,
                                  const std::vector<std::vector<Rational>> &points,
                                  const std::vector<Rational> &weights = {}, Context &ctx = Context::current()) {
        detail::expect(detail::dimension_of(points, weights) == 3, "a surface's control points need 3 coordinates");
        return detail::make<Surface>(ctx, zs_surface_spline_rationals, along_u.get(), along_v.get(),
                                     detail::raw(detail::flattened(points)), points.size(), false, ZS_POINTS_PLAIN,
                                     weights.empty() ? nullptr : detail::raw(weights).items.data());
    }
    /// A triangular patch throws.
    static Surface from_bezier(const BezierPatch &patch, Context &ctx = Context::current()) {
        return detail::make<Surface>(ctx, zs_surface_from_patch, patch.get());
    }

    static Surface plane(const Numbers &point, const Numbers &normal) {
        return analytic(ZS_SURFACE_PLANE, Numbers::joined({&point, &normal}));
    }
    static Surface sphere(const Numbers &centre, const Scalar &radius) {
        return analytic(ZS_SURFACE_SPHERE, Numbers::joined({&centre}, {radius}));
    }
    static Surface cylinder(const Numbers &point, const Numbers &axis, const Scalar &radius) {
        return analytic(ZS_SURFACE_CYLINDER, Numbers::joined({&point, &axis}, {radius}));
    }
    /// Both halves. The slope is the radius divided by the height.
    static Surface cone(const Numbers &apex, const Numbers &axis, const Scalar &slope) {
        return analytic(ZS_SURFACE_CONE, Numbers::joined({&apex, &axis}, {slope}));
    }
    static Surface torus(const Numbers &centre, const Numbers &axis, const Scalar &major_radius,
                         const Scalar &minor_radius) {
        return analytic(ZS_SURFACE_TORUS, Numbers::joined({&centre, &axis}, {major_radius, minor_radius}));
    }
    /// The real zeros of a polynomial in x, y and z.
    static Surface implicit(const Polynomial &equation, Context &ctx = Context::current()) {
        return detail::make<Surface>(ctx, zs_surface_implicit, equation.get());
    }

    SurfaceKind kind() const noexcept { return static_cast<SurfaceKind>(zs_surface_kind(get())); }
    /// Of a spline, in u (0) or in v (1).
    Knots knots(detail::Index direction) const {
        return detail::make<Knots>(Context::current(), zs_surface_knots, get(), direction);
    }
    /// Of a spline, row after row.
    std::vector<WeightedPoint> control_points() const {
        return detail::weighted_points(zs_surface_point_count(get()), zs_surface_control_points, get());
    }

    /// Of a spline, whose u and v are the coordinates of `parameters` on `axis` and the next one. Where a curve or a
    /// ray meets the surface, a root is (t, u, v), so the axis is 1.
    Point point_at(const Point &parameters, detail::Index axis, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_surface_point_at, get(), parameters.get(), axis);
    }
    /// An exact normal, which is not of unit length. For a spline, `at` and `axis` give u and v. For any other surface
    /// they give a point in space.
    Point normal_at(const Point &at, detail::Index axis, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_surface_normal_at, get(), at.get(), axis);
    }

    /// The parameters (t, u, v) for a spline, and t for any other surface.
    Solution intersect_ray(const Ray &ray, const Options &options = {}, Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_surface_intersect_ray, get(), ray.get(), options.get());
    }
    /// Among several closest points, or infinitely many, the choice is always the same.
    inline ClosestPoint closest_point(const Numbers &target, Context &ctx = Context::current()) const;

private:
    static Surface analytic(int kind, const Numbers &all) {
        return all.passed(zs_surface_analytic_f64, zs_surface_analytic_rationals, [&](auto function, const auto &values) {
            return detail::make<Surface>(Context::current(), function, kind, values, all.size());
        });
    }
};

/// A B-spline or NURBS curve, a segment, or a circle or an ellipse or an arc of one, in the plane or in space.
class Curve : public Handle<zs_curve, zs_curve_free> {
public:
    using Handle::Handle;

    static Curve spline(const Knots &along, const ControlPoints &points, Context &ctx = Context::current()) {
        return detail::make<Curve>(ctx, zs_curve_spline_f64, along.get(), points.coordinates_, points.count_,
                                   points.dimension_, points.layout_, points.stride_, points.weights_);
    }
    /// A spline from a list of points.
    static Curve from_doubles(const Knots &along, const std::vector<std::vector<double>> &points,
                              const std::vector<double> &weights = {}, Context &ctx = Context::current()) {
        const size_t length = detail::dimension_of(points, weights);
        const std::vector<double> flat = detail::flattened(points);
        const ControlPoints array(flat.data(), points.size(), length);
        return spline(along, array.with_weights(weights.empty() ? nullptr : weights.data()), ctx);
    }
    static Curve from_rationals(const Knots &along, const std::vector<std::vector<Rational>> &points,
                                const std::vector<Rational> &weights = {}, Context &ctx = Context::current()) {
        const size_t length = detail::dimension_of(points, weights);
        return detail::make<Curve>(ctx, zs_curve_spline_rationals, along.get(), detail::raw(detail::flattened(points)),
                                   points.size(), length, ZS_POINTS_PLAIN,
                                   weights.empty() ? nullptr : detail::raw(weights).items.data());
    }
    static Curve from_bezier(const BezierCurve &bezier, Context &ctx = Context::current()) {
        return detail::make<Curve>(ctx, zs_curve_from_bezier, bezier.get());
    }

    /// The comments on the ZS_CONIC constants give the parameters of these six.
    static Curve segment(const Numbers &start, const Numbers &end) { return conic(ZS_CONIC_SEGMENT, {&start, &end}); }
    static Curve circle(const Numbers &centre, const Scalar &radius) {
        return conic(ZS_CONIC_CIRCLE, {&centre}, {radius});
    }
    /// The circle in space that `start` describes about the line through `point` along `axis`.
    static Curve circle_about(const Numbers &point, const Numbers &axis, const Numbers &start) {
        return conic(ZS_CONIC_CIRCLE_ABOUT, {&point, &axis, &start});
    }
    static Curve arc_through(const Numbers &start, const Numbers &mid, const Numbers &end) {
        return conic(ZS_CONIC_ARC_THROUGH, {&start, &mid, &end});
    }
    /// The points centre + first cos(a) + second sin(a).
    static Curve ellipse(const Numbers &centre, const Numbers &first, const Numbers &second) {
        return conic(ZS_CONIC_ELLIPSE, {&centre, &first, &second});
    }
    static Curve elliptic_arc(const Numbers &centre, const Numbers &first, const Numbers &second, const Scalar &from,
                              const Scalar &to) {
        return conic(ZS_CONIC_ELLIPTIC_ARC, {&centre, &first, &second}, {from, to});
    }

    size_t dimension() const noexcept { return zs_curve_dimension(get()); }
    Knots knots() const { return detail::make<Knots>(Context::current(), zs_curve_knots, get()); }
    std::vector<WeightedPoint> control_points() const {
        return detail::weighted_points(zs_curve_point_count(get()), zs_curve_control_points, get());
    }

    /// Its parameter is the coordinate of `parameters` on `axis`. A root holds the parameters of both objects, so for
    /// the second of two curves the axis is 1.
    Point point_at(const Point &parameters, detail::Index axis, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_curve_point_at, get(), parameters.get(), axis);
    }
    /// The exact derivative. On a knot it is that of the span that starts there.
    Point tangent_at(const Point &parameters, detail::Index axis, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_curve_tangent_at, get(), parameters.get(), axis, false);
    }
    /// The same, but on a knot it is that of the span that ends there.
    Point incoming_tangent_at(const Point &parameters, detail::Index axis, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_curve_tangent_at, get(), parameters.get(), axis, true);
    }

    /// The parameters (s, t) on this curve and the other. Where they coincide, the solution has overlaps.
    Solution intersect(const Curve &other, const Options &options = {}, Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_curve_intersect, get(), other.get(), options.get());
    }
    /// The parameters s < t of each point that the curve passes twice.
    Solution self_intersections(const Options &options = {}, Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_curve_self_intersections, get(), options.get());
    }
    /// The parameters (t, u, v) for a spline surface, and t for any other.
    Solution intersect_surface(const Surface &surface, const Options &options = {},
                               Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_curve_intersect_surface, get(), surface.get(), options.get());
    }
    /// The parameters at which a polynomial in the coordinates vanishes on the curve.
    Solution intersect_implicit(const Polynomial &equation, const Options &options = {},
                                Context &ctx = Context::current()) const {
        return detail::make<Solution>(ctx, zs_curve_intersect_implicit, get(), equation.get(), options.get());
    }

    /// Among several closest points, or infinitely many, the choice is always the same.
    inline ClosestPoint closest_point(const Numbers &target, Context &ctx = Context::current()) const;
    /// The stretches of this curve that come within a gap of another object, disjoint and in order. Every parameter
    /// within half the gap lies in one, and every parameter of one is within the gap.
    inline std::vector<Stretch> within_gap(const Curve &other, detail::Exactly<double> gap,
                                           Context &ctx = Context::current()) const;
    inline std::vector<Stretch> within_gap(const Surface &surface, detail::Exactly<double> gap,
                                           Context &ctx = Context::current()) const;

private:
    static Curve conic(int kind, std::initializer_list<const Numbers *> vectors, const Numbers &rest = {}) {
        const Numbers all = Numbers::joined(vectors, rest);
        return all.passed(zs_curve_conic_f64, zs_curve_conic_rationals, [&](auto function, const auto &values) {
            return detail::make<Curve>(Context::current(), function, kind, (*vectors.begin())->size(), values,
                                       all.size());
        });
    }
};

} // namespace zeroset

#endif
