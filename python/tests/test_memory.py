"""With too little memory, a call raises MemoryError and the interpreter lives on."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs a limit on addresses")

# Each try runs in a fork, with more room than the one before, until the call succeeds.
SWEEP = """
import os, resource, sys, warnings
import numpy as np
import thin

warnings.simplefilter("ignore")
random = np.random.default_rng(1).random
noise, dust, mesh = random((700, 700)) < 0.5, random((500, 500)) < 0.15, random((60,) * 3) < 0.3
labels, greys = (3 * random((60, 100, 100))).astype("u1"), random((1200, 1200))
rods = np.zeros((40, 40, 200), bool)
rods[::3, ::3] = True
statuses = []
room = 1 << 20
while 0 not in statuses and room < 1 << 32:
    if os.fork() == 0:
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + room, used + room))
        try:
            eval(sys.argv[1])
        except MemoryError:
            os._exit(9)
        os._exit(0)
    statuses.append(os.waitstatus_to_exitcode(os.wait()[1]))
    room += room // 4
print(*sorted(set(statuses)))
"""


@pytest.mark.parametrize(
    "call",
    [
        "thin.skeleton(labels, labels=True)",
        "thin.skeleton(labels, labels=True, batch=1, prune=3)",
        "thin.lines(labels.reshape(600, -1), labels=True).stats",
        "thin.skeleton(noise, clean=True)",
        "thin.skeleton(dust, close_gaps=20, min_size=2, fill_holes=2, longest_path=True)",
        "thin.skeleton(greys, threshold='lines')",
        "thin.skeleton(greys.reshape(36, 200, 200), threshold='otsu')",
        "thin.lines(noise).__getstate__()",
        "thin.lines(noise, tree='widest').save(sys.argv[2] + '/lines.graphml')",
        "thin.lines(dust, fit=True)._repr_svg_()",
        "thin.lines(mesh, prune='auto').__getstate__()",
        "thin.lines(rods, fit=True, tree='top').save(sys.argv[2] + '/lines.swc')",
    ],
)
def test_any_amount_of_memory_gives_a_result_or_a_memory_error(call, tmp_path):
    run = subprocess.run([sys.executable, "-c", SWEEP, call, tmp_path], capture_output=True)
    assert (run.stdout, run.stderr) == (b"0 9\n", b"")
