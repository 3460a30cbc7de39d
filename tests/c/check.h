// What the C and C++ tests share. A failed check ends the program.
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zeroset.h>

#define CHECK(condition) ((condition) ? (void)0 : (printf("%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define OK(call)                                                                                                       \
    ((call) == ZS_OK ? (void)0                                                                                         \
                     : (printf("%s:%d: %s: %s\n", __FILE__, __LINE__, #call, zs_context_message(ctx)), exit(1)))

// A polynomial in the first few of x, y, z and w.
static inline zs_poly *poly_in(zs_context *ctx, size_t variables, const char *text) {
    const char *names[] = {"x", "y", "z", "w"};
    zs_poly *out;
    OK(zs_poly_parse(ctx, text, names, variables, &out));
    return out;
}

#endif
