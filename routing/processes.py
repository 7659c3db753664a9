"""How we start a Python process."""

import sys

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def python_module(module: str, *arguments: str) -> list[str]:
    # -P: a file in the current folder must not be imported in place of ours.
    return [sys.executable, "-P", "-m", module, *arguments]
