"""A position that was guessed from an address says so, on every sheet and export."""

from collections.abc import Iterable
from dataclasses import replace

from routing.addresses.match import AddressMatch
from routing.engine.model.place import Place


def marked(place: Place, match: AddressMatch) -> Place:
    """With a note of what its position rests on, if that is a guess."""
    if match.grade not in ("approximate", "street"):
        return unmarked(place)
    note = f"{match.found} (by its street alone)" if match.grade == "street" else match.found
    return replace(place, guess=note)


def unmarked(place: Place) -> Place:
    return replace(place, guess="")


def without_stale_guess(old: Place, new: Place) -> Place:
    """A place that the planner has moved is no longer a guess, unless a new guess moved it."""
    return new if (old.lat, old.lon) == (new.lat, new.lon) or new.guess != old.guess else unmarked(new)


def guesses_among(places: Iterable[Place]) -> list[tuple[int, Place, str]]:
    """Each guessed place with its index and what the guess rests on."""
    return [(index, place, place.guess) for index, place in enumerate(places) if place.guess]
