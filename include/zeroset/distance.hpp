// Closest points and distances. Part of zeroset.hpp.
#ifndef ZEROSET_DISTANCE_HPP
#define ZEROSET_DISTANCE_HPP

#include "object.hpp"

namespace zeroset {

/// The point of a curve or a surface that is closest to a target.
class ClosestPoint : public Handle<zs_closest, zs_closest_free> {
public:
    using Handle::Handle;

    /// The exact point, in the plane or in space.
    Point point() const { return detail::make<Point>(Context::current(), zs_closest_point, get()); }
    /// Its exact parameter on a curve, or its (u, v) on a spline surface. Other surfaces have no parameters.
    std::optional<Point> parameters() const {
        return detail::maybe<Point>(Context::current(), zs_closest_parameters, get());
    }
    /// Bounds on its distance from the target.
    Interval distance() const { return detail::box(1, zs_closest_distance, get())[0]; }
};

/// A range of a curve's parameter in which the curve is within a gap of another object.
struct Stretch {
    Interval range;
    /// Bounds on the least distance in the range, at most a quarter of the gap apart.
    Interval distance;
    /// A parameter in the range at which the distance is at most the upper bound.
    double closest;
};

namespace detail {

template <class... Arguments> std::vector<Stretch> stretches(Context &ctx, const Arguments &...arguments) {
    const auto found = make<SharedHandle<zs_stretches, zs_stretches_free>>(ctx, arguments...);
    std::vector<Stretch> all;
    for (size_t index = 0; index < zs_stretches_count(found.get()); ++index) {
        const std::vector<double> own = doubles(ctx, ZS_STRETCH_SIZE, zs_stretches_get, found.get(), index);
        all.push_back({{own[0], own[1]}, {own[2], own[3]}, own[4]});
    }
    return all;
}

} // namespace detail

inline ClosestPoint Curve::closest_point(const Numbers &target, Context &ctx) const {
    return target.passed(zs_curve_closest_point_f64, zs_curve_closest_point, [&](auto function, const auto &values) {
        return detail::make<ClosestPoint>(ctx, function, get(), values, target.size());
    });
}

inline ClosestPoint Surface::closest_point(const Numbers &target, Context &ctx) const {
    return target.passed(zs_surface_closest_point_f64, zs_surface_closest_point, [&](auto function, const auto &values) {
        return detail::make<ClosestPoint>(ctx, function, get(), values, target.size());
    });
}

inline std::vector<Stretch> Curve::within_gap(const Curve &other, detail::Exactly<double> gap, Context &ctx) const {
    return detail::stretches(ctx, zs_curve_near_curve, get(), other.get(), double(gap));
}

inline std::vector<Stretch> Curve::within_gap(const Surface &surface, detail::Exactly<double> gap, Context &ctx) const {
    return detail::stretches(ctx, zs_curve_near_surface, get(), surface.get(), double(gap));
}

} // namespace zeroset

#endif
