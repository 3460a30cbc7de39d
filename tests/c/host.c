// The library under hosts that are awkward: other floating-point states, small stacks, many threads, and a panic.
// It must print nothing. With an argument it leaves out what valgrind does not model.
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "check.h"

typedef struct {
    const zs_poly *polys[3];
    const zs_domain *box;
    const zs_point *root;
} Shared;

static uint64_t mix(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; ++i) hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3u;
    return hash;
}

static uint64_t mix_text(uint64_t hash, char *text) {
    hash = mix(hash, text, strlen(text));
    zs_string_free(text);
    return hash;
}

// A hash of the answers of every engine.
static uint64_t answers(const Shared *shared, size_t threads) {
    zs_context *ctx = zs_context_new();
    zs_options *options;
    uint64_t hash = 0;
    char *text;
    OK(zs_context_set_threads(ctx, threads));
    OK(zs_options_new(ctx, &options));
    for (int method = ZS_METHOD_AUTO; method <= ZS_METHOD_EIGENVALUE; ++method) {
        zs_solution *solution;
        double bounds[4];
        OK(zs_options_set_method(ctx, options, method));
        OK(zs_solve(ctx, shared->polys, 2, shared->box, options, &solution));
        CHECK(zs_solution_root_count(solution) == 2);
        OK(zs_solution_enclosure(ctx, solution, 1, bounds, 4));
        hash = mix(hash, bounds, sizeof bounds);
        zs_solution_free(solution);
    }

    zs_rur *rur;
    zs_complex_point *points[6];
    OK(zs_options_set_method(ctx, options, ZS_METHOD_GROEBNER));
    OK(zs_rur_solve(ctx, shared->polys, 2, 2, options, &rur));
    OK(zs_rur_points(ctx, rur, points, 6));
    OK(zs_rur_save(ctx, rur, &text));
    hash = mix_text(hash, text);
    for (int i = 0; i < 6; ++i) zs_complex_point_free(points[i]);

    zs_enclosure *curve;
    OK(zs_enclose_curve(ctx, shared->polys + 1, 1, shared->box, 1e-3, NULL, &curve));
    OK(zs_enclosure_to_dxf(ctx, curve, &text));
    hash = mix_text(hash, text);

    int sign;
    zs_number *x, *tiny, *product;
    double subnormal;
    OK(zs_point_sign(ctx, shared->root, shared->polys[2], &sign));
    OK(zs_point_coordinate(ctx, shared->root, 0, &x));
    OK(zs_number_from_f64(ctx, 0x1p-1060, &tiny));
    OK(zs_number_mul(ctx, x, tiny, &product));
    OK(zs_number_nearest(ctx, product, &subnormal));
    CHECK(sign == 0);

    zs_number_free(product), zs_number_free(tiny), zs_number_free(x);
    zs_enclosure_free(curve), zs_rur_free(rur), zs_options_free(options), zs_context_free(ctx);
    return mix(hash, &subnormal, sizeof subnormal);
}

static Shared shared;
static uint64_t expected;

static void *agree(void *unused) {
    CHECK(answers(&shared, 1) == expected);
    return unused;
}

static void *deep_parentheses(void *unused) {
    zs_context *ctx = zs_context_new();
    char text[2002] = {0};
    memset(text, '(', 1000), text[1000] = 'x', memset(text + 1001, ')', 1000);
    zs_poly_free(poly_in(ctx, 1, text));
    zs_context_free(ctx);
    return agree(unused);
}

static void on_small_stacks(int count, void *(*work)(void *)) {
    pthread_t threads[8];
    pthread_attr_t small;
    CHECK(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, 256 << 10) == 0);
    for (int i = 0; i < count; ++i) CHECK(pthread_create(&threads[i], &small, work, NULL) == 0);
    for (int i = 0; i < count; ++i) CHECK(pthread_join(threads[i], NULL) == 0);
    pthread_attr_destroy(&small);
}

static void in_other_floating_point_states(void) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; ++i) {
        CHECK(fesetround(modes[i]) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
        CHECK(answers(&shared, 1) == expected && answers(&shared, 2) == expected);
        CHECK(fegetround() == modes[i] && !fetestexcept(FE_ALL_EXCEPT));
    }
#ifdef __x86_64__
    // Flush to zero, subnormals read as zero, and every exception a trap.
    const unsigned usual = _mm_getcsr(), hostile = 0x8040;
    _mm_setcsr(hostile);
    CHECK(answers(&shared, 2) == expected && _mm_getcsr() == hostile);
    _mm_setcsr(usual);
#endif
}

static int go_on(void *data, const char *stage, uint64_t done, uint64_t total) {
    (void)data, (void)stage, (void)done, (void)total;
    return 0;
}

int main(int argc, char **argv) {
    zs_context *ctx = zs_context_new();
    zs_poly *polys[] = {poly_in(ctx, 2, "x^2 + y^2 - 1"), poly_in(ctx, 2, "y^3 - x^3/3 + x*y/7 - 0.1"),
                        poly_in(ctx, 2, "(x^2 + y^2 - 1)*(x - 5)")};
    zs_domain *box;
    zs_solution *solution;
    zs_point *root;
    OK(zs_domain_box_f64(ctx, (const double[]){-2, 2, -2, 2}, 2, &box));
    for (size_t threads = 1; threads <= 2; ++threads) {
        OK(zs_context_set_threads(ctx, threads));
        CHECK(zs_debug_panic(ctx) == ZS_INTERNAL && strstr(zs_context_message(ctx), "panic"));
    }
    // With a callback this thread waits for the workers in another way.
    OK(zs_context_set_progress(ctx, go_on, NULL));
    CHECK(zs_debug_panic(ctx) == ZS_INTERNAL);
    OK(zs_solve(ctx, (const zs_poly *const *)polys, 2, box, NULL, &solution));
    OK(zs_solution_point(ctx, solution, 0, &root));
    shared = (Shared){{polys[0], polys[1], polys[2]}, box, root};
    expected = answers(&shared, 1);

    // A fresh point, so that the threads race to fill what it remembers. It outlives its solution and its context.
    zs_point_free(root), zs_solution_free(solution);
    OK(zs_solve(ctx, (const zs_poly *const *)polys, 2, box, NULL, &solution));
    OK(zs_solution_point(ctx, solution, 0, &root));
    zs_solution_free(solution), zs_context_free(ctx);
    shared.root = root;
    on_small_stacks(8, agree);
    on_small_stacks(1, deep_parentheses);
    if (argc == 1 || !argv[1]) in_other_floating_point_states();

    zs_point_free(root), zs_domain_free(box);
    for (int i = 0; i < 3; ++i) zs_poly_free(polys[i]);
    return 0;
}
