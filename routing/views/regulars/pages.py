"""Seeing and changing a city's usual vans."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from routing.models import City, Run
from routing.services.regulars import cost, usual_vans
from routing.views.paging import page_of, query_of
from routing.views.problems import errors_as_messages


@require_http_methods(["GET", "HEAD", "POST"])
def city_regulars(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    if request.method == "POST":
        with errors_as_messages(request):
            _change(request, city)
        return redirect(request.get_full_path())
    known, query = usual_vans.in_order(usual_vans.usual_vans_of(city)), query_of(request).casefold()
    found = [
        each
        for each in known
        if any(query in text.casefold() for text in (each.place.id, each.place.name, each.place.address, each.vehicle))
    ]
    compared = Run.objects.filter(customer_list__city=city, regulars__afresh__isnull=False).first()
    context = {"city": city, "count": len(known), "page": page_of(request, found), "run": compared}
    return render(request, "regulars/city.html", context | {"vans": usual_vans.van_names(city)})


@require_safe
def run_regulars(request: HttpRequest, pk: int) -> HttpResponse:
    """Polled until the cost is known."""
    return render(request, "regulars/_keeping.html", {"run": get_object_or_404(Run, pk=pk)})


@require_POST
def plan_afresh(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    with errors_as_messages(request):
        run = cost.plan_afresh(run)
    return redirect("run-detail", run.pk)


def _change(request: HttpRequest, city: City) -> None:
    form = request.POST
    if "switch" in form:
        usual_vans.switch_regulars(city, form["switch"] == "on")
    else:
        usual_vans.set_usual_van(city, form.get("key", ""), None if "learn" in form else form.get("vehicle", ""))
    messages.success(request, "Saved. It counts from the next plan on.")
