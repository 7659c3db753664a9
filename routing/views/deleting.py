from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from routing.services.deletion import consequences
from routing.views.kinds import find, next_page, own_page_of, page_above


def delete(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    thing = find(kind, pk)
    own_page, above = own_page_of(kind, thing), page_above(kind, thing)
    if request.method == "POST":
        thing.delete()
        messages.success(request, f"The {kind} {thing} is deleted.")
        after = next_page(request, above)
        return redirect(above if after.startswith(own_page) and kind != "site" else after)
    context = {"kind": kind, "thing": thing, "consequences": consequences(thing), "back": next_page(request, own_page)}
    return render(request, "editing/delete.html", context)
