// The library beside the host's GMP, whose allocator it must never call, and whose blocks it must never free.
#include <zeroset_gmp.h>

#include "check.h"

enum { HEADER = 32 };
static long calls, live;

// A header makes these blocks invalid for any other allocator.
static void *allocate(size_t size) {
    ++calls, ++live;
    return (char *)malloc(size + HEADER) + HEADER;
}

static void *reallocate(void *block, size_t old_size, size_t size) {
    (void)old_size, ++calls;
    return (char *)realloc((char *)block - HEADER, size + HEADER) + HEADER;
}

static void release(void *block, size_t size) {
    (void)size, ++calls, --live;
    free((char *)block - HEADER);
}

int main(void) {
    mp_set_memory_functions(allocate, reallocate, release);
    zs_context *ctx = zs_context_new();
    mpq_t constant, bound;
    mpq_inits(constant, bound, NULL);
    mpq_set_str(constant,
                "-200000000000000000000000000000000000000000000001/100000000000000000000000000000000000000000000007",
                10);
    mpq_canonicalize(constant);

    // The positive root of x^2 + constant, to 200 digits.
    const long before = calls;
    zs_rational *coefficients[2], *width, *ends[2];
    zs_poly *poly;
    zs_domain *range;
    zs_point *root;
    OK(zs_rational_from_i64(ctx, 1, 1, &coefficients[0]));
    OK(zs_rational_from_mpq(ctx, constant, &coefficients[1]));
    OK(zs_poly_from_terms(ctx, 1, (const uint32_t[]){2, 0}, (const zs_rational *const *)coefficients, 2, &poly));
    OK(zs_domain_box_f64(ctx, (const double[]){0, 2}, 1, &range));
    OK(zs_point_from_system(ctx, (const zs_poly *const *)&poly, 1, range, &root));
    OK(zs_rational_parse(ctx, "1e-200", &width));
    OK(zs_point_bounds(ctx, root, width, ends, 2));
    CHECK(calls == before);

    for (int end = 0; end < 2; ++end) {
        OK(zs_rational_to_mpq(ctx, ends[end], bound));
        mpq_mul(bound, bound, bound);
        mpq_add(bound, bound, constant);
        CHECK(mpq_sgn(bound) == 2 * end - 1 && mpz_sizeinbase(mpq_denref(bound), 10) > 200);
        zs_rational_free(ends[end]);
    }
    OK(zs_rational_to_mpq(ctx, coefficients[1], bound));
    CHECK(mpq_equal(bound, constant));
    mpq_set_ui(bound, 0, 1);
    OK(zs_rational_from_mpz(ctx, mpq_numref(bound), &ends[0]));
    OK(zs_rational_to_mpq(ctx, ends[0], constant));
    CHECK(mpq_sgn(constant) == 0);

    zs_rational_free(ends[0]), zs_rational_free(width), zs_rational_free(coefficients[0]),
        zs_rational_free(coefficients[1]);
    zs_point_free(root), zs_domain_free(range), zs_poly_free(poly), zs_context_free(ctx);
    mpq_clears(constant, bound, NULL);
    CHECK(live == 0);
    return 0;
}
