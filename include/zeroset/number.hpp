// Exact real and complex algebraic numbers. Part of zeroset.hpp.
#ifndef ZEROSET_NUMBER_HPP
#define ZEROSET_NUMBER_HPP

#include <type_traits>

#include "rational.hpp"

namespace zeroset {

/// An exact real algebraic number: fractions and coordinates of points under + - * / and roots.
class Number : public Handle<zs_number, zs_number_free> {
public:
    using Handle::Handle;

    Number() : Number(0) {}
    Number(const Rational &value)
        : Number(detail::make<Number>(Context::current(), zs_number_from_rational, value.get())) {}
    template <class Plain, std::enable_if_t<detail::is_builtin_number<Plain> && !std::is_enum_v<Plain>, int> = 0>
    Number(Plain value) : Number(Rational(value)) {}

    static Number load(const std::string &saved, Context &ctx = Context::current()) {
        return detail::make<Number>(ctx, zs_number_load, detail::raw(saved));
    }
    std::string save(Context &ctx = Context::current()) const { return detail::text(ctx, zs_number_save, get()); }

    Number divide(const Number &divisor, Context &ctx = Context::current()) const {
        return detail::make<Number>(ctx, zs_number_div, get(), divisor.get());
    }
    /// An even root of a negative number throws.
    Number root(detail::Exactly<uint32_t> index, Context &ctx = Context::current()) const {
        return detail::make<Number>(ctx, zs_number_root, get(), index);
    }

    int sign(Context &ctx = Context::current()) const { return detail::get<int>(ctx, zs_number_sign, get()); }
    /// The sign of this less the other.
    int compare(const Number &other, Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_number_compare, get(), other.get());
    }

    /// The fraction with the least denominator strictly between this number and the other. Equal numbers throw.
    Rational simplest_strictly_between(const Number &other, Context &ctx = Context::current()) const {
        return detail::make<Rational>(ctx, zs_number_simplest_strictly_between, get(), other.get());
    }

    /// It costs nothing, but after many operations may be wide.
    Interval enclosure() const {
        Interval out{};
        out.hi = detail::get<double>(Context::current(), zs_number_enclosure, get(), &out.lo);
        return out;
    }
    double nearest(Context &ctx = Context::current()) const {
        return detail::get<double>(ctx, zs_number_nearest, get());
    }
    Bounds bounds(const Rational &width, Context &ctx = Context::current()) const {
        return detail::bounds(ctx, zs_number_bounds, get(), width.get());
    }
    /// Rounded correctly to so many places after the point.
    std::string to_decimal(detail::Index places, Context &ctx = Context::current()) const {
        return detail::text(ctx, zs_number_to_decimal, get(), places);
    }

    friend Number operator-(const Number &a) {
        return detail::make<Number>(Context::current(), zs_number_neg, a.get());
    }
    friend Number operator+(const Number &a, const Number &b) {
        return detail::make<Number>(Context::current(), zs_number_add, a.get(), b.get());
    }
    friend Number operator-(const Number &a, const Number &b) {
        return detail::make<Number>(Context::current(), zs_number_sub, a.get(), b.get());
    }
    friend Number operator*(const Number &a, const Number &b) {
        return detail::make<Number>(Context::current(), zs_number_mul, a.get(), b.get());
    }
    friend Number operator/(const Number &a, const Number &b) {
        return detail::make<Number>(Context::current(), zs_number_div, a.get(), b.get());
    }
    Number &operator+=(const Number &other) { return *this = *this + other; }
    Number &operator-=(const Number &other) { return *this = *this - other; }
    Number &operator*=(const Number &other) { return *this = *this * other; }
    Number &operator/=(const Number &other) { return *this = *this / other; }
    friend bool operator==(const Number &a, const Number &b) { return a.compare(b) == 0; }
    friend bool operator!=(const Number &a, const Number &b) { return a.compare(b) != 0; }
    friend bool operator<(const Number &a, const Number &b) { return a.compare(b) < 0; }
    friend bool operator<=(const Number &a, const Number &b) { return a.compare(b) <= 0; }
    friend bool operator>(const Number &a, const Number &b) { return a.compare(b) > 0; }
    friend bool operator>=(const Number &a, const Number &b) { return a.compare(b) >= 0; }
};

inline Number sqrt(const Number &number) { return number.root(2); }

/// The fraction with the least denominator in the closed interval between two others.
inline Rational simplest_between(const Rational &a, const Rational &b, Context &ctx = Context::current()) {
    return detail::make<Rational>(ctx, zs_rational_simplest_between, a.get(), b.get());
}

/// An exact complex algebraic number.
class ComplexNumber : public Handle<zs_complex, zs_complex_free> {
public:
    using Handle::Handle;

    ComplexNumber(const Number &re = 0, const Number &im = 0)
        : ComplexNumber(detail::make<ComplexNumber>(Context::current(), zs_complex_from_parts, re.get(), im.get())) {}
    template <class Plain, std::enable_if_t<detail::is_builtin_number<Plain> && !std::is_enum_v<Plain>, int> = 0>
    ComplexNumber(Plain value) : ComplexNumber(Number(value)) {}

    static ComplexNumber load(const std::string &saved, Context &ctx = Context::current()) {
        return detail::make<ComplexNumber>(ctx, zs_complex_load, detail::raw(saved));
    }
    std::string save(Context &ctx = Context::current()) const { return detail::text(ctx, zs_complex_save, get()); }

    Number re() const { return part(0); }
    Number im() const { return part(1); }
    ComplexNumber conjugate() const { return {re(), -im()}; }
    /// The square of the absolute value.
    Number norm() const { return re() * re() + im() * im(); }
    ComplexNumber divide(const ComplexNumber &divisor, Context &ctx = Context::current()) const {
        return detail::make<ComplexNumber>(ctx, zs_complex_div, get(), divisor.get());
    }
    bool equals(const ComplexNumber &other, Context &ctx = Context::current()) const {
        return detail::get<bool>(ctx, zs_complex_equals, get(), other.get());
    }

    friend ComplexNumber operator-(const ComplexNumber &a) { return {-a.re(), -a.im()}; }
    friend ComplexNumber operator+(const ComplexNumber &a, const ComplexNumber &b) {
        return detail::make<ComplexNumber>(Context::current(), zs_complex_add, a.get(), b.get());
    }
    friend ComplexNumber operator-(const ComplexNumber &a, const ComplexNumber &b) {
        return detail::make<ComplexNumber>(Context::current(), zs_complex_sub, a.get(), b.get());
    }
    friend ComplexNumber operator*(const ComplexNumber &a, const ComplexNumber &b) {
        return detail::make<ComplexNumber>(Context::current(), zs_complex_mul, a.get(), b.get());
    }
    friend ComplexNumber operator/(const ComplexNumber &a, const ComplexNumber &b) {
        return detail::make<ComplexNumber>(Context::current(), zs_complex_div, a.get(), b.get());
    }
    ComplexNumber &operator+=(const ComplexNumber &other) { return *this = *this + other; }
    ComplexNumber &operator-=(const ComplexNumber &other) { return *this = *this - other; }
    ComplexNumber &operator*=(const ComplexNumber &other) { return *this = *this * other; }
    ComplexNumber &operator/=(const ComplexNumber &other) { return *this = *this / other; }
    friend bool operator==(const ComplexNumber &a, const ComplexNumber &b) { return a.equals(b); }
    friend bool operator!=(const ComplexNumber &a, const ComplexNumber &b) { return !a.equals(b); }

private:
    Number part(size_t index) const {
        detail::Outputs<Number> out(2);
        detail::call(Context::current(), zs_complex_parts, get(), out.at(0), out.at(1));
        return out.take(index);
    }
};

} // namespace zeroset

#endif
