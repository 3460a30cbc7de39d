"""Seeded problems for timing, as groups of `zeroset batch` requests."""

import itertools
import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

Poly = dict[tuple[int, ...], int]


@dataclass
class Problem:
    op: str
    polys: list[Poly] = field(default_factory=list)
    box: list[tuple[int, int]] | None = None
    curves: list[list[tuple[float, float]]] = field(default_factory=list)

    def names(self) -> list[str]:
        return [f"x{i}" for i in range(len(next(iter(self.polys[0]))))]

    def texts(self) -> list[str]:
        def term(powers: tuple[int, ...], c: int) -> str:
            return f"{c:+}" + "".join(f"*x{i}^{k}" for i, k in enumerate(powers) if k)

        return ["".join(term(*item) for item in poly.items()).lstrip("+") for poly in self.polys]

    def request(self) -> dict[str, Any]:
        if self.curves:
            return {"op": self.op, "a": self.curves[0], "b": self.curves[1]}
        domain = {"box": self.box} if self.box else {}
        return {"op": self.op, "vars": self.names(), "polys": self.texts(), **domain}


def total(terms: Iterable[tuple[tuple[int, ...], int]]) -> Poly:
    result: Poly = {}
    for powers, c in terms:
        result[powers] = result.get(powers, 0) + c
    return {powers: c for powers, c in result.items() if c}


def plus(*polys: Poly) -> Poly:
    return total(item for poly in polys for item in poly.items())


def times(f: Poly, g: Poly) -> Poly:
    return total((tuple(map(sum, zip(a, b))), c * d) for a, c in f.items() for b, d in g.items())


def monomial(n: int, variables: Iterable[int], c: int = 1) -> Poly:
    chosen = list(variables)
    return {tuple(chosen.count(i) for i in range(n)): c}


def dense(rng: random.Random, n: int, degree: int, bits: int) -> Poly:
    choices = itertools.combinations_with_replacement(range(n + 1), degree)
    return plus(*(monomial(n, choice, rng.randrange(-(2**bits), 2**bits)) for choice in choices))


def bernstein(rng: random.Random, degrees: Sequence[int]) -> Poly:
    """Random Bernstein coefficients on the unit box, as a patch has."""
    n, result = len(degrees), {}
    for index in itertools.product(*(range(d + 1) for d in degrees)):
        basis = monomial(n, [], rng.randrange(-(2**24), 2**24) * math.prod(map(math.comb, degrees, index)))
        for var, (degree, i) in enumerate(zip(degrees, index)):
            for k in range(degree):
                basis = times(basis, monomial(n, [var]) if k < i else monomial(n, []) | monomial(n, [var], -1))
        result = plus(result, basis)
    return result


def through(f: Poly, point: Sequence[Fraction]) -> Poly:
    value = Fraction(sum(c * math.prod(map(pow, point, powers)) for powers, c in f.items()))
    return plus(times(f, monomial(len(point), [], value.denominator)), monomial(len(point), [], -value.numerator))


def inner_point(rng: random.Random, n: int) -> list[Fraction]:
    return [Fraction(rng.randint(-6, 6), 7) for _ in range(n)]


def generic(n: int, degree: int, bits: int, rng: random.Random, op: str = "solve", bounded: bool = True) -> Problem:
    box = [(-1, 1)] * n if bounded and op == "solve" else None
    return Problem(op, [dense(rng, n, degree, bits) for _ in range(n)], box)


def patches(n: int, degree: int, rng: random.Random) -> Problem:
    return Problem("solve", [bernstein(rng, [degree] * n) for _ in range(n)], [(0, 1)] * n)


def ray(rng: random.Random) -> Problem:
    polys = [plus(bernstein(rng, [3, 3, 0]), monomial(3, [2], rng.randrange(2**23))) for _ in range(3)]
    return Problem("solve", polys, [(0, 1), (0, 1), (-2, 2)])


def tangent(n: int, degree: int, gap: int, rng: random.Random) -> Problem:
    """The last equation is the first plus a product that vanishes to second order; `gap` bits then part them."""
    point = inner_point(rng, n)
    polys = [through(dense(rng, n, degree, 9), point) for _ in range(n - 1)]
    last = plus(polys[0], times(*(through(dense(rng, n, d, 5), point) for d in (1, degree - 1))))
    if gap:
        last = plus(times(last, monomial(n, [], 2**gap)), monomial(n, []))
    return Problem("solve", [*polys, last], [(-1, 1)] * n)


def concurrent(n: int, count: int, degree: int, on_face: bool, rng: random.Random) -> Problem:
    point = [Fraction(1)] * on_face + inner_point(rng, n - on_face)
    return Problem("solve", [through(dense(rng, n, degree, 9), point) for _ in range(count)], [(-1, 1)] * n)


def katsura(order: int, _: random.Random) -> Problem:
    n, span = order + 1, range(-order, order + 1)
    polys = [plus(monomial(n, [], -1), *(monomial(n, [abs(i)]) for i in span))]
    for m in range(order):
        products = (monomial(n, [abs(i), abs(m - i)]) for i in span if abs(m - i) <= order)
        polys.append(plus(monomial(n, [m], -1), *products))
    return Problem("rur", polys)


def cyclic(n: int, _: random.Random) -> Problem:
    sums = [plus(*(monomial(n, ((i + j) % n for j in range(k))) for i in range(n))) for k in range(1, n)]
    return Problem("rur", [*sums, monomial(n, range(n)) | monomial(n, [], -1)])


def curves(degree: int, rng: random.Random) -> Problem:
    return Problem("intersect_curves", curves=[[(rng.random(), rng.random()) for _ in range(degree + 1)] for _ in "ab"])


SUITES: dict[str, dict[str, Callable[[random.Random], Problem]]] = {
    "plane": {
        "conics": partial(generic, 2, 2, 53),
        "conics, 400 bits": partial(generic, 2, 2, 400),
        "quartics": partial(generic, 2, 4, 53),
        "degree 8": partial(generic, 2, 8, 30),
        "bicubics": partial(patches, 2, 3),
        "cubics, whole plane": partial(generic, 2, 3, 30, bounded=False),
    },
    "degenerate-plane": {
        "tangent conics": partial(tangent, 2, 2, 0),
        "tangent quartics": partial(tangent, 2, 4, 0),
        "tangent, degree 8": partial(tangent, 2, 8, 0),
        "cubics 2^-120 from tangent": partial(tangent, 2, 3, 120),
        "cubics, root on an edge": partial(concurrent, 2, 2, 3, True),
    },
    "space": {
        "3 quadrics": partial(generic, 3, 2, 20),
        "3 quartics": partial(generic, 3, 4, 20),
        "4 cubics": partial(generic, 4, 3, 20),
        "6 quadrics": partial(generic, 6, 2, 20),
        "ray and bicubic patch": ray,
    },
    "degenerate-space": {
        "tangent quadrics": partial(tangent, 3, 2, 0),
        "tangent cubics": partial(tangent, 3, 3, 0),
        "4 quadrics through a point": partial(concurrent, 3, 4, 2, False),
        "quadrics, root on a face": partial(concurrent, 3, 3, 2, True),
    },
    "rur": {
        **{f"katsura-{order}": partial(katsura, order) for order in (4, 6, 8)},
        **{f"cyclic-{n}": partial(cyclic, n) for n in (5, 6)},
        "2 of degree 10": partial(generic, 2, 10, 16, op="rur"),
        "3 quartics": partial(generic, 3, 4, 16, op="rur"),
        "6 quadrics": partial(generic, 6, 2, 16, op="rur"),
    },
    "bezier": {f"degree {degree}": partial(curves, degree) for degree in (2, 3, 5, 7)},
}


def draw(suite: str, count: int) -> dict[str, list[Problem]]:
    """Up to `count` distinct problems in each group."""
    groups = {}
    for name, make in SUITES[suite].items():
        drawn = [make(random.Random(f"{name} {i}")) for i in range(count)]
        groups[name] = [problem for i, problem in enumerate(drawn) if problem not in drawn[:i]]
    return groups
