#!/usr/bin/env python3
"""Race the default method of `solve` against each other method, on generated families of systems.

Each family is run at its usual size and at ten times that. A row gives the default's time and memory, the quickest
other method, and the ratio of the two times. The methods must agree on the number of roots.
"""

import argparse
import itertools
import json
import math
import os
import random
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Request = dict[str, Any]
METHODS = ["exact", "toric", "fat-spheres", "bisection", "eigenvalue"]


def system(polys: list[str], bounds: tuple[str, str] | None) -> Request:
    """Equations in x0, x1 and so on, as many as there are equations, all within the same bounds."""
    request: Request = {"vars": [f"x{i}" for i in range(len(polys))], "polys": polys}
    return request | ({"box": [list(bounds)] * len(polys)} if bounds else {})


def dense(rng: random.Random, factors: list[str], degree: int, lowest: int = 0) -> str:
    """A polynomial in some expressions, with every term from the lowest degree to the highest."""
    degrees = range(lowest, degree + 1)
    monomials = (m for d in degrees for m in itertools.combinations_with_replacement(factors, d))
    powers = ("".join(f"*{f}^{m.count(f)}" for f in dict.fromkeys(m)) for m in monomials)
    return "+".join(f"({rng.randint(-999, 999) or 1}){power}" for power in powers)


def neighbour(index: int, size: int) -> str:
    return f"x{index}" if 0 <= index < size else "0"


def unbounded_plane(rng: random.Random, degree: int) -> Request:
    return system([dense(rng, ["x0", "x1"], degree) for _ in range(2)], None)


def unbounded_cycle(rng: random.Random, size: int) -> Request:
    """Bilinear equations in a ring. They have two complex solutions, and many more at infinity."""
    pairs = ((f"x{i}", f"x{(i + 1) % size}") for i in range(size))
    forms = (f"{rng.randint(1, 9)}*{x}*{y}+{dense(rng, [x, y], 1)}" for x, y in pairs)
    return system(list(forms), None)


def badly_scaled(rng: random.Random, digits: int) -> Request:
    factors = [f"(1e{digits}*x0)", f"(1e-{digits}*x1)", "x2"]
    return system([dense(rng, factors, 2) for _ in factors], (f"-1e{digits + 1}", f"1e{digits + 1}"))


def tridiagonal(rng: random.Random, size: int) -> Request:
    """Broyden's tridiagonal system."""
    return system([f"(3-2*x{i})*x{i}+1-{neighbour(i - 1, size)}-2*{neighbour(i + 1, size)}" for i in range(size)], ("-100", "100"))


def banded(rng: random.Random, size: int) -> Request:
    """Broyden's banded system."""
    band = [[j for j in range(max(0, i - 5), min(size, i + 2)) if j != i] for i in range(size)]
    polys = [f"x{i}*(2+5*x{i}^2)+1" + "".join(f"-x{j}*(1+x{j})" for j in band[i]) for i in range(size)]
    return system(polys, ("-100", "100"))


def boundary_value(rng: random.Random, size: int) -> Request:
    """A cubic differential equation with both ends held, on a grid."""
    steps = size + 1
    bends = (f"2*x{i}-{neighbour(i - 1, size)}-{neighbour(i + 1, size)}" for i in range(size))
    return system([f"{bend}+(x{i}+{i + 1}/{steps}+1)^3/{2 * steps**2}" for i, bend in enumerate(bends)], ("-100", "100"))


def almost_linear(rng: random.Random, size: int) -> Request:
    """Brown's system: linear equations, and one product of all variables."""
    names = [f"x{i}" for i in range(size)]
    linear = [f"{name}+{'+'.join(names)}-{size + 1}" for name in names[:-1]]
    return system([*linear, "*".join(names) + "-1"], ("-1e8", "1e8"))


def truss(rng: random.Random, size: int) -> Request:
    """A strip of triangles. Each joint is at given distances from the two before it, and near where it was drawn."""
    drawn = [(50 * i + rng.randint(-9, 9), 80 * (i % 2) + rng.randint(-9, 9)) for i in range(size // 2 + 2)]
    joints = [(f"({x})", f"({y})") for x, y in drawn[:2]] + [(f"x{i}", f"x{i + 1}") for i in range(0, size, 2)]
    polys = []
    for i, j in ((i, i - back) for i in range(2, len(drawn)) for back in (1, 2)):
        square = round(math.dist(drawn[i], drawn[j]) ** 2 * 1e6) + rng.randint(-99, 99)
        polys.append(f"({joints[i][0]}-{joints[j][0]})^2+({joints[i][1]}-{joints[j][1]})^2-{square}e-6")
    return system(polys, None) | {"box": [[str(c - 30), str(c + 30)] for joint in drawn[2:] for c in joint]}


def separate(rng: random.Random, size: int) -> Request:
    """Independent equations, one of which has a double root."""
    return system(["(x0^2-3)^2", *(f"x{i}^2-{rng.randint(1, 4)}" for i in range(1, size))], ("0", "2"))


def touching(rng: random.Random, degree: int, at: tuple[str, str], offset: str = "0") -> Request:
    """Two dense curves that touch where the two expressions `at` vanish, the second moved by an offset."""
    slope = dense(rng, list(at), 1, 1)
    rest = [f"({dense(rng, ['x0', 'x1'], degree - 4)})*({dense(rng, list(at), 2, 2)})" for _ in range(2)]
    return system([f"1000*({slope})+{rest[0]}", f"2000*({slope})+{rest[1]}+{offset}"], ("-1", "1"))


def near_singular(rng: random.Random, digits: int) -> Request:
    return touching(rng, 6, ("(3*x0-1)", "(5*x1+2)"), f"1e-{digits}")


def rational_tangency(rng: random.Random, degree: int) -> Request:
    return touching(rng, degree + 2, ("(3*x0-1)", "(5*x1+2)"))


def irrational_tangency(rng: random.Random, degree: int) -> Request:
    return touching(rng, degree + 1, ("(2*x0^2-1)", "(3*x1-x0)"))


def dense_plane(rng: random.Random, degree: int) -> Request:
    return unbounded_plane(rng, degree) | {"box": [["-1", "1"]] * 2}


def few_terms(rng: random.Random, degree: int) -> Request:
    return system([f"x0^{degree}+x1^{degree}-1", f"3*x0^{degree - 1}*x1-x0+2*x1-1/3"], ("-2", "2"))


def one_variable(rng: random.Random, degree: int) -> Request:
    return system([dense(rng, ["x0"], degree)], None)


FAMILIES: list[tuple[str, Callable[[random.Random, int], Request], int]] = [
    ("unbounded", unbounded_plane, 3),
    ("unbounded", unbounded_cycle, 10),
    ("badly scaled", badly_scaled, 8),
    ("sparse", tridiagonal, 100),
    ("sparse", banded, 30),
    ("sparse", boundary_value, 30),
    ("sparse", almost_linear, 10),
    ("sparse", truss, 100),
    ("sparse", separate, 100),
    ("near-singular", near_singular, 8),
    ("high degree", rational_tangency, 3),
    ("high degree", irrational_tangency, 3),
    ("high degree", dense_plane, 4),
    ("high degree", few_terms, 60),
    ("high degree", one_variable, 100),
]


@dataclass
class Run:
    """The time is infinite, and there is no count of roots, where the method gave no answer."""

    seconds: float
    megabytes: float
    roots: int | None


def run(binary: str, request: Request, method: str, limit: float, repeats: int = 1) -> Run:
    """The best of some runs in one process. A quick run is repeated, since the first call warms the caches."""
    command = [binary, "batch", "--timeout", str(limit), "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdin and process.stdout
        answers = []
        for _ in range(repeats):
            print(json.dumps(request | {"op": "solve", "method": method}), file=process.stdin, flush=True)
            answers.append(json.loads(process.stdout.readline()))
        with open(f"/proc/{process.pid}/status") as status:
            peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
    if any(answer["status"] != "ok" for answer in answers):
        return Run(math.inf, peak, None)
    seconds = min(answer["micros"] for answer in answers) / 1e6
    if repeats == 1 and seconds < 0.1:
        return run(binary, request, method, limit, 5)
    return Run(seconds, peak, len(answers[0]["roots"]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default=os.path.join("target", "release", "zeroset"))
    parser.add_argument("--only", default="", help="only the families whose name matches this pattern")
    parser.add_argument("--methods", nargs="*", default=METHODS, help="the methods to race against")
    parser.add_argument("--limit", type=float, default=10, help="seconds allowed for the default on each system")
    args = parser.parse_args()
    worst, failures = (0.0, ""), 0
    print("| kind | family | size | roots | default, ms | MB | growth of time, memory | quickest other | ratio |")
    print("|---|---|--:|--:|--:|--:|--:|---|--:|")
    for kind, family, usual in FAMILIES:
        smaller = None
        for size in (usual, 10 * usual) if re.search(args.only, family.__name__) else ():
            request = family(random.Random(size), size)
            default = run(args.bin, request, "auto", args.limit)
            # A method that needs far longer than the default cannot raise the ratio.
            patience = min(args.limit, 0.05 + 2 * default.seconds)
            others = {method: run(args.bin, request, method, patience) for method in args.methods}
            finished = {method: other for method, other in others.items() if other.roots is not None}
            failures += default.roots is None or any(other.roots != default.roots for other in finished.values())
            rival, ratio = "none in time", 0.0
            if finished:
                method = min(finished, key=lambda name: finished[name].seconds)
                rival, ratio = method, default.seconds / finished[method].seconds
            worst = max(worst, (ratio, f"{family.__name__} at {size}"))
            growth = f"{default.seconds / smaller.seconds:.0f}, {default.megabytes / smaller.megabytes:.1f}" if smaller else ""
            cells = [kind, family.__name__, size, default.roots, f"{1e3 * default.seconds:.3f}", f"{default.megabytes:.0f}"]
            print("|", " | ".join(map(str, [*cells, growth, rival, f"{ratio:.2f}" if finished else ""])), "|", flush=True)
            smaller = default
    print(f"\nThe worst ratio is {worst[0]:.2f} ({worst[1]}). Systems unanswered or in dispute: {failures}.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
