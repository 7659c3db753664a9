"""The preview of a list or a sites file: one form, whose every button first applies what was changed."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from routing.formats.folding import fold
from routing.formats.preview import PLACE_FIELDS
from routing.forms.inputs import posted
from routing.forms.preview import PreviewForms, placings
from routing.maps.sites import sites_map
from routing.models import Upload
from routing.services import drafts
from routing.services.imports import import_list, import_sites
from routing.services.reviews import Review, city_near, km_from_city, review, without_strays
from routing.templatetags.manage import LAST_CITY
from routing.views.cities import roads_of
from routing.views.customers import page_after_saving
from routing.views.uploads import gone

ROWS_SHOWN = 200
FINDINGS_SHOWN = 2000


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    draft = Upload.objects.filter(pk=pk, purpose__in=(drafts.LIST, drafts.SITES)).first()
    if draft is None:
        return gone(request)
    if draft.outcome:
        return redirect(draft.outcome)
    found = review(draft)
    forms = PreviewForms(posted(request), found)
    if request.method != "POST" or not forms.apply():
        return _page(request, found, forms)
    drafts.keep(draft)
    action = request.POST.get("action")
    if action in ("plan", "save") and not forms.changed_the_reading:
        now = review(draft)
        # What the planner has not been shown must not be saved unseen.
        if not now.errors and {str(each) for each in now.findings} <= {str(each) for each in found.findings}:
            return redirect(drafts.save_once(draft, lambda: _save(request, now)))
    if action in ("plan", "save") and Upload.objects.filter(pk=pk, outcome="").exists():
        messages.info(request, "Nothing is saved yet. Check the file as it now reads.")
    return redirect("upload-preview", pk)


def _save(request: HttpRequest, found: Review) -> str:
    if found.draft.purpose == drafts.SITES:
        city = import_sites(found)
        request.session[LAST_CITY] = city.pk
        messages.success(request, f"The sites of {found.draft.filename} are saved.")
        return reverse("city-detail", args=[city.pk])
    customer_list = import_list(found)
    request.session[LAST_CITY] = customer_list.city_id
    return page_after_saving(request, customer_list)


def _page(request: HttpRequest, found: Review, forms: PreviewForms) -> HttpResponse:
    draft, preview = found.draft, found.preview
    for_list = draft.purpose == drafts.LIST
    to_place = placings(found, request.POST)
    far_km = km_from_city(found) if for_list else None
    keys = set(draft.city.sites.values_list("key", flat=True)) if draft.city else set()
    context = {
        "draft": draft,
        "found": found,
        "for_list": for_list,
        "forms": forms,
        "findings": (findings := fold(found.findings))[:FINDINGS_SHOWN],
        "more_findings": max(0, len(findings) - FINDINGS_SHOWN),
        "field_labels": list(PLACE_FIELDS.items()),
        "rows": list(zip(preview.rows, preview.places, strict=True))[:ROWS_SHOWN],
        "to_place": to_place,
        "far_km": far_km,
        "near_city": city_near(preview.places) if for_list and (far_km or not draft.city) else None,
        "replaced": (replaced := sum(place.id in keys for place in preview.places)),
        "added": len(preview.places) - replaced,
        "map": _map(found, pick=bool(to_place)),
    }
    return render(request, "imports/preview.html", context)


def _map(found: Review, pick: bool) -> str:
    preview, city = found.preview, found.draft.city
    gravest = {finding.row: finding for finding in reversed(found.findings)}
    marked = {
        place.id: {"kind": gravest[row].severity, "note": str(gravest[row])}
        for place, row in zip(preview.places, preview.rows, strict=True)
        if row in gravest
    }
    places = [*([found.depot] if found.depot else []), *found.customers]
    if pick and city:
        # Known sites are landmarks to place an address by.
        listed = {place.id for place in places}
        landmarks = [site for site in city.places() if site.id not in listed]
        marked |= {site.id: {"kind": "muted"} for site in landmarks}
        places = [*landmarks, *places]
    if pick:
        # One swapped row would zoom the map out too far to click on.
        places = without_strays(places)
    return sites_map(places, roads_of(city) if city else None, marked=marked, pick=pick)
