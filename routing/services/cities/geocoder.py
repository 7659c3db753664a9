"""The install's own geocoder, if it has one. Only a job asks it; pages read the answers that are kept."""

import hashlib
from collections.abc import Sequence
from datetime import timedelta
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.progress import Progress
from routing.jobs import Done, submit, wait_for
from routing.models import Job, Upload
from routing.models.addresses import GeocoderAnswer

if TYPE_CHECKING:
    from routing.addresses.geocoder.asking import OutsideGeocoder

# Maps get mended, so an answer must not stand for ever.
KEPT = timedelta(days=90)


class AnswerStore:
    def get(self, key: str) -> bytes | None:
        fresh = GeocoderAnswer.objects.filter(key=_short(key), written__gte=timezone.now() - KEPT)
        data = fresh.values_list("data", flat=True).first()
        return None if data is None else bytes(data)

    def put(self, key: str, value: bytes) -> None:
        GeocoderAnswer.objects.update_or_create(key=_short(key), defaults={"data": value})


def own_geocoder() -> "OutsideGeocoder | None":
    if not settings.GEOCODER:
        return None
    from routing.addresses.geocoder.asking import OutsideGeocoder

    return OutsideGeocoder(settings.GEOCODER, AnswerStore())


@transaction.atomic
def ask_for_draft(draft: Upload, addresses: Sequence[str]) -> None:
    """A second click leaves the first one's job at work."""
    row = Upload.objects.filter(pk=draft.pk, outcome="")
    for earlier in row.select_for_update().values_list("job", flat=True):
        if addresses and not Job.objects.filter(pk=earlier, state__in=Job.ACTIVE).exists():
            Job.objects.filter(pk=earlier).delete()
            row.update(job=_submit(addresses))


def ask_now(addresses: Sequence[str]) -> None:
    """Waits for the job. Raises `InputError` if the geocoder fails."""
    job = _submit(addresses)
    wait_for(job)
    job.refresh_from_db()
    job.delete()
    if job.state != Job.State.DONE:
        raise InputError(job.error or "Asking the geocoder was cancelled.")


def ask(job: Job, progress: Progress) -> Done:
    """Each answer is kept as it comes, so a job that is run again carries on."""
    if (geocoder := own_geocoder()) is None:
        raise InputError("The worker has no geocoder. Give it the same TDTSP_GEOCODER settings as the web process.")
    GeocoderAnswer.objects.filter(written__lt=timezone.now() - KEPT).delete()
    addresses = job.payload["addresses"]
    for k, address in enumerate(addresses):
        progress(k / len(addresses), f"Address {k + 1:,} of {len(addresses):,}")
        geocoder.find(address)
    return Done()


def _submit(addresses: Sequence[str]) -> Job:
    return submit("geocode", "Asking the geocoder", {"addresses": list(addresses)}, background=True)


def _short(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()
