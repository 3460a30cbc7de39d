#!/usr/bin/env python3
"""Print the Markdown tables of docs/benchmarks.md that need no peer but Singular.

Times are the `micros` of `zeroset batch`, the least of three runs, unless a table says that it times the whole process.
Memory is the peak resident size of the process.
"""

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent / "peers"))
from problems import Problem, bernstein, dense, generic, katsura, patches, tangent  # noqa: E402

Request = dict[str, Any]
ZEROSET = str(Path(__file__).resolve().parents[1] / "target" / "release" / "zeroset")
RNG = random.Random(1)


def process(arguments: list[str], lines: list[str], repeat: int = 1) -> tuple[str, float, float]:
    """The start of the output, the seconds and the megabytes of one run on a file of the lines."""
    with tempfile.NamedTemporaryFile("w") as file, tempfile.TemporaryFile("w+") as output:
        for _ in range(repeat):
            file.writelines(line + "\n" for line in lines)
        file.flush()
        start = time.perf_counter()
        child = subprocess.Popen([ZEROSET, *arguments, file.name], stdout=output, stderr=output)
        peak = 0
        # Watching the memory would take time from the threads.
        if "--threads" in arguments:
            child.wait()
        while child.poll() is None:
            status = Path(f"/proc/{child.pid}/status").read_text().split()
            peak = int(status[status.index("VmHWM:") + 1]) if "VmHWM:" in status else peak
            time.sleep(0.0005)
        seconds = time.perf_counter() - start
        output.seek(0)
        return output.read(1 << 25), seconds, peak / 1024


def batch(requests: list[Request], runs: int = 3) -> tuple[list[Request], float, float]:
    """The answers, their median time in microseconds, and the megabytes."""
    outcomes = [process(["batch"], [json.dumps(r) for r in requests]) for _ in range(runs)]
    answers = [[json.loads(line) for line in outcome[0].splitlines()] for outcome in outcomes]
    assert all(answer["status"] == "ok" for answer in answers[0]), answers[0][0]
    return (
        answers[0],
        statistics.median(min(a["micros"] for a in same) for same in zip(*answers)),
        max(o[2] for o in outcomes),
    )


def table(header: str, rows: list[list[str]]) -> None:
    print(f"\n| {header} |\n|---|" + "--:|" * header.count("|"))
    print("\n".join("| " + " | ".join(row) + " |" for row in rows), flush=True)


def drawn(make: Callable[[], Problem], count: int, **fields: object) -> list[Request]:
    return [make().request() | fields for _ in range(count)]


def methods() -> None:
    names, rows = ["auto", "fat-spheres", "bisection", "eigenvalue", "exact"], []
    for n, degree in [(2, 1), (2, 2), (2, 4), (2, 8), (3, 2), (3, 4), (4, 2)]:
        requests = drawn(lambda: generic(n, degree, 20, RNG), 7)
        rows.append(
            [
                f"{n} variables, degree {degree}",
                *(f"{batch([r | {'method': m} for r in requests])[1]:,.1f}" for m in names),
            ]
        )
    table("µs | " + " | ".join(names), rows)


def bisection() -> None:
    rows = []
    for n, degree in [(2, 3), (2, 8), (2, 20), (3, 3), (3, 8), (3, 20)]:
        corners = [[int(i == j) for j in range(n)] for i in range(n + 1)]
        requests = []
        for _ in range(5):
            # A root is planted at (1/5, ..., 1/5), and the coefficients are arbitrary otherwise.
            problem = generic(n, degree, 20, RNG, bounded=False)
            shifted = [
                f"{text} - ({sum(c * 5 ** (degree - sum(e)) for e, c in poly.items())})/5^{degree}"
                for text, poly in zip(problem.texts(), problem.polys)
            ]
            requests.append(
                problem.request()
                | {"op": "approximate", "method": "bisection", "polys": shifted, "simplex": corners, "tol": 1e-10}
            )
        thick, wide = (batch([r | {"end_condition": c} for r in requests], runs=2) for c in ("thickness", "diameter"))
        depths = [f"{statistics.median(a['work']['depth'] for a in outcome[0]):.0f}" for outcome in (thick, wide)]
        rows.append([f"{n} variables, degree {degree}", *depths, f"{thick[1] / 1e3:,.2f}", f"{thick[1] / wide[1]:.0%}"])
    table(
        "bisection to 1e-10 | depth by thickness | by diameter | ms by thickness | share of the time by diameter", rows
    )


def patch(degree: int) -> Request:
    coordinates = Problem("solve", [bernstein(RNG, [degree, degree]) for _ in range(3)])
    return {"op": "implicitize", "vars": coordinates.names(), "coords": coordinates.texts()}


def by_singular(request: Request, degree: int) -> float | None:
    """The seconds that its elimination takes to an equation of that degree, or None if over 20."""
    (u, v), ideal = request["vars"], ",".join(f"i{k}-({text})" for k, text in enumerate(request["coords"]))
    script = f"ring r=0,({u},{v},i0,i1,i2),dp; ideal e=eliminate(ideal({ideal}),{u}*{v}); deg(e[1]); quit;"
    start = time.perf_counter()
    try:
        done = subprocess.run(["Singular", "-q", "--cpus=1"], input=script, text=True, capture_output=True, timeout=20)
    except subprocess.TimeoutExpired:
        return None
    assert done.stdout.strip() == str(degree), done
    return time.perf_counter() - start


def implicitization() -> None:
    rows, in_reach = [], True
    for degree in (1, 2, 3, 4):
        request = patch(degree)
        (answer,), micros, megabytes = batch([request], runs=1 if degree == 4 else 3)
        theirs = ""
        if in_reach:
            seconds = by_singular(request, answer["degree"])
            in_reach = seconds is not None
            theirs = f"{seconds:.2f} s" if in_reach else "over 20 s"
        rows.append(
            [
                f"bidegree {degree}",
                str(answer["degree"]),
                str(answer["terms"]),
                f"{micros / 1e3:,.1f}",
                f"{megabytes:.0f}",
                theirs,
            ]
        )
    table("implicitization | degree | terms | ms | MB | Singular's `eliminate`", rows)


def curve_request(tolerance: float) -> Request:
    return patches(2, 3, random.Random(2)).request() | {"op": "curve", "tol": tolerance}


def growth() -> None:
    def row(name: str, sizes: list[list[Request]]) -> list[str]:
        return [
            name,
            *(
                f"{micros:,.0f} µs, {megabytes:.0f} MB"
                for _, micros, megabytes in (batch(requests) for requests in sizes)
            ),
        ]

    def curve(tolerance: float) -> list[Request]:
        request = curve_request(tolerance)
        return [request | {"polys": request["polys"][:1]}]

    rows = [
        row("filter, degree 4 and 40", [drawn(lambda: generic(2, d, 53, RNG), 5) for d in (4, 40)]),
        row("filter, quartics of 53 and 530 bits", [drawn(lambda: generic(2, 4, b, RNG), 5) for b in (53, 530)]),
        row("tangency, degree 3 and 30", [drawn(lambda: tangent(2, d, 0, RNG), 1) for d in (3, 30)]),
        row(
            "RUR of 3 quadrics, 53 and 530 bits",
            [drawn(lambda: generic(3, 2, b, RNG, "rur", False), 3) for b in (53, 530)],
        ),
        row("bicubic curve, tolerance 1e-6 and 1e-9", [curve(1e-6), curve(1e-9)]),
        row("katsura-5 and katsura-8", [[katsura(order, RNG).request()] for order in (5, 8)]),
    ]
    conics = [json.dumps(request) for request in drawn(lambda: generic(2, 2, 53, RNG), 1000)]
    texts = [
        " + ".join(f"{k}*x^{k % 97}*y^{k // 97 % 97}*z^{k // 9409}" for k in range(1, count)) + "; x; y; z - 1"
        for count in (50_000, 500_000)
    ]
    for name, runs in [
        ("batch of 100,000 and 1,000,000 lines", [(["batch"], conics, k) for k in (100, 1000)]),
        ("reading 50,000 and 500,000 terms", [(["solve"], [text + "; 1"], 1) for text in texts]),
    ]:
        rows.append(
            [
                name + " (whole process)",
                *(f"{seconds:.2f} s, {megabytes:.0f} MB" for _, seconds, megabytes in (process(*run) for run in runs)),
            ]
        )
    table("growth | usual | large", rows)


def threads() -> None:
    def inside(arguments: list[str], lines: list[str]) -> float:
        return float(json.loads(process([*arguments, "--json"], lines)[0])["micros"]) / 1e6

    quartics = [json.dumps(request) for request in drawn(lambda: generic(2, 4, 53, RNG), 1000)]
    system, curve = Problem("rur", [dense(RNG, 4, 3, 30) for _ in range(4)]), patches(2, 8, RNG)
    plane = [f"{name} in [0, 1]" for name in curve.names()] + curve.texts()[:1]
    knots = [0.0] * 3 + [k / 17 for k in range(18)] + [1.0] * 3
    nets = ([[[i, j, RNG.uniform(-1, 1)] for j in range(20)] for i in range(20)] for _ in "ab")
    sheets = {key: {"type": "spline", "degree": [3, 3], "knots": [knots] * 2, "points": net} for key, net in zip("ab", nets)}
    jobs: dict[str, Callable[[list[str]], float]] = {
        "batch of 40,000 quartic pairs (whole process)": lambda flag: process(["batch", *flag], quartics, 40)[1],
        "RUR of 4 cubics": lambda flag: inside(["rur", *flag], system.texts()),
        "curve of bidegree 8 at 1e-10": lambda flag: inside(["curve", "--tol", "1e-10", *flag], plane),
        "two rough splines of 20 x 20 points": lambda flag: inside(["intersect", *flag], [json.dumps(sheets)]),
    }
    # The counts take turns, so that a slow spell of the machine falls on both.
    rounds = [{name: [job(["--threads", count]) for count in "12"] for name, job in jobs.items()} for _ in range(25)]
    times = {name: [min(taken[name][k] for taken in rounds) for k in (0, 1)] for name in jobs}
    table(
        "threads | one, s | two, s | ratio",
        [[name, f"{one:.3f}", f"{two:.3f}", f"{one / two:.2f}"] for name, (one, two) in times.items()],
    )


if __name__ == "__main__":
    tables = {job.__name__: job for job in (methods, bisection, implicitization, growth, threads)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=tables)
    for name in parser.parse_args().tables:
        RNG.seed(1)
        tables[name]()
