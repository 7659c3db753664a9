import os
from pathlib import Path

from routing.engine.errors import InputError
from routing.traffic.checks import digest


class FolderStore:
    """A `Store` with one file for each key. The folder may be emptied at any time."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get(self, key: str) -> bytes | None:
        try:
            return (self.folder / digest(key)).read_bytes()
        except OSError:
            return None

    def put(self, key: str, value: bytes) -> None:
        draft = self.folder / f"{digest(key)}.{os.getpid()}"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(value)
            draft.replace(self.folder / digest(key))
        except OSError as error:
            raise InputError(f"Times cannot be kept in {self.folder}: {error.strerror}.") from error
