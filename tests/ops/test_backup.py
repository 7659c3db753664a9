import sqlite3
from contextlib import closing

from tests.ops.stored import unpack
from tests.stack import tdtsp


def cities(database):
    with closing(sqlite3.connect(database)) as connection:
        return [name for (name,) in connection.execute("SELECT name FROM routing_city")]


def test_a_backup_replaces_a_database_that_no_longer_opens(tmp_path):
    data_dir = unpack("0.1.0", tmp_path / "data")
    assert tdtsp("backup", tmp_path / "backup", "--data-dir", data_dir).returncode == 0
    (data_dir / "tdtsp.sqlite3").write_text("damaged" * 100)
    assert tdtsp("restore", tmp_path / "backup", "--data-dir", data_dir).returncode == 0
    assert cities(data_dir / "tdtsp.sqlite3") == ["Stored"]
    assert next(data_dir.glob("before-restore-*.sqlite3")).read_text().startswith("damaged")


def test_what_is_no_backup_or_is_from_a_newer_version_changes_nothing(tmp_path):
    data_dir = unpack("0.1.0", tmp_path / "data")
    (tmp_path / "list.csv").write_text("id,lat,lon\n" * 100)
    (tmp_path / "cut").write_bytes((data_dir / "tdtsp.sqlite3").read_bytes()[:20_000])
    newer = unpack("0.1.0", tmp_path / "newer") / "tdtsp.sqlite3"
    with closing(sqlite3.connect(newer)) as connection, connection:
        connection.execute("INSERT INTO django_migrations VALUES (999, 'routing', '9999_future', '2100-01-01')")
    for file, reason in [
        (tmp_path / "list.csv", "not a tdtsp backup"),
        (tmp_path / "cut", "damaged"),
        (newer, "newer"),
    ]:
        done = tdtsp("restore", file, "--data-dir", data_dir)
        assert done.returncode == 2 and reason in done.stderr
    assert cities(data_dir / "tdtsp.sqlite3") == ["Stored"] and not list(data_dir.glob("before-restore-*"))


def test_a_backup_needs_a_database_and_overwrites_nothing(tmp_path):
    assert "no database" in tdtsp("backup", tmp_path / "backup", "--data-dir", tmp_path).stderr
    (tmp_path / "backup").write_text("precious")
    assert "already exists" in tdtsp("backup", tmp_path / "backup", "--data-dir", unpack("0.1.0", tmp_path)).stderr
    assert (tmp_path / "backup").read_text() == "precious"
