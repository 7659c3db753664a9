from contextlib import suppress
from threading import Lock
from typing import Protocol

from cachetools import LRUCache


class Store(Protocol):
    """Where computed times and a geocoder's answers are kept for later runs."""

    def get(self, key: str) -> bytes | None: ...

    def put(self, key: str, value: bytes) -> None: ...


class MemoryStore:
    """Holds the values that were used last, up to so many bytes."""

    def __init__(self, most_bytes: int) -> None:
        self._values: LRUCache[str, bytes] = LRUCache(most_bytes, len)
        self._lock = Lock()

    def get(self, key: str) -> bytes | None:
        with self._lock:
            return self._values.get(key)

    def put(self, key: str, value: bytes) -> None:
        with self._lock, suppress(ValueError):
            self._values[key] = value
