"""The page that an order's link opens."""

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from routing.services.tracking.links import open_order_link
from routing.services.tracking.status import is_collection, recent_status, reference_of

_HEADERS = {
    "X-Robots-Tag": "noindex, nofollow",
    "Referrer-Policy": "no-referrer",
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; frame-ancestors 'none'",
}


@never_cache
@require_safe
def track(request: HttpRequest, secret: str) -> HttpResponse:
    context: dict[str, object] = {}
    if link := open_order_link(secret):
        context = {"status": recent_status(link.customer_list, link.order), "date": link.customer_list.date}
        if link.order:
            context |= {"reference": reference_of(link.order), "collection": is_collection(link.order)}
    # Without the request, so that the page cannot show anything of a planner who is signed in.
    page = render_to_string("tracking/order.html", context)
    return HttpResponse(page, status=200 if link else 404, headers=_HEADERS)
