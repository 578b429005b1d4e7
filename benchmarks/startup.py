"""From the start of a process to its result, and Ctrl-C. An empty kernel cache stands for a new install."""

import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time

from common import duration, header, row, timed

FIRST_RESULT = "import circuit_nb as cn; cn.select(cn.load('wiki-vote'))"


def seconds(code, cache, repeats):
    def once():
        command = [sys.executable, "-c", f"{code}; import time; print(time.time())"]
        started = time.time()
        return float(subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": cache})) - started

    return duration(statistics.median(once() for _ in range(repeats)))


header("process", "time")
with tempfile.TemporaryDirectory() as cache:
    row("`import circuit_nb`", seconds("import circuit_nb", cache, 5))
    row("load wiki-vote and run `circuit`, compiling the kernels", seconds(FIRST_RESULT, cache, 1))
    row("the same, once compiled", seconds(FIRST_RESULT, cache, 5))
    row(
        "for scale: `import numba, pandas, scipy.sparse`",
        seconds("import numba, pandas, scipy.sparse", cache, 5),
    )

if os.name == "posix":
    header("`circuit-nb select com-dblp`, interrupted at work", "from Ctrl-C to exit")
    for flags in (
        "--lam 0.005",
        "-o tol=1e-8",
        "--method celf -o runs=2000",
        "--method pmia",
        "--method opim -o sets=10000000",
    ):
        command = [sys.executable, "-m", "circuit_nb", "select", *flags.split()]
        subprocess.run([*command, "karate-club"], capture_output=True, check=True)  # compiles
        process = subprocess.Popen([*command, "com-dblp"], stderr=subprocess.PIPE)
        process.stderr.readline()  # the load report: the work starts now
        time.sleep(1.5)
        process.send_signal(signal.SIGINT)
        waited, _ = timed(process.communicate, 1)
        assert process.returncode == 130
        row(f"`{flags}`", duration(waited))
