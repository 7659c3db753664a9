"""The JSON API. `routing.access` guards it, as it guards the pages."""

from dataclasses import asdict
from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.openapi.schema import OpenAPISchema

from routing.api import (
    addresses,
    cities,
    day,
    driver,
    experiments,
    jobs,
    lists,
    outcomes,
    phones,
    profiles,
    regulars,
    runs,
    sweeps,
    today,
    tracking,
    trained_models,
    vehicles,
)
from routing.api.common import status_of
from routing.engine.errors import InputError
from routing.formats.findings import FileError
from routing.formats.folding import fold
from routing.services.cities.address_finding import AddressError
from routing.traffic.source import UnusableError


class _Api(NinjaAPI):
    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:  # type: ignore[override]
        # `openapi_extra` cannot add to a key that the schema has already.
        schema = super().get_openapi_schema(**options)
        schema["components"].setdefault("securitySchemes", {})["token"] = {"type": "http", "scheme": "bearer"}
        return schema


api = _Api(
    title="tdtsp",
    version="1",
    description=(
        "Plan delivery tours. Work that takes time is a job: start it, then poll until its `state` is `done`. "
        "[Open the dashboard](/)."
    ),
    openapi_extra={"security": [{}, {"token": []}]},
)
_PLANNING = cities, addresses, vehicles, profiles, lists, runs, day, today, phones, driver
for subject in (*_PLANNING, outcomes, regulars, tracking, trained_models, sweeps, experiments, jobs):
    api.add_router("", subject.router)


@api.exception_handler(InputError)
def explain(request: HttpRequest, error: InputError) -> HttpResponse:
    body: dict[str, Any] = {"detail": str(error)}
    if isinstance(error, FileError):
        body["findings"] = [asdict(finding) for finding in error.findings]
        body["folded"] = [asdict(finding) for finding in fold(error.findings)]
    if isinstance(error, AddressError):
        body["candidates"] = [addresses.candidate_out(each).model_dump() for each in error.candidates]
    if isinstance(error, UnusableError):
        body["unusable"] = [asdict(place) for place in error.places]
    return api.create_response(request, body, status=status_of(error))
