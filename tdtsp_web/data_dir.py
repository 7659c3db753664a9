"""Where an install keeps its database, secret key and broker socket."""

import hashlib
import os
import secrets
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from routing.engine.errors import InputError
from tdtsp_web import environment

PACKAGE = Path(__file__).resolve().parent
# The wheel carries templates/ and static/ inside this package; a checkout has them at its top.
IN_CHECKOUT = not (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE.parent if IN_CHECKOUT else PACKAGE
LONGEST_SOCKET_PATH = 100


@dataclass(frozen=True)
class DataDir:
    path: Path

    @classmethod
    def configured(cls) -> DataDir:
        return cls(Path(environment.text("TDTSP_DATA_DIR") or _default_path()).expanduser().resolve())

    @property
    def database(self) -> Path:
        return self.path / "tdtsp.sqlite3"

    @property
    def key_file(self) -> Path:
        return self.path / "secret-key"

    @property
    def process_record(self) -> Path:
        return self.path / "processes.json"

    @property
    def first_start_marker(self) -> Path:
        return self.path / "started"

    @property
    def digest(self) -> str:
        return hashlib.sha256(os.fsencode(self.path)).hexdigest()[:12]

    @property
    def broker_socket(self) -> Path:
        inside = self.path / "broker.sock"
        if len(os.fsencode(inside)) <= LONGEST_SOCKET_PATH:
            return inside
        return Path("/tmp") / f"tdtsp-{os.getuid()}-{self.digest}" / inside.name

    def create(self) -> None:
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"The data directory {self.path} cannot be made: {error.strerror}.") from error

    def secret_key(self) -> str:
        self.create()
        try:
            if not self.key_file.exists():
                self._write_key()
            return self.key_file.read_text().strip()
        except OSError as error:
            raise InputError(f"The data directory {self.path} cannot be used: {error.strerror}.") from error

    def _write_key(self) -> None:
        # Renamed into place, so that a start cut short never leaves half a key.
        with tempfile.NamedTemporaryFile("w", dir=self.path, delete=False) as draft:
            draft.write(secrets.token_urlsafe(48))
        Path(draft.name).replace(self.key_file)


def _default_path() -> Path:
    if IN_CHECKOUT:
        return ASSETS / "data"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "tdtsp"
    return Path(environment.text("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "tdtsp"
