from typing import Protocol


class Store(Protocol):
    """Where computed times and a geocoder's answers are kept for later runs."""

    def get(self, key: str) -> bytes | None: ...

    def put(self, key: str, value: bytes) -> None: ...
