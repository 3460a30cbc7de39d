// Parameters that never change the value of an argument. Part of zeroset.hpp.
//
// C++ converts any number to any other type of number without a word: 2.5 becomes 2, and -1 becomes 2^32 - 1. A
// parameter of the type Exactly<T> takes the same arguments as a T, but throws for one that a T cannot hold.
#ifndef ZEROSET_EXACTLY_HPP
#define ZEROSET_EXACTLY_HPP

#include <type_traits>
#include <utility>

#include "error.hpp"

namespace zeroset::detail {

/// The type that a value has in arithmetic. For an enum, or a class that converts to a number, it is that of a number.
template <class T> using Promoted = decltype(+std::declval<const T &>());

/// Whether T is a built-in number, or converts to one. The traits for that leave out 128-bit numbers in strict modes.
template <class T, class = void> inline constexpr bool is_plain_number = false;
template <class T>
inline constexpr bool is_plain_number<T, std::void_t<Promoted<T>>> =
    !std::is_class_v<Promoted<T>> && std::is_convertible_v<Promoted<T>, double>;

template <class T> inline constexpr bool is_builtin_number = !std::is_class_v<T> && is_plain_number<T>;

template <class T> inline constexpr bool has_fractions = static_cast<T>(0.5) > static_cast<T>(0);

/// Written so that no compiler warns about an unsigned T.
template <class T> constexpr bool is_negative(T value) { return value != T(0) && !(value > T(0)); }

/// Whether converting a floating-point value to the type `Integer` is defined.
template <class Integer, class Real> constexpr bool is_in_range(Real value) {
    constexpr bool is_signed = is_negative(static_cast<Integer>(-1));
    constexpr Real half_of_limit = static_cast<Real>(Integer(1) << (8 * sizeof(Integer) - (is_signed ? 2 : 1)));
    return value / 2 < half_of_limit && value / 2 >= (is_signed ? -half_of_limit : Real(0));
}

/// Whether the type `To` holds this value. A NaN is passed on from one floating-point type to another.
template <class To, class From> constexpr bool fits(From value) {
    if constexpr (has_fractions<From> && !has_fractions<To>) {
        if (!is_in_range<To>(value)) return false;
    }
    const To converted = static_cast<To>(value);
    if constexpr (has_fractions<To> && !has_fractions<From>) {
        if (!is_in_range<From>(converted)) return false;
    }
    return value != value || (static_cast<From>(converted) == value && is_negative(converted) == is_negative(value));
}

/// A parameter of the built-in type T, whose argument must keep its value.
template <class T> class Exactly {
public:
    Exactly() = default;
    // Built-in numbers are taken by value, since a constant member of a class may have no address.
    template <class From, std::enable_if_t<is_builtin_number<From>, int> = 0> Exactly(From value) {
        expect(fits<T>(+value), has_fractions<T> ? "a double cannot hold this number exactly"
                                                 : "the number is not a whole one in the range of its parameter");
        value_ = static_cast<T>(+value);
    }
    template <class From, std::enable_if_t<std::is_class_v<From> && std::is_convertible_v<const From &, T>, int> = 0>
    Exactly(const From &value) {
        if constexpr (is_plain_number<From>) {
            value_ = Exactly(+value);
        } else {
            value_ = value;
        }
    }

    operator T() const noexcept { return value_; }

private:
    T value_{};
};

/// An index or a count.
using Index = Exactly<size_t>;

} // namespace zeroset::detail

#endif
