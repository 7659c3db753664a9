"""Taking or declining the orders that earlier days left over."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from routing.models import CustomerList
from routing.services.outcomes import carrying
from routing.templatetags.ui import counted
from routing.views.problems import errors_as_messages

_CHOICE = "offer:"


@require_http_methods(["GET", "HEAD", "POST"])
def carry_over(request: HttpRequest, pk: int) -> HttpResponse:
    target = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    if request.method == "POST":
        chosen = {name.removeprefix(_CHOICE): what for name, what in request.POST.items() if name.startswith(_CHOICE)}
        take, decline = ([key for key in chosen if chosen[key] == what] for what in ("take", "decline"))
        with errors_as_messages(request):
            added = carrying.carry_over(target, take, decline, keep_windows="keep_windows" in request.POST)
            messages.success(request, f"{counted(len(added), 'order')} added, and {len(decline)} declined.")
            return redirect("list-detail", pk)
        return redirect("carry-over", pk)
    offers = carrying.offers_for(target)
    context = {
        "list": target,
        "offers": offers,
        "on_the_road": carrying.still_on_the_road(target),
        "has_windows": any(carrying.window_count(order.place) for offer in offers for order in offer.orders),
    }
    return render(request, "outcomes/carry_over.html", context)


@require_POST
def offer_again(request: HttpRequest, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        carrying.offer_again(get_object_or_404(CustomerList, pk=pk), request.POST.get("order", ""))
    return redirect("outcomes", pk)
