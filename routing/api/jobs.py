from django.http import HttpRequest
from ninja import Router

from routing import jobs
from routing.api.common import JobOut, find
from routing.models import Job

router = Router(tags=["Jobs"])


@router.get("/jobs/{int:pk}", response=JobOut)
def get_job(request: HttpRequest, pk: int) -> Job:
    return _whole_job(pk)


@router.post("/jobs/{int:pk}/cancel", response=JobOut)
def cancel_job(request: HttpRequest, pk: int) -> Job:
    """A job that has ended stays as it is."""
    jobs.cancel(_whole_job(pk))
    return _whole_job(pk)


@router.post("/jobs/{int:pk}/retry", response=JobOut)
def retry_job(request: HttpRequest, pk: int) -> Job:
    """Starts a failed or cancelled job again."""
    jobs.retry(_whole_job(pk))
    return _whole_job(pk)


def _whole_job(pk: int) -> Job:
    return find(Job.objects.filter(parent=None), pk)
