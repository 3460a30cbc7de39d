// The calls on arrays of doubles, through the C++ interface.
#include <cmath>

#include "failure.hpp"

using namespace zeroset;

static bool are_close(const double *found, std::initializer_list<double> exact) {
    return std::equal(exact.begin(), exact.end(), found, [](double a, double b) { return std::abs(a - b) <= 1e-12; });
}

static void curves_cross_touch_miss_and_overlap() {
    const double arch[] = {0, 0, 1, 2, 2, 0};
    const double others[] = {0, 0.75, 1, 0.75, 2, 0.75, 0, 1, 1, 1, 2, 1, 0, 3, 1, 3, 2, 3, 2, 0, 1, 2, 0, 0};
    const CurveArray one(arch, 1, 2, 2), four(others, 4, 2, 2);
    ptrdiff_t counts[4] = {7, 7, 7, 7};
    double found[6];
    THROWS(ZS_INVALID, one.intersect(four, counts, found, 5));
    THROWS(ZS_INVALID, one.intersect(CurveArray(others, 1, 1, 3), counts, found, 6));
    CHECK(counts[0] == 7);
    one.intersect(four, counts, found, 6);
    CHECK(counts[0] == 2 && counts[1] == 1 && counts[2] == 0 && counts[3] == ZS_INFINITELY_MANY);
    CHECK(are_close(found, {0.25, 0.25, 0.75, 0.75, 0.5, 0.5}));

    const double targets[] = {1, 5, -1, -1};
    one.closest_points(targets, 2, found, 2);
    CHECK(are_close(found, {0.5, 0}));
}

static void rays_and_targets_find_a_saddle() {
    const double saddle[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1}, rays[] = {0.5, 0.25, 1, 0, 0, -1, 2, 2, 1, 0, 0, -1};
    const PatchArray patch(saddle, 1, 1, 1);
    ptrdiff_t counts[2];
    double found[3];
    patch.intersect_rays(rays, 2, counts, found, 3);
    CHECK(counts[0] == 1 && counts[1] == 0 && are_close(found, {0.875, 0.5, 0.25}));
    patch.closest_points(rays + 6, 1, found, 2);
    CHECK(are_close(found, {1, 1}));
}

int main() {
    curves_cross_touch_miss_and_overlap();
    rays_and_targets_find_a_saddle();
}
