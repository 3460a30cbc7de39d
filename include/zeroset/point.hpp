// Exact points, and the tests for degenerate positions. Part of zeroset.hpp.
#ifndef ZEROSET_POINT_HPP
#define ZEROSET_POINT_HPP

#include "polynomial.hpp"

namespace zeroset {

/// How two curves or surfaces meet at a point.
enum class Contact {
    Apart = ZS_CONTACT_APART,
    Transversal = ZS_CONTACT_TRANSVERSAL,
    Tangent = ZS_CONTACT_TANGENT,
    Singular = ZS_CONTACT_SINGULAR
};

/// A real algebraic number written out: the only root of a square-free polynomial in a closed interval.
struct ExactCoordinate {
    Polynomial polynomial;
    Bounds interval;

    /// The number, if it is rational. An empty answer proves that it is not.
    std::optional<Rational> as_rational() const {
        return interval.lo == interval.hi ? std::optional<Rational>(interval.lo) : std::nullopt;
    }
};

/// One face of a box or of a simplex.
struct DomainFace {
    enum class Kind {
        Lower = ZS_DOMAIN_FACE_LOWER,
        Upper = ZS_DOMAIN_FACE_UPPER,
        OppositeVertex = ZS_DOMAIN_FACE_OPPOSITE_VERTEX
    };

    Kind kind;
    /// The variable that has its lower or upper bound there, or the vertex that the face is opposite.
    size_t index;
};

class Rur;

/// A point with real algebraic coordinates, known exactly. The operators order points lexicographically.
class Point : public Handle<zs_point, zs_point_free> {
public:
    using Handle::Handle;

    static Point from_rationals(const std::vector<Rational> &coordinates) {
        return detail::make<Point>(Context::current(), zs_point_from_rationals, detail::raw(coordinates),
                                   coordinates.size());
    }
    /// The only real solution of a system in a domain. Any other number of solutions throws.
    static Point from_system(const std::vector<Polynomial> &polys, const Domain &isolating,
                             Context &ctx = Context::current()) {
        return detail::make<Point>(ctx, zs_point_from_system, detail::raw(polys), polys.size(), isolating.get());
    }
    static Point load(const std::string &saved, Context &ctx = Context::current()) {
        return detail::make<Point>(ctx, zs_point_load, detail::raw(saved));
    }
    std::string save(Context &ctx = Context::current()) const { return detail::text(ctx, zs_point_save, get()); }

    size_t dimension() const noexcept { return zs_point_dimension(get()); }
    std::vector<Interval> enclosure() const { return detail::box(dimension(), zs_point_enclosure, get()); }
    std::vector<double> nearest(Context &ctx = Context::current()) const {
        return detail::doubles(ctx, dimension(), zs_point_nearest, get());
    }
    /// Bounds on each coordinate, at most `width` apart.
    std::vector<Bounds> bounds(const Rational &width, Context &ctx = Context::current()) const {
        return detail::paired(detail::make_all<Rational>(ctx, 2 * dimension(), zs_point_bounds, get(), width.get()));
    }
    /// Disjoint boxes around this point and the other; empty if they are the same point.
    std::optional<std::pair<std::vector<Bounds>, std::vector<Bounds>>>
    separate(const Point &other, Context &ctx = Context::current()) const {
        bool distinct = false;
        const auto both = detail::paired(
            detail::make_all<Rational>(ctx, 4 * dimension(), zs_point_separate, get(), other.get(), &distinct));
        const auto middle = both.begin() + static_cast<ptrdiff_t>(both.size() / 2);
        if (!distinct) return std::nullopt;
        return std::make_pair(std::vector<Bounds>(both.begin(), middle), std::vector<Bounds>(middle, both.end()));
    }
    Number coordinate(detail::Index axis) const {
        return detail::make<Number>(Context::current(), zs_point_coordinate, get(), axis);
    }
    double nearest_coordinate(detail::Index axis, Context &ctx = Context::current()) const {
        return detail::get<double>(ctx, zs_point_nearest_coordinate, get(), axis);
    }
    Bounds coordinate_bounds(detail::Index axis, const Rational &width, Context &ctx = Context::current()) const {
        return detail::bounds(ctx, zs_point_coordinate_bounds, get(), axis, width.get());
    }
    ExactCoordinate exact_coordinate(detail::Index axis, Context &ctx = Context::current()) const {
        detail::Outputs<Polynomial> poly(1);
        const Bounds interval = detail::bounds(ctx, zs_point_exact_coordinate, get(), axis, poly.at());
        return {poly.take(0), interval};
    }
    /// An interval around each point's coordinate. Two are identical if the coordinates are equal, and else disjoint.
    static std::vector<Bounds> axis_intervals(const std::vector<Point> &points, detail::Index axis,
                                              Context &ctx = Context::current()) {
        return detail::paired(detail::make_all<Rational>(ctx, 2 * points.size(), zs_point_axis_intervals,
                                                         detail::raw(points), points.size(), axis));
    }
    /// The faces of a domain on which the point lies. A point outside the domain throws.
    std::vector<DomainFace> faces(const Domain &domain, Context &ctx = Context::current()) const {
        std::vector<int> kinds(2 * dimension());
        std::vector<size_t> indices(kinds.size());
        std::vector<DomainFace> all(
            detail::get<size_t>(ctx, zs_point_faces, get(), domain.get(), kinds.data(), indices.data(), kinds.size()));
        for (size_t i = 0; i < all.size(); ++i) all[i] = {static_cast<DomainFace::Kind>(kinds[i]), indices[i]};
        return all;
    }
    /// A representation that holds this point, and the value of T that gives it.
    inline std::pair<Rur, Number> rur(Context &ctx = Context::current()) const;

    /// The image under the map with coordinates numerators[i] / denominator.
    Point image(const std::vector<Polynomial> &numerators, const Polynomial &denominator,
                Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_point_image, get(), detail::raw(numerators), numerators.size(),
                                   denominator.get());
    }

    /// -1, 0 or 1.
    int sign(const Polynomial &poly, Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_point_sign, get(), poly.get());
    }
    int sign_of_ratio(const Polynomial &numerator, const Polynomial &denominator,
                      Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_point_sign_of_ratio, get(), numerator.get(), denominator.get());
    }
    bool lies_on(const std::vector<Polynomial> &polys, Context &ctx = Context::current()) const {
        return detail::get<bool>(ctx, zs_point_lies_on, get(), detail::raw(polys), polys.size());
    }
    /// Each set is given by its equations: one for a plane curve or a surface, two for a space curve.
    Contact contact(const std::vector<Polynomial> &a, const std::vector<Polynomial> &b,
                    Context &ctx = Context::current()) const {
        return static_cast<Contact>(
            detail::get<int>(ctx, zs_point_contact, get(), detail::raw(a), a.size(), detail::raw(b), b.size()));
    }

    bool equals(const Point &other, Context &ctx = Context::current()) const {
        return detail::get<bool>(ctx, zs_point_equals, get(), other.get());
    }
    /// The sign of this point's coordinate less the other's.
    int compare(detail::Index axis, const Point &other, detail::Index other_axis,
                Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_point_compare, get(), axis, other.get(), other_axis);
    }
    int compare_rational(detail::Index axis, const Rational &value, Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_point_compare_rational, get(), axis, value.get());
    }
    int compare_lexicographic(const Point &other, Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_point_compare_lexicographic, get(), other.get());
    }

    friend bool operator==(const Point &a, const Point &b) { return a.equals(b); }
    friend bool operator!=(const Point &a, const Point &b) { return !a.equals(b); }
    friend bool operator<(const Point &a, const Point &b) { return a.compare_lexicographic(b) < 0; }
    friend bool operator<=(const Point &a, const Point &b) { return a.compare_lexicographic(b) <= 0; }
    friend bool operator>(const Point &a, const Point &b) { return a.compare_lexicographic(b) > 0; }
    friend bool operator>=(const Point &a, const Point &b) { return a.compare_lexicographic(b) >= 0; }
};

/// The square-free factor along which two curves or surfaces overlap in the domain, if they do.
inline std::optional<Polynomial> overlap(const Polynomial &a, const Polynomial &b, const Domain &domain,
                                         Context &ctx = Context::current()) {
    return detail::maybe<Polynomial>(ctx, zs_overlap, a.get(), b.get(), domain.get());
}

/// A point of a piece of the curve that lies on the surface within the domain, if there is such a piece.
inline std::optional<Point> curve_on_surface(const std::vector<Polynomial> &curve, const Polynomial &surface,
                                             const Domain &domain, Context &ctx = Context::current()) {
    return detail::maybe<Point>(ctx, zs_curve_on_surface, detail::raw(curve), curve.size(), surface.get(),
                                domain.get());
}

} // namespace zeroset

#endif
