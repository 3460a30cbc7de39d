#!/usr/bin/env python3
"""Print the tables of docs/benchmarks.md on splines and on intersections of surfaces.

Times and memory are measured as in tables.py. They include building the objects from their numbers.
"""

import argparse
import math
from collections.abc import Callable

from tables import RNG, Request, batch, table


def knots(count: int) -> list[float]:
    return [0.0] * 3 + [k / (count - 3) for k in range(count - 2)] + [1.0] * 3


def wave(count: int) -> Request:
    return {"degree": 3, "knots": knots(count), "points": [[k + RNG.random() / 2, RNG.uniform(-1, 1)] for k in range(count)]}


def sheet(count: int, height: Callable[[float, float], float]) -> Request:
    grid = [k / (count - 1) for k in range(count)]
    points = [[[x, y, height(x, y)] for y in grid] for x in grid]
    return {"type": "spline", "degree": [3, 3], "knots": [knots(count)] * 2, "points": points}


def hills(x: float, y: float) -> float:
    return math.sin(7 * x + 1) * math.cos(5 * y) / 8


def cost(request: Request) -> str:
    _, micros, megabytes = batch([request])
    return f"{micros / 1000:.3g} ms, {megabytes:.0f} MB"


def curves() -> None:
    rows = []
    for count in (100, 1000, 10_000, 100_000):
        a, b = wave(count), wave(count)
        requests = [
            {"op": "intersect_curves", "a": a, "b": b},
            {"op": "closest_point", "curve": a, "point": [count / 3, 2]},
            {"op": "near", "curve": a, "other": a, "gap": 1e-4},
        ]
        rows.append([f"{count:,}", *map(cost, requests)])
    table("control points | two curves that cross all along | closest point | a curve near itself", rows)


def surfaces() -> None:
    rows = []
    for count in (10, 30, 100, 300):
        own, plane = sheet(count, hills), {"type": "plane", "point": [0, 0, 0.03], "axis": [0.01, 0.02, 1]}
        requests = [
            {"op": "intersect_ray_surface", "origin": [0.31, 0.42, 1], "direction": [0.1, 0.05, -1], "surface": own},
            {"op": "closest_point", "surface": own, "point": [0.31, 0.42, 0.2]},
            {"op": "intersect_surfaces", "a": own, "b": plane, "tol": 1e-7},
        ]
        rows.append([f"{count} x {count}", *map(cost, requests)])
    table("control points | ray | closest point | section by a plane at 1e-7", rows)


def pairs() -> None:
    def cylinder(point: list[float], axis: list[float], radius: float) -> Request:
        return {"type": "cylinder", "point": point, "axis": axis, "radius": radius}

    hole, torus = cylinder([0, 0, 0], [0, 0, 1], 2), {"type": "torus", "point": [0, 0, 0], "axis": [0, 0, 1], "major": 5, "minor": 3}
    cases = {
        "a fillet and its wall": (torus, hole),
        "a small hole through a large one": (cylinder([0.3, 0, 0.1], [1, 2, 0.5], 1), hole),
        "two equal holes that cross": (cylinder([0, 0, 0], [1, 0, 0], 2), hole),
        "a plane that touches a torus twice": (torus, {"type": "plane", "point": [0, 0, 0], "axis": [3, 0, 4]}),
        "two bicubic splines of 6 x 6 points": (sheet(6, hills), sheet(6, lambda x, y: hills(y, x) + 0.01)),
    }
    rows = []
    for name, (a, b) in cases.items():
        request = {"op": "intersect_surfaces", "a": a, "b": b, "box": [[-9, 9]] * 3}
        settings: list[Request] = [{"tol": 1e-3}, {"tol": 1e-7}, {"tol": 1e-7, "gap": 1e-7}]
        edges = batch([request | {"tol": 1e-7, "splines": True}], 1)[0][0]["edges"]
        times = [f"{batch([request | own] * 3)[1] / 1000:.3g}" for own in settings]
        rows.append([name, *times, str(max(len(edge["spline"]["points"]) for edge in edges))])
    table("pair | ms at 1e-3 | ms at 1e-7 | ms at 1e-7 with that gap | most control points of an edge", rows)


def main() -> None:
    tables = {function.__name__: function for function in (curves, surfaces, pairs)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of {', '.join(tables)}; all by default")
    for name in parser.parse_args().names or tables:
        tables[name]()


if __name__ == "__main__":
    main()
