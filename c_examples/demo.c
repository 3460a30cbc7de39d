// Solves a tangent and a generic pair of curves, and prints every root.
#include <stdio.h>
#include <zeroset.h>

static zs_status print_roots(zs_context *ctx, const zs_solution *solution) {
    zs_status status = ZS_OK;
    for (size_t i = 0; status == ZS_OK && i < zs_solution_root_count(solution); ++i) {
        zs_point *point = NULL;
        double xy[2];
        uint32_t multiplicity;
        if ((status = zs_solution_point(ctx, solution, i, &point)) == ZS_OK &&
            (status = zs_point_nearest(ctx, point, xy, 2)) == ZS_OK &&
            (status = zs_solution_multiplicity(ctx, solution, i, &multiplicity)) == ZS_OK) {
            printf("  (%.17g, %.17g) with multiplicity %u\n", xy[0], xy[1], (unsigned)multiplicity);
        }
        zs_point_free(point);
    }
    return status;
}

static zs_status intersect(zs_context *ctx, const char *first, const char *second) {
    const char *names[] = {"x", "y"};
    const double bounds[] = {-2, 2, -2, 2};
    zs_poly *f = NULL, *g = NULL;
    zs_domain *box = NULL;
    zs_solution *solution = NULL;

    printf("%s and %s\n", first, second);
    zs_status status = zs_poly_parse(ctx, first, names, 2, &f);
    if (status == ZS_OK) status = zs_poly_parse(ctx, second, names, 2, &g);
    if (status == ZS_OK) status = zs_domain_box_f64(ctx, bounds, 2, &box);
    const zs_poly *system[] = {f, g};
    if (status == ZS_OK) status = zs_solve(ctx, system, 2, box, NULL, &solution);
    if (status == ZS_OK) status = print_roots(ctx, solution);

    zs_solution_free(solution);
    zs_domain_free(box);
    zs_poly_free(g);
    zs_poly_free(f);
    return status;
}

int main(void) {
    zs_context *ctx = zs_context_new();
    zs_status status = intersect(ctx, "x^2 + y^2 = 1", "3x + 4y = 5");
    if (status == ZS_OK) status = intersect(ctx, "x^2 + y^2 = 1", "y = x^2");
    if (status != ZS_OK) fprintf(stderr, "%s: %s\n", zs_status_name(status), zs_context_message(ctx));
    zs_context_free(ctx);
    return status != ZS_OK;
}
