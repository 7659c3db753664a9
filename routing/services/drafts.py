"""An uploaded file waits as a draft until the planner has settled how it is read."""

import os
from collections.abc import Callable
from datetime import timedelta
from typing import IO, Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from routing.formats.options import ReadOptions
from routing.models import City, Upload
from routing.models.piece import Content, Piece

LIST, SITES, TABLE, SPEEDS, LEGS = "list", "sites", "table", "speeds", "legs"
KEPT = timedelta(days=1)
# Of text, which takes a few seconds to read. A workbook is packed to about a tenth.
LARGE_BYTES = 5_000_000


def open_draft(city: City | None, purpose: str, filename: str, data: Content, **details: Any) -> Upload:
    return store(Upload(city=city, purpose=purpose, filename=filename, details=details), data)


def store(draft: Upload, data: Content) -> Upload:
    """Not one transaction, which on SQLite would hold up every other writer. What is left half-stored expires."""
    Upload.objects.filter(created__lt=timezone.now() - KEPT).only("job").delete()
    draft.fill(data)
    return draft


def is_large(file: IO[bytes]) -> bool:
    """Whether reading it is work for a job."""
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    packed = file.read(2) in (b"PK", b"\x1f\x8b")
    file.seek(0)
    return size * (10 if packed else 1) > LARGE_BYTES


def for_profiles() -> QuerySet[Upload]:
    """Tables, speeds and driven legs, without their content."""
    return Upload.objects.filter(purpose__in=(TABLE, SPEEDS, LEGS)).select_related("job").defer("data")


def answer(draft: Upload, option: str, value: object) -> None:
    draft.options = ReadOptions.from_json(draft.options).answer(option, value).to_json()


def keep(draft: Upload) -> None:
    """Store the answers so far."""
    Upload.objects.filter(pk=draft.pk, outcome="").update(city=draft.city, options=draft.options, details=draft.details)


@transaction.atomic
def save_once(draft: Upload, save: Callable[[], str]) -> str:
    """`save` returns the address of what it made. A second click waits for the first and gets the same address."""
    row = Upload.objects.filter(pk=draft.pk)
    outcome: str = row.select_for_update().values_list("outcome", flat=True).get()
    if not outcome:
        outcome = save()
        row.update(outcome=outcome, data=b"")
        Piece.objects.filter(upload=draft).delete()
    return outcome
