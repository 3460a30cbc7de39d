"""No macro of a header that hosts often include first may touch a name in zeroset's headers.

The macros come from the table below, and from the real headers wherever those are installed.

usage: macros.py ROOT
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

# A name with a parenthesis is a macro with arguments, which leaves other uses of the name alone.
KNOWN = {
    "Open CASCADE": "Handle( Standard_EXPORT STANDARD_TYPE(",
    "macOS": "check( verify( require( check_string( check_noerr( require_action( require_quiet( nil Nil TRUE FALSE",
    "windows.h": """near far NEAR FAR min( max( small hyper IN OUT OPTIONAL CONST VOID ERROR DELETE DIFFERENCE ABSOLUTE
        RELATIVE TRANSPARENT OPAQUE interface pascal cdecl Yield( GetObject GetMessage DrawText LoadImage rad1 rad2""",
    "X11": """None Status Bool True False Success Always Above Below Convex Nonconvex Complex Opposite TopIf Unsorted
        BadValue CurrentTime Expose GrayScale InputOnly ArcChord LineSolid JoinRound CapRound""",
    "Qt": "signals slots emit foreach( forever",
}

# The compiler and its flags, and the headers.
REAL = {
    "Open CASCADE": ("c++ -I/usr/include/opencascade", ["Geom_Surface.hxx", "TopoDS_Shape.hxx"]),
    "windows.h": ("x86_64-w64-mingw32-g++-posix", ["windows.h"]),
    "X11": ("c++", ["X11/Xlib.h", "X11/Xutil.h"]),
    "Qt": ("c++ -fPIC -I/usr/include/x86_64-linux-gnu/qt5", ["QtCore/QObject"]),
}


def defined(compiler: str, headers: list[str]) -> set[str] | None:
    """The macros after some headers, or None if the compiler or a header is missing."""
    command = [*compiler.split(), "-std=c++17", "-dM", "-E", "-x", "c++", "-"]
    if not shutil.which(command[0]):
        return None
    source = "".join(f"#include <{header}>\n" for header in headers)
    done = subprocess.run(command, input=source, capture_output=True, text=True, check=False)
    return set(re.findall(r"^#define (\w+\(?)", done.stdout, re.M)) if done.returncode == 0 else None


def names_in(text: str) -> set[str]:
    """Each name in the code, and again with a parenthesis if one follows it."""
    code = re.sub(r'"(?:\\.|[^"\\\n])*"|//.*|^#\s*(?:include|if).*', "", text, flags=re.M)
    return {*re.findall(r"\w+", code), *(f"{name}(" for name in re.findall(r"(\w+)\s*\(", code))}


def main() -> None:
    texts = {path: path.read_text() for path in sorted(Path(sys.argv[1], "include").rglob("*.h*"))}
    standard = sorted({name for text in texts.values() for name in re.findall(r"#include <(\w+|std\w+\.h)>", text)})
    clashes = []
    for host, listed in KNOWN.items():
        macros = set(listed.split())
        if host in REAL and (real := defined(*REAL[host])):
            macros |= real - (defined(REAL[host][0], standard) or set())
        print(f"{host}: {len(macros)} macros")
        for path, text in texts.items():
            if host != "Open CASCADE" or "occt" not in (path.stem, path.parent.name):
                clashes += [f"{path.name} uses `{name}`, a macro of {host}" for name in sorted(macros & names_in(text))]
    if clashes:
        sys.exit("\n".join(clashes))


if __name__ == "__main__":
    main()
