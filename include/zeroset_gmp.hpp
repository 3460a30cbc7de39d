// Converts between zeroset's fractions and the caller's own GMP, in C++. SPDX-License-Identifier: MIT OR Apache-2.0
//
// After this header an mpz_class, an mpq_class or an expression in them serves wherever a zeroset::Rational does. Only
// limbs cross over, so the caller's GMP may be any version, with any allocator.
#ifndef ZEROSET_GMP_HPP
#define ZEROSET_GMP_HPP

#include <gmpxx.h>

#include "zeroset.hpp"
#include "zeroset_gmp.h"

namespace zeroset {

/// The value of an mpz_t.
inline Rational from_mpz(mpz_srcptr value) {
    return detail::make<Rational>(Context::current(), zs_rational_from_mpz, value);
}

/// The value of an mpq_t, which need not be in lowest terms.
inline Rational from_mpq(mpq_srcptr value) {
    return detail::make<Rational>(Context::current(), zs_rational_from_mpq, value);
}

/// Sets an initialized mpq_t.
inline void to_mpq(const Rational &value, mpq_ptr out) {
    detail::call(Context::current(), zs_rational_to_mpq, value.get(), out);
}

inline mpq_class to_mpq_class(const Rational &value) {
    mpq_class out;
    to_mpq(value, out.get_mpq_t());
    return out;
}

/// A fraction that is not a whole number throws.
inline mpz_class to_mpz_class(const Rational &value) {
    const mpq_class fraction = to_mpq_class(value);
    detail::expect(fraction.get_den() == 1, "the fraction is not a whole number");
    return fraction.get_num();
}

template <class Operation> struct RationalFrom<__gmp_expr<mpz_t, Operation>> {
    static Rational convert(const mpz_class &value) { return from_mpz(value.get_mpz_t()); }
};

template <class Operation> struct RationalFrom<__gmp_expr<mpq_t, Operation>> {
    static Rational convert(const mpq_class &value) { return from_mpq(value.get_mpq_t()); }
};

} // namespace zeroset

#endif
