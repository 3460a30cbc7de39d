// zeroset: exact real roots of polynomial systems. SPDX-License-Identifier: MIT OR Apache-2.0
// `make header` writes zeroset.h from src/ffi. Later releases only add to it.
//
// Contents
//   1. Statuses
//   2. Handles
//   3. Contexts, limits, cancellation and progress
//   4. Exact fractions
//   5. Making polynomials, and reading their terms
//   6. Arithmetic on polynomials
//   7. Domains, and problems from files
//   8. Options
//   9. Solving systems
//   10. Estimates of roots, without proof
//   11. Exact points
//   12. Exact real numbers
//   13. One coordinate at a time
//   14. Tests for degenerate positions
//   15. Curves and surfaces as CAD programs hold them
//   16. Where curves meet each other, themselves and surfaces
//   17. Closest points, and stretches within a gap
//   18. The topology of plane curves, and walking a graph
//   19. The intersection of two surfaces
//   20. Bezier curves, Bezier patches and rays
//   21. Intersections and closest points of Bezier curves, patches and rays
//   22. Many Bezier pieces at once, from arrays of doubles to arrays of doubles
//   23. Enclosures of curves
//   24. Pictures, and files of graphs
//   25. Complex solutions, as rational univariate representations
//   26. Exact complex numbers and points
//   27. Determinants, resultants, implicit equations and inversion
//
// Rules for every function
// - A function that can fail takes a context first and returns a zs_status. It writes its outputs only on ZS_OK.
//   Otherwise it leaves the reason in zs_context_message.
// - The line "Statuses" of a function lists how it can fail. Any of them can also give ZS_INTERNAL, which means a
//   defect in the library.
// - The line "Ownership" says who frees the handles and strings that a function gives out. Such a handle or string does
//   not depend on the context or on other handles. A function never takes over an argument, unless it is a _free.
// - The line "Since" names the release that brought the function.
// - NULL and out-of-range arguments are errors unless a comment gives them a meaning. A function without a status
//   returns 0 or false for NULL, and every _free accepts NULL.
// - An array has as many items as its count says, and may be NULL if that is 0. `capacity` is the number of items
//   that an output array has room for.
// - A context belongs to one thread at a time. Other handles may be read by many threads at once. Only options and
//   drawings ever change, through their own functions.
// - Numbers are exact: a double means its exact value, and the text "0.1" means one tenth. Text is UTF-8.
// - The caller's floating-point state does not matter, and is left as it was.

#ifndef ZEROSET_H
#define ZEROSET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// =====================================================================================================================
// 1. Statuses
//
// Every function that can fail returns one of these. Only ZS_OK is zero.
// =====================================================================================================================

// What a call that can fail returns. Later releases may add statuses.
typedef int zs_status;

// The call succeeded, and wrote its outputs.
#define ZS_OK 0

// An argument is NULL, out of range or malformed, or the request does not apply to it.
#define ZS_INVALID 1

// Text could not be read; `zs_context_position` says where.
#define ZS_SYNTAX 2

// A denominator is exactly zero.
#define ZS_DIVISION_BY_ZERO 3

// The problem exceeds a limit.
#define ZS_TOO_LARGE 4

// The context's time limit ran out.
#define ZS_TIME_LIMIT 5

// A token or the progress callback stopped the call.
#define ZS_CANCELLED 6

// The answer is beyond what the library can prove.
#define ZS_UNDECIDED 7

// A check inside the library failed. The context stays usable.
#define ZS_INTERNAL 8

// A word or two for a status.
//
// Ownership: the string is static.
// Since: 1.0.
const char *zs_status_name(zs_status status);

// =====================================================================================================================
// 2. Handles
//
// A handle is a pointer to a value that only the library can see into. Each type has a function that frees it.
// =====================================================================================================================

// A polynomial or rational Bezier curve, in the plane or in space.
typedef struct zs_bezier zs_bezier;

// The point of a curve or a surface that is closest to a target.
typedef struct zs_closest zs_closest;

// An exact complex algebraic number.
typedef struct zs_complex zs_complex;

// A point of a representation, real or not.
typedef struct zs_complex_point zs_complex_point;

// Limits, cancellation, a progress callback, a thread count, scratch memory and the latest error. One thread at a
// time may use it.
typedef struct zs_context zs_context;

// A spline curve, a segment, or a circle or an ellipse or an arc of one, in the plane or in space.
typedef struct zs_curve zs_curve;

// A closed box, a simplex, or all of real space.
typedef struct zs_domain zs_domain;

// A picture of curves and points.
typedef struct zs_drawing zs_drawing;

// An edge of an intersection as B-splines on one parameter, in space and on each spline surface.
typedef struct zs_edge_curves zs_edge_curves;

// Arcs with widths, and boxes, that hold a whole curve.
typedef struct zs_enclosure zs_enclosure;

// Where a numerical solver believes roots to be. Nothing about it is proved.
typedef struct zs_estimates zs_estimates;

// Vertices and edges, with faces in the plane and overlaps in space.
typedef struct zs_graph zs_graph;

// The degree and the knots of a spline curve, or of one direction of a spline surface.
typedef struct zs_knots zs_knots;

// An exact real algebraic number.
typedef struct zs_number zs_number;

// A method and its settings. Wherever one is asked for, NULL means the defaults.
typedef struct zs_options zs_options;

// A polynomial or rational Bezier patch, tensor or triangular.
typedef struct zs_patch zs_patch;

// A point with real algebraic coordinates, known exactly.
typedef struct zs_point zs_point;

// A polynomial with rational coefficients. Its variables are known by their index.
typedef struct zs_poly zs_poly;

// The names, polynomials and domain from a problem file.
typedef struct zs_problem zs_problem;

// An exact fraction.
typedef struct zs_rational zs_rational;

// A half-line, in the plane or in space.
typedef struct zs_ray zs_ray;

// A rational univariate representation: the complex solutions of a system, as the roots of one polynomial.
typedef struct zs_rur zs_rur;

// The real solutions of a system in a domain.
typedef struct zs_solution zs_solution;

// The ranges of a curve's parameter in which it is within a gap of another object, disjoint and in order.
typedef struct zs_stretches zs_stretches;

// A spline surface, a plane, a sphere, a cylinder, a cone, a torus or an implicit surface.
typedef struct zs_surface zs_surface;

// Stops the calls of the contexts that obey it, from any thread.
typedef struct zs_token zs_token;

// Adds an owner to a handle of any type. Each owner calls the type's _free once, and the last call frees it.
//
// Since: 1.1.
void zs_retain(const void *handle);

// Frees a string that a call wrote to an output.
//
// Since: 1.0.
void zs_string_free(char *text);

// =====================================================================================================================
// 3. Contexts, limits, cancellation and progress
//
// A context holds the settings under which calls run, and the reason for the latest failure. It holds no results. The
// child of a fork may use and free every context and handle that no other thread was using at the fork.
// =====================================================================================================================

// Called on the thread of the running call, when its work starts and then at most every 10 ms. `total` is 0 if
// unknown. A result other than 0 cancels the call. It must return normally, and must neither use the context nor fork.
typedef int (*zs_progress)(void *data, const char *stage, uint64_t done, uint64_t total);

// Variables in a system; 1,024 at first.
#define ZS_LIMIT_VARIABLES 0

// Total degree of a polynomial; 10,000 at first.
#define ZS_LIMIT_DEGREE 1

// Terms in a polynomial; a million at first.
#define ZS_LIMIT_TERMS 2

// Decimal digits in a number from text; 100,000 at first.
#define ZS_LIMIT_DIGITS 3

// Depth of parentheses; 1,000 at first.
#define ZS_LIMIT_NESTING 4

// Bytes of text; 64 MiB at first.
#define ZS_LIMIT_FILE_SIZE 5

// Bytes in any one large working structure; 1 GiB at first.
#define ZS_LIMIT_MEMORY 6

// The version of the library, such as "1.1.0".
//
// Ownership: the string is static.
// Since: 1.0.
const char *zs_version(void);

// A context with the default limits, no time limit and one thread.
//
// Ownership: the caller frees it with zs_context_free.
// Since: 1.0.
zs_context *zs_context_new(void);

// The calling thread's own context, which is made on first use. It also serves calls from the destructors of static
// and thread-local objects. The result is NULL only if the system has no thread-local slot left.
//
// Ownership: the library frees it when the thread ends.
// Since: 1.1.
zs_context *zs_context_of_thread(void);

// Frees a context, and ends its threads. Handles that were made with it stay valid.
//
// Since: 1.0.
void zs_context_free(zs_context *ctx);

// Why the latest call that failed did so.
//
// Ownership: the string belongs to the context, and lasts until the next call with it.
// Since: 1.0.
const char *zs_context_message(const zs_context *ctx);

// The line and column, from 1, of the latest error if it was in text; else 0.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_position(zs_context *ctx, size_t *line, size_t *column);

// Sets the seconds that each call may take; 0 or infinity for no limit.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_set_time_limit(zs_context *ctx, double seconds);

// Sets the threads that a call may use, up to 1024; 0 means one for each core. Answers do not depend on it.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_set_threads(zs_context *ctx, size_t threads);

// Sets one of the ZS_LIMIT values.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_set_limit(zs_context *ctx, int which, size_t limit);

// Reads one of the ZS_LIMIT values.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_limit(zs_context *ctx, int which, size_t *out);

// Sets the progress callback and the `data` that it gets; NULL removes it.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_set_progress(zs_context *ctx, zs_progress callback, void *data);

// A token that cancels this context's calls.
//
// Ownership: the caller frees `out` with zs_token_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_token(zs_context *ctx, zs_token **out);

// Makes this context obey `token`, so that one token can stop several contexts.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_context_set_token(zs_context *ctx, const zs_token *token);

// Makes running and later calls fail as cancelled, until the token is reset. A signal handler may call this.
//
// Since: 1.0.
void zs_token_cancel(const zs_token *token);

// Lets calls run again.
//
// Since: 1.0.
void zs_token_reset(const zs_token *token);

// Frees a token.
//
// Since: 1.0.
void zs_token_free(zs_token *token);

// Fails with ZS_INTERNAL by way of a real panic, on a worker thread if the context has any. It is for testing how a
// host copes.
//
// Statuses: ZS_INVALID, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_debug_panic(zs_context *ctx);

// =====================================================================================================================
// 4. Exact fractions
//
// They carry exact input and exact bounds, with numerators and denominators of any length.
// =====================================================================================================================

// A quotient of integers.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO.
// Since: 1.0.
zs_status zs_rational_from_i64(zs_context *ctx, int64_t numerator, int64_t denominator, zs_rational **out);

// The exact value of a finite double.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_rational_from_f64(zs_context *ctx, double value, zs_rational **out);

// Reads "3", "-2/7", "0.1", "1e-200" or any constant expression, exactly.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_rational_parse(zs_context *ctx, const char *number, zs_rational **out);

// A quotient of integers given by 64-bit limbs, lowest first. As in GMP, a size is the number of limbs with the sign
// of the integer.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO.
// Since: 1.0.
zs_status zs_rational_from_limbs(zs_context *ctx,
                                 const uint64_t *numerator,
                                 ptrdiff_t numerator_size,
                                 const uint64_t *denominator,
                                 ptrdiff_t denominator_size,
                                 zs_rational **out);

// Frees a fraction.
//
// Since: 1.0.
void zs_rational_free(zs_rational *rational);

// The limbs and the signed size of the numerator (`part` 0) or the denominator (`part` 1), in lowest terms.
//
// Ownership: the limbs belong to the fraction, and last as long as it does.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_rational_limbs(zs_context *ctx,
                            const zs_rational *rational,
                            size_t part,
                            const uint64_t **limbs,
                            ptrdiff_t *size);

// The nearest double, ties to even.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_rational_nearest(zs_context *ctx, const zs_rational *rational, double *out);

// Text such as "-2/7".
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_rational_to_text(zs_context *ctx, const zs_rational *rational, char **out);

// The sign of a - b.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_rational_compare(zs_context *ctx, const zs_rational *a, const zs_rational *b, int *out);

// The sign: -1, 0 or 1.
//
// Since: 1.1.
int zs_rational_sign(const zs_rational *rational);

// Minus the fraction.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_rational_neg(zs_context *ctx, const zs_rational *rational, zs_rational **out);

// The sum a + b.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_rational_add(zs_context *ctx, const zs_rational *a, const zs_rational *b, zs_rational **out);

// The difference a - b.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_rational_sub(zs_context *ctx, const zs_rational *a, const zs_rational *b, zs_rational **out);

// The product of a and b.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_rational_mul(zs_context *ctx, const zs_rational *a, const zs_rational *b, zs_rational **out);

// The quotient a / b.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_rational_div(zs_context *ctx, const zs_rational *a, const zs_rational *b, zs_rational **out);

// =====================================================================================================================
// 5. Making polynomials, and reading their terms
//
// A polynomial has exact rational coefficients and a fixed number of variables, which are numbered from 0.
// =====================================================================================================================

// Reads text such as "x^2 + 2x*y - 1/3" or "y = 0.1 x", in the named variables. Decimals are exact.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_parse(zs_context *ctx,
                        const char *polynomial,
                        const char *const *names,
                        size_t variables,
                        zs_poly **out);

// The sum of `count` terms. Each has a coefficient, and `variables` consecutive entries of `powers`. A monomial may
// repeat.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_from_terms(zs_context *ctx,
                             size_t variables,
                             const uint32_t *powers,
                             const zs_rational *const *coefficients,
                             size_t count,
                             zs_poly **out);

// `zs_poly_from_terms` with integers.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_from_terms_i64(zs_context *ctx,
                                 size_t variables,
                                 const uint32_t *powers,
                                 const int64_t *coefficients,
                                 size_t count,
                                 zs_poly **out);

// `zs_poly_from_terms` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_from_terms_f64(zs_context *ctx,
                                 size_t variables,
                                 const uint32_t *powers,
                                 const double *coefficients,
                                 size_t count,
                                 zs_poly **out);

// `zs_poly_from_terms` with numbers as `zs_rational_parse` reads them.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_from_terms_text(zs_context *ctx,
                                  size_t variables,
                                  const uint32_t *powers,
                                  const char *const *coefficients,
                                  size_t count,
                                  zs_poly **out);

// `zs_poly_from_terms` with long integers. `limbs` holds those of one coefficient after another, and `sizes` are as
// for `zs_rational_from_limbs`.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_from_terms_limbs(zs_context *ctx,
                                   size_t variables,
                                   const uint32_t *powers,
                                   const uint64_t *limbs,
                                   const ptrdiff_t *sizes,
                                   size_t count,
                                   zs_poly **out);

// The polynomial with a dense array of `count` coefficients, given its degree in each variable. The lowest powers come
// first and the last variable's power changes fastest, as in an array whose entry `c[i][j]` belongs to x^i y^j.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_poly_from_dense(zs_context *ctx,
                             size_t variables,
                             const size_t *degrees,
                             const zs_rational *const *coefficients,
                             size_t count,
                             zs_poly **out);

// `zs_poly_from_dense` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_poly_from_dense_f64(zs_context *ctx,
                                 size_t variables,
                                 const size_t *degrees,
                                 const double *coefficients,
                                 size_t count,
                                 zs_poly **out);

// The polynomial with `count` tensor-product Bernstein coefficients on a box. There is a degree for each variable,
// and the last variable's index changes fastest.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_from_bernstein(zs_context *ctx,
                                 const size_t *degrees,
                                 const zs_rational *const *coefficients,
                                 size_t count,
                                 const zs_domain *domain,
                                 zs_poly **out);

// `zs_poly_from_bernstein` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_from_bernstein_f64(zs_context *ctx,
                                     const size_t *degrees,
                                     const double *coefficients,
                                     size_t count,
                                     const zs_domain *domain,
                                     zs_poly **out);

// A constant polynomial in so many variables.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_constant(zs_context *ctx, size_t variables, const zs_rational *value, zs_poly **out);

// The variable with the given index.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_variable(zs_context *ctx, size_t variables, size_t index, zs_poly **out);

// Frees a polynomial.
//
// Since: 1.0.
void zs_poly_free(zs_poly *poly);

// The number of variables, whether or not each occurs.
//
// Since: 1.0.
size_t zs_poly_variables(const zs_poly *poly);

// The total degree; 0 for every constant.
//
// Since: 1.0.
size_t zs_poly_degree(const zs_poly *poly);

// The highest power of a variable.
//
// Since: 1.0.
size_t zs_poly_degree_in(const zs_poly *poly, size_t variable);

// The number of non-zero terms.
//
// Since: 1.0.
size_t zs_poly_term_count(const zs_poly *poly);

// One term: a power for each variable, and the coefficient. Terms are in falling lexicographic order.
//
// Ownership: the caller frees `coefficient` with zs_rational_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_poly_term(zs_context *ctx,
                       const zs_poly *poly,
                       size_t index,
                       uint32_t *powers,
                       size_t capacity,
                       zs_rational **coefficient);

// The coefficient of the monomial with the given powers.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_poly_coefficient(zs_context *ctx,
                              const zs_poly *poly,
                              const uint32_t *powers,
                              size_t count,
                              zs_rational **out);

// The Bernstein coefficients, laid out as for `zs_poly_from_bernstein`: as many as the product of the degrees plus 1.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_to_bernstein(zs_context *ctx,
                               const zs_poly *poly,
                               const size_t *degrees,
                               const zs_domain *domain,
                               zs_rational **out,
                               size_t capacity);

// Text that `zs_poly_parse` reads back.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_poly_to_text(zs_context *ctx, const zs_poly *poly, const char *const *names, size_t variables, char **out);

// =====================================================================================================================
// 6. Arithmetic on polynomials
// =====================================================================================================================

// The sum a + b. Between polynomials in different numbers of variables, arithmetic gives one in the larger
// number.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_add(zs_context *ctx, const zs_poly *a, const zs_poly *b, zs_poly **out);

// The difference a - b.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_poly_sub(zs_context *ctx, const zs_poly *a, const zs_poly *b, zs_poly **out);

// The product of a and b.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_mul(zs_context *ctx, const zs_poly *a, const zs_poly *b, zs_poly **out);

// The polynomial times a number.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_poly_scale(zs_context *ctx, const zs_poly *poly, const zs_rational *factor, zs_poly **out);

// The polynomial to the power of `exponent`.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_pow(zs_context *ctx, const zs_poly *poly, uint32_t exponent, zs_poly **out);

// The partial derivative in one variable.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_poly_derivative(zs_context *ctx, const zs_poly *poly, size_t variable, zs_poly **out);

// The exact value at a point.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_evaluate(zs_context *ctx,
                           const zs_poly *poly,
                           const zs_rational *const *point,
                           size_t count,
                           zs_rational **out);

// Puts a number for a variable. The result has one variable fewer: the later ones move down.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_fix(zs_context *ctx, const zs_poly *poly, size_t variable, const zs_rational *value, zs_poly **out);

// Puts `values[i]` for variable i, all at once.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_substitute(zs_context *ctx,
                             const zs_poly *poly,
                             const zs_poly *const *values,
                             size_t count,
                             zs_poly **out);

// Puts `numerators[i] / denominator` for variable i, and multiplies by the denominator to the power of the degree.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_compose(zs_context *ctx,
                          const zs_poly *poly,
                          const zs_poly *const *numerators,
                          size_t count,
                          const zs_poly *denominator,
                          zs_poly **out);

// The greatest common divisor, with coprime integer coefficients of which the first is positive.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_gcd(zs_context *ctx, const zs_poly *a, const zs_poly *b, zs_poly **out);

// The product of the distinct irreducible factors.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_square_free(zs_context *ctx, const zs_poly *poly, zs_poly **out);

// The quotient, or NULL if the divisor leaves a remainder.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_divide_exact(zs_context *ctx, const zs_poly *poly, const zs_poly *divisor, zs_poly **out);

// Whether the two have the same terms and number of variables.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_poly_equals(zs_context *ctx, const zs_poly *a, const zs_poly *b, bool *out);

// Whether one is the other times a non-zero number.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_poly_equals_up_to_scale(zs_context *ctx, const zs_poly *a, const zs_poly *b, bool *out);

// Bounds on the values in a bounded domain.
//
// Ownership: the caller frees `lo` with zs_rational_free, and `hi` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_poly_range(zs_context *ctx,
                        const zs_poly *poly,
                        const zs_domain *domain,
                        zs_rational **lo,
                        zs_rational **hi);

// =====================================================================================================================
// 7. Domains, and problems from files
//
// A domain is the closed region in which roots are sought. A simplex is a triangle, a tetrahedron, or the like in more
// dimensions.
// =====================================================================================================================

// All of real space.
//
// Ownership: the caller frees `out` with zs_domain_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_domain_space(zs_context *ctx, size_t dimension, zs_domain **out);

// A closed box. `bounds` has the lower and the upper bound of each variable in turn; NULL leaves a side open.
//
// Ownership: the caller frees `out` with zs_domain_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_domain_box(zs_context *ctx, const zs_rational *const *bounds, size_t dimension, zs_domain **out);

// `zs_domain_box` with doubles, each taken exactly. An infinite one leaves a side open.
//
// Ownership: the caller frees `out` with zs_domain_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_domain_box_f64(zs_context *ctx, const double *bounds, size_t dimension, zs_domain **out);

// A closed simplex, from the coordinates of its `dimension` + 1 vertices in turn.
//
// Ownership: the caller frees `out` with zs_domain_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_domain_simplex(zs_context *ctx, const zs_rational *const *vertices, size_t dimension, zs_domain **out);

// `zs_domain_simplex` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_domain_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_domain_simplex_f64(zs_context *ctx, const double *vertices, size_t dimension, zs_domain **out);

// Frees a domain.
//
// Since: 1.0.
void zs_domain_free(zs_domain *domain);

// The number of variables.
//
// Since: 1.0.
size_t zs_domain_dimension(const zs_domain *domain);

// The bounds of one variable, for a simplex those of its bounding box; NULL where there is none.
//
// Ownership: the caller frees `lo` with zs_rational_free, and `hi` with zs_rational_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_domain_side(zs_context *ctx, const zs_domain *domain, size_t variable, zs_rational **lo, zs_rational **hi);

// Reads the contents of a file in zeroset's format, or in that of msolve or PHCpack.
//
// Ownership: the caller frees `out` with zs_problem_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_problem_parse(zs_context *ctx, const void *bytes, size_t size, zs_problem **out);

// Frees a problem.
//
// Since: 1.0.
void zs_problem_free(zs_problem *problem);

// The number of variables.
//
// Since: 1.0.
size_t zs_problem_variables(const zs_problem *problem);

// The name of a variable.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_problem_name(zs_context *ctx, const zs_problem *problem, size_t variable, char **out);

// The number of equations.
//
// Since: 1.0.
size_t zs_problem_poly_count(const zs_problem *problem);

// One equation, as its left side less its right.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_problem_poly(zs_context *ctx, const zs_problem *problem, size_t index, zs_poly **out);

// The domain, which is unbounded in each variable that has no range.
//
// Ownership: the caller frees `out` with zs_domain_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_problem_domain(zs_context *ctx, const zs_problem *problem, zs_domain **out);

// =====================================================================================================================
// 8. Options
//
// One handle holds the settings of every call that has any. A call reads those that apply to it, and NULL gives the
// defaults.
// =====================================================================================================================

// The best method for the input. Every call that reads the method has it, except `zs_approximate_roots`.
#define ZS_METHOD_AUTO 0

// For solving: the exact engine alone.
#define ZS_METHOD_EXACT 1

// For solving and representations: the toric resultant.
#define ZS_METHOD_TORIC 2

// For solving and estimates: reduction by fat spheres.
#define ZS_METHOD_FAT_SPHERES 3

// For solving and estimates: bisection of simplices.
#define ZS_METHOD_BISECTION 4

// For solving and estimates: eigenvalues of a resultant matrix.
#define ZS_METHOD_EIGENVALUE 5

// For representations of finite sets: a Groebner basis.
#define ZS_METHOD_GROEBNER 6

// For representations of finite sets in two variables: subresultants.
#define ZS_METHOD_RESULTANT 7

// For curves: the modified Taylor expansion.
#define ZS_METHOD_TAYLOR 8

// For curves in two or three variables: least squares.
#define ZS_METHOD_LEAST_SQUARES 9

// For plane curves: circles through three points.
#define ZS_METHOD_INTERPOLATION 10

// For resultants in one variable: Sylvester's matrix.
#define ZS_METHOD_SYLVESTER 11

// For resultants in one variable: Bezout's matrix.
#define ZS_METHOD_BEZOUT 12

// For resultants in any number of variables, of polynomials that share a degree in each: Dixon's matrix.
#define ZS_METHOD_DIXON 13

// For a multiple of a resultant: a largest non-zero minor of Dixon's matrix.
#define ZS_METHOD_DIXON_MINOR 14

// For resultants: Macaulay's quotient.
#define ZS_METHOD_MACAULAY 15

// For resultants: the sparse resultant.
#define ZS_METHOD_SPARSE 16

// The multiplier is 1 at the centre of the box.
#define ZS_NORMALIZATION_LINEAR 0

// The sphere's gradient has length 1 there.
#define ZS_NORMALIZATION_UNIT_GRADIENT 1

// The sphere's gradient is as long as the polynomial's there.
#define ZS_NORMALIZATION_MATCHED_GRADIENT 2

// Dense or sparse, whichever seems cheaper.
#define ZS_INTERPOLATION_AUTO 0

// Every monomial within the degree bounds.
#define ZS_INTERPOLATION_DENSE 1

// Zippel's sparse interpolation.
#define ZS_INTERPOLATION_ZIPPEL 2

// Bisection stops when each polynomial is within the tolerance of a hyperplane.
#define ZS_END_CONDITION_THICKNESS 0

// Bisection stops when no edge is longer than the tolerance.
#define ZS_END_CONDITION_DIAMETER 1

// Each fat sphere combines all equations.
#define ZS_COMBINATION_ALL 0

// Each fat sphere leaves one out.
#define ZS_COMBINATION_ALL_BUT_ONE 1

// Options with every default.
//
// Ownership: the caller frees `out` with zs_options_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_new(zs_context *ctx, zs_options **out);

// Options with the same settings, which can then be changed apart.
//
// Ownership: the caller frees `out` with zs_options_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_copy(zs_context *ctx, const zs_options *options, zs_options **out);

// Frees options.
//
// Since: 1.0.
void zs_options_free(zs_options *options);

// Sets a ZS_METHOD. A call that has a choice of methods fails if this is not one of them.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_method(zs_context *ctx, zs_options *options, int method);

// For solving, sets the size of each root's enclosure, relative to the larger of 1 and the coordinate: 1e-9 at first,
// and at least 1e-15. For estimates, sets where subdivision stops: 1e-6 at first.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_tolerance(zs_context *ctx, zs_options *options, double tolerance);

// Sets the gap: the distance in space below which two objects count as meeting. It is 0 at first, which asks for the
// exact answer. Only the calls that say so read it.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_options_set_gap(zs_context *ctx, zs_options *options, double gap);

// Sets how many boxes estimates may visit, and how many a curve may leave without an arc.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_box_limit(zs_context *ctx, zs_options *options, size_t limit);

// Sets the most polynomials that `zs_topology` accepts: 1,000 at first.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_options_set_curve_limit(zs_context *ctx, zs_options *options, size_t limit);

// Sets the highest total degree that `zs_topology` accepts: 48 at first.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_options_set_degree_limit(zs_context *ctx, zs_options *options, size_t limit);

// Sets the acceptable chance that a determinant or resultant is wrong: 2^-64 at first; 0 asks for a proof.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_failure_bound(zs_context *ctx, zs_options *options, double bound);

// Sets a ZS_NORMALIZATION, for curves by least squares.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_normalization(zs_context *ctx, zs_options *options, int normalization);

// Sets a ZS_INTERPOLATION, for determinants and resultants.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_interpolation(zs_context *ctx, zs_options *options, int interpolation);

// Sets a ZS_END_CONDITION, for estimates by bisection.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_end_condition(zs_context *ctx, zs_options *options, int condition);

// Sets a ZS_COMBINATION, for estimates by fat spheres.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_options_set_combination(zs_context *ctx, zs_options *options, int combination);

// =====================================================================================================================
// 9. Solving systems
//
// A solution lists the real roots of a system as exact points. Where a system has a whole curve or surface of
// solutions, it says so, and gives witnesses: exact points of that curve or surface.
// =====================================================================================================================

// Boxes or simplices that the floating-point search tested.
#define ZS_WORK_BOXES 0

// The most splits that led to one of them.
#define ZS_WORK_DEPTH 1

// Boxes that were shrunk rather than only split.
#define ZS_WORK_REDUCTIONS 2

// 1 if the exact engine was needed, else 0.
#define ZS_WORK_EXACT_ENGINE 3

// Finds every real solution of any number of polynomials in a closed domain, exactly.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_solve(zs_context *ctx,
                   const zs_poly *const *polys,
                   size_t count,
                   const zs_domain *domain,
                   const zs_options *options,
                   zs_solution **out);

// Solves many systems on the context's threads. System k has the next `counts[k]` of `polys`, and `domains[k]`.
//
// Each has the whole time limit, and its own entry in `statuses`. Where that is not ZS_OK its solution is NULL. Unless
// `messages` is NULL it gets the reason for each failure, and NULL for each success.
//
// Ownership: the caller frees `solutions` with zs_solution_free, and `messages` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_solve_many(zs_context *ctx,
                        const zs_poly *const *polys,
                        const size_t *counts,
                        const zs_domain *const *domains,
                        size_t systems,
                        const zs_options *options,
                        zs_solution **solutions,
                        zs_status *statuses,
                        char **messages);

// Solves on the line along `axis` on which the other coordinates, in order, have the `fixed` values. The roots are
// points of the whole space.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_solve_on_line(zs_context *ctx,
                           const zs_poly *const *polys,
                           size_t count,
                           size_t axis,
                           const zs_rational *const *fixed,
                           size_t fixed_count,
                           const zs_domain *domain,
                           zs_solution **out);

// Frees a solution.
//
// Since: 1.0.
void zs_solution_free(zs_solution *solution);

// Whether the real solutions in the domain are finitely many.
//
// Since: 1.0.
bool zs_solution_is_finite(const zs_solution *solution);

// Whether it is proved that no root is missing. If not, the chance that one is stays below 2^-64.
//
// Since: 1.0.
bool zs_solution_is_proved(const zs_solution *solution);

// The number of roots: if the solutions are infinitely many, of those that are isolated among the complex ones.
//
// Since: 1.0.
size_t zs_solution_root_count(const zs_solution *solution);

// A root, as an exact point.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_solution_point(zs_context *ctx, const zs_solution *solution, size_t index, zs_point **out);

// Doubles around a root: the lower and the upper bound of each coordinate in turn.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_solution_enclosure(zs_context *ctx,
                                const zs_solution *solution,
                                size_t index,
                                double *bounds,
                                size_t capacity);

// A root's multiplicity: 1 for a crossing, 2 for a simple tangency; 0 on a complex curve or surface of solutions.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_solution_multiplicity(zs_context *ctx, const zs_solution *solution, size_t index, uint32_t *out);

// Whether a root lies exactly on the boundary of the domain.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_solution_is_on_boundary(zs_context *ctx, const zs_solution *solution, size_t index, bool *out);

// The number of witnesses, which is at least 1 if the solutions are infinitely many.
//
// Since: 1.0.
size_t zs_solution_witness_count(const zs_solution *solution);

// A point of the infinite part.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_solution_witness(zs_context *ctx, const zs_solution *solution, size_t index, zs_point **out);

// One of the ZS_WORK counts.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_solution_work(zs_context *ctx, const zs_solution *solution, int which, uint64_t *out);

// =====================================================================================================================
// 10. Estimates of roots, without proof
//
// These functions run a published numerical method by itself, for comparison with `zs_solve`.
// =====================================================================================================================

// Runs the numerical method in `options` as its paper does, on as many polynomials as variables. NOTHING IS PROVED: an
// estimate may stand for no root or for several, and only fat spheres never miss one.
//
// Ownership: the caller frees `out` with zs_estimates_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_approximate_roots(zs_context *ctx,
                               const zs_poly *const *polys,
                               size_t count,
                               const zs_domain *domain,
                               const zs_options *options,
                               zs_estimates **out);

// Frees estimates.
//
// Since: 1.0.
void zs_estimates_free(zs_estimates *estimates);

// The number of estimates.
//
// Since: 1.0.
size_t zs_estimates_count(const zs_estimates *estimates);

// The coordinates of an estimate.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_estimates_point(zs_context *ctx,
                             const zs_estimates *estimates,
                             size_t index,
                             double *out,
                             size_t capacity);

// The box of an estimate: the lower and the upper bound of each coordinate in turn.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_estimates_box(zs_context *ctx,
                           const zs_estimates *estimates,
                           size_t index,
                           double *bounds,
                           size_t capacity);

// One of the ZS_WORK counts.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_estimates_work(zs_context *ctx, const zs_estimates *estimates, int which, uint64_t *out);

// =====================================================================================================================
// 11. Exact points
//
// A point knows the equations that define it, so every sign and comparison below is exact. Doubles answer most
// questions, and exact algebra is used only for those that they cannot settle.
// =====================================================================================================================

// The point with the given coordinates.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_point_from_rationals(zs_context *ctx,
                                  const zs_rational *const *coordinates,
                                  size_t dimension,
                                  zs_point **out);

// `zs_point_from_rationals` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.0.
zs_status zs_point_from_f64(zs_context *ctx, const double *coordinates, size_t dimension, zs_point **out);

// The only real solution of a system in a domain. Any other number of solutions is an error.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_from_system(zs_context *ctx,
                               const zs_poly *const *polys,
                               size_t count,
                               const zs_domain *isolating,
                               zs_point **out);

// The image under the map with coordinates `numerators[i] / denominator`. A NULL denominator is 1.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_image(zs_context *ctx,
                         const zs_point *point,
                         const zs_poly *const *numerators,
                         size_t count,
                         const zs_poly *denominator,
                         zs_point **out);

// Frees a point.
//
// Since: 1.0.
void zs_point_free(zs_point *point);

// The number of coordinates.
//
// Since: 1.0.
size_t zs_point_dimension(const zs_point *point);

// Doubles around the point: the lower and the upper bound of each coordinate in turn. They never change.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_point_enclosure(zs_context *ctx, const zs_point *point, double *bounds, size_t capacity);

// Each coordinate rounded to the nearest double, ties to even.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_nearest(zs_context *ctx, const zs_point *point, double *out, size_t capacity);

// A lower and an upper bound on each coordinate in turn, at most `width` apart.
//
// Ownership: the caller frees `bounds` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_bounds(zs_context *ctx,
                          const zs_point *point,
                          const zs_rational *width,
                          zs_rational **bounds,
                          size_t capacity);

// Whether two points are distinct, and if so disjoint boxes around them: the bounds on `a`, then those on `b`.
//
// Ownership: the caller frees `bounds` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_separate(zs_context *ctx,
                            const zs_point *a,
                            const zs_point *b,
                            bool *distinct,
                            zs_rational **bounds,
                            size_t capacity);

// One coordinate, as a number.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_point_coordinate(zs_context *ctx, const zs_point *point, size_t axis, zs_number **out);

// The exact sign of a polynomial at the point: -1, 0 or 1.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_sign(zs_context *ctx, const zs_point *point, const zs_poly *poly, int *out);

// The exact sign of a rational function at the point. A denominator that vanishes is an error.
//
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_sign_of_ratio(zs_context *ctx,
                                 const zs_point *point,
                                 const zs_poly *numerator,
                                 const zs_poly *denominator,
                                 int *out);

// Whether the two are exactly the same point.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_equals(zs_context *ctx, const zs_point *a, const zs_point *b, bool *out);

// The sign of one coordinate of `a` less one of `b`.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_compare(zs_context *ctx,
                           const zs_point *a,
                           size_t a_axis,
                           const zs_point *b,
                           size_t b_axis,
                           int *out);

// The sign of one coordinate less a fraction.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_compare_rational(zs_context *ctx,
                                    const zs_point *point,
                                    size_t axis,
                                    const zs_rational *value,
                                    int *out);

// The sign of the first coordinate of a - b that is not zero.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_compare_lexicographic(zs_context *ctx, const zs_point *a, const zs_point *b, int *out);

// The `count` indices of the points in lexicographic order. Equal points keep their order.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_sort(zs_context *ctx, const zs_point *const *points, size_t count, size_t *order);

// A representation that holds the point, with its conjugates and perhaps others, and the value of T that gives it.
//
// Ownership: the caller frees `rur` with zs_rur_free, and `parameter` with zs_number_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_rur(zs_context *ctx, const zs_point *point, zs_rur **rur, zs_number **parameter);

// The point as text, which every later release loads.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_save(zs_context *ctx, const zs_point *point, char **out);

// Reads a saved point, and checks it.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_load(zs_context *ctx, const char *saved, zs_point **out);

// =====================================================================================================================
// 12. Exact real numbers
//
// A number is made from fractions and coordinates of points by sums, products, quotients and roots.
// =====================================================================================================================

// A fraction as a number.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_number_from_rational(zs_context *ctx, const zs_rational *value, zs_number **out);

// The exact value of a finite double.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_number_from_f64(zs_context *ctx, double value, zs_number **out);

// Frees a number. Numbers that were computed from it stay valid.
//
// Since: 1.0.
void zs_number_free(zs_number *number);

// The sum a + b.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_number_add(zs_context *ctx, const zs_number *a, const zs_number *b, zs_number **out);

// The difference a - b.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_number_sub(zs_context *ctx, const zs_number *a, const zs_number *b, zs_number **out);

// The product of a and b.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_number_mul(zs_context *ctx, const zs_number *a, const zs_number *b, zs_number **out);

// The quotient a / b. A divisor that is exactly zero is an error.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_div(zs_context *ctx, const zs_number *a, const zs_number *b, zs_number **out);

// Minus the number.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_number_neg(zs_context *ctx, const zs_number *number, zs_number **out);

// The real root of the given index. An even root of a negative number is an error.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_root(zs_context *ctx, const zs_number *number, uint32_t index, zs_number **out);

// The exact sign: -1, 0 or 1.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_sign(zs_context *ctx, const zs_number *number, int *out);

// The sign of a - b.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_compare(zs_context *ctx, const zs_number *a, const zs_number *b, int *out);

// Doubles around the number. They cost nothing, but after many operations may be far apart.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_number_enclosure(zs_context *ctx, const zs_number *number, double *lo, double *hi);

// The nearest double, ties to even.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_nearest(zs_context *ctx, const zs_number *number, double *out);

// Bounds that are at most `width` apart.
//
// Ownership: the caller frees `lo` with zs_rational_free, and `hi` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_bounds(zs_context *ctx,
                           const zs_number *number,
                           const zs_rational *width,
                           zs_rational **lo,
                           zs_rational **hi);

// The number rounded correctly to so many places after the point, ties to even.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_to_decimal(zs_context *ctx, const zs_number *number, size_t places, char **out);

// The number as text, which every later release loads.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_save(zs_context *ctx, const zs_number *number, char **out);

// Reads a saved number, and checks it.
//
// Ownership: the caller frees `out` with zs_number_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_number_load(zs_context *ctx, const char *saved, zs_number **out);

// =====================================================================================================================
// 13. One coordinate at a time
//
// A boundary evaluator sorts its roots along an axis, asks which edge of a patch a root lies on, and picks short
// fractions between roots to cut at. Each of these is one call here.
// =====================================================================================================================

// The face of a box on which a variable has its lower bound.
#define ZS_DOMAIN_FACE_LOWER 0

// The face of a box on which a variable has its upper bound.
#define ZS_DOMAIN_FACE_UPPER 1

// The face of a simplex that is opposite a vertex.
#define ZS_DOMAIN_FACE_OPPOSITE_VERTEX 2

// One coordinate rounded to the nearest double, ties to even.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_point_nearest_coordinate(zs_context *ctx, const zs_point *point, size_t axis, double *out);

// A lower and an upper bound on one coordinate, at most `width` apart.
//
// Ownership: the caller frees `lo` with zs_rational_free, and `hi` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_point_coordinate_bounds(zs_context *ctx,
                                     const zs_point *point,
                                     size_t axis,
                                     const zs_rational *width,
                                     zs_rational **lo,
                                     zs_rational **hi);

// One coordinate written out: it is the only root of the square-free `poly`, in one variable, from `lo` to `hi`.
//
// If the coordinate is rational, `lo` and `hi` are both that fraction, and `poly` is linear. If they differ, the
// coordinate is irrational, and `poly` has opposite signs at them. It need not be irreducible.
//
// Ownership: the caller frees `poly` with zs_poly_free, and `lo` with zs_rational_free, and `hi` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_point_exact_coordinate(zs_context *ctx,
                                    const zs_point *point,
                                    size_t axis,
                                    zs_poly **poly,
                                    zs_rational **lo,
                                    zs_rational **hi);

// For each of `count` points in turn, the two ends of a closed interval around its coordinate on one axis. Two of the
// intervals are identical if the coordinates are equal, and disjoint otherwise.
//
// Ownership: the caller frees `bounds` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_point_axis_intervals(zs_context *ctx,
                                  const zs_point *const *points,
                                  size_t count,
                                  size_t axis,
                                  zs_rational **bounds,
                                  size_t capacity);

// `zs_point_axis_intervals` for the roots of a solution.
//
// Ownership: the caller frees `bounds` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_solution_axis_intervals(zs_context *ctx,
                                     const zs_solution *solution,
                                     size_t axis,
                                     zs_rational **bounds,
                                     size_t capacity);

// The `count` faces of a domain on which a point lies; none if it is in the interior. A point outside is an error.
//
// Each face is a ZS_DOMAIN_FACE constant in `kinds`, and the index of its variable or vertex in `indices`. Both arrays
// have room for `capacity` items, which must be at least twice the dimension.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_point_faces(zs_context *ctx,
                         const zs_point *point,
                         const zs_domain *domain,
                         int *kinds,
                         size_t *indices,
                         size_t capacity,
                         size_t *count);

// The fraction with the least denominator in the closed interval between two others, which may come in either order.
// Where that is an integer, it is the one nearest to zero.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.1.
zs_status zs_rational_simplest_between(zs_context *ctx, const zs_rational *a, const zs_rational *b, zs_rational **out);

// The same for the open interval between two numbers, such as two points' coordinates. Equal numbers are an error.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_number_simplest_strictly_between(zs_context *ctx,
                                              const zs_number *a,
                                              const zs_number *b,
                                              zs_rational **out);

// =====================================================================================================================
// 14. Tests for degenerate positions
//
// A curve or a surface is given here implicitly, by the polynomials that vanish on it.
// =====================================================================================================================

// The point is not on both.
#define ZS_CONTACT_APART 0

// Their tangent spaces are in general position.
#define ZS_CONTACT_TRANSVERSAL 1

// They share more tangent directions than they must.
#define ZS_CONTACT_TANGENT 2

// The gradients of one of them are dependent there.
#define ZS_CONTACT_SINGULAR 3

// Whether the point is on the curve or surface where all the polynomials vanish.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_lies_on(zs_context *ctx,
                           const zs_point *point,
                           const zs_poly *const *polys,
                           size_t count,
                           bool *out);

// How two sets meet at the point, as a ZS_CONTACT constant. Each is given by its equations: one for a plane curve or a
// surface, two for a space curve.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_point_contact(zs_context *ctx,
                           const zs_point *point,
                           const zs_poly *const *a,
                           size_t a_count,
                           const zs_poly *const *b,
                           size_t b_count,
                           int *out);

// The square-free factor along which two curves or surfaces overlap in the domain, or NULL if they do not.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_overlap(zs_context *ctx, const zs_poly *a, const zs_poly *b, const zs_domain *domain, zs_poly **out);

// A point of a piece of the curve that lies on the surface within the domain, or NULL if there is no such piece.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_curve_on_surface(zs_context *ctx,
                              const zs_poly *const *curve,
                              size_t count,
                              const zs_poly *surface,
                              const zs_domain *domain,
                              zs_point **out);

// The crossings, cusps and isolated points of a plane curve or a surface.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_singular_points(zs_context *ctx, const zs_poly *poly, const zs_domain *domain, zs_solution **out);

// The smooth points of a plane curve at which the coordinate `axis` is stationary.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_turning_points(zs_context *ctx,
                            const zs_poly *curve,
                            size_t axis,
                            const zs_domain *domain,
                            zs_solution **out);

// =====================================================================================================================
// 15. Curves and surfaces as CAD programs hold them
//
// These are B-splines and NURBS, segments, circles and ellipses, planes, spheres, cylinders, cones, tori and implicit
// surfaces. Each means exactly what its numbers say. No number may be larger than 1e150.
// =====================================================================================================================

// A control point is its coordinates alone. Its weight, if it has one, is in the array `weights`.
#define ZS_POINTS_PLAIN 0

// A control point is its coordinates and then its weight: x, y, z, w.
#define ZS_POINTS_INTERLEAVED 1

// A control point is its coordinates times its weight, and then its weight: xw, yw, zw, w.
#define ZS_POINTS_PREMULTIPLIED 2

// A degree with its knots. If `multiplicities` is NULL, `values` is the complete list, which has degree + 1 more
// entries than there are control points. Otherwise each of the `count` values is repeated as often as it says. The
// parameter runs from entry `degree` of the complete list to the entry that is as far from its end.
//
// With `periodic`, the values and multiplicities are those of one period of a closed spline, as Open CASCADE holds
// them. The parameter then runs from the first value to the last, and the control points are not repeated.
//
// Ownership: the caller frees `out` with zs_knots_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_knots_from_f64(zs_context *ctx,
                            size_t degree,
                            const double *values,
                            size_t count,
                            const size_t *multiplicities,
                            bool periodic,
                            zs_knots **out);

// `zs_knots_from_f64` with exact numbers.
//
// Ownership: the caller frees `out` with zs_knots_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_knots_from_rationals(zs_context *ctx,
                                  size_t degree,
                                  const zs_rational *const *values,
                                  size_t count,
                                  const size_t *multiplicities,
                                  bool periodic,
                                  zs_knots **out);

// Frees knots.
//
// Since: 1.1.
void zs_knots_free(zs_knots *knots);

// The degree of the pieces.
//
// Since: 1.1.
size_t zs_knots_degree(const zs_knots *knots);

// The number of entries in the complete list.
//
// Since: 1.1.
size_t zs_knots_count(const zs_knots *knots);

// The complete list, each knot as its nearest double.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_knots_values(zs_context *ctx, const zs_knots *knots, double *values, size_t capacity);

// The B-spline with these knots and `count` control points of 2 or 3 coordinates. With weights it is a NURBS curve.
// `layout` is a ZS_POINTS constant. Each point starts `stride` doubles after the one before; 0 means that there is no
// gap between them. `weights` is NULL, or with ZS_POINTS_PLAIN it may have one weight for each point.
//
// It is an error if the curve jumps at a knot, or if its denominator vanishes in its range.
//
// Ownership: the caller frees `out` with zs_curve_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_spline_f64(zs_context *ctx,
                              const zs_knots *knots,
                              const double *points,
                              size_t count,
                              size_t dimension,
                              int layout,
                              size_t stride,
                              const double *weights,
                              zs_curve **out);

// `zs_curve_spline_f64` with exact numbers, which have no gap between them.
//
// Ownership: the caller frees `out` with zs_curve_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_spline_rationals(zs_context *ctx,
                                    const zs_knots *knots,
                                    const zs_rational *const *points,
                                    size_t count,
                                    size_t dimension,
                                    int layout,
                                    const zs_rational *const *weights,
                                    zs_curve **out);

// A start and an end. The parameter runs from 0 to 1.
#define ZS_CONIC_SEGMENT 0

// A centre and a radius. In space the circle is parallel to the xy plane. The parameter is that of an ellipse.
#define ZS_CONIC_CIRCLE 1

// A point, an axis and a start, all in space: the circle that the start describes about the line through the point
// along the axis. The parameter runs from 0 to 4, and is 2 after half a turn.
#define ZS_CONIC_CIRCLE_ABOUT 2

// Three points, which the circular arc passes at the parameters 0, 1/2 and 1.
#define ZS_CONIC_ARC_THROUGH 3

// A centre and two vectors: the ellipse centre + first cos(a) + second sin(a). The parameter t runs from 0 to 4. The
// angle a is k pi + 2 atan(t - 2k), where 2k is the even number nearest to t.
#define ZS_CONIC_ELLIPSE 4

// The numbers of an ellipse, and then the first and the last parameter of an arc of it. These lie between -8 and 8.
#define ZS_CONIC_ELLIPTIC_ARC 5

// A segment, a circle, an ellipse or an arc, from the `count` numbers that its ZS_CONIC constant lists. Each point and
// vector among them has `dimension` coordinates.
//
// Ownership: the caller frees `out` with zs_curve_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_curve_conic_f64(zs_context *ctx,
                             int kind,
                             size_t dimension,
                             const double *numbers,
                             size_t count,
                             zs_curve **out);

// `zs_curve_conic_f64` with exact numbers.
//
// Ownership: the caller frees `out` with zs_curve_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_curve_conic_rationals(zs_context *ctx,
                                   int kind,
                                   size_t dimension,
                                   const zs_rational *const *numbers,
                                   size_t count,
                                   zs_curve **out);

// The same curve as a Bezier curve, with the same parameter.
//
// Ownership: the caller frees `out` with zs_curve_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_from_bezier(zs_context *ctx, const zs_bezier *bezier, zs_curve **out);

// Frees a curve.
//
// Since: 1.1.
void zs_curve_free(zs_curve *curve);

// The number of coordinates: 2 or 3.
//
// Since: 1.1.
size_t zs_curve_dimension(const zs_curve *curve);

// The degree and the knots of the spline that the curve is. They, the control points and the weights are those that
// were given, with two exceptions. A periodic spline is written out as an unclamped one, and a spline whose weights
// had mixed signs has more knots and positive weights.
//
// Ownership: the caller frees `out` with zs_knots_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_curve_knots(zs_context *ctx, const zs_curve *curve, zs_knots **out);

// The number of control points.
//
// Since: 1.1.
size_t zs_curve_point_count(const zs_curve *curve);

// Four doubles for each control point: x, y and z, which are not multiplied by the weight, and the weight, which is
// positive. They are rounded if they were not given as doubles. In the plane, z is 0.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_curve_control_points(zs_context *ctx, const zs_curve *curve, double *points, size_t capacity);

// The exact point of the curve whose parameter is the coordinate of `parameters` on `axis`. A root holds the
// parameters of both objects, so for the second of two curves the axis is 1. A parameter outside the curve's range is
// an error.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_point_at(zs_context *ctx,
                            const zs_curve *curve,
                            const zs_point *parameters,
                            size_t axis,
                            zs_point **out);

// The exact derivative there, as a point. On a knot it is that of the span that starts there, or with `incoming` that
// of the span that ends there. At an end of the range only one of these exists, and it is given.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_tangent_at(zs_context *ctx,
                              const zs_curve *curve,
                              const zs_point *parameters,
                              size_t axis,
                              bool incoming,
                              zs_point **out);

// A B-spline or NURBS surface, which has the parameters u and v. The other kinds have none.
#define ZS_SURFACE_SPLINE 1

// A plane, from a point and a normal.
#define ZS_SURFACE_PLANE 2

// A sphere, from its centre and its radius.
#define ZS_SURFACE_SPHERE 3

// A cylinder without ends, from a point, an axis and a radius.
#define ZS_SURFACE_CYLINDER 4

// Both halves of a cone, from its apex, its axis and its slope, which is the radius divided by the height.
#define ZS_SURFACE_CONE 5

// A torus, from its centre, its axis, its major radius and its minor radius. It is the set of points whose distance
// from the centre circle is the minor radius.
#define ZS_SURFACE_TORUS 6

// The real zeros of a polynomial in x, y and z.
#define ZS_SURFACE_IMPLICIT 7

// The B-spline surface with these knots and `count` control points of 3 coordinates. The points come in rows, and the
// row index goes with u. With `by_columns`, the index that goes with u changes fastest instead. `layout`, `stride` and
// `weights` are as in `zs_curve_spline_f64`. The surface may be closed, and a side may be collapsed to a point.
//
// Ownership: the caller frees `out` with zs_surface_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_spline_f64(zs_context *ctx,
                                const zs_knots *knots_u,
                                const zs_knots *knots_v,
                                const double *points,
                                size_t count,
                                bool by_columns,
                                int layout,
                                size_t stride,
                                const double *weights,
                                zs_surface **out);

// `zs_surface_spline_f64` with exact numbers, which have no gap between them.
//
// Ownership: the caller frees `out` with zs_surface_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_spline_rationals(zs_context *ctx,
                                      const zs_knots *knots_u,
                                      const zs_knots *knots_v,
                                      const zs_rational *const *points,
                                      size_t count,
                                      bool by_columns,
                                      int layout,
                                      const zs_rational *const *weights,
                                      zs_surface **out);

// A plane, a sphere, a cylinder, a cone or a torus, from the `count` numbers that its ZS_SURFACE constant lists. An
// axis or a normal may have any length but zero. A radius or a slope must be positive.
//
// Ownership: the caller frees `out` with zs_surface_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_surface_analytic_f64(zs_context *ctx, int kind, const double *numbers, size_t count, zs_surface **out);

// `zs_surface_analytic_f64` with exact numbers.
//
// Ownership: the caller frees `out` with zs_surface_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_surface_analytic_rationals(zs_context *ctx,
                                        int kind,
                                        const zs_rational *const *numbers,
                                        size_t count,
                                        zs_surface **out);

// The real zeros of a polynomial in x, y and z, which must not be constant.
//
// Ownership: the caller frees `out` with zs_surface_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.1.
zs_status zs_surface_implicit(zs_context *ctx, const zs_poly *equation, zs_surface **out);

// The same surface as a tensor patch, with the same parameters. A triangular patch is refused.
//
// Ownership: the caller frees `out` with zs_surface_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_from_patch(zs_context *ctx, const zs_patch *patch, zs_surface **out);

// Frees a surface.
//
// Since: 1.1.
void zs_surface_free(zs_surface *surface);

// What the surface is, as a ZS_SURFACE constant.
//
// Since: 1.1.
int zs_surface_kind(const zs_surface *surface);

// The degree and the knots of a spline surface in u (`direction` 0) or in v (1). `zs_curve_knots` says how they may
// differ from those that were given.
//
// Ownership: the caller frees `out` with zs_knots_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_surface_knots(zs_context *ctx, const zs_surface *surface, size_t direction, zs_knots **out);

// The number of control points of a spline surface; 0 for any other kind.
//
// Since: 1.1.
size_t zs_surface_point_count(const zs_surface *surface);

// The control points of a spline surface in rows, each as four doubles, as `zs_curve_control_points` gives them.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_surface_control_points(zs_context *ctx, const zs_surface *surface, double *points, size_t capacity);

// The exact point of a spline surface whose u and v are the coordinates of `parameters` on `axis` and the next one.
// Where a curve or a ray meets the surface, a root is (t, u, v), so the axis is 1.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_point_at(zs_context *ctx,
                              const zs_surface *surface,
                              const zs_point *parameters,
                              size_t axis,
                              zs_point **out);

// An exact normal, as a point. It is not of unit length.
//
// For a spline surface, `at` and `axis` give u and v. The normal is the cross product of the derivatives by u and by
// v, on the spans that start there. At a pole it is a vector in the direction that the normals beside it tend to.
//
// For any other surface, the three coordinates of `at` from `axis` on are a point of the surface. The normal is the
// gradient of the surface's equation. It points outward, or along the normal that a plane was given.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_normal_at(zs_context *ctx,
                               const zs_surface *surface,
                               const zs_point *at,
                               size_t axis,
                               zs_point **out);

// =====================================================================================================================
// 16. Where curves meet each other, themselves and surfaces
//
// A root is an exact point in the objects' own parameters, the first object's first. A root on a knot comes out once,
// and is on the boundary only at an end of a whole range. The two ends of a closed range are two parameters, so a hit
// on a seam is two roots. A hit on a side that is collapsed to a pole is one root, with the least parameter along it.
// =====================================================================================================================

// The parameters (s, t) at which a(s) = b(t). Where the curves coincide, the solution is not finite and has overlaps,
// which `zs_solution_overlap` gives. An overlap runs on across knots, and none of its points is a root.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_intersect(zs_context *ctx,
                             const zs_curve *a,
                             const zs_curve *b,
                             const zs_options *options,
                             zs_solution **out);

// The parameters s < t at which the curve passes through the same point. A cusp is no such pair, but the two ends of a
// closed curve are.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_self_intersections(zs_context *ctx,
                                      const zs_curve *curve,
                                      const zs_options *options,
                                      zs_solution **out);

// Where a curve in space meets a surface: (t, u, v) for a spline surface, and t for any other. If part of the curve
// lies on the surface, the solution is not finite, and no point of that part is a root.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_intersect_surface(zs_context *ctx,
                                     const zs_curve *curve,
                                     const zs_surface *surface,
                                     const zs_options *options,
                                     zs_solution **out);

// The parameters at which a polynomial in the coordinates vanishes on the curve. In the plane, that is where the curve
// meets an implicit curve.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_intersect_implicit(zs_context *ctx,
                                      const zs_curve *curve,
                                      const zs_poly *equation,
                                      const zs_options *options,
                                      zs_solution **out);

// Where a ray in space meets a surface: (t, u, v) for a spline surface, and t for any other.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_intersect_ray(zs_context *ctx,
                                   const zs_surface *surface,
                                   const zs_ray *ray,
                                   const zs_options *options,
                                   zs_solution **out);

// =====================================================================================================================
// 17. Closest points, and stretches within a gap
//
// A closest point is exact. A stretch answers whether an edge lies on a face, or where two edges meet, for geometry that
// coincides only up to the digits in its file.
// =====================================================================================================================

// The number of doubles in a stretch: its first and its last parameter, a lower and an upper bound on the least distance
// in it, and a parameter at which the distance is at most that upper bound.
#define ZS_STRETCH_SIZE 5

// The point of the curve that is closest to the target. Among several, or infinitely many, the choice is always the
// same.
//
// Ownership: the caller frees `out` with zs_closest_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_closest_point(zs_context *ctx,
                                 const zs_curve *curve,
                                 const zs_rational *const *target,
                                 size_t dimension,
                                 zs_closest **out);

// `zs_curve_closest_point` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_closest_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_closest_point_f64(zs_context *ctx,
                                     const zs_curve *curve,
                                     const double *target,
                                     size_t dimension,
                                     zs_closest **out);

// The point of the surface that is closest to the target. Among several, or infinitely many, the choice is always the
// same. An implicit surface without a real point is invalid.
//
// Ownership: the caller frees `out` with zs_closest_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_closest_point(zs_context *ctx,
                                   const zs_surface *surface,
                                   const zs_rational *const *target,
                                   size_t dimension,
                                   zs_closest **out);

// `zs_surface_closest_point` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_closest_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_closest_point_f64(zs_context *ctx,
                                       const zs_surface *surface,
                                       const double *target,
                                       size_t dimension,
                                       zs_closest **out);

// The exact point, in the plane or in space.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_closest_point(zs_context *ctx, const zs_closest *closest, zs_point **out);

// Its exact parameter on a curve, or its (u, v) on a spline surface. For any other surface the output is NULL.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_closest_parameters(zs_context *ctx, const zs_closest *closest, zs_point **out);

// A lower and an upper bound on its distance from the target.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_closest_distance(zs_context *ctx, const zs_closest *closest, double *bounds, size_t capacity);

// Frees a closest point.
//
// Since: 1.1.
void zs_closest_free(zs_closest *closest);

// The stretches of a curve that come within a positive gap of another curve. Every parameter within half the gap lies in
// a stretch, and every parameter of a stretch is within the gap. A connected part within half the gap is never split. A
// gap that is too small for doubles is undecided.
//
// Ownership: the caller frees `out` with zs_stretches_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_near_curve(zs_context *ctx,
                              const zs_curve *curve,
                              const zs_curve *other,
                              double gap,
                              zs_stretches **out);

// The stretches of a curve in space that come within a positive gap of a surface, as for `zs_curve_near_curve`.
//
// Ownership: the caller frees `out` with zs_stretches_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_curve_near_surface(zs_context *ctx,
                                const zs_curve *curve,
                                const zs_surface *surface,
                                double gap,
                                zs_stretches **out);

// The number of stretches.
//
// Since: 1.1.
size_t zs_stretches_count(const zs_stretches *stretches);

// The ZS_STRETCH_SIZE numbers of one stretch. The bounds on its distance are at most a quarter of the gap apart.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_stretches_get(zs_context *ctx,
                           const zs_stretches *stretches,
                           size_t index,
                           double *values,
                           size_t capacity);

// Frees a list of stretches.
//
// Since: 1.1.
void zs_stretches_free(zs_stretches *stretches);

// =====================================================================================================================
// 18. The topology of plane curves, and walking a graph
//
// A graph has vertices and edges. One in the plane also has faces, and one in space, which is the intersection of two
// surfaces, may have overlaps. These parts refer to each other by their indices, which count from 0. An edge is a
// smooth piece of curve between two vertices. In the plane it runs to the right, or else straight up, and each
// coordinate is monotone or constant along it.
// =====================================================================================================================

// The exact graph of the union of plane curves within a closed box. The polynomials are in two variables and are not
// zero; nothing else is assumed. Each singular point, each strict local extreme of a coordinate, and each point where
// a curve meets or leaves the boundary of the box is a vertex. With a positive tolerance each edge gets arcs that are
// no wider than that, and with 0 it gets none. The options hold the limits on the curves' number and degree.
//
// Ownership: the caller frees `out` with zs_graph_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_topology(zs_context *ctx,
                      const zs_poly *const *polys,
                      size_t count,
                      const zs_domain *domain,
                      double tolerance,
                      const zs_options *options,
                      zs_graph **out);

// Frees a graph.
//
// Since: 1.1.
void zs_graph_free(zs_graph *graph);

// The number of coordinates: 2 or 3.
//
// Since: 1.1.
size_t zs_graph_dimension(const zs_graph *graph);

// The number of vertices.
//
// Since: 1.1.
size_t zs_graph_vertex_count(const zs_graph *graph);

// The number of edges.
//
// Since: 1.1.
size_t zs_graph_edge_count(const zs_graph *graph);

// A vertex: how many edges end there; in the plane, how many of the polynomials vanish there; whether it is singular,
// as a crossing, a contact, a cusp and an isolated point are; and whether it is on the boundary of the box.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_vertex(zs_context *ctx,
                          const zs_graph *graph,
                          size_t vertex,
                          size_t *edge_count,
                          size_t *curve_count,
                          bool *is_singular,
                          bool *is_on_boundary);

// The exact point of a vertex.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_vertex_point(zs_context *ctx, const zs_graph *graph, size_t vertex, zs_point **out);

// The edges that end at a vertex. `reversed` says of each whether one who leaves the vertex along it walks from its end
// to its start. In the plane they are in counterclockwise order, starting from straight down. Both arrays have room for
// `capacity` items.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_vertex_edges(zs_context *ctx,
                                const zs_graph *graph,
                                size_t vertex,
                                size_t *edges,
                                bool *reversed,
                                size_t capacity);

// An edge: the vertices at its start and at its end; in the plane, how many of the polynomials vanish on it; and its
// number of arcs.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_edge(zs_context *ctx,
                        const zs_graph *graph,
                        size_t edge,
                        size_t *from,
                        size_t *to,
                        size_t *curve_count,
                        size_t *arc_count);

// The arcs of an edge, which hold it and run end to end from its start to its end. They come as an enclosure with one
// branch, which leads from a box around the one vertex to a box around the other. An edge without arcs is an error.
//
// Ownership: the caller frees `out` with zs_enclosure_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_edge_arcs(zs_context *ctx, const zs_graph *graph, size_t edge, zs_enclosure **out);

// Stands where there is no face, edge or vertex.
#define ZS_NO_INDEX -1

// A step of a loop along an edge, from its start to its end.
#define ZS_STEP_FORWARD 0

// A step along an edge, from its end to its start.
#define ZS_STEP_BACKWARD 1

// A step to the right along the bottom of the box, where no curve runs.
#define ZS_STEP_BOTTOM 2

// A step up its right side.
#define ZS_STEP_RIGHT 3

// A step to the left along its top.
#define ZS_STEP_TOP 4

// A step down its left side.
#define ZS_STEP_LEFT 5

// The point is outside the closed box.
#define ZS_LOCATION_OUTSIDE 0

// The point is a vertex.
#define ZS_LOCATION_VERTEX 1

// The point is on an edge, between its ends.
#define ZS_LOCATION_EDGE 2

// The point is in a face, or on a side of the box beside it.
#define ZS_LOCATION_FACE 3

// The number of polynomials that a graph in the plane was made from.
//
// Since: 1.1.
size_t zs_graph_curve_count(const zs_graph *graph);

// The indices of the polynomials that vanish at a vertex, in rising order.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_vertex_curves(zs_context *ctx,
                                 const zs_graph *graph,
                                 size_t vertex,
                                 size_t *indices,
                                 size_t capacity);

// The indices of the polynomials that vanish on an edge, in rising order.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_edge_curves(zs_context *ctx, const zs_graph *graph, size_t edge, size_t *indices, size_t capacity);

// The faces on the left and on the right of one who walks an edge from its start to its end. Outside the box, and in
// space, there is ZS_NO_INDEX.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_edge_faces(zs_context *ctx, const zs_graph *graph, size_t edge, ptrdiff_t *left, ptrdiff_t *right);

// An exact point of an edge in the plane, between its ends.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.1.
zs_status zs_graph_edge_sample(zs_context *ctx, const zs_graph *graph, size_t edge, zs_point **out);

// The number of faces: the connected parts of the open box that the curves leave. A graph in space has none.
//
// Since: 1.1.
size_t zs_graph_face_count(const zs_graph *graph);

// A face: the number of loops that bound it, and of the vertices without edges that it surrounds.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_face(zs_context *ctx,
                        const zs_graph *graph,
                        size_t face,
                        size_t *loop_count,
                        size_t *isolated_count);

// The two coordinates of a point inside a face.
//
// Ownership: the caller frees `coordinates` with zs_rational_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_face_sample(zs_context *ctx,
                               const zs_graph *graph,
                               size_t face,
                               zs_rational **coordinates,
                               size_t capacity);

// The sign of each polynomial throughout a face: -1 or 1.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_face_signs(zs_context *ctx, const zs_graph *graph, size_t face, int *signs, size_t capacity);

// The vertices without edges that a face surrounds.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_face_isolated_vertices(zs_context *ctx,
                                          const zs_graph *graph,
                                          size_t face,
                                          size_t *indices,
                                          size_t capacity);

// The number of steps in a loop of a face. Each loop has the face on its left. Loop 0 is the outer one, which runs
// counterclockwise, and the others go clockwise around holes.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_loop(zs_context *ctx, const zs_graph *graph, size_t face, size_t loop_index, size_t *step_count);

// A step of a loop: its ZS_STEP constant, its edge, and the vertices at which the step starts and ends. ZS_NO_INDEX
// stands for the edge of a step along a side of the box, and for a corner of the box that is no vertex.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_loop_step(zs_context *ctx,
                             const zs_graph *graph,
                             size_t face,
                             size_t loop_index,
                             size_t step,
                             int *kind,
                             ptrdiff_t *edge,
                             ptrdiff_t *from,
                             ptrdiff_t *to);

// Where an exact point lies in a graph in the plane: a ZS_LOCATION constant, and the index of that vertex, edge or
// face, or ZS_NO_INDEX outside the box.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.1.
zs_status zs_graph_locate(zs_context *ctx, const zs_graph *graph, const zs_point *point, int *kind, ptrdiff_t *index);

// How two exact points of an edge in the plane are ordered on the way from its start to its end: -1 if `a` comes first,
// 0 if they are the same point, and otherwise 1. Either may be an end, but a point that is off the edge is an error.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.1.
zs_status zs_graph_compare_along(zs_context *ctx,
                                 const zs_graph *graph,
                                 size_t edge,
                                 const zs_point *a,
                                 const zs_point *b,
                                 int *out);

// The number of doubles in a place, which is a point of a graph in space: x, y and z, then u and v on the first
// surface, then u and v on the second. A surface there is within the tolerance plus the gap of the point. One that is
// no spline has no parameters, and zeros stand for them.
#define ZS_PLACE_SIZE 7

// The flag of a place that has parameters on the first surface.
#define ZS_PLACE_ON_FIRST 1

// The flag of a place that has parameters on the second surface.
#define ZS_PLACE_ON_SECOND 2

// The surfaces cross or end at an angle along the edge.
#define ZS_EDGE_TRANSVERSAL 0

// Their normals are parallel all along the edge, even if they cross or end there.
#define ZS_EDGE_TANGENT 1

// The edge bounds a region that they share.
#define ZS_EDGE_OVERLAP 2

// The place of a vertex in space, where its edges' arcs start and end, with its ZS_PLACE_ON flags. The vertex lies
// within `radius` of the place.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_vertex_place(zs_context *ctx,
                                const zs_graph *graph,
                                size_t vertex,
                                double *place,
                                size_t capacity,
                                int *flags,
                                double *radius);

// How the two surfaces meet along an edge in space: a ZS_EDGE constant.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_edge_contact(zs_context *ctx, const zs_graph *graph, size_t edge, int *out);

// A place on an edge in space, with its ZS_PLACE_ON flags. Arc i runs from place 2 i through place 2 i + 1 to place
// 2 i + 2. The parameters jump where the edge crosses a seam or a pole.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_edge_place(zs_context *ctx,
                              const zs_graph *graph,
                              size_t edge,
                              size_t index,
                              double *place,
                              size_t capacity,
                              int *flags);

// The number of overlaps: the connected two-dimensional regions that two surfaces share.
//
// Since: 1.1.
size_t zs_graph_overlap_count(const zs_graph *graph);

// An overlap: a place inside it with its ZS_PLACE_ON flags, and the number of edges that bound it. A whole closed
// surface has none.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_overlap(zs_context *ctx,
                           const zs_graph *graph,
                           size_t overlap,
                           double *place,
                           size_t capacity,
                           int *flags,
                           size_t *edge_count);

// The edges that bound an overlap, which form closed loops.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_overlap_edges(zs_context *ctx,
                                 const zs_graph *graph,
                                 size_t overlap,
                                 size_t *indices,
                                 size_t capacity);

// =====================================================================================================================
// 19. The intersection of two surfaces
//
// The answer is a graph in space, which the functions of the section on graphs read. Each of its edges is also available
// as the B-splines that a modeller stores.
// =====================================================================================================================

// The edge follows no simple curve.
#define ZS_SHAPE_NONE 0

// The edge follows a segment. The data are its start and its end.
#define ZS_SHAPE_LINE 1

// The edge follows the points centre + cos(a) first + sin(a) second, where a rises from 0. The data are the centre and
// those two radii.
#define ZS_SHAPE_CIRCLE 2

// The edge follows an ellipse, given as a circle is, with the longer half axis first. The angle a may start anywhere.
#define ZS_SHAPE_ELLIPSE 3

// The number of doubles in the data of a shape: three points or vectors, with zeros for those that it lacks.
#define ZS_SHAPE_SIZE 9

// The graph of the intersection of two surfaces, within a closed box. `region` may be NULL if a surface is bounded.
//
// With a gap of 0 it is the graph of the exact intersection. With a positive gap it covers every point at which the
// surfaces come within half the gap, and surfaces that are tangent or coincident up to much less than the gap get one
// tangent edge, one touching point or one shared region. Every point of the answer is within the tolerance plus the gap of
// both surfaces. The tolerance, and a positive gap, must be at least 1e-11 times the largest coordinate.
//
// Ownership: the caller frees `out` with zs_graph_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_surface_intersect(zs_context *ctx,
                               const zs_surface *a,
                               const zs_surface *b,
                               const zs_domain *region,
                               double tolerance,
                               double gap,
                               zs_graph **out);

// Fits B-splines to an edge of a graph that `zs_surface_intersect` made. Their common parameter runs from 0 at the edge's
// first vertex, and is close to the arc length.
//
// Ownership: the caller frees `out` with zs_edge_curves_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_edge_curves_fit(zs_context *ctx,
                             const zs_graph *graph,
                             size_t edge,
                             zs_edge_curves **out);

// The curve in space. It starts and ends exactly at the places of the edge's vertices.
//
// Ownership: the caller frees `out` with zs_curve_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_edge_curves_space(zs_context *ctx, const zs_edge_curves *curves, zs_curve **out);

// The curve in the parameters (u, v) of the first surface, for the index 0, or of the second, for 1. The output is NULL if
// that surface is no spline.
//
// Ownership: the caller frees `out` with zs_curve_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_edge_curves_on_surface(zs_context *ctx,
                                    const zs_edge_curves *curves,
                                    size_t index,
                                    zs_curve **out);

// A proved bound on the distance of the curve in space from both surfaces, and from a spline surface's point at the
// parameters that go with it. It is at most the tolerance plus the gap.
//
// Since: 1.1.
double zs_edge_curves_distance(const zs_edge_curves *curves);

// The line, circle or ellipse that the edge follows within the tolerance plus the gap: a ZS_SHAPE constant, and
// ZS_SHAPE_SIZE numbers.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_edge_curves_shape(zs_context *ctx, const zs_edge_curves *curves, int *kind, double *data, size_t capacity);

// Frees the curves of an edge.
//
// Since: 1.1.
void zs_edge_curves_free(zs_edge_curves *curves);

// =====================================================================================================================
// 20. Bezier curves, Bezier patches and rays
//
// The control points and weights mean their exact values. The weights 1, 1, 2 on the points (1, 0), (1, 1), (0, 1)
// give an exact quarter of a circle, which the weight sqrt(2) / 2, rounded to a double, does not.
// =====================================================================================================================

// A patch on the unit square, with (m + 1)(n + 1) control points for the degrees m in u and n in v.
#define ZS_PATCH_TENSOR 0

// A patch where u, v and 1 - u - v are not negative, with the points i + j <= m for the degree m = n.
#define ZS_PATCH_TRIANGLE 1

// A curve on the parameters from 0 to 1, from the coordinates of `count` control points in turn. `weights` is NULL or
// has one for each point; it is an error if they make the denominator vanish.
//
// Ownership: the caller frees `out` with zs_bezier_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_from_rationals(zs_context *ctx,
                                   const zs_rational *const *points,
                                   size_t count,
                                   size_t dimension,
                                   const zs_rational *const *weights,
                                   zs_bezier **out);

// `zs_bezier_from_rationals` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_bezier_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_from_f64(zs_context *ctx,
                             const double *points,
                             size_t count,
                             size_t dimension,
                             const double *weights,
                             zs_bezier **out);

// Frees a curve.
//
// Since: 1.0.
void zs_bezier_free(zs_bezier *curve);

// The number of coordinates: 2 or 3.
//
// Since: 1.0.
size_t zs_bezier_dimension(const zs_bezier *curve);

// The curve in the power basis: a numerator for each coordinate, and their denominator.
//
// Ownership: the caller frees `numerators` with zs_poly_free, and `weight` with zs_poly_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_bezier_to_polys(zs_context *ctx,
                             const zs_bezier *curve,
                             zs_poly **numerators,
                             size_t capacity,
                             zs_poly **weight);

// The exact point of the curve whose parameter is the coordinate of `parameters` on `axis`.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_point_at(zs_context *ctx,
                             const zs_bezier *curve,
                             const zs_point *parameters,
                             size_t axis,
                             zs_point **out);

// A patch of a ZS_PATCH kind with degrees m and n, from the three coordinates of `count` control points in turn. Point
// (i, j) goes with u^i v^j; they are listed by i, and for each i by j. `weights` is as for a curve.
//
// Ownership: the caller frees `out` with zs_patch_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_patch_from_rationals(zs_context *ctx,
                                  int kind,
                                  size_t m,
                                  size_t n,
                                  const zs_rational *const *points,
                                  size_t count,
                                  const zs_rational *const *weights,
                                  zs_patch **out);

// `zs_patch_from_rationals` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_patch_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_patch_from_f64(zs_context *ctx,
                            int kind,
                            size_t m,
                            size_t n,
                            const double *points,
                            size_t count,
                            const double *weights,
                            zs_patch **out);

// Frees a patch.
//
// Since: 1.0.
void zs_patch_free(zs_patch *patch);

// The patch in the power basis: three numerators, and their denominator.
//
// Ownership: the caller frees `numerators` with zs_poly_free, and `weight` with zs_poly_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_patch_to_polys(zs_context *ctx,
                            const zs_patch *patch,
                            zs_poly **numerators,
                            size_t capacity,
                            zs_poly **weight);

// The unit square or the unit triangle.
//
// Ownership: the caller frees `out` with zs_domain_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_patch_domain(zs_context *ctx, const zs_patch *patch, zs_domain **out);

// The exact point of the patch whose u and v are the coordinates of `parameters` on `axis` and the next one.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_patch_point_at(zs_context *ctx,
                            const zs_patch *patch,
                            const zs_point *parameters,
                            size_t axis,
                            zs_point **out);

// The points origin + t direction, for t from 0 on.
//
// Ownership: the caller frees `out` with zs_ray_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_ray_from_rationals(zs_context *ctx,
                                const zs_rational *const *origin,
                                const zs_rational *const *direction,
                                size_t dimension,
                                zs_ray **out);

// `zs_ray_from_rationals` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_ray_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_ray_from_f64(zs_context *ctx,
                          const double *origin,
                          const double *direction,
                          size_t dimension,
                          zs_ray **out);

// Frees a ray.
//
// Since: 1.0.
void zs_ray_free(zs_ray *ray);

// The exact point of the ray whose t is the coordinate of `parameters` on `axis`.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_ray_point_at(zs_context *ctx, const zs_ray *ray, const zs_point *parameters, size_t axis, zs_point **out);

// =====================================================================================================================
// 21. Intersections and closest points of Bezier curves, patches and rays
//
// A root here is a point in parameters, not in space, and it holds those of both objects, the first object's first.
// Give the `point_at` functions axis 0 for the first object, and for the second the axis at which its parameters start.
// =====================================================================================================================

// The parameters (s, t) at which a(s) = b(t). An end point is on the boundary. Where the curves coincide, the solution
// is not finite and has overlaps.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_intersect(zs_context *ctx,
                              const zs_bezier *a,
                              const zs_bezier *b,
                              const zs_options *options,
                              zs_solution **out);

// The parameters s < t at which the curve passes through the same point.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_self_intersections(zs_context *ctx,
                                       const zs_bezier *curve,
                                       const zs_options *options,
                                       zs_solution **out);

// The number of stretches along which two curves coincide; 0 for every other kind of solution.
//
// Since: 1.0.
size_t zs_solution_overlap_count(const zs_solution *solution);

// One such stretch, as four numbers: the least and the greatest s, then the same for t. `reversed` says whether t
// falls as s rises.
//
// Ownership: the caller frees `ranges` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_solution_overlap(zs_context *ctx,
                              const zs_solution *solution,
                              size_t index,
                              zs_number **ranges,
                              size_t capacity,
                              bool *reversed);

// The parameters (t, u, v) at which a curve meets a patch.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_intersect_patch(zs_context *ctx,
                                    const zs_bezier *curve,
                                    const zs_patch *patch,
                                    const zs_options *options,
                                    zs_solution **out);

// The parameters at which a curve meets an implicit surface, or in the plane an implicit curve. They are infinitely
// many just if the curve lies on it.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_intersect_surface(zs_context *ctx,
                                      const zs_bezier *curve,
                                      const zs_poly *surface,
                                      const zs_options *options,
                                      zs_solution **out);

// The parameters (t, u, v) at which a ray meets a patch.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_ray_intersect_patch(zs_context *ctx,
                                 const zs_ray *ray,
                                 const zs_patch *patch,
                                 const zs_options *options,
                                 zs_solution **out);

// The parameters at which a ray meets an implicit surface, or in the plane an implicit curve.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_ray_intersect_surface(zs_context *ctx,
                                   const zs_ray *ray,
                                   const zs_poly *surface,
                                   const zs_options *options,
                                   zs_solution **out);

// Encloses the curve in which two patches meet: in space within the tolerance, and in the four parameters.
//
// Ownership: the caller frees `space` with zs_enclosure_free, and `parameters` with zs_enclosure_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_patch_intersect(zs_context *ctx,
                             const zs_patch *a,
                             const zs_patch *b,
                             double tolerance,
                             const zs_options *options,
                             zs_enclosure **space,
                             zs_enclosure **parameters);

// Encloses the curve in which a patch meets an implicit surface: in space within the tolerance, and in (u, v).
//
// Ownership: the caller frees `space` with zs_enclosure_free, and `parameters` with zs_enclosure_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_patch_intersect_surface(zs_context *ctx,
                                     const zs_patch *patch,
                                     const zs_poly *surface,
                                     double tolerance,
                                     const zs_options *options,
                                     zs_enclosure **space,
                                     zs_enclosure **parameters);

// The parameter of a point of the curve that is closest to the target.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_closest_point(zs_context *ctx,
                                  const zs_bezier *curve,
                                  const zs_rational *const *target,
                                  size_t dimension,
                                  zs_point **out);

// `zs_bezier_closest_point` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_bezier_closest_point_f64(zs_context *ctx,
                                      const zs_bezier *curve,
                                      const double *target,
                                      size_t dimension,
                                      zs_point **out);

// The parameters of a point of the patch that is closest to the target.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_patch_closest_point(zs_context *ctx,
                                 const zs_patch *patch,
                                 const zs_rational *const *target,
                                 size_t dimension,
                                 zs_point **out);

// `zs_patch_closest_point` with doubles, each taken exactly.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_patch_closest_point_f64(zs_context *ctx,
                                     const zs_patch *patch,
                                     const double *target,
                                     size_t dimension,
                                     zs_point **out);

// =====================================================================================================================
// 22. Many Bezier pieces at once, from arrays of doubles to arrays of doubles
//
// These calls are for inner loops, and make no handles. The pieces are polynomial, and follow one another in their
// array. Problem i takes item i of each array, or the only item of an array whose count is 1. The number of roots is
// exact, and each parameter is within 1e-12 of the exact one, or within 1e-12 times itself if it exceeds 1. A call
// keeps to one thread. It does not say where completeness rests on random primes, with a chance of error below 2^-64.
// =====================================================================================================================

// The number of roots of a problem that has infinitely many.
#define ZS_INFINITELY_MANY -1

// Intersects pairs of curves, each of which has `degree + 1` points of `dimension` coordinates. `counts` gets each
// problem's number of roots, which is at most the product of the degrees. `parameters` gets the (s, t) of all roots,
// problem after problem and by rising s. Curves that overlap count as ZS_INFINITELY_MANY, and get no roots.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_array_intersect_curves(zs_context *ctx,
                                    size_t dimension,
                                    const double *a,
                                    size_t a_count,
                                    size_t a_degree,
                                    const double *b,
                                    size_t b_count,
                                    size_t b_degree,
                                    ptrdiff_t *counts,
                                    double *parameters,
                                    size_t capacity);

// The same for rays and tensor patches, with the roots (t, u, v). A ray is an origin and then a direction, which make
// six doubles. A patch has m + 1 rows of n + 1 points, and at most 2 m n roots on a ray.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_array_intersect_rays(zs_context *ctx,
                                  const double *rays,
                                  size_t ray_count,
                                  const double *patches,
                                  size_t patch_count,
                                  size_t m,
                                  size_t n,
                                  ptrdiff_t *counts,
                                  double *parameters,
                                  size_t capacity);

// For each problem, the parameter of a point of its curve that is closest to its target.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_array_closest_on_curves(zs_context *ctx,
                                     size_t dimension,
                                     const double *points,
                                     size_t curve_count,
                                     size_t degree,
                                     const double *targets,
                                     size_t target_count,
                                     double *parameters,
                                     size_t capacity);

// For each problem, the (u, v) of a point of its patch that is closest to its target.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.1.
zs_status zs_array_closest_on_patches(zs_context *ctx,
                                      const double *patches,
                                      size_t patch_count,
                                      size_t m,
                                      size_t n,
                                      const double *targets,
                                      size_t target_count,
                                      double *parameters,
                                      size_t capacity);

// =====================================================================================================================
// 23. Enclosures of curves
//
// An enclosure is a list of circular arcs, each with a width, and of small boxes. Every point of the true curve lies
// within the width of an arc or in a box. A branch is a chain of arcs, each of which starts where the last one ends.
// =====================================================================================================================

// The end of a branch that leaves the domain. An end that is not negative is the index of a box.
#define ZS_BRANCH_BOUNDARY -1

// Both ends of a closed branch.
#define ZS_BRANCH_CLOSED -2

// Arcs and boxes that provably hold the curve of n - 1 polynomials in a bounded domain of n variables. No arc is wider
// than the tolerance, and no box has a larger diameter.
//
// Ownership: the caller frees `out` with zs_enclosure_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_enclose_curve(zs_context *ctx,
                           const zs_poly *const *polys,
                           size_t count,
                           const zs_domain *domain,
                           double tolerance,
                           const zs_options *options,
                           zs_enclosure **out);

// Encloses the curve on a surface along which its normal makes the angle with the given cosine, or its supplement,
// with the direction whose three coordinates are in `light`.
//
// Ownership: the caller frees `out` with zs_enclosure_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_isophote(zs_context *ctx,
                      const zs_poly *surface,
                      const zs_rational *const *light,
                      const zs_rational *cosine,
                      const zs_domain *domain,
                      double tolerance,
                      const zs_options *options,
                      zs_enclosure **out);

// Frees an enclosure.
//
// Since: 1.0.
void zs_enclosure_free(zs_enclosure *enclosure);

// The number of coordinates.
//
// Since: 1.0.
size_t zs_enclosure_dimension(const zs_enclosure *enclosure);

// The number of arcs. They are listed branch after branch.
//
// Since: 1.0.
size_t zs_enclosure_arc_count(const zs_enclosure *enclosure);

// An arc of at most 150 degrees: the coordinates of its start, its middle and its end; its width; and whether it is
// straight.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_enclosure_arc(zs_context *ctx,
                           const zs_enclosure *enclosure,
                           size_t index,
                           double *points,
                           size_t capacity,
                           double *width,
                           bool *is_segment);

// The same arc as centre + radius (cos(a) u + sin(a) v), for a from 0 to `angle`. `frame` gets the coordinates of the
// centre, of u and of v. A segment is an error.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_enclosure_arc_circle(zs_context *ctx,
                                  const zs_enclosure *enclosure,
                                  size_t index,
                                  double *frame,
                                  size_t capacity,
                                  double *radius,
                                  double *angle);

// The same arc as a rational quadratic Bezier curve: its three control points, and the weight of the middle one.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_enclosure_arc_bezier(zs_context *ctx,
                                  const zs_enclosure *enclosure,
                                  size_t index,
                                  double *points,
                                  size_t capacity,
                                  double *weight);

// The number of branches.
//
// Since: 1.0.
size_t zs_enclosure_branch_count(const zs_enclosure *enclosure);

// Whether the branches and their ends come from the exact graph of the curve, as they do in the plane up to degree 48.
// Otherwise the arcs still hold the curve, but branches that come within the tolerance may be confused.
//
// Since: 1.1.
bool zs_enclosure_has_exact_branches(const zs_enclosure *enclosure);

// A branch: its first arc, its number of arcs, and at each end a box's index or a ZS_BRANCH constant.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_enclosure_branch(zs_context *ctx,
                              const zs_enclosure *enclosure,
                              size_t index,
                              size_t *first,
                              size_t *count,
                              ptrdiff_t *start,
                              ptrdiff_t *end);

// The number of boxes, which stand where no arc serves.
//
// Since: 1.0.
size_t zs_enclosure_box_count(const zs_enclosure *enclosure);

// A box: the lower and the upper bound of each coordinate in turn.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_enclosure_box(zs_context *ctx,
                           const zs_enclosure *enclosure,
                           size_t index,
                           double *bounds,
                           size_t capacity);

// The arcs as a DXF file, for a curve in the plane or in space.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_enclosure_to_dxf(zs_context *ctx, const zs_enclosure *enclosure, char **out);

// The branches as polylines in a Wavefront OBJ file, which 3D viewers open, for a curve in the plane or in space. The
// polylines keep within `deviation` of the arcs.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_enclosure_to_obj(zs_context *ctx, const zs_enclosure *enclosure, double deviation, char **out);

// =====================================================================================================================
// 24. Pictures, and files of graphs
//
// A drawing collects curves, graphs and points, and gives them as SVG. A graph can also be written for CAD programs
// and 3D viewers. It must have arcs, so in the plane it must have been made with a tolerance.
// =====================================================================================================================

// An empty picture of a bounded domain; in space, a projection.
//
// Ownership: the caller frees `out` with zs_drawing_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_drawing_new(zs_context *ctx, const zs_domain *domain, zs_drawing **out);

// Frees a picture.
//
// Since: 1.0.
void zs_drawing_free(zs_drawing *drawing);

// Adds the arcs of a curve in the next colour. With `tubes`, also their widths, their joints and the boxes.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_drawing_add_curve(zs_context *ctx, zs_drawing *drawing, const zs_enclosure *enclosure, bool tubes);

// Adds a graph. In the plane each polynomial takes the next colour. In space, transversal edges, tangent edges and the
// edges of overlaps take the next three. Singular points are red dots. With `tubes`, the arcs' widths and joints are
// drawn too.
//
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_drawing_add_graph(zs_context *ctx, zs_drawing *drawing, const zs_graph *graph, bool tubes);

// Adds a dot, with a label that shows when it is pointed at.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_drawing_add_point(zs_context *ctx,
                               zs_drawing *drawing,
                               const double *point,
                               size_t dimension,
                               const char *label);

// Writes a name and its range beside an axis.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_drawing_label_axis(zs_context *ctx, zs_drawing *drawing, size_t axis, const char *name);

// Sets the heading.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_drawing_set_title(zs_context *ctx, zs_drawing *drawing, const char *title);

// The picture as an SVG file.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_drawing_to_svg(zs_context *ctx, const zs_drawing *drawing, char **out);

// A graph as a DXF file. The edge with index k is on the layer `EDGE_k`. Singular points are red points on the layer
// `SINGULAR`, other vertices are on `VERTICES`, and a point of each overlap is on `OVERLAPS`.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID.
// Since: 1.1.
zs_status zs_graph_to_dxf(zs_context *ctx, const zs_graph *graph, char **out);

// A graph as a Wavefront OBJ file, whose objects are named as the layers of the DXF file are. Each edge is a polyline
// that keeps within `deviation` of its arcs.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE.
// Since: 1.1.
zs_status zs_graph_to_obj(zs_context *ctx, const zs_graph *graph, double deviation, char **out);

// =====================================================================================================================
// 25. Complex solutions, as rational univariate representations
//
// A representation is one polynomial h in a new variable T, with a denominator and a numerator for each coordinate.
// Each root T of h gives one solution, whose coordinates are numerator(T) / denominator(T).
// =====================================================================================================================

// The denominator that the route found, which costs nothing more.
#define ZS_OVER_FOUND 0

// The derivative of h.
#define ZS_OVER_DERIVATIVE 1

// 1, so that the coordinates are plain polynomials. Their coefficients are much longer.
#define ZS_OVER_ONE 2

// The complex solutions of any system. If they are infinitely many, the points include every isolated one and at least
// one on every other component.
//
// Ownership: the caller frees `out` with zs_rur_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_rur_solve(zs_context *ctx,
                       const zs_poly *const *polys,
                       size_t count,
                       size_t variables,
                       const zs_options *options,
                       zs_rur **out);

// Frees a representation.
//
// Since: 1.0.
void zs_rur_free(zs_rur *rur);

// The number of variables.
//
// Since: 1.0.
size_t zs_rur_dimension(const zs_rur *rur);

// Whether the complex solutions are finitely many.
//
// Since: 1.0.
bool zs_rur_is_finite(const zs_rur *rur);

// Whether it is proved that nothing is missing. If not, the chance that something is stays below 2^-64.
//
// Since: 1.0.
bool zs_rur_is_proved(const zs_rur *rur);

// The number of distinct points: the degree of h.
//
// Since: 1.0.
size_t zs_rur_count(const zs_rur *rur);

// The number of solutions with multiplicity; 0 if they are infinitely many, and for the representation of one point.
//
// Since: 1.0.
size_t zs_rur_degree(const zs_rur *rur);

// The number of distinct real points.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_rur_count_real(zs_context *ctx, const zs_rur *rur, size_t *out);

// The weights u, one for each variable, with T = u . x at every point.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_rur_form(zs_context *ctx, const zs_rur *rur, zs_rational **out, size_t capacity);

// The square-free polynomial in T. It is 1 if there is no solution.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_rur_h(zs_context *ctx, const zs_rur *rur, zs_poly **out);

// The denominator named by a ZS_OVER constant, and a numerator over it for each variable.
//
// Ownership: the caller frees `denominator` with zs_poly_free, and `numerators` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_rur_coordinates(zs_context *ctx,
                             const zs_rur *rur,
                             int over,
                             zs_poly **denominator,
                             zs_poly **numerators,
                             size_t capacity);

// All `zs_rur_count` points: the real ones in lexicographic order, then the others in conjugate pairs.
//
// Ownership: the caller frees `out` with zs_complex_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_rur_points(zs_context *ctx, const zs_rur *rur, zs_complex_point **out, size_t capacity);

// The real points in lexicographic order, and their number.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_rur_real_points(zs_context *ctx, const zs_rur *rur, zs_point **out, size_t capacity, size_t *count);

// The representation and its system as text, which every later release loads.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_rur_save(zs_context *ctx, const zs_rur *rur, char **out);

// Reads a saved representation, and substitutes it into its system again.
//
// Ownership: the caller frees `out` with zs_rur_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_rur_load(zs_context *ctx, const char *saved, zs_rur **out);

// =====================================================================================================================
// 26. Exact complex numbers and points
// =====================================================================================================================

// The number re + i im.
//
// Ownership: the caller frees `out` with zs_complex_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_complex_from_parts(zs_context *ctx, const zs_number *re, const zs_number *im, zs_complex **out);

// Frees a complex number.
//
// Since: 1.0.
void zs_complex_free(zs_complex *number);

// The real and the imaginary part.
//
// Ownership: the caller frees `re` with zs_number_free, and `im` with zs_number_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_complex_parts(zs_context *ctx, const zs_complex *number, zs_number **re, zs_number **im);

// The sum a + b.
//
// Ownership: the caller frees `out` with zs_complex_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_complex_add(zs_context *ctx, const zs_complex *a, const zs_complex *b, zs_complex **out);

// The difference a - b.
//
// Ownership: the caller frees `out` with zs_complex_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_complex_sub(zs_context *ctx, const zs_complex *a, const zs_complex *b, zs_complex **out);

// The product of a and b.
//
// Ownership: the caller frees `out` with zs_complex_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_complex_mul(zs_context *ctx, const zs_complex *a, const zs_complex *b, zs_complex **out);

// The quotient a / b. A divisor that is exactly zero is an error.
//
// Ownership: the caller frees `out` with zs_complex_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_complex_div(zs_context *ctx, const zs_complex *a, const zs_complex *b, zs_complex **out);

// Whether the two are exactly equal.
//
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_complex_equals(zs_context *ctx, const zs_complex *a, const zs_complex *b, bool *out);

// The number as text, which every later release loads.
//
// Ownership: the caller frees `out` with zs_string_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_complex_save(zs_context *ctx, const zs_complex *number, char **out);

// Reads a saved complex number, and checks it.
//
// Ownership: the caller frees `out` with zs_complex_free.
// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_complex_load(zs_context *ctx, const char *saved, zs_complex **out);

// Frees a complex point.
//
// Since: 1.0.
void zs_complex_point_free(zs_complex_point *point);

// The number of coordinates.
//
// Since: 1.0.
size_t zs_complex_point_dimension(const zs_complex_point *point);

// The multiplicity; 0 on a curve or surface of solutions.
//
// Since: 1.0.
uint32_t zs_complex_point_multiplicity(const zs_complex_point *point);

// The point if every coordinate is real, and else NULL. This is exact.
//
// Ownership: the caller frees `out` with zs_point_free.
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_complex_point_as_real(zs_context *ctx, const zs_complex_point *point, zs_point **out);

// Four doubles for each coordinate: bounds on its real part, then on its imaginary part.
//
// Statuses: ZS_INVALID.
// Since: 1.0.
zs_status zs_complex_point_enclosure(zs_context *ctx, const zs_complex_point *point, double *bounds, size_t capacity);

// Four fractions for each coordinate, in the order of `zs_complex_point_enclosure`. Each pair is at most `width`
// apart.
//
// Ownership: the caller frees `bounds` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_complex_point_bounds(zs_context *ctx,
                                  const zs_complex_point *point,
                                  const zs_rational *width,
                                  zs_rational **bounds,
                                  size_t capacity);

// One coordinate, as a number.
//
// Ownership: the caller frees `out` with zs_complex_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_complex_point_coordinate(zs_context *ctx, const zs_complex_point *point, size_t axis, zs_complex **out);

// The exact signs of the real and the imaginary part of a rational function at the point. A NULL denominator is 1, and
// one that vanishes is an error.
//
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_complex_point_signs(zs_context *ctx,
                                 const zs_complex_point *point,
                                 const zs_poly *numerator,
                                 const zs_poly *denominator,
                                 int *re,
                                 int *im);

// =====================================================================================================================
// 27. Determinants, resultants, implicit equations and inversion
//
// A resultant is a polynomial in the remaining variables that vanishes wherever the given polynomials have a common
// root in the eliminated ones.
// =====================================================================================================================

// The determinant of `size` rows of `size` polynomials. Unless `proved` is NULL, it says whether the answer is proved;
// if not, the chance that it is wrong is below the failure bound. Of the options it reads only that bound and the
// interpolation: there is one way to take a determinant, so the method is ignored.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_determinant(zs_context *ctx,
                         const zs_poly *const *entries,
                         size_t size,
                         const zs_options *options,
                         zs_poly **out,
                         bool *proved);

// Eliminates `count` - 1 variables, given by their indices, from `count` polynomials. They keep their places in the
// result, but do not occur. `proved` is as for `zs_determinant`.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_resultant(zs_context *ctx,
                       const zs_poly *const *polys,
                       size_t count,
                       const size_t *eliminate,
                       const zs_options *options,
                       zs_poly **out,
                       bool *proved);

// The mixed volume of the Newton polytopes of as many polynomials as variables. It is a whole number, and bounds the
// number of isolated complex roots that have no zero coordinate.
//
// Ownership: the caller frees `out` with zs_rational_free.
// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
// Since: 1.0.
zs_status zs_mixed_volume(zs_context *ctx, const zs_poly *const *polys, size_t count, zs_rational **out);

// The irreducible equation of the plane curve or the patch with coordinates `numerators[i] / denominator`. A NULL
// denominator is 1. An image of too low a dimension is an error.
//
// Ownership: the caller frees `out` with zs_poly_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_implicitize(zs_context *ctx,
                         const zs_poly *const *numerators,
                         size_t count,
                         const zs_poly *denominator,
                         zs_poly **out);

// The parameters in a domain at which such a map takes the given point.
//
// Ownership: the caller frees `out` with zs_solution_free.
// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
// Since: 1.0.
zs_status zs_invert(zs_context *ctx,
                    const zs_poly *const *numerators,
                    size_t count,
                    const zs_poly *denominator,
                    const zs_point *point,
                    const zs_domain *domain,
                    zs_solution **out);

#ifdef __cplusplus
} // extern "C"
#endif

#endif
