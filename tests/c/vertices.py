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

CORNER = "edges on its border: 1; faces outside: 1"
HALF_SHARED = "edges crossing: 1; edges on its border: 2; faces outside: 1; faces shared: 1"
# For each pair of solids: some patches, and the parts of each.
PATCHES = {
    "a cylinder through a box": [
        ("-z +z", "box", "edges crossing: 4; faces inside: 1; faces outside: 1"),
        ("half half", "cylinder", "edges crossing: 2; faces inside: 1; faces outside: 2"),
    ],
    "a cylinder that touches four sides": [
        ("-x +x -y +y", "box", "edges touching: 1; faces outside: 2"),
        ("-z +z", "box", "edges crossing: 4; faces inside: 1; faces outside: 4"),
        (
            "half half",
            "cylinder",
            "edges crossing: 4; edges on its border: 2; edges touching: 1; faces inside: 2; faces outside: 2",
        ),
    ],
    "a sphere that touches one side": [
        ("+x", "box", "faces outside: 1; points touching: 1"),
        ("half half", "sphere", "faces outside: 1; points touching: 1"),
    ],
    "a block that shares half a side": [
        ("+x", "box", HALF_SHARED),
        ("+y -z +z", "box", CORNER),
        ("-x", "block", HALF_SHARED),
        ("-y -z +z", "block", CORNER),
    ],
}

lines = iter(subprocess.run([sys.argv[1]], capture_output=True, text=True, check=True).stdout.splitlines())
for title, vertices in EXPECTED.items():
    assert next(lines) == title
    for point, description in vertices:
        place, said = next(lines).split(" on ")
        assert math.dist(point, [float(x) for x in place.split()]) < 2e-15 and said == description, (place, said)
for title, rows in PATCHES.items():
    assert next(lines) == title
    for patches, solid, parts in rows:
        for patch in patches.split():
            said = next(lines)
            assert said == f"  {patch} of the {solid}; {parts}", said
assert next(lines, None) is None
