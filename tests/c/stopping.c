// Every engine stops within 100 ms of a time limit, a cancellation or a callback's word, and its context still works.
// The delay is this thread's processor time, which a busy machine does not stretch. With an argument it is not checked.
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <time.h>

#include "check.h"

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// All monomials up to a total degree, with arbitrary coefficients.
static zs_poly *dense(zs_context *ctx, size_t variables, uint32_t degree) {
    static uint64_t state = 1;
    static uint32_t powers[20000 * 12];
    static int64_t coefficients[20000];
    uint32_t next[12] = {0}, total = 0;
    size_t count = 0, var;
    do {
        memcpy(powers + count * variables, next, variables * sizeof *next);
        state = state * 6364136223846793005u + 1442695040888963407u;
        coefficients[count++] = (int64_t)(state >> 33) - (1 << 30);
        for (var = 0; var < variables && total == degree; ++var) total -= next[var], next[var] = 0;
        if (var < variables) ++next[var], ++total;
    } while (var < variables);
    zs_poly *out;
    OK(zs_poly_from_terms_i64(ctx, variables, powers, coefficients, count, &out));
    return out;
}

typedef enum { SOLVE, RUR, CURVE, RESULTANT, IMPLICITIZE, POWER } Call;

// Each would run for many seconds.
static const struct Job {
    const char *name;
    Call call;
    int method;
    size_t count, variables;
    uint32_t degree;
} JOBS[] = {
    {"filter", SOLVE, ZS_METHOD_AUTO, 12, 12, 3},
    {"subresultants", SOLVE, ZS_METHOD_EXACT, 2, 2, 60},
    {"fat spheres", SOLVE, ZS_METHOD_FAT_SPHERES, 8, 8, 3},
    {"bisection", SOLVE, ZS_METHOD_BISECTION, 8, 8, 3},
    {"eigenvalues", SOLVE, ZS_METHOD_EIGENVALUE, 3, 3, 9},
    {"Groebner basis", RUR, ZS_METHOD_GROEBNER, 7, 7, 3},
    {"lifting", RUR, ZS_METHOD_GROEBNER, 3, 3, 8},
    {"toric", RUR, ZS_METHOD_TORIC, 3, 3, 7},
    {"fat arcs", CURVE, ZS_METHOD_AUTO, 6, 7, 3},
    {"resultant", RESULTANT, ZS_METHOD_AUTO, 3, 5, 5},
    {"implicitization", IMPLICITIZE, ZS_METHOD_AUTO, 3, 2, 8},
    {"power", POWER, ZS_METHOD_AUTO, 1, 3, 10},
};

static zs_status run(zs_context *ctx, const struct Job *job, const zs_poly *const *polys, const zs_domain *box,
                     const zs_options *options) {
    zs_solution *solution;
    zs_rur *rur;
    zs_enclosure *curve;
    zs_poly *poly;
    switch (job->call) {
    case SOLVE:
        return zs_solve(ctx, polys, job->count, box, options, &solution);
    case RUR:
        return zs_rur_solve(ctx, polys, job->count, job->variables, options, &rur);
    case CURVE:
        return zs_enclose_curve(ctx, polys, job->count, box, 1e-9, options, &curve);
    case RESULTANT:
        return zs_resultant(ctx, polys, job->count, (const size_t[]){0, 1}, options, &poly, NULL);
    case IMPLICITIZE:
        return zs_implicitize(ctx, polys, job->count, NULL, &poly);
    default:
        return zs_poly_pow(ctx, polys[0], 16, &poly);
    }
}

static const double PATIENCE = 0.15;
static clockid_t work_clock = CLOCK_MONOTONIC;
static double asked_at;

static void *cancel_later(void *token) {
    nanosleep(&(struct timespec){0, (long)(PATIENCE * 1e9)}, NULL);
    asked_at = seconds(work_clock);
    zs_token_cancel(token);
    return NULL;
}

static int stop_when_due(void *data, const char *stage, uint64_t done, uint64_t total) {
    CHECK(data == &asked_at && stage[0] && (total == 0 || done <= total));
    return seconds(work_clock) > asked_at;
}

int main(int argc, char **argv) {
    zs_context *ctx = zs_context_new();
    zs_token *token;
    const int is_brief = argc > 1 && argv[1];
    OK(zs_context_token(ctx, &token));
    CHECK(is_brief || pthread_getcpuclockid(pthread_self(), &work_clock) == 0);
    for (const struct Job *job = JOBS; job < JOBS + sizeof JOBS / sizeof *JOBS; ++job) {
        const zs_poly *polys[12];
        zs_domain *box;
        zs_options *options;
        double bounds[24];
        for (size_t i = 0; i < 24; ++i) bounds[i] = i % 2 ? 1 : -1;
        for (size_t i = 0; i < job->count; ++i) polys[i] = dense(ctx, job->variables, job->degree);
        OK(zs_domain_box_f64(ctx, bounds, job->variables, &box));
        OK(zs_options_new(ctx, &options));
        OK(zs_options_set_method(ctx, options, job->method));
        for (int way = 0; way < (is_brief ? 1 : 3); ++way) {
            pthread_t thread;
            asked_at = seconds(work_clock) + PATIENCE;
            OK(zs_context_set_time_limit(ctx, way == 0 ? PATIENCE : 0));
            OK(zs_context_set_progress(ctx, way == 1 ? stop_when_due : NULL, &asked_at));
            if (way == 2) CHECK(pthread_create(&thread, NULL, cancel_later, token) == 0);
            const zs_status status = run(ctx, job, polys, box, options);
            if (way == 2) CHECK(pthread_join(thread, NULL) == 0);
            const double delay = seconds(work_clock) - asked_at;
            printf("%s: %s after %.1f ms\n", job->name, zs_context_message(ctx), 1e3 * delay);
            CHECK(status == (way == 0 ? ZS_TIME_LIMIT : ZS_CANCELLED) && (is_brief || delay < 0.1));
            zs_token_reset(token);
        }
        zs_solution *solution;
        const zs_poly *impossible = poly_in(ctx, 1, "x^2 + 1");
        zs_domain_free(box);
        OK(zs_context_set_time_limit(ctx, 0));
        OK(zs_domain_space(ctx, 1, &box));
        OK(zs_solve(ctx, &impossible, 1, box, NULL, &solution));
        CHECK(zs_solution_is_finite(solution) && zs_solution_root_count(solution) == 0);
        for (size_t i = 0; i < job->count; ++i) zs_poly_free((zs_poly *)polys[i]);
        zs_poly_free((zs_poly *)impossible), zs_solution_free(solution), zs_options_free(options), zs_domain_free(box);
    }
    zs_token_free(token), zs_context_free(ctx);
    return 0;
}
