"""Checks what the boundary evaluation example prints against closed forms."""

import math
import subprocess
import sys

# The plane z = 1 cuts the sphere in (x - 1/3)^2 + y^2 = 5/16, which meets x^2 + y^2 = 1/4 at x = 7/96.
Y = math.sqrt(1 / 4 - (7 / 96) ** 2)
# The second sphere is (x - 1)^2 + y^2 + z^2 = 1. On the cylinder that is z^2 = 2x - 1.
EXPECTED = {
    "generic: 2 vertices": [((7 / 96, y, 1), "+z cylinder sphere") for y in (-Y, Y)],
    "degenerate: 2 vertices": [
        (
            (1, 0, z),
            f"+x {face} cylinder sphere; 4 surfaces meet; +x is tangent to cylinder; {face} is tangent to sphere",
        )
        for z, face in ((-1, "-z"), (1, "+z"))
    ],
}

lines = iter(subprocess.run([sys.argv[1]], capture_output=True, text=True, check=True).stdout.splitlines())
for title, vertices in EXPECTED.items():
    assert next(lines) == title
    for point, description in vertices:
        place, said = next(lines).split(" on ")
        assert math.dist(point, [float(x) for x in place.split()]) < 2e-15 and said == description, (place, said)
assert next(lines, None) is None
