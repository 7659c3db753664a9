"""A city's vans: typed, or uploaded and checked."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from routing.engine.model.vehicle import Vehicle
from routing.formats.folding import fold
from routing.formats.results.wording import counted
from routing.formats.vehicles.columns import VEHICLE_FIELDS
from routing.formats.vehicles.reading import VehiclePreview
from routing.forms.inputs import errors_on, posted
from routing.forms.upload import ReadingForm
from routing.forms.vehicle import VehicleFileForm, VehicleForm
from routing.models import City, CityVehicle, Upload
from routing.services import drafts
from routing.services.cities.vehicle_files import VEHICLES, import_vehicles, review_vehicles
from routing.services.cities.vehicles import (
    VehicleConflictError,
    VehicleGoneError,
    add_vehicles,
    change_vehicle,
    load_kinds,
    vehicles_of,
)
from routing.services.edits import merged, version_of
from routing.views.cities.pages import asked_city
from routing.views.lists.uploads import gone

_form_page = require_http_methods(["GET", "HEAD", "POST"])


@_form_page
def city_vehicles(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    form = VehicleFileForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        return redirect("vehicles-preview", drafts.open_draft(city, VEHICLES, file.name, file.read()).pk)
    vans = [(row.pk, row.vehicle()) for row in city.vehicles.all()]
    return render(request, "cities/vehicles/list.html", {"city": city, "vans": vans, "form": form})


@_form_page
def new_vehicle(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    form = VehicleForm.as_opened(request.POST) or VehicleForm(posted(request), Vehicle(""), load_kinds(city))
    if form.is_valid():
        with errors_on(form):
            add_vehicles(city, form.vehicle().times(form.cleaned_data["count"] or 1))
            return redirect("city-vehicles", pk)
    return render(request, "cities/vehicles/form.html", {"city": city, "form": form})


@_form_page
def edit_vehicle(request: HttpRequest, pk: int) -> HttpResponse:
    form, row = VehicleForm.as_opened(request.POST), CityVehicle.objects.select_related("city").filter(pk=pk).first()
    if row is None:
        return _deleted_meanwhile(request, form)
    city, conflict = row.city, ""
    form = form or VehicleForm(posted(request), row.vehicle(), load_kinds(city))
    if form.is_valid():
        with errors_on(form):
            try:
                change_vehicle(row, form.vehicle(), alike=form.cleaned_data["alike"], version=version_of(form.given))
                return redirect("city-vehicles", city.pk)
            except VehicleConflictError as error:
                form = _with_both_edits(form, error.current)
                conflict = f"{error} Below are their changes and yours. Check them, and save again."
    van = form.given
    alike = [other for other in vehicles_of(city) if other.group and other.group == van.group and other.id != van.id]
    context = {"city": city, "form": form, "van": van, "pk": pk, "alike": alike, "conflict": conflict}
    return render(request, "cities/vehicles/form.html", context)


def _with_both_edits(mine: VehicleForm, theirs: Vehicle) -> VehicleForm:
    """An edit of `theirs`, in which each field says what they entered, if they changed it."""
    both = merged(mine.given, mine.vehicle(), theirs)
    kinds = [*theirs.capacities, *both.capacities, *mine.kinds]
    form, their_form, old_form = (VehicleForm(None, theirs, kinds, shown) for shown in (both, theirs, mine.given))
    form.initial["alike"] = mine.cleaned_data["alike"]
    for field in form:
        if (value := their_form[field.name].value()) != old_form[field.name].value():
            replaced = f"Saving replaces what they entered: {value or 'nothing'}"
            field.help_text = "They changed this." if value == field.value() else replaced
    return form


def _deleted_meanwhile(request: HttpRequest, form: VehicleForm | None) -> HttpResponse:
    city = asked_city(request.POST.get("city", ""))
    if form is None or city is None:
        raise Http404("There is no such van.")
    conflict = f"{VehicleGoneError(form.given.id)} What you typed is below: save it to add it again."
    context = {"city": city, "form": form, "conflict": conflict, "action": reverse("vehicle-new", args=[city.pk])}
    return render(request, "cities/vehicles/form.html", context)


@_form_page
def check_file(request: HttpRequest, pk: int) -> HttpResponse:
    draft = Upload.objects.filter(pk=pk, purpose=VEHICLES).first()
    if draft is None or draft.city is None:
        return gone(request)
    if draft.outcome:
        return redirect(draft.outcome)
    city, preview = draft.city, review_vehicles(draft.city, draft)
    asked = [each.option for each in preview.errors if not each.choices]
    reading = ReadingForm(posted(request), draft.options, asked, preview.sheets)
    if reading.is_valid():
        with errors_on(reading):
            before = draft.options
            reading.apply_to(draft)
            # What the planner has not been shown must not be saved unseen.
            if request.POST.get("action") == "save" and draft.options == before:
                return redirect(drafts.save_once(draft, lambda: _save(request, city, preview, draft.filename)))
            drafts.keep(draft)
            return redirect("vehicles-preview", pk)
    known, ids = set(city.vehicles.values_list("key", flat=True)), {van.id for van in preview.vehicles}
    context = {
        "city": city,
        "draft": draft,
        "preview": preview,
        "findings": fold(preview.findings),
        "form": reading,
        "vans": [(None, van) for van in preview.vehicles],
        "field_labels": list(VEHICLE_FIELDS.items()),
        "replaced": len(known & ids),
        "others": len(known - ids),
    }
    return render(request, "cities/vehicles/preview.html", context)


def _save(request: HttpRequest, city: City, preview: VehiclePreview, filename: str) -> str:
    import_vehicles(city, preview, filename, only="only" in request.POST)
    messages.success(request, f"Saved {counted(len(preview.vehicles), 'van')} from {filename}.")
    return reverse("city-vehicles", args=[city.pk])
