// After a call on two threads the host forks. Its child and grandchild can exit, free the context, or solve with it.
#define _POSIX_C_SOURCE 200809L
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { SYSTEMS = 8, SECONDS_UNTIL_HUNG = 120 };

static void solve_on_threads(zs_context *ctx) {
    const zs_poly *polys[SYSTEMS];
    const zs_domain *domains[SYSTEMS];
    size_t counts[SYSTEMS];
    zs_solution *solutions[SYSTEMS];
    zs_status statuses[SYSTEMS];
    zs_poly *poly = poly_in(ctx, 1, "x^3 - 2*x");
    zs_domain *line;
    OK(zs_domain_space(ctx, 1, &line));
    for (int i = 0; i < SYSTEMS; ++i) polys[i] = poly, domains[i] = line, counts[i] = 1;
    OK(zs_solve_many(ctx, polys, counts, domains, SYSTEMS, NULL, solutions, statuses, NULL));
    for (int i = 0; i < SYSTEMS; ++i) {
        CHECK(statuses[i] == ZS_OK && zs_solution_root_count(solutions[i]) == 3);
        zs_solution_free(solutions[i]);
    }
    zs_domain_free(line), zs_poly_free(poly);
}

static void in_child(void (*work)(zs_context *), zs_context *ctx) {
    int status;
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        alarm(SECONDS_UNTIL_HUNG);
        work(ctx);
        zs_context_free(ctx);
        exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static void do_nothing(zs_context *ctx) { (void)ctx; }

static void change_threads(zs_context *ctx) {
    OK(zs_context_set_threads(ctx, 3));
    solve_on_threads(ctx);
}

static void solve_and_fork_again(zs_context *ctx) {
    solve_on_threads(ctx);
    in_child(solve_on_threads, ctx);
    solve_on_threads(ctx);
}

int main(void) {
    zs_context *ctx = zs_context_new();
    OK(zs_context_set_threads(ctx, 2));
    solve_on_threads(ctx);
    in_child(do_nothing, ctx);
    in_child(change_threads, ctx);
    in_child(solve_and_fork_again, ctx);
    solve_on_threads(ctx);
    zs_context_free(ctx);
    return 0;
}
