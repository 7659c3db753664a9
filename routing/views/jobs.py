"""Watching, cancelling and retrying a job, for partials/job.html."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh, reswap, retarget, trigger_client_event

from routing import jobs
from routing.models import Job


@require_safe
def job_status(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(pk)
    if job and job.active:
        # Only the meter is replaced, so that a click on Cancel is never lost to a swap.
        return render(request, "partials/job_meter.html", {"job": job})
    return _changed(request, job)


@require_POST
def job_cancel(request: HttpRequest, pk: int) -> HttpResponse:
    if job := _job(pk):
        jobs.cancel(job)
    return _changed(request, job)


@require_POST
def job_retry(request: HttpRequest, pk: int) -> HttpResponse:
    if job := _job(pk):
        jobs.retry(job)
    return _changed(request, job)


@require_safe
def worker_banner(request: HttpRequest) -> HttpResponse:
    return render(request, "partials/worker_banner.html")


def _job(pk: int) -> Job | None:
    """None when it was deleted under a page that is still open."""
    return Job.objects.defer("payload", "result", "log").filter(pk=pk).first()


def _changed(request: HttpRequest, job: Job | None) -> HttpResponse:
    if "stay" not in request.GET:
        return HttpResponseClientRefresh()
    response = render(request, "partials/job.html", {"job": job, "stay": True}) if job else HttpResponse()
    return trigger_client_event(reswap(retarget(response, "closest .job"), "outerHTML"), "job-ended")
