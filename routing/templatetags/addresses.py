from typing import Any

from django import template

from routing.engine.model.place import DEPOT, GUESSED, Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.fields.details import labelled_details
from routing.formats.results.wording import loads_text
from routing.models import CustomerList
from routing.services.lists.guesses import guesses_among

register = template.Library()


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


@register.filter
def details(thing: Place | Vehicle) -> str:
    """Its plain fields, and a place's loads and notes."""
    notes = {} if isinstance(thing, Vehicle) else {key: text for key, text in thing.notes.items() if key != GUESSED}
    loads = "" if isinstance(thing, Vehicle) else loads_text(thing.loads.items(), thing.pickups.items())
    texts = (f"{label}: {text}" for label, text in (labelled_details(thing) | notes).items())
    return " · ".join(filter(None, [loads, *texts]))
