// Exact fractions. Part of zeroset.hpp.
#ifndef ZEROSET_RATIONAL_HPP
#define ZEROSET_RATIONAL_HPP

#include <type_traits>

#include "context.hpp"

namespace zeroset {

/// Specialize this with a function `static Rational convert(const T &)`, and a T serves wherever a Rational does.
template <class T> struct RationalFrom {};

/// An exact fraction. Every constructor keeps the value of its arguments.
class Rational : public Handle<zs_rational, zs_rational_free> {
public:
    using Handle::Handle;

    /// The exact value of a finite double.
    Rational(double value) : Rational(detail::make<Rational>(Context::current(), zs_rational_from_f64, value)) {}
    /// The same for any other built-in number, such as a long double or an integer of 128 bits.
    template <class Plain, std::enable_if_t<detail::is_builtin_number<Plain>, int> = 0>
    Rational(Plain value) : Rational(from_builtin(+value)) {}
    template <class Wrapper, std::enable_if_t<std::is_class_v<Wrapper> && detail::is_plain_number<Wrapper>, int> = 0>
    explicit Rational(const Wrapper &value) : Rational(from_builtin(+value)) {}
    template <class Other, class = decltype(RationalFrom<Other>::convert(std::declval<const Other &>()))>
    Rational(const Other &value) : Rational(RationalFrom<Other>::convert(value)) {}

    explicit Rational(int64_t numerator, int64_t denominator)
        : Rational(detail::make<Rational>(Context::current(), zs_rational_from_i64, numerator, denominator)) {}
    /// The exact quotient of any two numbers: Rational(2.5, 2) is 5/4.
    template <class A, class B, std::enable_if_t<detail::is_plain_number<A> && detail::is_plain_number<B>, int> = 0>
    explicit Rational(A numerator, B denominator) : Rational(quotient(+numerator, +denominator)) {}

    /// Reads "-2/7", "0.1", "1e-200" or any constant expression, exactly.
    static Rational parse(const std::string &text, Context &ctx = Context::current()) {
        return detail::make<Rational>(ctx, zs_rational_parse, detail::raw(text));
    }

    double nearest() const { return detail::get<double>(Context::current(), zs_rational_nearest, get()); }
    std::string to_text() const { return detail::text(Context::current(), zs_rational_to_text, get()); }
    /// -1, 0 or 1.
    int sign() const noexcept { return zs_rational_sign(get()); }
    /// The sign of this less the other.
    int compare(const Rational &other) const {
        return detail::get<int>(Context::current(), zs_rational_compare, get(), other.get());
    }

    friend Rational operator-(const Rational &a) {
        return detail::make<Rational>(Context::current(), zs_rational_neg, a.get());
    }
    friend Rational operator+(const Rational &a, const Rational &b) { return a.combined(zs_rational_add, b); }
    friend Rational operator-(const Rational &a, const Rational &b) { return a.combined(zs_rational_sub, b); }
    friend Rational operator*(const Rational &a, const Rational &b) { return a.combined(zs_rational_mul, b); }
    friend Rational operator/(const Rational &a, const Rational &b) { return a.combined(zs_rational_div, b); }
    Rational &operator+=(const Rational &other) { return *this = *this + other; }
    Rational &operator-=(const Rational &other) { return *this = *this - other; }
    Rational &operator*=(const Rational &other) { return *this = *this * other; }
    Rational &operator/=(const Rational &other) { return *this = *this / other; }
    friend bool operator==(const Rational &a, const Rational &b) { return a.compare(b) == 0; }
    friend bool operator!=(const Rational &a, const Rational &b) { return a.compare(b) != 0; }
    friend bool operator<(const Rational &a, const Rational &b) { return a.compare(b) < 0; }
    friend bool operator<=(const Rational &a, const Rational &b) { return a.compare(b) <= 0; }
    friend bool operator>(const Rational &a, const Rational &b) { return a.compare(b) > 0; }
    friend bool operator>=(const Rational &a, const Rational &b) { return a.compare(b) >= 0; }

private:
    using Limbs = std::vector<uint64_t>;

    template <class Function> Rational combined(Function function, const Rational &other) const {
        return detail::make<Rational>(Context::current(), function, get(), other.get());
    }

    template <class A, class B> static Rational quotient(A numerator, B denominator) {
        if (detail::fits<int64_t>(numerator) && detail::fits<int64_t>(denominator))
            return Rational(static_cast<int64_t>(numerator), static_cast<int64_t>(denominator));
        return Rational(numerator) / Rational(denominator);
    }

    template <class Plain> static Rational from_builtin(Plain value) {
        if constexpr (detail::has_fractions<Plain>) {
            return detail::fits<double>(value) ? Rational(static_cast<double>(value)) : from_long_float(value);
        } else {
            return detail::fits<int64_t>(value) ? Rational(static_cast<int64_t>(value), int64_t{1})
                                                : from_long_integer(value);
        }
    }

    /// The limbs are 64-bit digits, lowest first.
    static Rational from_limbs(bool is_negative, const Limbs &numerator, const Limbs &denominator) {
        const auto size = [](const Limbs &limbs) { return static_cast<ptrdiff_t>(limbs.size()); };
        return detail::make<Rational>(Context::current(), zs_rational_from_limbs, numerator.data(),
                                      is_negative ? -size(numerator) : size(numerator), denominator.data(),
                                      size(denominator));
    }

    template <class Integer> static Rational from_long_integer(Integer value) {
        // The complement -value - 1 cannot overflow, as the negative could.
        if (detail::is_negative(value)) return -from_long_integer(~value) - 1;
        Limbs limbs{static_cast<uint64_t>(value)};
        if constexpr (sizeof(Integer) > sizeof(uint64_t)) limbs.push_back(static_cast<uint64_t>(value >> 64));
        return from_limbs(false, limbs, {1});
    }

    /// Reads the limbs off from the highest. Scaling by their base and removing a whole part are both exact.
    template <class Real> static Rational from_long_float(Real value) {
        const auto base = static_cast<Real>(0x1p64);
        Real rest = value < 0 ? -value : value;
        Limbs numerator, denominator{1};
        ptrdiff_t place = 0;
        for (; rest >= base; ++place) rest /= base;
        for (; rest != 0 || place >= 0; --place) {
            numerator.insert(numerator.begin(), static_cast<uint64_t>(rest));
            rest = (rest - static_cast<Real>(numerator.front())) * base;
            if (place < 0) denominator.insert(denominator.begin(), 0);
        }
        return from_limbs(value < 0, numerator, denominator);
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

} // namespace zeroset

#endif
