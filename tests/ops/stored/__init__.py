"""A data directory and a model file from each released version. `python -m tests.ops.stored` stores this version's."""

import sqlite3
from contextlib import closing
from pathlib import Path

FOLDER = Path(__file__).parent
VERSIONS = sorted(dump.parent.name for dump in FOLDER.glob("*/database.sql"))


def unpack(version, data_dir):
    data_dir.mkdir(exist_ok=True)
    with closing(sqlite3.connect(data_dir / "tdtsp.sqlite3")) as database:
        database.executescript((FOLDER / version / "database.sql").read_text())
    return data_dir
