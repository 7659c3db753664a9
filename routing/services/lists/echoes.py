"""A file's load, skills, van and priority columns are read, and also kept as text. That text must not go stale."""

from dataclasses import replace

from routing.engine.model.place import Place
from routing.formats.lists.phrases import by_its_words
from routing.formats.lists.vocabulary import PLACES
from routing.formats.values.amounts import kind_in, measure_of


def echoes(place: Place) -> dict[str, object]:
    """By heading, the value of each extra column that only repeats a field of the place."""
    found: dict[str, object] = {}
    for heading in place.extra:
        meaning = PLACES.meaning(heading) or by_its_words(heading)
        field = meaning.field if meaning else ""
        if field in ("load", "pickup"):
            # The unit may have stood in the cell or below the heading.
            named = kind_in(heading)
            kinds = [kind for kind in place.loads | place.pickups if named in ("", kind, measure_of(kind))]
            if kinds:
                found[heading] = {kind: (place.loads.get(kind), place.pickups.get(kind)) for kind in kinds}
        elif field in ("skills", "vehicle", "priority") and getattr(place, field):
            found[heading] = getattr(place, field)
    return found


def without_stale_echoes(old: Place, new: Place) -> Place:
    now = echoes(new)
    stale = {
        key for key, value in echoes(old).items() if now.get(key) != value and new.extra.get(key) == old.extra[key]
    }
    return replace(new, extra={heading: text for heading, text in new.extra.items() if heading not in stale})
