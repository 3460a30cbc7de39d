/* Times SISL's intersection of two plane Bezier curves.
 *
 * Input: for each curve, a count and that many points "x y". Output: microseconds and the number of points. */
#include <math.h>
#include <sisl.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_POINTS = 64, POLYNOMIAL_SPLINE = 1, PLANE = 2, COPY_ARRAYS = 1 };

static SISLCurve *scan_curve(void) {
    double knots[2 * MOST_POINTS], xy[2 * MOST_POINTS];
    int count;
    if (scanf("%d", &count) != 1 || count > MOST_POINTS) exit(EXIT_FAILURE);
    for (int k = 0; k < 2 * count; k++) {
        knots[k] = k >= count;
        if (scanf("%lf", xy + k) != 1) exit(EXIT_FAILURE);
    }
    return newCurve(count, count, knots, xy, POLYNOMIAL_SPLINE, PLANE, COPY_ARRAYS);
}

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e6 * now.tv_sec + 1e-3 * now.tv_nsec;
}

int main(void) {
    SISLCurve *first = scan_curve(), *second = scan_curve();
    double best = INFINITY;
    int found = 0;
    for (int run = 0; run < 2; run++) {
        /* A curve caches its bounding box and direction cone, so each run has its own copies. */
        SISLCurve *a = copyCurve(first), *b = copyCurve(second);
        SISLIntcurve **segments = NULL;
        double *s = NULL, *t = NULL, start = microseconds();
        int segment_count, status;
        s1857(a, b, 1e-15, 1e-9, &found, &s, &t, &segment_count, &segments, &status);
        best = fmin(best, microseconds() - start);
        if (status < 0) return EXIT_FAILURE;
    }
    printf("%f %d\n", best, found);
}
