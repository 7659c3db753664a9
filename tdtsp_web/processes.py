"""Small things that every process we start has in common."""

import ctypes
import os
import sys

from tdtsp_web import environment

_PR_SET_PDEATHSIG = 1


def lower_priority(background: bool) -> None:
    """Pages come first, then planners' runs, then background work."""
    niceness = environment.count("TDTSP_BACKGROUND_NICENESS", 18, least=0)
    os.nice(niceness if background else niceness // 3)


def end_with_parent(signal: int) -> None:
    """Linux only. Elsewhere the next start ends what a killed launcher left behind."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal))
