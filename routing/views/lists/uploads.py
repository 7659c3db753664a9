"""Receiving a list or a sites file, which opens a draft."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from routing.formats.lists.template import customers_template
from routing.forms.inputs import posted
from routing.forms.upload import ListUploadForm, RowsForm
from routing.models import City, Upload
from routing.responses import attachment
from routing.services.cities.picking import pick_city
from routing.services.drafts import LIST, SITES, open_draft
from routing.services.lists.details import usual_service
from routing.services.names import list_name
from routing.services.plans.downloads import Download
from routing.views.cities.pages import asked_city

NEW_CITY = "My city"


def upload_list(request: HttpRequest) -> HttpResponse:
    form = ListUploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        filename, data = form.content()
        details = {"name": list_name(filename), "date": timezone.localdate().isoformat(), "city_name": NEW_CITY}
        chosen = form.cleaned_data["city"]
        city = pick_city(data, filename, chosen) if form.file_decides else chosen
        if city and chosen and city != chosen:
            messages.info(request, f"The list fits {city} and not {chosen}. You can change the city below.")
        draft = open_draft(city, LIST, filename, data, **details, service_minutes=city and usual_service(city))
        return redirect("upload-preview", draft.pk)
    city = asked_city(request.POST.get("city") or request.GET.get("city", ""))
    return render(request, "lists/uploads/list.html", {"form": form, "city": city})


def upload_sites(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    form = RowsForm(posted(request), request.FILES or None)
    if form.is_valid():
        return redirect("upload-preview", open_draft(city, SITES, *form.content()).pk)
    return render(request, "lists/uploads/sites.html", {"city": city, "form": form})


@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    deleted, _ = Upload.objects.filter(pk=pk, outcome="").only("job").delete()
    if deleted:
        messages.info(request, "The file is discarded. Nothing was saved.")
    return redirect("home")


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    return attachment(Download(customers_template(), "customers.csv", "text/csv; charset=utf-8"))


def gone(request: HttpRequest) -> HttpResponse:
    return render(request, "lists/uploads/gone.html", status=404)
