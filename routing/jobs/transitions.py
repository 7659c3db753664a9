"""Each change of state is one conditional UPDATE, so of two that race only one takes effect."""

from typing import Any

from django.db.models import F, QuerySet, TextField, Value
from django.db.models.functions import Concat, Now
from django.utils import timezone

from routing.models.job import Job


def storable(text: str) -> str:
    """Without what PostgreSQL refuses in text."""
    return text.replace("\0", "").encode(errors="replace").decode()


def move(jobs: QuerySet[Job], state: Job.State, note: str, **fields: Any) -> int:
    """Puts the jobs in `state`, adds `note` to their logs and says how many there were."""
    line = storable(f"{timezone.localtime():%Y-%m-%d %H:%M:%S} {note}\n")
    defaults = {"claim": None, "message": "", "finished": None if state in Job.ACTIVE else Now()}
    log = Concat(F("log"), Value(line), output_field=TextField())
    return jobs.update(state=state, log=log, **defaults | fields)


def fail(jobs: QuerySet[Job], error: str, detail: str = "") -> int:
    return move(jobs, Job.State.FAILED, f"Failed: {error}\n{detail}".rstrip(), error=storable(error))
