// Times calls from C through the shared library, on 2000 different pairs of conics with 53-bit coefficients, and counts
// what they allocate. With an argument it prints the same problems as a batch instead.
#define _GNU_SOURCE
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <zeroset.h>

enum { PAIRS = 2000 };

// These stand in front of glibc's own, for the library too.
extern void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
static volatile size_t allocations, bytes;
void *malloc(size_t size) { return ++allocations, bytes += size, __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return ++allocations, bytes += count * size, __libc_calloc(count, size); }
void *realloc(void *block, size_t size) { return ++allocations, bytes += size, __libc_realloc(block, size); }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

#define OK(call) ((call) == ZS_OK ? (void)0 : (fprintf(stderr, "%s\n", zs_context_message(ctx)), exit(1)))
#define TIME(name, passes, count, body)                                                                                \
    do {                                                                                                               \
        const size_t before = allocations;                                                                             \
        const double start = now();                                                                                    \
        for (int pass = 0; pass < (passes); ++pass)                                                                    \
            for (size_t i = 0; i < (count); ++i) {                                                                     \
                body;                                                                                                  \
            }                                                                                                          \
        const double calls = (double)(passes) * (double)(count), spent = now() - start;                                \
        printf("| %s | %.0f | %.1f |\n", name, spent / calls, (double)(allocations - before) / calls);                 \
    } while (0)

static const uint32_t POWERS[] = {2, 0, 1, 1, 0, 2, 1, 0, 0, 1, 0, 0};
static double coefficients[PAIRS][2][6];
static const zs_poly *conics[PAIRS][2], *sums[PAIRS], *systems[PAIRS][2];
static zs_solution *solutions[PAIRS];
static zs_point *points[PAIRS], *twins[PAIRS];

static void print_batch(void) {
    for (size_t i = 0; i < PAIRS; ++i) {
        printf("{\"op\":\"solve\",\"vars\":[\"x\",\"y\"],\"box\":[[-1,1],[-1,1]],\"polys\":[");
        for (int k = 0; k < 2; ++k) {
            for (int t = 0; t < 6; ++t)
                printf("%s%+.0f*x^%u*y^%u", t ? "" : "\"", coefficients[i][k][t], POWERS[2 * t], POWERS[2 * t + 1]);
            printf(k ? "\"]}\n" : "\",");
        }
    }
}

int main(int argc, char **argv) {
    uint64_t state = 1;
    for (size_t i = 0; i < PAIRS * 12; ++i) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        coefficients[i / 12][i / 6 % 2][i % 6] = (double)((int64_t)state >> 10);
    }
    if (argc > 1 && argv[1]) return print_batch(), 0;

    zs_context *ctx = zs_context_new();
    zs_domain *box;
    zs_solution *solution;
    size_t count = 0;
    int sign;
    bool same;
    OK(zs_domain_box_f64(ctx, (const double[]){-1, 1, -1, 1}, 2, &box));
    printf("| call | ns | allocations |\n|---|--:|--:|\n");
    TIME("a conic from six doubles", 1, 2 * PAIRS,
         OK(zs_poly_from_terms_f64(ctx, 2, POWERS, coefficients[i / 2][i % 2], 6, (zs_poly **)&conics[i / 2][i % 2])));
    size_t first_bytes = bytes;
    OK(zs_solve(ctx, conics[0], 2, box, NULL, &solution));
    first_bytes = bytes - first_bytes;
    TIME("solve two conics in a box", 1, PAIRS, OK(zs_solve(ctx, conics[i], 2, box, NULL, &solutions[i])));

    // For each pair with a root: that root, the sum of the two conics, and the same root from another system.
    for (size_t i = 0; i < PAIRS; ++i) {
        if (zs_solution_root_count(solutions[i]) == 0) continue;
        OK(zs_solution_point(ctx, solutions[i], 0, &points[count]));
        OK(zs_poly_add(ctx, conics[i][0], conics[i][1], (zs_poly **)&sums[count]));
        systems[count][0] = conics[i][0], systems[count][1] = sums[count];
        OK(zs_solve(ctx, systems[count], 2, box, NULL, &solution));
        OK(zs_solution_point(ctx, solution, 0, &twins[count++]));
    }
    TIME("equality of two separate points", 500, count - 1, OK(zs_point_equals(ctx, points[i], points[i + 1], &same)));
    TIME("order of two separate points", 500, count - 1,
         OK(zs_point_compare_lexicographic(ctx, points[i], points[i + 1], &sign)));
    TIME("a clear sign of a conic", 200, count - 1, OK(zs_point_sign(ctx, points[i], sums[i + 1], &sign)));
    TIME("an exact zero, the first time", 1, count, OK(zs_point_sign(ctx, points[i], sums[i], &sign));
         if (sign) abort());
    TIME("equality of one point from two systems, the first time", 1, count,
         OK(zs_point_equals(ctx, twins[i], points[i], &same));
         if (!same) abort());
    TIME("the same again", 200, count, OK(zs_point_equals(ctx, twins[i], points[i], &same)));
    printf("\nA new context's first conic pair allocates %zu bytes in all.\n", first_bytes);
    return 0;
}
