"""Amounts of money, as in `€ 1.200,00`, `45,-` or `0.35 EUR/km`."""

import re

from routing.engine.errors import InputError
from routing.formats.columns.headings import by_word, heading_words, word_set
from routing.formats.findings import Finding, listed, quoted
from routing.formats.values.lengths import KM_IN, length_unit
from routing.formats.values.numbers import Numbers
from routing.formats.values.text import Typed, plain

CURRENCIES = word_set("eur euro euros usd gbp chf fr cad aud nzd sek nok dkk kr pln zl zł czk kc kč huf brl mxn inr")
SIGNS = "€$£¥₹"

_CENTS = word_set("c ct cts cent cents p pence ¢")
_SAME = {"eur": "€", "euro": "€", "euros": "€", "usd": "$", "gbp": "£", "fr": "chf"}
_HOURS_IN = by_word(
    {1.0: "h hr hrs hour hours hourly heure horaire std stunde hora ora orario", 1 / 60: "min minute minutes minuto"}
)
_MONEY = re.compile(
    r"([^\d+-]*?) ?([+-]?[\d.,'’ ]*\d(?:e[+-]?\d+)?)(?:[.,]-+)? ?([^\d/]*?)(?: ?(?:/|\b(?:per|pro|par|por|je) )(.+))?"
)


def is_money_unit(cell: str) -> bool:
    """As in a row of units: `EUR` or `€/km`."""
    currency, _, per = plain(cell).strip("()[]").partition("/")
    return currency.strip() in {*CURRENCIES, *SIGNS} and (not per or rate_unit(per) is not None)


def rate_unit(text: str) -> tuple[str, float] | None:
    """`km` or `hour`, and how many of them the text's own unit is: `per 100 km`, `/mile`, `per minute`."""
    words = heading_words(text)
    if unit := length_unit(text):
        return "km", KM_IN[unit] * (100 if "100" in words else 1)
    return next((("hour", _HOURS_IN[word]) for word in words if word in _HOURS_IN), None)


class Money:
    """Reads one column. `per` is `km` or `hour` for a rate, which is converted from the unit of the cell or heading."""

    def __init__(self, heading: str, per: str | None, decimal: str | None, unit: str | None = None) -> None:
        self._heading, self._per, self._numbers = heading, per, Numbers(decimal)
        self._stated = f"{heading} {unit or ''}"
        self.currencies: set[str] = set()

    def read(self, cell: str) -> float:
        match = _MONEY.fullmatch(plain(cell)[:100])
        currency = (match[1] + match[3]).strip(" .") if match else "?"
        if not match or (currency and currency not in CURRENCIES | _CENTS and currency[-1] not in SIGNS):
            raise InputError(f"{quoted(cell)} is not an amount of money.")
        if (value := self._numbers.read(cell if isinstance(cell, Typed) else match[2])) < 0:
            raise InputError(f"{quoted(cell)} is less than 0.")
        if currency and currency not in _CENTS:
            self.currencies.add(_SAME.get(currency, currency))
        in_cents = currency in _CENTS if currency else bool((_CENTS - {"c", "p"}) & set(heading_words(self._stated)))
        return value / (100 if in_cents else 1) / self._units_in(cell, match[4])

    def questions(self, delimiter: str | None) -> list[Finding]:
        """A rate of 1,250 per km is not over a thousand."""
        thousands = "" if self._per == "km" else "." if delimiter == ";" else ","
        return self._numbers.question(self._heading, thousands)

    def _units_in(self, cell: str, written: str | None) -> float:
        per, size = rate_unit(written or (self._stated if self._per else "")) or (self._per, 1.0)
        if per != self._per and written:
            wanted = f"per {self._per}" if self._per else "for the whole tour"
            raise InputError(f"{quoted(cell)} is not a cost {wanted}.")
        return size if per == self._per else 1.0


def mixed_currencies(currencies: set[str]) -> list[Finding]:
    message = f"The costs are in {listed(sorted(map(str.upper, currencies)))}, and are added up as if in one currency."
    return [Finding(message, severity="warning")] if len(currencies) > 1 else []
