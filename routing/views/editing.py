"""Renaming and deleting, for every kind of thing."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from routing.forms.inputs import posted
from routing.forms.rename import RenameForm
from routing.models import CityVehicle
from routing.services import deletion
from routing.views.kinds import find, next_page, own_page_of, page_above
from routing.views.problems import errors_as_messages


def rename(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    thing = find(kind, pk)
    back = next_page(request, own_page_of(kind, thing))
    form = RenameForm(posted(request), initial={"name": thing.name})
    if form.is_valid():
        # The name alone: a worker may be storing this row's result.
        thing.name = form.cleaned_data["name"]
        thing.save(update_fields=["name"])
        return redirect(back)
    return render(request, "editing/rename.html", {"kind": kind, "thing": thing, "form": form, "back": back})


def delete(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    # A van has no name to change, so it is none of the `KINDS`.
    thing = get_object_or_404(CityVehicle, pk=pk) if kind == "van" else find(kind, pk)
    own_page, above = own_page_of(kind, thing), page_above(kind, thing)
    if request.method == "POST":
        with errors_as_messages(request):
            deletion.delete(thing)
            messages.success(request, f"The {kind} {thing} is deleted.")
            after = next_page(request, above)
            return redirect(above if after.startswith(own_page) and own_page != above else after)
    context = {
        "kind": kind,
        "thing": thing,
        "consequences": deletion.consequences(thing),
        "back": next_page(request, own_page),
    }
    return render(request, "editing/delete.html", context)
