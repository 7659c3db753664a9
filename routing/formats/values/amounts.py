"""Loads and capacities: the kind that a heading names, and the amounts in its cells.

A kind is a unit (`kg`), a measure with no unit (`weight`), any other words (`frozen`, `frozen kg`), or empty.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from routing.engine.errors import InputError
from routing.formats.columns.headings import SMALL_WORDS, by_word, heading_words, word_set
from routing.formats.findings import Finding, quoted, read_as_empty
from routing.formats.values.numbers import Numbers
from routing.formats.values.text import is_dash, plain, says_no_value

_ROLES = by_word(
    {
        "load": "load loads demand demands demanda demande domanda bedarf ladung chargement carga carico",
        "pickup": "pickup pickups collect collection abholung abholmenge collecte enlevement recogida ritiro",
        "capacity": "capacity capacities capacite capacites capacidad capacita kapazitat kapazitaet payload nutzlast "
        "capacidade capaciteit laadvermogen portata capac kapaz",
    }
)
_UNITS = by_word(
    {
        "kg": "kg kgs kilo kilos kilogram kilograms kilogramm",
        "t": "t ton tons tonne tonnes tonnen toneladas tonnellate tonnage tonelaje tonelagem",
        "g": "g gram grams gramm grammes",
        "lb": "lb lbs pounds",
        "m3": "m3 cbm",
        "l": "l litre litres liter liters litros litri",
        "ft3": "ft3 cuft cft",
        "pallets": "pallet pallets palette palettes paletten palets",
        "pieces": "piece pieces pcs stuck stk piezas pezzi",
        "parcels": "parcel parcels packages colis pakete paquetes bultos colli",
        "boxes": "box boxes cartons kartons cajas",
        "crates": "crate crates kisten caisses",
    }
)
_MEASURES = by_word(
    {
        "weight": "weight wt wgt gewicht gesamtgewicht poids peso mass waga",
        "volume": "volume volumen vol cube",
        "": "quantity qty quantite menge anzahl cantidad quantita quantidade qtd qtde units unidades",
    }
)
_SIZES = {
    "weight": {"kg": 1.0, "t": 1000.0, "g": 0.001, "lb": 0.45359237},
    "volume": {"m3": 1.0, "l": 0.001, "ft3": 0.028316846592},
}
_DELIVERED = {"delivery", "deliveries", "livraison", "lieferung", "liefermenge", "entrega", "consegna"}
_ASIDES = SMALL_WORDS - {"l"} | word_set(
    """total gross brut brutto order customer shipment lineitem item vehicle vehicule vehiculo van truck max maximum
    maxima maximale amount size number no nb num 1 net netto items itens dos das do da pedido"""
)
# A pickup also has a time and an address, and a load a reference.
_NO_KINDS = word_set(
    """id ref reference code date day time times window start end from to von bis min minutes seconds hours duration
    lat latitude lon lng long longitude x y address street city zip postcode phone name location point type cost
    price fee battery kwh fuel engine seat seats seating towing"""
)
_SPELLINGS = {r"pick[ _-]up": "pickup", r"cu(bic|\.)?[ _](ft|feet)": "ft3", r"cubic[ _]met(re|er)s?": "m3"}
_BOTH_MARKS = re.compile(r"([.,])\d{3}(?!\1)([.,])\d")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+3?)\.?")


class Amount(NamedTuple):
    """What a heading says of its column."""

    role: str | None
    """`load`, `pickup`, `capacity`, or None for a heading such as Weight, which could be any."""
    kind: str


def amount_named(heading: str) -> Amount | None:
    for spelling, word in _SPELLINGS.items():
        heading = re.sub(spelling, word, heading, flags=re.IGNORECASE)
    words = heading_words(heading)
    # Without a unit, a charge is more often a fee or a batch than French for a load.
    if _UNITS.keys() & words:
        words = [word for word in words if word not in ("charge", "utile")]
    roles = {_ROLES.get(word, "load") for word in words if word in _ROLES or word in _DELIVERED}
    rest = [word for word in words if word not in _ROLES and word not in _DELIVERED and word not in _ASIDES]
    others = [word for word in rest if word not in _UNITS and word not in _MEASURES]
    if not roles and (others or not set(rest) - {"t", "g", "l"}):
        return None
    if (others and not any(word in _ROLES for word in words)) or _NO_KINDS.intersection(others):
        return None
    # Load #2 is a second load, but Load number and Delivery no are references.
    if roles and not rest and "1" not in words and {"number", "no", "num"}.intersection(words):
        return None
    # Delivery van says which van, and Load order in which order.
    if not rest and "capacity" not in roles and words[-1] in ("order", "van", "vehicle", "truck"):
        return None
    role = next((role for role in ("capacity", "pickup", "load") if role in roles), None)
    name = [f"#{word}" if word.isdigit() else word for word in others]
    return Amount(role, " ".join([*name, _unit_or_measure(rest)]).strip())


def kind_in(heading: str) -> str:
    """Also of a column that the planner has said to hold amounts, which are plain unless it names a unit."""
    named = amount_named(heading)
    return named.kind if named else _unit_or_measure(heading_words(heading))


def _unit_or_measure(words: Sequence[str]) -> str:
    named = [table[word] for table in (_UNITS, _MEASURES) for word in reversed(words) if word in table]
    return named[0] if named else ""


def measure_of(kind: str) -> str:
    """`weight` for `kg`, `t` and `weight` alike. Kinds of one measure can be compared."""
    name, _, unit = kind.rpartition(" ")
    measure = next((measure for measure, sizes in _SIZES.items() if unit in sizes or unit == measure), None)
    return kind if measure is None else name or measure


def converted(value: float, kind: str, into: str) -> float:
    """Where either kind has no unit, the two are taken to be in the same."""
    ours, theirs = kind.rpartition(" ")[2], into.rpartition(" ")[2]
    sizes = next((sizes for sizes in _SIZES.values() if ours in sizes and theirs in sizes), None)
    return value if sizes is None or ours == theirs else float(f"{value * sizes[ours] / sizes[theirs]:.12g}")


def load_unit(cell: str) -> str | None:
    """Of a cell that holds nothing else."""
    return _UNITS.get("".join(heading_words(cell)))


def split_unit(cell: str) -> tuple[str, str]:
    """The number and the unit of `12 kg`."""
    match = _WITH_UNIT.fullmatch(plain(cell[:50]))
    return (match[1], _UNITS[match[2]]) if match and match[2] in _UNITS else (cell, "")


def read_amounts(
    heading: str, cells: dict[int, str], decimal: str | None, delimiter: str | None, unit_below: str | None
) -> tuple[str, dict[int, float], list[Finding]]:
    """A column's kind, and its amounts by row. There are none while it is open what `1,200` means."""
    parts = {row: split_unit(cell) for row, cell in cells.items() if not is_dash(cell) and not says_no_value(cell)}
    # 2,400.5 shows what the comma of 1,200 is.
    shown = (match[2] for number, _ in parts.values() if (match := _BOTH_MARKS.search(number)))
    kind, numbers, amounts = kind_in(heading), Numbers(decimal or next(shown, None)), {}
    findings = [read_as_empty(cell, row, heading) for row, cell in cells.items() if says_no_value(cell)]
    first_unit = load_unit(unit_below or "") or next((unit for _, unit in parts.values() if unit), "")
    if first_unit and kind in ("", measure_of(first_unit)):
        kind = first_unit
    for row, (number, unit) in parts.items():
        try:
            value = numbers.read(number)
        except InputError:
            value = -1
        if not 0 <= value < 1e15:
            findings.append(Finding(f"{quoted(cells[row])} is not an amount of 0 or more.", row, heading))
        elif unit and measure_of(unit) != measure_of(kind.rpartition(" ")[2]):
            findings.append(Finding(f"{quoted(cells[row])} is not in {kind}, as the column is.", row, heading))
        else:
            amounts[row] = converted(value, unit, kind)
    questions = numbers.question(heading, {",": ",", None: ",", ";": "."}.get(delimiter, ".,"))
    return kind, {} if questions else amounts, findings + questions


def amount_words() -> dict[str, list[str]]:
    """The words of such headings, by what they mean."""
    words: dict[str, list[str]] = {}
    for word, meaning in (_ROLES | _MEASURES | _UNITS).items():
        words.setdefault(meaning or "a plain amount", []).append(word)
    return words
