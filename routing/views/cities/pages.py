from django.core.paginator import Paginator
from django.db.models import Count, Model, OuterRef, Q, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from routing.engine.model.place import DEPOT
from routing.formats.lists.preview import PLACE_FIELDS
from routing.forms.city import CityForm, NewCityForm
from routing.forms.inputs import errors_on, posted
from routing.maps.sites import LAT_LON_INPUTS, sites_map
from routing.models import City, CustomerList, Profile, Site, Traffic, TrainedModel
from routing.services.cities.saving import create_city
from routing.services.drafts import SITES, open_draft
from routing.services.profiles.versions import todays_profile
from routing.templatetags.manage import LAST_CITY
from routing.views.outcomes.weeks import weeks_context
from routing.views.paging import numbers_in, page_of, query_of

_FEW = 6


@require_safe
def cities(request: HttpRequest) -> HttpResponse:
    counted = City.objects.filter(name__icontains=query_of(request)).annotate(
        site_count=_count(Site),
        profile_count=_count(Profile),
        list_count=_count(CustomerList),
        model_count=_count(TrainedModel),
    )
    return render(request, "cities/list.html", {"page": page_of(request, counted)})


def _count(model: type[Model]) -> Coalesce:
    """Subqueries, since joining four tables would multiply their rows."""
    rows = model._default_manager.filter(city=OuterRef("pk")).order_by().values("city")
    return Coalesce(Subquery(rows.annotate(count=Count("pk")).values("count")), 0)


def new_city(request: HttpRequest) -> HttpResponse:
    form = NewCityForm(posted(request), request.FILES or None)
    if form.is_valid():
        name, start, depot = form.cleaned_data["name"], form.cleaned_data["start"], form.depot()
        if file := form.cleaned_data["file"]:
            placed = {"depot": (depot.lat, depot.lon)} if depot else {}
            draft = open_draft(None, SITES, file.name, file.read(), city_name=name, start=start, **placed)
            return redirect("upload-preview", draft.pk)
        with errors_on(form):
            request.session[LAST_CITY] = pk = create_city(name, [depot] if depot else [], start).pk
            return redirect("city-detail", pk)
    return render(request, "cities/new.html", {"form": form, "map": sites_map([], pick=LAT_LON_INPUTS)})


def edit_city(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    form = CityForm(posted(request), initial={"name": city.name, "start": city.start})
    if "forget_columns" in request.POST:
        City.objects.filter(pk=pk).update(column_choices={})
        return redirect("city-edit", pk)
    if form.is_valid():
        City.objects.filter(pk=pk).update(**form.cleaned_data)
        return redirect("city-detail", pk)
    columns = [(heading, PLACE_FIELDS.get(field, field)) for heading, field in city.column_choices.items()]
    return render(request, "cities/edit.html", {"city": city, "form": form, "columns": columns})


@require_safe
def city_detail(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    sites, query = list(city.sites.all()), query_of(request)
    matching = city.sites.filter(Q(key__icontains=query) | Q(name__icontains=query) | Q(address__icontains=query))
    profiles = list(city.profiles.select_related("traffic", "job").defer("traffic__settings"))
    models = city.trained_models.select_related("job", "traffic").defer("data", "traffic__settings")
    links = {
        site.key: {"url": reverse("site-edit", args=[site.pk])}
        for site in sites
        if getattr(request, "can_write", False)
    }
    context = {
        "city": city,
        "site_count": len(sites),
        "depot": next((site for site in sites if site.key == DEPOT), None),
        "map": sites_map([site.place() for site in sites], roads_of(city), marked=links),
        "page": page_of(request, matching),
        "vans": list(city.vehicles.values_list("key", flat=True)),
        "profiles": profiles,
        "todays": todays_profile(city),
        "models": Paginator(models, _FEW).get_page(request.GET.get("models")),
        "lists": Paginator(city.lists.defer("rows", "warnings"), _FEW).get_page(1),
    }
    return render(request, "cities/detail.html", context | weeks_context(city))


def roads_of(city: City) -> Traffic | None:
    """Streets to draw behind the city's maps."""
    profile = city.profiles.filter(traffic__kind=Traffic.Kind.ROADS).select_related("traffic").last()
    return profile.traffic if profile else None


def asked_city(pk: str) -> City | None:
    return City.objects.filter(pk__in=numbers_in([pk])).first()
