// Many Bezier pieces at once, from arrays of doubles to arrays of doubles. Part of zeroset.hpp.
//
// Problem i takes item i of each array, or the only item of an array that has one. The number of roots is exact, and
// each parameter is within 1e-12 of the exact one. A capacity counts doubles.
#ifndef ZEROSET_ARRAYS_HPP
#define ZEROSET_ARRAYS_HPP

#include "context.hpp"

namespace zeroset {

/// Describes a caller's array of polynomial Bezier curves. It does not copy the array.
class CurveArray {
public:
    /// `count` curves, one after another. Each has degree + 1 points of 2 or 3 coordinates.
    CurveArray(const double *coordinates, detail::Index count, detail::Index degree, detail::Index dimension)
        : coordinates_(coordinates), count_(count), degree_(degree), dimension_(dimension) {}

    /// Writes each problem's number of roots, or ZS_INFINITELY_MANY, and the (s, t) of all roots in turn.
    void intersect(const CurveArray &other, ptrdiff_t *counts, double *parameters, detail::Index capacity,
                   Context &ctx = Context::current()) const {
        detail::expect(dimension_ == other.dimension_, "the curves differ in dimension");
        detail::call(ctx, zs_array_intersect_curves, dimension_, coordinates_, count_, degree_, other.coordinates_,
                     other.count_, other.degree_, counts, parameters, capacity);
    }
    /// Writes the parameter of a closest point for each problem.
    void closest_points(const double *targets, detail::Index count, double *parameters, detail::Index capacity,
                        Context &ctx = Context::current()) const {
        detail::call(ctx, zs_array_closest_on_curves, dimension_, coordinates_, count_, degree_, targets, count,
                     parameters, capacity);
    }

private:
    const double *coordinates_;
    size_t count_, degree_, dimension_;
};

/// The same for polynomial tensor patches.
class PatchArray {
public:
    /// `count` patches, one after another. Each has in_u + 1 rows of in_v + 1 points in space.
    PatchArray(const double *coordinates, detail::Index count, detail::Index in_u, detail::Index in_v)
        : coordinates_(coordinates), count_(count), m_(in_u), n_(in_v) {}

    /// A ray is an origin and then a direction. A root is (t, u, v), and a t above 1 is within 1e-12 times itself.
    void intersect_rays(const double *rays, detail::Index count, ptrdiff_t *counts, double *parameters,
                        detail::Index capacity, Context &ctx = Context::current()) const {
        detail::call(ctx, zs_array_intersect_rays, rays, count, coordinates_, count_, m_, n_, counts, parameters,
                     capacity);
    }
    /// Writes the (u, v) of a closest point for each problem.
    void closest_points(const double *targets, detail::Index count, double *parameters, detail::Index capacity,
                        Context &ctx = Context::current()) const {
        detail::call(ctx, zs_array_closest_on_patches, coordinates_, count_, m_, n_, targets, count, parameters,
                     capacity);
    }

private:
    const double *coordinates_;
    size_t count_, m_, n_;
};

} // namespace zeroset

#endif
