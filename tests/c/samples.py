"""Compiles and runs each C and C++ sample in the README and the docs. usage: samples.py ROOT BUILD"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

root, build = Path(sys.argv[1]), sys.argv[2]
COMPILERS = {"c": ["cc", "-std=c99", "-x", "c"], "cpp": ["c++", "-std=c++17", "-x", "c++"]}
count = 0
for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
    for language, code in re.findall(r"^```(c|cpp)\n(.*?)^```", page.read_text(), re.M | re.S):
        print(page.name, language, flush=True)
        with tempfile.TemporaryDirectory() as folder:
            flags = ["-Wall", "-Werror", f"-I{root}/include", f"-L{build}", "-lzeroset", "-lgmp", f"-Wl,-rpath,{build}"]
            if "zeroset/occt.hpp" in code:
                flags += ["-isystem", "/usr/include/opencascade", "-lTKG3d", "-lTKG2d", "-lTKMath", "-lTKernel"]
            subprocess.run(
                [*COMPILERS[language], "-", *flags, "-o", f"{folder}/sample"], input=code, text=True, check=True
            )
            subprocess.run([f"{folder}/sample"], check=True, cwd=folder)
        count += 1
assert count > 0
