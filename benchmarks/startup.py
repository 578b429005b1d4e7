"""Whole processes, from start to exit. An empty kernel cache stands for a new install."""

import os
import subprocess
import sys
import tempfile

from common import duration, header, row, timed

FIRST_RESULT = "import circuit_nb as cn; cn.select(cn.load('wiki-vote'))"


def seconds(code, cache, repeats):
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    return duration(
        timed(lambda: subprocess.run([sys.executable, "-c", code], env=environment, check=True), repeats)[0]
    )


header("process", "time")
with tempfile.TemporaryDirectory() as cache:
    row("`import circuit_nb`", seconds("import circuit_nb", cache, 5))
    row("load wiki-vote and run `circuit`, compiling the kernels", seconds(FIRST_RESULT, cache, 1))
    row("the same, once compiled", seconds(FIRST_RESULT, cache, 5))
    row(
        "for scale: `import numba, pandas, scipy.sparse`",
        seconds("import numba, pandas, scipy.sparse", cache, 5),
    )
