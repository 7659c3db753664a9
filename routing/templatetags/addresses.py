from typing import Any

from django import template

from routing.engine.model.place import DEPOT
from routing.formats.fields.details import details_text
from routing.models import CustomerList
from routing.services.lists.guesses import guesses_among

register = template.Library()
register.filter("details", details_text)


@register.inclusion_tag("lists/uploads/_guesses.html", takes_context=True)
def guesses_notice(context: template.Context, customer_list: CustomerList) -> dict[str, Any]:
    """Names the list's places whose position is a guess, and the city's depot if the list relies on it."""
    places = customer_list.places()
    own_depot = any(place.id == DEPOT for place in places)
    site = None if own_depot else customer_list.city.sites.filter(key=DEPOT).first()
    return {
        "list": customer_list,
        "guesses": guesses_among(places),
        "depot": site if site and site.place().guess else None,
        "can_write": context.get("can_write"),
    }
