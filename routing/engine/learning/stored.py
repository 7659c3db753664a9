"""Checked reading of the JSON that models and labelled days are stored as."""

from typing import Any

import numpy as np

from routing.engine.errors import InputError
from routing.engine.numerics.arrays import Floats

# Far above any real weight or time, and low enough that no prediction overflows.
LARGEST = 1e15


class Stored:
    """One JSON object of the given format and version."""

    def __init__(self, data: object, kind: str, version: int) -> None:
        if not isinstance(data, dict) or data.get("format") != f"tdtsp-{kind}":
            raise InputError(f"This is not a tdtsp {kind}.")
        if data.get("version") != version:
            raise InputError(f"This {kind} has format version {data.get('version')}; this tdtsp reads {version}.")
        self._data, self._kind = data, kind

    def damaged(self, key: str) -> InputError:
        return InputError(f"This {self._kind} is damaged: {key} is missing or not valid.")

    def has(self, key: str) -> bool:
        return key in self._data

    def value(self, key: str, kind: type) -> Any:
        if type(self._data.get(key)) is not kind:
            raise self.damaged(key)
        return self._data[key]

    def count(self, key: str) -> int:
        if self.value(key, int) < 0:
            raise self.damaged(key)
        return self._data[key]

    def numbers(self, key: str, *shape: int | None, least: float = -LARGEST) -> Floats:
        """An array of this shape, where None is any length above 0."""
        try:
            array = np.array(self._data.get(key))
        except ValueError:
            raise self.damaged(key) from None
        if (
            array.dtype.kind not in "if"
            or array.ndim != len(shape)
            or not all(length == (wanted or length) > 0 for length, wanted in zip(array.shape, shape, strict=True))
            or not ((array >= least) & (array <= LARGEST)).all()
        ):
            raise self.damaged(key)
        return array.astype(np.float64)
