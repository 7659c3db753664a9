"""The planner's page of the orders' links and mails."""

from collections import Counter
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from routing.access.customer import NO_LINKS, origin_of_links
from routing.access.loopback import is_loopback
from routing.models import CustomerList
from routing.services.tracking.links import expiry_of, order_url
from routing.services.tracking.mailing import FAILED, NOT_SENT, UNKNOWN, mailing_of, send_links
from routing.views.paging import page_of, query_of
from routing.views.problems import errors_as_messages


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def customer_links(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    if (origin := origin_of_links(request)) is None:
        return render(request, "access/forbidden.html", {"reason": NO_LINKS}, status=403)
    with errors_as_messages(request):
        if request.method == "POST":
            send_links(customer_list, request.POST.get("version", ""), request.POST.get("column", ""))
        else:
            return render(request, "tracking/links.html", _context(request, customer_list, origin))
    return redirect("customer-links", pk)


def _context(request: HttpRequest, customer_list: CustomerList, origin: str) -> dict[str, object]:
    mailing, query = mailing_of(customer_list, request.GET.get("column", "")), query_of(request).casefold()
    found = [
        each for each in mailing.recipients if query in f"{each.order.id} {each.order.label} {each.cell}".casefold()
    ]
    page = page_of(request, sorted(found, key=lambda each: each.state not in (FAILED, UNKNOWN)), per_page=100)
    return {
        "list": customer_list,
        "mailing": mailing,
        "counts": dict(Counter(each.state for each in mailing.recipients)),
        "without": sum(each.state == NOT_SENT and not each.due for each in mailing.recipients),
        "page": page,
        "rows": [(each, order_url(customer_list, each.order.id, origin)) for each in page],
        "modelled": any(each.status.modelled for each in page),
        "expires": expiry_of(customer_list),
        "origin": origin,
        "is_local": is_loopback(host := urlsplit(origin).hostname or "") or host == "0.0.0.0",
        "has_public_url": bool(settings.PUBLIC_URL),
        "sends_mail": settings.SENDS_MAIL,
    }
