"""Keeps computed times in a `Store`, pair by pair, so that a later list computes only the pairs that are new.

A batch is the times from some positions to some others, stored in parts of a few megabytes. An index lists the
latest batches. Any value may vanish or be overwritten by another run: that costs only time.
"""

import json
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.storage.store import Store
from routing.traffic.checks import digest

_VERSION = 1
_PAIRS_IN_A_PART = 20_000
_MAX_BATCHES = 100
_VALUE = np.dtype("<f4")


class Batch(NamedTuple):
    origins: list[float]
    targets: list[float]


def batch_parts(origins: int, targets: int) -> Iterator[slice]:
    """The origins of each part of a batch."""
    step = max(1, _PAIRS_IN_A_PART // targets)
    return (slice(first, first + step) for first in range(0, origins, step))


class KeptTimes:
    """For the distinct, increasing `positions` of one list."""

    def __init__(self, store: Store, fingerprint: str, positions: Floats, at_hand: Store | None = None) -> None:
        self._store, self._positions, self._at_hand = store, positions, at_hand
        self._index_key = f"roads-{_VERSION}-{fingerprint}"
        self._used: list[Batch] = []

    def recall(self, minutes: np.ndarray, missing: Bools) -> None:
        """Fills in the missing pairs that are kept, and unmarks them."""
        for batch in self._batches():
            origins, targets = self._find(batch.origins), self._find(batch.targets)
            for part in batch_parts(len(origins), len(targets)):
                rows, columns = np.flatnonzero(origins[part] >= 0), np.flatnonzero(targets >= 0)
                pairs = np.ix_(origins[part][rows], targets[columns])
                if missing[pairs].any() and (data := self._part(self._key(batch, part))):
                    values = np.frombuffer(data, _VALUE).reshape(-1, len(targets), minutes.shape[2])
                    minutes[pairs], missing[pairs] = values[np.ix_(rows, columns)], False
                    if batch not in self._used:
                        self._used.append(batch)

    def announce(self, origins: Ints, targets: Ints) -> Batch:
        """Lists a batch before its parts are kept, so that a cancelled run's work is not lost."""
        batch = Batch(self._positions[origins].tolist(), self._positions[targets].tolist())
        latest = [batch, *(used for used in self._used if used != batch)]
        latest += [other for other in self._batches() if other not in latest]
        self._put(self._index_key, json.dumps(latest[:_MAX_BATCHES]).encode())
        return batch

    def keep(self, batch: Batch, part: slice, minutes: np.ndarray) -> None:
        self._put(self._key(batch, part), minutes.astype(_VALUE).tobytes())

    def _batches(self) -> list[Batch]:
        return [Batch(*batch) for batch in json.loads(self._get(self._index_key) or b"[]")]

    def _find(self, positions: list[float]) -> Ints:
        """Each one's index in the list, or -1."""
        found = np.minimum(self._positions.searchsorted(positions), len(self._positions) - 1)
        return np.where(self._positions[found] == positions, found, -1)

    def _key(self, batch: Batch, part: slice) -> str:
        return f"roads-{_VERSION}-{digest(self._index_key, batch.origins[part], batch.targets)}"

    def _part(self, key: str) -> bytes | None:
        """A part never changes, so one that was read lately need not be read again."""
        if self._at_hand is None:
            return self._get(key)
        if (data := self._at_hand.get(key)) is None and (data := self._get(key)):
            self._at_hand.put(key, data)
        return data

    def _get(self, key: str) -> bytes | None:
        """None too for a damaged value."""
        value = bytes(self._store.get(key) or b"")
        return value[4:] if value[:4] == _checksum(value[4:]) else None

    def _put(self, key: str, data: bytes) -> None:
        self._store.put(key, _checksum(data) + data)


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "big")
