#!/usr/bin/env python3
"""Time zeroset and a peer on the same generated problems, on one thread, and print a Markdown table.

CGAL needs Debian's libcgal-dev and libmpfi-dev, and SISL needs libsisl-dev. msolve must be on PATH or named by
--msolve. Each time is the least of several runs and leaves out parsing. msolve is timed as a process, less its time on a
trivial system.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

from problems import SUITES, Problem, draw

HERE = Path(__file__).resolve().parent
TARGET = HERE.parents[1] / "target"
# Times of msolve on a trivial system. One of them alone may have fallen in a busy spell.
START_UPS: list[float] = []
DRIVERS = {
    "cgal": ["c++", "-std=c++17", "-DNDEBUG", "-DCGAL_USE_MPFI", str(HERE / "cgal.cpp"), "-lmpfi", "-lmpfr", "-lgmp"],
    "sisl": ["cc", str(HERE / "sisl.c"), "-lsisl", "-lm"],
}


def output(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def scratch(name: str) -> Path:
    (TARGET / "peers").mkdir(parents=True, exist_ok=True)
    return TARGET / "peers" / name


def by_driver(peer: str, problem: Problem) -> tuple[float, int]:
    """Microseconds and the number of roots."""
    if not scratch(peer).exists():
        output([*DRIVERS[peer], "-O2", "-o", str(scratch(peer))])
    lists = problem.curves or [[(c, *powers) for powers, c in poly.items()] for poly in problem.polys]
    rows = [row for items in lists for row in [(len(items),), *items]] + (problem.box or [])
    micros, count = output([str(scratch(peer))], "".join(" ".join(map(str, row)) + "\n" for row in rows)).split()
    return float(micros), int(count)


def msolve_run(msolve: str, text: str, *flags: str) -> float:
    scratch("input.ms").write_text(text)
    spent: list[float] = []
    while len(spent) < 9 and sum(spent) < 1:
        start = time.perf_counter()
        output([msolve, "-t", "1", "-p", "32", *flags, "-f", str(scratch("input.ms"))])
        spent.append(time.perf_counter() - start)
    return 1e6 * min(spent)


def by_msolve(msolve: str, problem: Problem) -> float:
    text = "\n".join([",".join(problem.names()), "0", ",\n".join(problem.texts()), ""])
    flags = ["-P", "1"] if problem.op == "rur" else []
    START_UPS.append(msolve_run(msolve, "x\n0\nx-1\n"))
    return max(msolve_run(msolve, text, *flags) - min(START_UPS), 1.0)


def by_zeroset(binary: str, problems: list[Problem]) -> list[tuple[float, int]]:
    """Each run is a new process that meets each problem once, so no branch predictor has learned it."""
    lines = "".join(json.dumps({"id": str(i), **problem.request()}) + "\n" for i, problem in enumerate(problems))
    runs = [[json.loads(line) for line in output([binary, "batch", "-"], lines).splitlines()] for _ in range(3)]
    if failed := [answer for answer in runs[0] if answer["status"] != "ok"]:
        sys.exit(f"zeroset failed: {failed[0]}")
    return [(min(a["micros"] for a in answers), len(answers[0].get("roots", []))) for answers in zip(*runs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["cgal", "msolve", "sisl"])
    parser.add_argument("suites", nargs="+", choices=SUITES)
    parser.add_argument("--each", type=int, default=9, help="problems in each group")
    parser.add_argument("--zeroset", default=str(TARGET / "release" / "zeroset"))
    parser.add_argument("--msolve", default="msolve")
    args = parser.parse_args()
    for suite in args.suites:
        groups = draw(suite, args.each)
        answers = iter(by_zeroset(args.zeroset, [problem for group in groups.values() for problem in group]))
        print(f"\n| {suite} | {args.peer}, µs | zeroset, µs | ratio |\n|---|--:|--:|--:|")
        ratios = []
        for name, group in groups.items():
            ours, theirs = [], []
            for problem, (micros, count) in zip(group, answers):
                peer = (
                    (by_msolve(args.msolve, problem), count) if args.peer == "msolve" else by_driver(args.peer, problem)
                )
                if peer[1] != count:
                    print(f"{name}: {args.peer} has {peer[1]} roots and zeroset {count}", file=sys.stderr)
                ours.append(micros)
                theirs.append(peer[0])
            ratios.append(statistics.geometric_mean(theirs) / statistics.geometric_mean(ours))
            print(f"| {name} | {statistics.median(theirs):,.0f} | {statistics.median(ours):,.1f} | {ratios[-1]:,.1f} |")
        print(f"| geometric mean | | | {statistics.geometric_mean(ratios):,.1f} |")


if __name__ == "__main__":
    main()
