"""Sets Django up for a command, and brings the database up to date."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from routing.engine.errors import InputError

MIGRATION_LOCK = 0x7464747370


def set_up_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tdtsp_web.settings")
    django.setup()


def is_migrated() -> bool:
    with _explained():
        executor = MigrationExecutor(connection)
        known = executor.loader.disk_migrations
        replaced = {name for migration in known.values() for name in migration.replaces}
        if any(key[0] == "routing" and key not in {*known, *replaced} for key in executor.loader.applied_migrations):
            raise InputError("The database was written by a newer version of tdtsp. Upgrade this one.")
        return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate() -> None:
    if is_migrated():
        return
    try:
        if connection.vendor == "postgresql":
            # Several web processes may start at once. The lock ends with the connection.
            connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    finally:
        connection.close()


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        raise InputError(f"The database cannot be opened: {str(error).strip()}") from error
