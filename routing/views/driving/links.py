"""Handing links to drivers."""

from dataclasses import dataclass

import segno
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from routing.access.loopback import is_loopback
from routing.models import CustomerList
from routing.services.driving.any_link import AnyLink
from routing.services.driving.day import chosen_day
from routing.services.driving.links import links_of, renew_link, revoke_link
from routing.services.driving.situation import rounds_of
from routing.views.problems import errors_as_messages


@dataclass(frozen=True)
class ShownLink:
    link: AnyLink
    url: str
    """Empty unless it is active."""

    @property
    def qr_code(self) -> SafeString:
        code = segno.make_qr(self.url, error="m")
        return mark_safe(code.svg_inline(omitsize=True, light="#fff", svgclass="qr", title="The driver's link"))


def shown(request: HttpRequest, link: AnyLink) -> ShownLink:
    return ShownLink(link, request.build_absolute_uri(link.path) if link.path else "")


def shown_links(request: HttpRequest, customer_list: CustomerList) -> dict[str, ShownLink]:
    """By van. A link can tick stops off, so a read-only account gets none."""
    links = links_of(customer_list) if getattr(request, "can_write", False) else []
    return {link.vehicle: shown(request, link) for link in links}


def out_of_phones_reach(request: HttpRequest) -> bool:
    """Links carry the address at which the planner has opened this page."""
    host = split_domain_port(request.get_host())[0]
    return is_loopback(host) or host == "0.0.0.0"


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def driver_links(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    if request.method == "POST":
        with errors_as_messages(request):
            vehicle = request.POST.get("vehicle", "")
            if request.POST.get("action") == "revoke":
                revoke_link(customer_list, vehicle)
                messages.success(request, f"The link of {vehicle} no longer works.")
                if customer_list.city.lasting_links.filter(vehicle=vehicle).exists():
                    messages.warning(request, f"The lasting link of {vehicle} still opens this day.")
            else:
                renew_link(customer_list, vehicle)
                messages.success(request, f"{vehicle} has a new link. The old one, also on paper, no longer works.")
        return redirect("driver-links", pk)
    links = list(shown_links(request, customer_list).values())
    day = chosen_day(customer_list)
    driving = [each.van.id for each in rounds_of(customer_list, day) if each.visits] if day else []
    context = {"list": customer_list, "links": links, "driving": driving, "out_of_reach": out_of_phones_reach(request)}
    return render(request, "driving/links.html", context)
