"""Named arrays as the bytes of an npz archive. Opening one runs no code."""

import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from typing import Any
from zipfile import BadZipFile

import numpy as np

from routing.engine.errors import InputError


def packed(**arrays: Any) -> bytes:
    file = BytesIO()
    np.savez_compressed(file, **arrays)
    return file.getvalue()


@contextmanager
def unpacked(data: bytes, if_damaged: str) -> Iterator[Mapping[str, np.ndarray]]:
    """Arrays that turn out not to fit together, inside the block, count as damage too."""
    try:
        with np.load(BytesIO(data), allow_pickle=False) as stored:
            yield stored
    except ValueError, KeyError, TypeError, OSError, EOFError, BadZipFile, zlib.error:
        raise InputError(if_damaged) from None
