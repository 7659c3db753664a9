from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from routing.forms.inputs import posted
from routing.forms.rename import RenameForm
from routing.views.kinds import find, next_page, own_page_of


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
