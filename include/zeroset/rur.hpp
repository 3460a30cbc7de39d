// Rational univariate representations, and their complex points. Part of zeroset.hpp.
#ifndef ZEROSET_RUR_HPP
#define ZEROSET_RUR_HPP

#include "point.hpp"

namespace zeroset {

/// Something about the real part of a complex number, and the same about its imaginary part.
template <class T> struct Parts { T re, im; };

namespace detail {

template <class T> std::vector<Parts<T>> parts(const std::vector<T> &items) {
    std::vector<Parts<T>> pairs;
    for (size_t index = 0; index + 1 < items.size(); index += 2) pairs.push_back({items[index], items[index + 1]});
    return pairs;
}

} // namespace detail

/// A point of a representation, real or not.
class ComplexPoint : public Handle<zs_complex_point, zs_complex_point_free> {
public:
    using Handle::Handle;

    size_t dimension() const noexcept { return zs_complex_point_dimension(get()); }
    /// Empty on a curve or surface of solutions.
    std::optional<uint32_t> multiplicity() const noexcept {
        const uint32_t times = zs_complex_point_multiplicity(get());
        return times ? std::optional(times) : std::nullopt;
    }
    /// The point, if every coordinate is real. This is exact.
    std::optional<Point> as_real() const {
        return detail::maybe<Point>(Context::current(), zs_complex_point_as_real, get());
    }

    std::vector<Parts<Interval>> enclosure() const {
        return detail::parts(detail::box(2 * dimension(), zs_complex_point_enclosure, get()));
    }
    std::vector<Parts<Bounds>> bounds(const Rational &width, Context &ctx = Context::current()) const {
        return detail::parts(detail::paired(
            detail::make_all<Rational>(ctx, 4 * dimension(), zs_complex_point_bounds, get(), width.get())));
    }
    ComplexNumber coordinate(detail::Index axis, Context &ctx = Context::current()) const {
        return detail::make<ComplexNumber>(ctx, zs_complex_point_coordinate, get(), axis);
    }

    Parts<int> signs(const Polynomial &poly, Context &ctx = Context::current()) const {
        return signs_of_ratio(poly, Polynomial::constant(dimension(), 1), ctx);
    }
    Parts<int> signs_of_ratio(const Polynomial &numerator, const Polynomial &denominator,
                              Context &ctx = Context::current()) const {
        Parts<int> out{};
        out.im = detail::get<int>(ctx, zs_complex_point_signs, get(), numerator.get(), denominator.get(), &out.re);
        return out;
    }
};

/// The denominator of a representation's coordinates.
enum class Over { Found = ZS_OVER_FOUND, Derivative = ZS_OVER_DERIVATIVE, One = ZS_OVER_ONE };

/// Coordinates that are polynomials over one denominator.
struct RationalMap {
    std::vector<Polynomial> numerators;
    Polynomial denominator;
};

/// Complex points as the roots of one polynomial: each root T of h gives the point at which the coordinates map T.
class Rur : public Handle<zs_rur, zs_rur_free> {
public:
    using Handle::Handle;

    static Rur load(const std::string &saved, Context &ctx = Context::current()) {
        return detail::make<Rur>(ctx, zs_rur_load, detail::raw(saved));
    }
    std::string save(Context &ctx = Context::current()) const { return detail::text(ctx, zs_rur_save, get()); }

    size_t dimension() const noexcept { return zs_rur_dimension(get()); }
    bool is_finite() const noexcept { return zs_rur_is_finite(get()); }
    bool is_proved() const noexcept { return zs_rur_is_proved(get()); }
    /// Distinct points.
    size_t count() const noexcept { return zs_rur_count(get()); }
    /// Solutions with multiplicity; empty if they are infinitely many, and for the representation of one point.
    std::optional<size_t> degree() const noexcept {
        const size_t total = zs_rur_degree(get());
        return total > 0 || (is_finite() && count() == 0) ? std::optional(total) : std::nullopt;
    }
    size_t count_real(Context &ctx = Context::current()) const {
        return detail::get<size_t>(ctx, zs_rur_count_real, get());
    }

    /// The weights u with T = u . x.
    std::vector<Rational> form() const {
        return detail::make_all<Rational>(Context::current(), dimension(), zs_rur_form, get());
    }
    Polynomial h() const { return detail::make<Polynomial>(Context::current(), zs_rur_h, get()); }
    RationalMap coordinates(Over over = Over::Found, Context &ctx = Context::current()) const {
        detail::Outputs<Polynomial> denominator(1);
        auto numerators = detail::make_all<Polynomial>(ctx, dimension(), zs_rur_coordinates, get(),
                                                       static_cast<int>(over), denominator.at());
        return {std::move(numerators), denominator.take(0)};
    }

    /// The real points in lexicographic order, then the others in conjugate pairs.
    std::vector<ComplexPoint> points(Context &ctx = Context::current()) const {
        return detail::make_all<ComplexPoint>(ctx, count(), zs_rur_points, get());
    }
    std::vector<Point> real_points(Context &ctx = Context::current()) const {
        detail::Outputs<Point> out(count());
        detail::get<size_t>(ctx, zs_rur_real_points, get(), out.at(), out.size());
        return out.take_rest();
    }
};

/// The complex solutions of any system. If they are infinitely many, the points meet every component.
inline Rur rur(const std::vector<Polynomial> &polys, detail::Index variables, const Options &options = {},
               Context &ctx = Context::current()) {
    return detail::make<Rur>(ctx, zs_rur_solve, detail::raw(polys), polys.size(), variables, options.get());
}

inline std::pair<Rur, Number> Point::rur(Context &ctx) const {
    detail::Outputs<Rur> representation(1);
    Number parameter = detail::make<Number>(ctx, zs_point_rur, get(), representation.at());
    return {representation.take(0), std::move(parameter)};
}

} // namespace zeroset

#endif
