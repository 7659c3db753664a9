"""The JSON API. `routing.access` guards it, as it guards the pages."""

from dataclasses import asdict
from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI

from routing.api import cities, experiments, jobs, lists, profiles, runs, sweeps, trained_models
from routing.engine.errors import InputError
from routing.formats.findings import FileError
from routing.traffic.source import UnusableError

api = NinjaAPI(
    title="tdtsp",
    version="1",
    description="Plan delivery tours. Work that takes time is a job: start it, then poll until its `state` is `done`.",
    openapi_extra={
        "components": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
        "security": [{}, {"token": []}],
    },
)
for subject in (cities, profiles, lists, runs, trained_models, sweeps, experiments, jobs):
    api.add_router("", subject.router)


@api.exception_handler(InputError)
def explain(request: HttpRequest, error: InputError) -> HttpResponse:
    body: dict[str, Any] = {"detail": str(error)}
    if isinstance(error, FileError):
        body["findings"] = [asdict(finding) for finding in error.findings]
    if isinstance(error, UnusableError):
        body["unusable"] = [asdict(place) for place in error.places]
    return api.create_response(request, body, status=400)
