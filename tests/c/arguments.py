"""Writes a C test that calls each function of the header well, and then with each argument in turn NULL or out of range.

It also calls each with a cancelled token, with no time and with the least limits, and checks that the header lists
the status that comes back. fixtures/README.md says where the arguments come from.

usage: arguments.py HEADER OUTPUT [AREA]
"""

import re
import runpy
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCES = HERE.parent.parent / "src" / "ffi"

PRELUDE = r"""#include <math.h>
#include "check.h"
enum { ROOM = 64 };
#define MAKE(kind, name, call) zs_##kind *name; OK(call)
#define LISTED(statuses, call) CHECK((status = call) == ZS_OK || ((statuses) >> status & 1))
#define REFUSED(statuses, call) CHECK(((status = call) == ZS_INVALID || status == ZS_TOO_LARGE) && ((statuses) >> status & 1))

// A context whose calls are cancelled (0), have no time (1), or have the least limits (2).
static zs_context *hindered(int how) {
    zs_context *ctx = zs_context_new();
    zs_token *token;
    OK(zs_context_token(ctx, &token));
    if (how == 0) zs_token_cancel(token);
    if (how == 1) OK(zs_context_set_time_limit(ctx, 1e-9));
    for (int which = 0; how == 2 && which <= ZS_LIMIT_MEMORY; ++which) OK(zs_context_set_limit(ctx, which, 0));
    zs_token_free(token);
    return ctx;
}

int main(void) {
zs_status status;
zs_context *ctx = zs_context_new();
"""

OUT_OF_RANGE = {
    "size_t": ["SIZE_MAX"],
    "ptrdiff_t": ["PTRDIFF_MIN"],
    "int": ["-1", "99"],
    "double": ["NAN"],
    "uint32_t": ["UINT32_MAX"],
}


@dataclass
class Function:
    """A declaration of the header. Each parameter is a name and a type."""

    result: str
    name: str
    parameters: list[tuple[str, str]]
    statuses: list[str]


class Area:
    """The contents of one file in fixtures/."""

    def __init__(self, name: str) -> None:
        values = runpy.run_path(str(HERE / "fixtures" / f"{name}.py"))
        self.uses: list[str] = values.get("USES", [])
        self.fixtures: str = values.get("FIXTURES", "")
        made = [f"zs_{kind}_free({name});" for kind, name in re.findall(r"MAKE\((\w+), (\w+)", self.fixtures)]
        self.clean_up: str = "\n".join([*made, values.get("CLEAN_UP", "")])
        self.good: dict[str, str] = values.get("GOOD", {})
        self.may_be_null: str = values.get("MAY_BE_NULL", "(?!)")
        self.has_no_range: str = values.get("HAS_NO_RANGE", "(?!)")
        self.does_not_apply: str = values.get("DOES_NOT_APPLY", "(?!)")


def good(areas: list[Area], function: str, name: str, kind: str) -> str:
    for area in areas:
        for pattern, value in area.good.items():
            if re.search(pattern, f"{function} {name} {kind}"):
                return value.replace("{kind}", function.split("_")[1]).replace(
                    "{type}", "".join(re.findall(r"zs_(\w+)", kind))
                )
    sys.exit(f"no fixture gives a good value for `{function} {name} {kind}`")


def bad(areas: list[Area], function: str, name: str, kind: str) -> list[str]:
    key = f"{function} {name} {kind}"
    if kind.endswith("*"):
        return [] if any(re.search(area.may_be_null, key) for area in areas) else ["NULL"]
    if name == "capacity":
        return ["0"]
    if any(re.search(area.has_no_range, key) for area in areas) or kind == "zs_progress":
        return []
    return OUT_OF_RANGE[kind]


def is_output(kind: str) -> bool:
    plain = re.fullmatch(r"(bool|int|double|size_t|ptrdiff_t|u?int\d+_t|zs_status) \*", kind)
    return kind.endswith(" **") or plain is not None


def call_with_nothing(function: Function) -> str:
    """A function without a status takes NULL for every pointer."""
    call = f"{function.name}({', '.join('NULL' if kind.endswith('*') else '0' for _, kind in function.parameters)})"
    if function.result == "void":
        return f"{call};"
    return f"CHECK({call} != NULL);" if "char" in function.result else f"CHECK(!{call});"


def calls(areas: list[Area], function: Function) -> list[str]:
    if function.result != "zs_status":
        return [call_with_nothing(function)]
    outputs = [(name, kind) for name, kind in function.parameters if is_output(kind)]
    values = [
        f"out_{name}" if is_output(kind) else "ctx" if name == "ctx" else good(areas, function.name, name, kind)
        for name, kind in function.parameters
    ]
    statuses = " | ".join(f"1 << {status}" for status in function.statuses) or "~0"
    frees = [
        f"for (int i = 0; i < ROOM; ++i) {owner[1].replace('char', 'zs_string')}_free(out_{name}[i]), out_{name}[i] = NULL;"
        for name, kind in outputs
        if (owner := re.fullmatch(r"(zs_\w+|char) \*\*", kind))
    ]
    lines = ["{"] + [f"{kind[:-1]} out_{name}[ROOM] = {{0}};" for name, kind in outputs]
    for place, (name, kind) in enumerate(function.parameters):
        for value in bad(areas, function.name, name, kind):
            spoiled = values[:place] + [value] + values[place + 1 :]
            lines.append(f"REFUSED({statuses}, {function.name}({', '.join(spoiled)}));")
    lines += [f"for (int i = 0; i < ROOM; ++i) CHECK(!out_{name}[i]);" for name, _ in outputs]
    call = f"{function.name}({', '.join(values)})"
    if any(re.search(area.does_not_apply, function.name) for area in areas):
        return [*lines, f"REFUSED({statuses}, {call});", "}"]
    lines += ["for (int how = 0; how < 3; ++how) {", "zs_context *ctx = hindered(how);", f"LISTED({statuses}, {call});"]
    return [*lines, *frees, "zs_context_free(ctx);", "}", f"OK({call});", *frees, "}"]


def functions(header: str) -> list[Function]:
    found = []
    for comment, result, name, listed in re.findall(r"((?:^//.*\n)+)([\w *]+?) ?\b(zs_\w+)\(([^)]*)\);", header, re.M):
        listed = "" if listed == "void" else re.sub(r"\s+", " ", listed)
        parameters = [(m[2], m[1].strip()) for m in re.finditer(r"([\w *]+?)(\w+)(?:,|$)", listed)]
        statuses = re.findall(r"ZS_\w+", comment.partition("Statuses:")[2])
        found.append(Function(result, name, parameters, statuses))
    if len(found) != len(re.findall(r"^[\w *]+\bzs_\w+\(", header, re.M)) or not found:
        sys.exit("the header's functions were not found")
    tested_elsewhere = ("zs_context_new", "zs_context_of_thread", "zs_debug_panic")
    return [function for function in found if function.name not in tested_elsewhere]


def area_of_each_function() -> dict[str, str]:
    """An area has the functions of the file or the folder of its name in src/ffi."""
    areas = {}
    for area in (path.stem for path in (HERE / "fixtures").glob("*.py")):
        for source in [*SOURCES.glob(f"{area}.rs"), *SOURCES.glob(f"{area}/*.rs")]:
            areas |= dict.fromkeys(re.findall(r"\bfn (zs_\w+)", source.read_text()), area)
    return areas


def block(name: str, own: list[Function], common: Area) -> list[str]:
    """The calls of one area, in a scope that has its fixtures and those that it uses."""
    areas = [] if name == "common" else [*map(Area, Area(name).uses), Area(name)]
    body = [line for function in own for line in calls([*reversed(areas), common], function)]
    opening = [line for area in areas for line in ("{", area.fixtures)]
    closing = [line for area in reversed(areas) for line in (area.clean_up, "}")]
    return opening + body + closing


def main() -> None:
    area_of, common = area_of_each_function(), Area("common")
    by_area: dict[str, list[Function]] = {}
    for function in functions(Path(sys.argv[1]).read_text()):
        by_area.setdefault(area_of.get(function.name, "common"), []).append(function)
    body = [line for name in sys.argv[3:] or by_area for line in block(name, by_area[name], common)]
    ending = "zs_context_free(ctx);\n}\n"
    Path(sys.argv[2]).write_text("\n".join([PRELUDE, common.fixtures, *body, common.clean_up, ending]))


if __name__ == "__main__":
    main()
