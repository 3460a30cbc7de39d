// Exact fractions, and real and complex algebraic numbers. Part of zeroset.hpp.
#ifndef ZEROSET_NUMBER_HPP
#define ZEROSET_NUMBER_HPP

#include <type_traits>

#include "context.hpp"

namespace zeroset {

/// An exact fraction. It holds input and bounds; Number has the arithmetic.
class Rational : public Handle<zs_rational, zs_rational_free> {
public:
    using Handle::Handle;

    template <class Integer, std::enable_if_t<std::is_integral_v<Integer> && sizeof(Integer) <= 8, int> = 0>
    Rational(Integer value)
        : Rational(std::is_signed_v<Integer> ? Rational(static_cast<int64_t>(value), 1)
                                             : from_word(static_cast<uint64_t>(value))) {}
    /// The exact value of a finite double.
    Rational(double value) : Rational(detail::make<Rational>(Context::current(), zs_rational_from_f64, value)) {}
    explicit Rational(int64_t numerator, int64_t denominator)
        : Rational(detail::make<Rational>(Context::current(), zs_rational_from_i64, numerator, denominator)) {}

    /// Reads "-2/7", "0.1", "1e-200" or any constant expression, exactly.
    static Rational parse(const std::string &text, Context &ctx = Context::current()) {
        return detail::make<Rational>(ctx, zs_rational_parse, detail::raw(text));
    }

    double nearest() const { return detail::get<double>(Context::current(), zs_rational_nearest, get()); }
    std::string to_text() const { return detail::text(Context::current(), zs_rational_to_text, get()); }
    /// The sign of this less the other.
    int compare(const Rational &other) const {
        return detail::get<int>(Context::current(), zs_rational_compare, get(), other.get());
    }

    friend bool operator==(const Rational &a, const Rational &b) { return a.compare(b) == 0; }
    friend bool operator!=(const Rational &a, const Rational &b) { return a.compare(b) != 0; }
    friend bool operator<(const Rational &a, const Rational &b) { return a.compare(b) < 0; }
    friend bool operator<=(const Rational &a, const Rational &b) { return a.compare(b) <= 0; }
    friend bool operator>(const Rational &a, const Rational &b) { return a.compare(b) > 0; }
    friend bool operator>=(const Rational &a, const Rational &b) { return a.compare(b) >= 0; }

private:
    static Rational from_word(uint64_t value) {
        const uint64_t one = 1;
        return detail::make<Rational>(Context::current(), zs_rational_from_limbs, &value, 1, &one, 1);
    }
};

/// Exact bounds on a real number.
struct Bounds {
    Rational lo, hi;
};

namespace detail {

inline std::vector<Bounds> paired(const std::vector<Rational> &ends) {
    std::vector<Bounds> pairs;
    for (size_t index = 0; index + 1 < ends.size(); index += 2) pairs.push_back({ends[index], ends[index + 1]});
    return pairs;
}

/// Calls a C function whose last outputs are a lower and an upper bound.
template <class Function, class... Arguments>
Bounds bounds(Context &ctx, Function function, const Arguments &...arguments) {
    Outputs<Rational> out(2);
    detail::call(ctx, function, arguments..., out.at(0), out.at(1));
    return {out.take(0), out.take(1)};
}

} // namespace detail

/// An exact real algebraic number: fractions and coordinates of points under + - * / and roots.
class Number : public Handle<zs_number, zs_number_free> {
public:
    using Handle::Handle;

    Number() : Number(0) {}
    Number(const Rational &value)
        : Number(detail::make<Number>(Context::current(), zs_number_from_rational, value.get())) {}
    template <class Plain, std::enable_if_t<std::is_arithmetic_v<Plain>, int> = 0>
    Number(Plain value) : Number(Rational(value)) {}

    static Number load(const std::string &saved, Context &ctx = Context::current()) {
        return detail::make<Number>(ctx, zs_number_load, detail::raw(saved));
    }
    std::string save(Context &ctx = Context::current()) const { return detail::text(ctx, zs_number_save, get()); }

    Number divide(const Number &divisor, Context &ctx = Context::current()) const {
        return detail::make<Number>(ctx, zs_number_div, get(), divisor.get());
    }
    /// An even root of a negative number throws.
    Number root(uint32_t index, Context &ctx = Context::current()) const {
        return detail::make<Number>(ctx, zs_number_root, get(), index);
    }

    int sign(Context &ctx = Context::current()) const { return detail::get<int>(ctx, zs_number_sign, get()); }
    /// The sign of this less the other.
    int compare(const Number &other, Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_number_compare, get(), other.get());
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
    std::string to_decimal(size_t places, Context &ctx = Context::current()) const {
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

/// An exact complex algebraic number.
class ComplexNumber : public Handle<zs_complex, zs_complex_free> {
public:
    using Handle::Handle;

    ComplexNumber(const Number &re = 0, const Number &im = 0)
        : ComplexNumber(detail::make<ComplexNumber>(Context::current(), zs_complex_from_parts, re.get(), im.get())) {}
    template <class Plain, std::enable_if_t<std::is_arithmetic_v<Plain>, int> = 0>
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
