// Converts between zeroset's fractions and the caller's own GMP. SPDX-License-Identifier: MIT OR Apache-2.0
//
// Only limbs cross over, so the caller's GMP may be any version, with any allocator.
#ifndef ZEROSET_GMP_H
#define ZEROSET_GMP_H

#include <gmp.h>

#include "zeroset.h"

#if GMP_LIMB_BITS != 64 || GMP_NAIL_BITS != 0
#error "zeroset_gmp.h needs a GMP with plain 64-bit limbs"
#endif

#ifdef __cplusplus
#define ZS_GMP_CAST(kind, type, value) kind##_cast<type>(value)
#else
#define ZS_GMP_CAST(kind, type, value) ((type)(value))
#endif
#define ZS_GMP_LIMBS(z)                                                                                                \
    ZS_GMP_CAST(reinterpret, const uint64_t *, mpz_limbs_read(z)),                                                     \
        mpz_sgn(z) * ZS_GMP_CAST(static, ptrdiff_t, mpz_size(z))

// An integer as a fraction.
static inline zs_status zs_rational_from_mpz(zs_context *ctx, mpz_srcptr value, zs_rational **out) {
    const uint64_t one = 1;
    return zs_rational_from_limbs(ctx, ZS_GMP_LIMBS(value), &one, 1, out);
}

// A fraction, which need not be in lowest terms.
static inline zs_status zs_rational_from_mpq(zs_context *ctx, mpq_srcptr value, zs_rational **out) {
    return zs_rational_from_limbs(ctx, ZS_GMP_LIMBS(mpq_numref(value)), ZS_GMP_LIMBS(mpq_denref(value)), out);
}

// Sets an initialized integer to the numerator (`part` 0) or the denominator (`part` 1).
static inline zs_status zs_rational_part_to_mpz(zs_context *ctx, const zs_rational *value, size_t part, mpz_ptr out) {
    const uint64_t *limbs;
    ptrdiff_t size;
    const zs_status status = zs_rational_limbs(ctx, value, part, &limbs, &size);
    if (status != ZS_OK) return status;
    mpz_import(out, ZS_GMP_CAST(static, size_t, size < 0 ? -size : size), -1, sizeof *limbs, 0, 0, limbs);
    if (size < 0) mpz_neg(out, out);
    return ZS_OK;
}

// Sets an initialized fraction.
static inline zs_status zs_rational_to_mpq(zs_context *ctx, const zs_rational *value, mpq_ptr out) {
    const zs_status status = zs_rational_part_to_mpz(ctx, value, 0, mpq_numref(out));
    return status != ZS_OK ? status : zs_rational_part_to_mpz(ctx, value, 1, mpq_denref(out));
}

#undef ZS_GMP_CAST
#undef ZS_GMP_LIMBS

#endif
