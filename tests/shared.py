"""The reference data beside the checkout. It is not ours to ship, so tests that need it skip without it."""

import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("TDTSP_SHARED", Path(__file__).resolve().parents[2] / "shared"))


def skip_or_fail(reason):
    """Under CI nothing may be skipped."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    """The path of a reference file, such as `data/lyon-1/sites.csv`."""
    path = SHARED / relative
    if not path.exists():
        skip_or_fail(f"the reference data has no {relative} (set TDTSP_SHARED to its folder)")
    return path
