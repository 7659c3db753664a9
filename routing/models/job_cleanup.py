"""A job goes with the row that it works for. Its worker then stops, as for a cancelled job."""

from typing import Any

from django.db import models
from django.db.models.signals import pre_delete

from routing.models.job import Job


def delete_jobs_with(*owners: type[models.Model]) -> None:
    for owner in owners:
        pre_delete.connect(_delete_jobs, sender=owner)


def _delete_jobs(sender: type[models.Model], instance: models.Model, **_: Any) -> None:
    ids = [getattr(instance, field.attname) for field in sender._meta.fields if field.related_model is Job]
    Job.objects.filter(pk__in=[pk for pk in ids if pk]).delete()
