"""Headings that the vocabulary lacks, but whose words say what they are. Their cells must bear them out."""

from routing.formats.headings import Meaning, heading_words

_LAST = 1000
_ABOUT_WINDOWS = """time times window tw slot delivery deliver arrive arrival complete local opening hours 1
    heure heures horaire horaires creneau plage fenetre livraison a de du la le d zeit uhrzeit zeitfenster lieferzeit
    lieferfenster lieferung anlieferung offnungszeit offnungszeiten hora horario horaria ventana franja entrega
    ora orario oraria finestra fascia consegna di"""
_ENDS = {
    "window_start": "start from after earliest debut partir apres von ab beginn inicio inicial desde inizio dalle",
    "window_end": "end to till until before by latest fin avant jusqu bis ende final hasta fine alle entro",
}
_DEGREES = {
    "lat": "lat latitude lattitude latitud latitudine breite breitengrad y ycoord",
    "lon": "lon lng long longitude longtitude longitud longitudine lange langengrad x xcoord",
}
_ABOUT_POSITIONS = """geo gps wgs84 point position pos coord coordinate coordinates coordonnee koordinate coordenada
    coordinata location site stop customer client kunde cliente address delivery dropoff destination dest cached
    geocoded"""
_LATER_WINDOWS = {"2", "3"}


def by_its_words(heading: str) -> Meaning | None:
    """Every word must be known: `Anlieferung ab` and `point.lat`, but not `Shift start` or `Depot lat`."""
    words = set(heading_words(heading))
    field = _field(words, _ABOUT_POSITIONS, _DEGREES) or _field(words, _ABOUT_WINDOWS, _ENDS)
    return Meaning(field, _LAST, weak=True) if field else None


def names_a_later_window(heading: str) -> bool:
    words = set(heading_words(heading))
    rest = words - _LATER_WINDOWS
    return (
        rest != words
        and bool(rest)
        and bool(_field(rest, _ABOUT_WINDOWS, _ENDS) or rest <= set(_ABOUT_WINDOWS.split()))
    )


def _field(words: set[str], subject: str, fields: dict[str, str]) -> str | None:
    rest = words - set(subject.split())
    return next((field for field, names in fields.items() if rest and rest <= set(names.split())), None)
