"""The preview of a list or a sites file: one form, whose every button first applies what was changed."""

from collections import Counter
from collections.abc import Sequence

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from routing.engine.model.place import DEPOT
from routing.formats.folding import fold
from routing.formats.lists.preview import PLACE_FIELDS
from routing.forms.inputs import posted
from routing.forms.placing import Placing, depot_rows, placings
from routing.forms.preview import PreviewForms
from routing.maps.sites import sites_map
from routing.models import Upload
from routing.services import drafts
from routing.services.cities.address_books import book_key
from routing.services.cities.address_finding import CityFinder
from routing.services.cities.geocoder import ask_for_draft
from routing.services.lists.imports import import_list, import_sites
from routing.services.lists.reviews import Review, city_near, km_from_city, review, without_strays
from routing.templatetags.manage import LAST_CITY
from routing.views.cities.pages import roads_of
from routing.views.lists.customers import page_after_saving
from routing.views.lists.uploads import gone
from routing.views.paging import numbers_in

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
    if action == "geocode":
        ask_for_draft(draft, review(draft).unasked)
    if action in ("plan", "save") and not forms.changed_the_reading:
        now = review(draft)
        # What the planner has not been shown must not be saved unseen.
        if not now.errors and {str(each) for each in now.findings} <= {str(each) for each in found.findings}:
            return redirect(drafts.save_once(draft, lambda: _save(request, now)))
    if action in ("plan", "save") and Upload.objects.filter(pk=pk, outcome="").exists():
        messages.info(request, "Nothing is saved yet. Check the file as it now reads.")
    opened = numbers_in(request.POST.getlist("open"))
    return redirect(reverse("upload-preview", args=[pk]) + (f"#point-{opened[0]}" if opened else ""))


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
    lines = placings(found, request.POST)
    depot_step = next((line for line in lines if line.key == DEPOT), None)
    on_lines = {id(finding) for line in lines for finding in line.findings}
    findings = fold([finding for finding in found.findings if id(finding) not in on_lines])
    far_km = km_from_city(found) if for_list else None
    keys = set(draft.city.sites.values_list("key", flat=True)) if draft.city else set()
    context = {
        "draft": draft,
        "found": found,
        "for_list": for_list,
        "forms": forms,
        "findings": findings[:FINDINGS_SHOWN],
        "more_findings": max(0, len(findings) - FINDINGS_SHOWN),
        "problems": sum(finding.severity == "error" for finding in findings),
        "rows_to_place": len({each.row for each in found.errors if id(each) in on_lines and each.row}),
        "field_labels": list(PLACE_FIELDS.items()),
        "rows": [
            (row, place, row in preview.matches)
            for row, place in zip(preview.rows[:ROWS_SHOWN], preview.places, strict=False)
        ],
        "to_place": [line for line in lines if line is not depot_step],
        "depot_step": depot_step,
        "depot_rows": depot_rows(found) if depot_step else [],
        "city_has_depot": DEPOT in keys,
        "addresses": _address_counts(found),
        "has_extract": book_key(draft.city) is not None,
        "searchable": CityFinder(draft.city).available,
        "far_km": far_km,
        "near_city": city_near(preview.places) if for_list and (far_km or not draft.city) else None,
        "replaced": (replaced := sum(place.id in keys for place in preview.places)),
        "added": len(preview.places) - replaced,
        "map": _map(found, lines),
    }
    return render(request, "lists/uploads/preview.html", context)


def _address_counts(found: Review) -> dict[str, int]:
    grades = Counter(match.grade for match in found.preview.matches.values())
    return {
        "exact": grades["exact"],
        "guessed": grades["approximate"] + grades["street"],
        "not_found": grades["none"],
        "without_position": sum(bool(each.address) for each in found.preview.unplaced),
    }


def _map(found: Review, lines: Sequence[Placing]) -> str:
    """The page's script draws the `lines`, as pins that can be dragged."""
    preview, city = found.preview, found.draft.city
    gravest = {finding.row: finding for finding in reversed(found.findings)}
    by_row = dict(zip(preview.rows, preview.places, strict=True))
    marked = {
        place.id: {"kind": gravest[row].severity, "note": str(gravest[row])}
        for row, place in by_row.items()
        if row in gravest
    }
    places = [*([found.depot] if found.depot else []), *found.customers]
    roads = roads_of(city) if city else None
    if not lines:
        return sites_map(places, roads, marked=marked)
    # Known sites are landmarks to place an address by.
    listed = {place.id for place in places}
    landmarks = [site for site in (city.places() if city else ()) if site.id not in listed]
    marked |= {site.id: {"kind": "muted"} for site in landmarks}
    # One swapped row would zoom the map out too far to click on.
    places = without_strays([*landmarks, *places])
    pinned = {DEPOT if line.key == DEPOT else by_row[int(line.key)].id for line in lines}
    around = [(place.lat or 0, place.lon or 0) for place in places if place.id in pinned]
    shown = [place for place in places if place.id not in pinned]
    return sites_map(shown, roads, marked=marked, pick=True, around=around)
