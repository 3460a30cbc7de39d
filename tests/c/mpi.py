"""Two ranks on loopback must give the answers of one process. usage: mpi.py MPI_BATCH ZEROSET"""

import json
import re
import subprocess
import sys
import tempfile

LOOPBACK = "--mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo"


def answers(command: list[str]) -> list[dict[str, object]]:
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, timeout=120).stdout
    return [{**json.loads(re.sub(r'"line \d+: ', '"', line)), "micros": 0} for line in output.splitlines()]


for count in (0, 64, 300):
    with tempfile.NamedTemporaryFile("w") as file:
        requests = [
            {"id": k, "op": "solve", "vars": ["x", "y"], "polys": ["x^2+y^2-9", f"y-{k % 7}+x^2"]} for k in range(count)
        ]
        file.write("\n".join("not JSON\n" if k == 100 else json.dumps(request) for k, request in enumerate(requests)))
        file.flush()
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", *LOOPBACK.split(), "-n", "2"]
        spread = answers([*launcher, sys.argv[1], file.name, sys.argv[2]])
        assert len(spread) == count and spread == answers([sys.argv[2], "batch", file.name])
