"""What can be renamed and deleted, and where each thing is shown."""

from typing import Any

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from routing.models import City, CustomerList, Experiment, Profile, Run, Site, TrainedModel

KINDS: dict[str, Any] = {
    "city": City,
    "site": Site,
    "profile": Profile,
    "list": CustomerList,
    "run": Run,
    "model": TrainedModel,
    "experiment": Experiment,
}


def find(kind: str, pk: int) -> Any:
    if kind not in KINDS:
        raise Http404(f"There is nothing of the kind {kind}.")
    return get_object_or_404(KINDS[kind], pk=pk)


def own_page_of(kind: str, thing: Any) -> str:
    return page_above(kind, thing) if kind in ("site", "van") else reverse(f"{kind}-detail", args=[thing.pk])


def page_above(kind: str, thing: Any) -> str:
    """The page that lists it."""
    match kind:
        case "city":
            return reverse("cities")
        case "list" | "experiment":
            return reverse(f"{kind}s")
        case "run":
            return reverse("list-detail", args=[thing.customer_list_id])
        case "van":
            return reverse("city-vehicles", args=[thing.city_id])
        case _:
            return reverse("city-detail", args=[thing.city_id])


def next_page(request: HttpRequest, default: str) -> str:
    """The page of ours that the request asks to return to."""
    asked = request.POST.get("next") or request.GET.get("next", "")
    return asked if asked.startswith("/") and url_has_allowed_host_and_scheme(asked, None) else default
