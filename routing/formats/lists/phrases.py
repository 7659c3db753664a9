"""Headings that the vocabulary lacks, but whose words say what they are. Their cells must fit too."""

from collections.abc import Set

from routing.formats.columns.headings import SMALL_WORDS, Meaning, compound_words, is_unit, unit_in, word_set
from routing.formats.values.amounts import amount_named

BY_WORDS = 1000
"""Headings that are known only by their words rank from here."""
BY_DEGREES = BY_WORDS + 3
_ELSEWHERE = word_set(
    """depot warehouse hub base home start end origin origen origem source src from pickup sender restaurant vendor
    supplier vehicle van truck driver courier"""
)
_STOP = """customer cust client kunde kunden klant cliente location site stop place store shop order auftrag auftrags
    pedido commande ordine job task visit delivery deliver drop off dropoff destination dest dst destino shipping ship
    sale sales partner shipto
    recipient consignee livraison liefer lieferung anlieferung entrega consegna"""
_ABOUT_WINDOWS = """time times window windows tw slot arrive arrival complete local opening hours 1 heure heures horaire
    horaires creneau plage fenetre a zeit uhrzeit zeitfenster fenster offnungszeit offnungszeiten hora horario horaria
    ventana franja ora orario oraria finestra fascia requested preferred abholung
    venster tijdvenster tijd janela okno czasowe godzina"""
_ABOUT_POSITIONS = """geo gps wgs84 point position pos coord coordinate coordinates coordonnee koordinate coordenada
    coordinata address cached geocoded to"""
# By field: the words of which a heading needs one, and the words that may go with them.
_PHRASES = {
    "lat": ("lat latitude lattitude latitud latitudine breite breitengrad breedtegraad y ycoord", _ABOUT_POSITIONS),
    "lon": (
        "lon lng long longitude longtitude longitud longitudine lange langengrad lengtegraad x xcoord",
        _ABOUT_POSITIONS,
    ),
    "window_start": (
        "start from after earliest open opens begin debut partir apres von ab beginn anfang inicio inicial desde "
        "inizio dalle early van vanaf od",
        _ABOUT_WINDOWS,
    ),
    "window_end": (
        "end to till until before by latest close closes fin avant jusqu bis ende final hasta fine alle entro late "
        "tot eind einde fim ate do",
        _ABOUT_WINDOWS,
    ),
    "window": ("window windows tw slot creneau zeitfenster ventana franja finestra fascia", _ABOUT_WINDOWS),
    "service_minutes": (
        "service servicio servizio duration duree dauer duracion durata unloading dwell unload servico atendimento "
        "duracao duur lostijd stoptijd obslugi obsługi postoju",
        "time zeit temps tiempo tempo tijd czas estimated planned",
    ),
    "id": ("id code codigo codice nr nummer", "external unique"),
    "address": ("address address1 adresse anschrift direccion indirizzo street strasse", "full line 1 to"),
    "name": ("name nom nombre nome", "full company to"),
}
_BILLING = {"billing", "bill", "invoice", "facturation", "rechnungs", "facturacion", "fatturazione"}
_SHIPPING = {"shipping", "ship", "shipto", "delivery", "livraison", "liefer", "entrega", "consegna"}
_TIMELY = word_set(
    "open opens close closes earliest latest delivery deliver livraison liefer lieferung anlieferung entrega consegna"
)
# Delivery van and Late delivery are no windows, so these count only beside a word for one.
_VAGUE = word_set("early late van tot od do ate")
_FOR_A_WINDOW = word_set("tw window venster tijdvenster tijd janela hora okno godzina")
_SUBJECTS = set(_STOP.split()) | SMALL_WORDS
_WORDS = {field: (set(needed.split()), set(beside.split())) for field, (needed, beside) in _PHRASES.items()}
_KNOWN = frozenset(_SUBJECTS.union(_BILLING, *(needed | beside for needed, beside in _WORDS.values())))


def by_its_words(heading: str) -> Meaning | None:
    """Every word must be known: `Anlieferung ab` and `dst_lat`, but not `Shift start` or `Depot lat`."""
    words = _words(heading)
    # A delivery service of 24 or 48 is the carrier's.
    if words - _SUBJECTS == {"service"} and not unit_in(heading):
        return None
    if field := _field(words):
        return Meaning(field, BY_WORDS if words & _SHIPPING else BY_WORDS + 1, weak=True)
    if (field := _field(words - _BILLING)) == "address":
        return Meaning(field, BY_WORDS + 2, weak=True)
    if (field := _field(words - {"2", "second"})) and field.startswith("window"):
        return Meaning(field.replace("window", "window2"), BY_WORDS, weak=True)
    if (amount := amount_named(heading)) and amount.role != "capacity":
        return Meaning(amount.role or "load", BY_WORDS if amount.role else BY_WORDS + 1, weak=True)
    return None


def by_its_degrees(heading: str) -> Meaning | None:
    """Whose latitude it is may be any word, but for those of a place that is not the stop."""
    field = degrees_named(heading)
    if not field or not spells_degrees(heading) or _words(heading) & (_ELSEWHERE | _BILLING):
        return None
    return Meaning(field, BY_DEGREES, weak=True)


def names_a_later_window(heading: str) -> bool:
    words = _words(heading)
    return bool(words & {"3", "4", "5"}) and (_field(words - {"3", "4", "5"}) or "").startswith("window")


def is_for_shipping(heading: str) -> bool:
    return bool(_words(heading) & _SHIPPING)


def spells_degrees(heading: str) -> bool:
    """Whether it has a word such as latitude, which unlike X or Breite is said of nothing else."""
    spelt = _words(heading) - {"x", "y", "breite", "lange"}
    return any(spelt & _WORDS[field][0] for field in ("lat", "lon"))


def degrees_named(heading: str) -> str | None:
    """`lat` or `lon`, whatever else the heading says."""
    # The x of x_studio_latitude is a prefix.
    choices = (_words(heading) - {"x", "y"}, _words(heading))
    return next((field for words in choices for field in ("lat", "lon") if words & _WORDS[field][0]), None)


def _words(heading: str) -> set[str]:
    return {word for word in compound_words(heading, _KNOWN) if word == "second" or not is_unit(word)}


def _field(words: Set[str]) -> str | None:
    if words & _VAGUE and not words & _FOR_A_WINDOW:
        return None
    for field, (needed, beside) in _WORDS.items():
        # Ship to is no window.
        is_timely = not field.startswith("window") or words & (beside | _TIMELY)
        if words & needed and words <= needed | beside | _SUBJECTS and is_timely:
            return field
    return None
