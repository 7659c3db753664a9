"""An uploaded file waits as a draft until the planner has settled how it is read."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from routing.formats.options import ReadOptions
from routing.models import City, Upload

LIST, SITES, TABLE, SPEEDS = "list", "sites", "table", "speeds"
KEPT = timedelta(days=1)


def open_draft(city: City | None, purpose: str, filename: str, data: bytes, **details: Any) -> Upload:
    Upload.objects.filter(created__lt=timezone.now() - KEPT).only("pk").delete()
    return Upload.objects.create(city=city, purpose=purpose, filename=filename, data=data, details=details)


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
    return outcome
