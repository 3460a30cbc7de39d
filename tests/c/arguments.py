"""Writes a C test that calls each function of the header well, and then with each argument in turn NULL or out of range.

usage: arguments.py HEADER OUTPUT
"""

import re
import sys
from pathlib import Path

FIXTURES = r"""
    zs_context *ctx = zs_context_new();
    const char *names[] = {"x", "y"}, *numbers[] = {"1", "1/2"};
    const double reals[] = {-2, 2, -2, 2, 0, 3, 1, 0, 1, 1, 1, 5}, corners[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1};
    const double ones[] = {1, 1, 1, 1}, cube[] = {-2, 2, -2, 2, -2, 2}, wall[] = {.4, -1, -1, .4, -1, 2, .5, 2, -1, .5, 2, 2};
    const uint32_t powers[] = {1, 0, 0, 1};
    const int64_t integers[] = {1, 2};
    const uint64_t limbs[] = {1, 2};
    const ptrdiff_t sizes[] = {1, -1};
    const size_t counts[] = {1, 1}, degrees[] = {2, 2}, linear[] = {1, 0};
    const zs_rational *rationals[12], *vertices[12], *units[4];
    for (int i = 0; i < 12; ++i) {
        OK(zs_rational_from_f64(ctx, reals[i], (zs_rational **)&rationals[i]));
        OK(zs_rational_from_f64(ctx, corners[i], (zs_rational **)&vertices[i]));
    }
    const zs_rational *rational = rationals[6];
    for (int i = 0; i < 4; ++i) units[i] = rational;
    const zs_poly *poly = poly_in(ctx, 2, "x^2 + y^2 - 1"), *surface = poly_in(ctx, 3, "x^2 + y^2 + z - 1");
    const zs_poly *polys[] = {poly, poly_in(ctx, 2, "x^2 - y"), poly, poly}, *twice[] = {poly, poly};
    const zs_poly *cusp[] = {poly_in(ctx, 1, "x^2"), poly_in(ctx, 1, "x^3")}, *node[] = {poly_in(ctx, 2, "y^2 - x^2*(x + 1)")};
    MAKE(domain, domain, zs_domain_box_f64(ctx, reals, 2, &domain));
    MAKE(domain, line, zs_domain_space(ctx, 1, &line));
    MAKE(domain, space, zs_domain_box_f64(ctx, cube, 3, &space));
    MAKE(domain, quadrant, zs_domain_box_f64(ctx, (const double[]){0, 1, 0, 1}, 2, &quadrant));
    const zs_domain *domains[] = {domain, domain};
    MAKE(token, token, zs_context_token(ctx, &token));
    MAKE(options, options, zs_options_new(ctx, &options));
    MAKE(options, search, zs_options_new(ctx, &search));
    OK(zs_options_set_method(ctx, search, ZS_METHOD_EIGENVALUE));
    MAKE(problem, problem, zs_problem_parse(ctx, "x - y", 5, &problem));
    MAKE(solution, solution, zs_solve(ctx, polys, 2, domain, NULL, &solution));
    MAKE(estimates, estimates, zs_approximate_roots(ctx, polys, 2, domain, search, &estimates));
    MAKE(point, point, zs_point_from_f64(ctx, reals, 2, &point));
    MAKE(point, root, zs_solution_point(ctx, solution, 0, &root));
    const zs_point *points[] = {point, root};
    MAKE(number, number, zs_number_from_f64(ctx, 2, &number));
    MAKE(complex, complex, zs_complex_from_parts(ctx, number, number, &complex));
    MAKE(rur, rur, zs_rur_solve(ctx, polys, 2, 2, NULL, &rur));
    zs_complex_point *all[4];
    OK(zs_rur_points(ctx, rur, all, 4));
    const zs_complex_point *complex_point = all[3];
    MAKE(enclosure, enclosure, zs_enclose_curve(ctx, node, 1, domain, 0.1, NULL, &enclosure));
    MAKE(drawing, drawing, zs_drawing_new(ctx, domain, &drawing));
    MAKE(bezier, bezier, zs_bezier_from_f64(ctx, reals, 2, 3, NULL, &bezier));
    MAKE(solution, infinite, zs_bezier_intersect(ctx, bezier, bezier, NULL, &infinite));
    MAKE(patch, patch, zs_patch_from_f64(ctx, ZS_PATCH_TENSOR, 1, 1, corners, 4, NULL, &patch));
    MAKE(patch, other, zs_patch_from_f64(ctx, ZS_PATCH_TENSOR, 1, 1, wall, 4, NULL, &other));
    MAKE(ray, ray, zs_ray_from_f64(ctx, reals, ones, 3, &ray));
    char *saved_point, *saved_number, *saved_complex, *saved_rur;
    OK(zs_point_save(ctx, root, &saved_point));
    OK(zs_number_save(ctx, number, &saved_number));
    OK(zs_complex_save(ctx, complex, &saved_complex));
    OK(zs_rur_save(ctx, rur, &saved_rur));
"""

CLEAN_UP = """
    for (int i = 0; i < 12; ++i) zs_rational_free((zs_rational *)rationals[i]), zs_rational_free((zs_rational *)vertices[i]);
    const zs_poly *owned[] = {poly, surface, polys[1], cusp[0], cusp[1], node[0]};
    for (int i = 0; i < 6; ++i) zs_poly_free((zs_poly *)owned[i]);
    for (int i = 0; i < 4; ++i) zs_complex_point_free(all[i]);
    zs_string_free(saved_point), zs_string_free(saved_number), zs_string_free(saved_complex), zs_string_free(saved_rur);
    zs_context_free(ctx);
"""

# A good value for each argument, by the first pattern that matches "function argument type".
GOOD = {
    r"_load saved": "saved_{kind}",
    r"problem_parse bytes": '"x - y"',
    r"problem_parse size": "5",
    r"_text coefficients": "numbers",
    r" names ": "names",
    r" const char \*$": '"2"',
    r"approximate_roots options": "search",
    r"solution_(witness|overlap) solution": "infinite",
    r"point_separate b": "root",
    r"patch_intersect b": "other",
    r"(isophote|intersect_surface) surface": "surface",
    r"isophote domain": "space",
    r"invert domain": "line",
    r" isolating ": "quadrant",
    r"(implicitize|invert) numerators": "cusp",
    r"(implicitize|invert) denominator": "cusp[0]",
    r"to_bernstein degrees": "degrees",
    r" (degrees|eliminate) ": "linear",
    r" counts ": "counts",
    r"(enclose_curve|curve_on_surface) count|_count size_t|from_limbs \w+_size| [mn] size_t": "1",
    r"_signs denominator": "node[0]",
    r"simplex_f64 vertices": "reals + 2",
    r"simplex vertices": "rationals + 2",
    r"point_lies_on polys": "twice",
    r"patch_from_\w+ count": "4",
    r"(closest_point\w*|ray_from_\w+) dimension": "3",
    r" weights const double": "ones",
    r" weights ": "units",
    r"patch_from_f64 points": "corners",
    r"patch_from_rationals points": "vertices",
    r" capacity ": "ROOM",
    r"set_limit limit": "64",
    r" (count|variables|dimension|systems|size|places|exponent|threads|limit) |root index": "2",
    r" (value|tolerance|bound) double": "0.5",
    r" callback ": "NULL",
    r" data ": "NULL",
    r" int64_t$": "3",
    r" const zs_(rational|poly|domain|point) \*const \*$": "{type}s",
    r" (const )?zs_\w+ \*$": "{type}",
    r" const double \*$": "reals",
    r" const uint32_t \*$": "powers",
    r" const int64_t \*$": "integers",
    r" const uint64_t \*$": "limbs",
    r" const ptrdiff_t \*$": "sizes",
    r" (size_t|int|double|bool)$": "0",
}

MAY_BE_NULL = (
    r"(?<!roots)(?<!copy) options const| (weights|data|proved|messages) |(image|signs|implicitize|invert) denominator"
)
HAS_NO_RANGE = r" capacity | limit size_t|root index|int64_t|bool$"


def good(function: str, name: str, kind: str) -> str:
    pattern = next(pattern for pattern in GOOD if re.search(pattern, f"{function} {name} {kind}"))
    return GOOD[pattern].format(kind=function.split("_")[1], type="".join(re.findall(r"zs_(\w+)", kind)))


def is_output(name: str, kind: str) -> bool:
    plain = re.fullmatch(r"(bool|int|double|size_t|ptrdiff_t|uint\d+_t|zs_status) \*", kind)
    return kind.endswith(" **") or plain is not None


def bad(function: str, name: str, kind: str) -> list[str]:
    key = f"{function} {name} {kind}"
    if kind.endswith("*"):
        return [] if re.search(MAY_BE_NULL, key) else ["NULL"]
    if name == "capacity":
        return ["0"]
    if re.search(HAS_NO_RANGE, key) or kind == "zs_progress":
        return []
    table = {
        "size_t": ["SIZE_MAX"],
        "ptrdiff_t": ["PTRDIFF_MIN"],
        "int": ["-1", "99"],
        "double": ["NAN"],
        "uint32_t": ["UINT32_MAX"],
    }
    return table[kind]


def calls(result: str, function: str, parameters: list[tuple[str, str]]) -> list[str]:
    if result != "zs_status":
        call = f"{function}({', '.join('NULL' if kind.endswith('*') else '0' for _, kind in parameters)})"
        return [
            f"{call};" if result == "void" else f"CHECK({call} != NULL);" if "char" in result else f"CHECK(!{call});"
        ]
    outputs = [(name, kind) for name, kind in parameters if is_output(name, kind)]
    values = [
        f"out_{name}" if (name, kind) in outputs else "ctx" if name == "ctx" else good(function, name, kind)
        for name, kind in parameters
    ]
    lines = ["{"] + [f"{kind[:-1]} out_{name}[ROOM] = {{0}};" for name, kind in outputs]
    for place, (name, kind) in enumerate(parameters):
        for value in bad(function, name, kind):
            lines.append(f"REFUSED({function}({', '.join(values[:place] + [value] + values[place + 1 :])}));")
    lines += [f"for (int i = 0; i < ROOM; ++i) CHECK(!out_{name}[i]);" for name, _ in outputs]
    lines.append(f"OK({function}({', '.join(values)}));")
    for name, kind in outputs:
        if owner := re.fullmatch(r"(zs_\w+|char) \*\*", kind):
            lines.append(f"for (int i = 0; i < ROOM; ++i) {owner[1].replace('char', 'zs_string')}_free(out_{name}[i]);")
    return lines + ["}"]


def main() -> None:
    header = re.sub(r"\s+", " ", re.sub(r"(//|#).*", "", Path(sys.argv[1]).read_text()))
    body = []
    for result, function, listed in re.findall(r"[;{] ?([\w *]+?) ?\b(zs_\w+)\(([^)]*)\)(?=;)", header):
        parameters = [(m[2], m[1].strip()) for m in re.finditer(r"([\w *]+?)(\w+)(?:,|$)", listed) if listed != "void"]
        if function not in ("zs_context_new", "zs_debug_panic"):
            body += calls(result, function, parameters)
    if len(body) < 1000:
        sys.exit("the header's functions were not found")
    made = [f"zs_{kind}_free({name});" for kind, name in re.findall(r"MAKE\((\w+), (\w+)", FIXTURES)]
    lines = [
        '#include <math.h>\n#include "check.h"\nenum { ROOM = 16 };',
        "#define MAKE(kind, name, call) zs_##kind *name; OK(call)",
        "#define REFUSED(call) CHECK((status = call) == ZS_INVALID || status == ZS_TOO_LARGE)",
        "int main(void) {\nzs_status status;",
        *[FIXTURES, *body, *made, CLEAN_UP, "}\n"],
    ]
    Path(sys.argv[2]).write_text("\n".join(lines))


if __name__ == "__main__":
    main()
