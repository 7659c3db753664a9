"""A backup is a plain SQLite file. SQLite's own backup call copies in one transaction, so a live install is safe."""

import os
import sqlite3
import tempfile
from contextlib import closing
from datetime import datetime
from pathlib import Path

from routing.engine.errors import InputError
from tdtsp_web import environment
from tdtsp_web.data_dir import DataDir
from tdtsp_web.launcher.database import migrate, set_up_django


def back_up(file: Path) -> None:
    _back_up(_embedded_install(), file)


def _back_up(data: DataDir, file: Path) -> None:
    if not data.database.is_file():
        raise InputError(f"There is no database in {data.path}. Name the data directory with --data-dir.")
    if file.exists():
        raise InputError(f"{file} already exists. Choose a new name.")
    try:
        # Written beside its place and renamed, so that a full disk never leaves something that looks like a backup.
        with tempfile.TemporaryDirectory(dir=file.parent) as folder:
            draft = Path(folder) / file.name
            _copy(data.database, draft)
            with closing(sqlite3.connect(draft)) as copy:
                copy.execute("PRAGMA journal_mode=DELETE")
            draft.chmod(0o600)
            draft.replace(file)
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"{file} cannot be written: {getattr(error, 'strerror', error)}.") from error


def restore(file: Path) -> Path | None:
    """Returns where the database that was replaced has been kept."""
    data = _embedded_install()
    if not file.is_file():
        raise InputError(f"There is no file {file}.")
    data.create()
    with tempfile.TemporaryDirectory(dir=data.path) as folder:
        draft = DataDir(Path(folder))
        _copy_checked(file, draft.database)
        _make_ready(draft)
        replaced = _keep_present(data) if data.database.exists() else None
        try:
            _copy(draft.database, data.database)
        except sqlite3.Error as error:
            raise InputError(f"{data.database} cannot be written: {error}.") from error
    return replaced


def _embedded_install() -> DataDir:
    if environment.text("TDTSP_DATABASE_URL"):
        raise InputError("TDTSP_DATABASE_URL is set. For PostgreSQL use pg_dump and pg_restore.")
    return DataDir.configured()


def _copy(source: Path, target: Path) -> None:
    with closing(sqlite3.connect(source, 120)) as reading, closing(sqlite3.connect(target, 120)) as writing:
        reading.backup(writing)


def _copy_checked(file: Path, target: Path) -> None:
    try:
        _copy(file, target)
        with closing(sqlite3.connect(target)) as copy:
            ours = copy.execute("SELECT count(*) FROM django_migrations WHERE app = 'routing'").fetchone()[0]
            if not ours or copy.execute("PRAGMA integrity_check").fetchone()[0] != "ok":
                raise sqlite3.DatabaseError("it fails the check")
    except sqlite3.Error as error:
        raise InputError(f"{file} is not a tdtsp backup, or is damaged ({error}). Nothing was changed.") from error


def _keep_present(data: DataDir) -> Path:
    kept = data.path / f"before-restore-{datetime.now():%Y%m%d-%H%M%S-%f}.sqlite3"
    try:
        with closing(sqlite3.connect(data.database, 120)) as present:
            present.execute("SELECT count(*) FROM sqlite_master")
    except sqlite3.OperationalError as error:
        raise InputError(f"{data.database} cannot be read: {error}. Nothing was changed.") from error
    except sqlite3.DatabaseError:
        # Too damaged to open, which is a likely reason for a restore. Its files are set aside as they are.
        for suffix in ("", "-wal", "-shm"):
            if (part := Path(f"{data.database}{suffix}")).exists():
                part.rename(f"{kept}{suffix}")
    else:
        _back_up(data, kept)
    return kept


def _make_ready(draft: DataDir) -> None:
    """Migrates the copy and frees the jobs that were running, before a live install gets to see it."""
    os.environ["TDTSP_DATA_DIR"] = str(draft.path)
    set_up_django()
    from django.db import connection

    from routing.jobs.liveness import hand_back
    from routing.models.job import Job
    from routing.models.worker import Worker

    migrate()
    hand_back(Job.objects.all(), "Restored from a backup.")
    Worker.objects.all().delete()
    connection.close()
