"""A site or a customer, typed in."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from django import forms
from django.core import signing

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.engine.model.place import Place
from routing.formats.lists.needs import split_skills
from routing.forms.inputs import ClockField, PointForm
from routing.models.places import places_from_json, places_to_json
from routing.services.lists.customers import free_id, new_customer, window_faults
from routing.services.lists.echoes import echoes

NOTES = "Notes"
_USUAL = ("id", "name", "address", "lat", "lon", "service_minutes", "window_start", "window_end")
_RARE = ("window2_start", "window2_end", "setup_minutes", "skills", "vehicle", "priority")
_BLANK = Place("")


@dataclass(frozen=True)
class Opened:
    """What a form showed. It travels with the form, since the place and its list may change meanwhile."""

    place: Place
    headings: list[str]
    kinds: list[str]
    """Of load."""

    @classmethod
    def among(cls, place: Place, others: Sequence[Place], kinds: Iterable[str] = ()) -> "Opened":
        everyone = (place, *others)
        # A column that repeats a field is edited through that field. One holder of each heading is asked.
        holders = {heading: each for each in reversed(everyone) for heading in each.extra}
        in_order = dict.fromkeys(heading for each in everyone for heading in each.extra)
        headings = [heading for heading in in_order if heading not in echoes(holders[heading])]
        carried = dict.fromkeys([*(kind for each in everyone for kind in (*each.loads, *each.pickups)), *kinds])
        return cls(place, headings or [NOTES], list(carried) or [""])

    @classmethod
    def from_token(cls, token: str) -> "Opened | None":
        try:
            stored, headings, kinds = signing.loads(token, salt=__name__)
        except signing.BadSignature:
            return None
        return cls(places_from_json(stored)[0], headings, kinds)

    def token(self) -> str:
        return signing.dumps([places_to_json([self.place]), self.headings, self.kinds], salt=__name__, compress=True)


class PlaceForm(PointForm):
    """What it does not show of the place stays as it is."""

    id = forms.CharField(help_text="As your files and travel-time tables spell it.")
    name = forms.CharField(required=False)
    address = forms.CharField(required=False)
    service_minutes = forms.FloatField(label="Service time (minutes)", min_value=0, max_value=DAY, required=False)
    window_start = ClockField(label="Not before", required=False)
    window_end = ClockField(label="Not after", required=False, help_text="Service must begin by then.")
    window2_start = ClockField(label="Second window from", required=False)
    window2_end = ClockField(label="Second window until", required=False)
    setup_minutes = forms.FloatField(
        label="Set-up (minutes)", min_value=0, max_value=DAY, required=False, help_text="Parking and finding the door."
    )
    skills = forms.CharField(required=False, help_text="The van needs them all. Put ; between them.")
    vehicle = forms.CharField(label="Only this van", required=False, help_text="The van's id.")
    priority = forms.FloatField(required=False, help_text="If not all fit, the higher go first.")

    def __init__(self, data: Any, place: Place, others: Sequence[Place], opened: Opened | None = None) -> None:
        numbers = {name: _number(getattr(place, name)) for name in ("service_minutes", "setup_minutes", "priority")}
        super().__init__(data, initial={**asdict(place), **numbers, "skills": "; ".join(place.skills)})
        self.opened = opened or Opened.among(place, others)
        self.given, self.headings, self.taken = place, self.opened.headings, {other.id for other in others}
        self.rare = [list(_RARE[:3]), list(_RARE[3:])]
        for number, heading in enumerate(self.headings):
            text = place.extra.get(heading, "")
            self.fields[f"extra_{number}"] = forms.CharField(label=heading, initial=text, required=False)
        for field in self:
            if "\n" in str(field.initial):
                field.field.widget = forms.Textarea({"rows": 2})

    def extra_fields(self) -> list[forms.BoundField]:
        return [self[f"extra_{number}"] for number in range(len(self.headings))]

    def rare_rows(self) -> list[list[forms.BoundField]]:
        """The fields that few days use."""
        return [[self[name] for name in row] for row in self.rare]

    def rare_in_use(self) -> bool:
        return any(field.value() for row in self.rare_rows() for field in row)

    def clean_id(self) -> str:
        try:
            return free_id(self.cleaned_data["id"], self.taken)
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def clean_skills(self) -> tuple[str, ...]:
        return split_skills(self.cleaned_data["skills"])

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        for name, message in window_faults(data):
            self.add_error(name, message)
        # Browsers send a line break as CR LF.
        return {name: value.replace("\r\n", "\n") if isinstance(value, str) else value for name, value in data.items()}

    def place(self) -> Place:
        typed = {name: getattr(_BLANK, name) if value is None else value for name, value in self._typed().items()}
        return replace(self.given, **typed)

    def _typed(self) -> dict[str, Any]:
        """By field of the place. Programs that post only the usual fields leave the rare ones alone."""
        data = self.cleaned_data
        names = [*_USUAL, *(name for name in _RARE if name in self.data)]
        # A time is shown to the second, and must not move by being saved.
        untouched = {name for name in names if name.startswith("window") and self[name].data == self._shown(name)}
        texts = {heading: data[f"extra_{number}"] for number, heading in enumerate(self.headings)}
        extra = {heading: text for heading, text in (self.given.extra | texts).items() if text}
        return {name: data[name] for name in names if name not in untouched} | {"extra": extra}

    def _shown(self, name: str) -> Any:
        return self.fields[name].prepare_value(self[name].initial)


class CustomerForm(PlaceForm):
    """A new customer with a site's id takes from that site whatever is left empty."""

    def __init__(
        self, data: Any, place: Place, others: Sequence[Place], sites: Sequence[Place], opened: Opened | None = None
    ) -> None:
        super().__init__(data, place, others, opened)
        self.sites = {} if place.id else {site.id: site for site in sites}
        if not place.id:
            self.fields["id"].help_text = "A site's id fills in what you leave empty."
            self.fields["id"].widget.attrs |= {"list": "sites", "autocomplete": "off"}
        amounts = {
            f"{group}_{number}": forms.FloatField(
                label=f"{label} ({kind})" if kind else label,
                initial=_number(getattr(place, group).get(kind)),
                min_value=0,
                required=False,
            )
            for group, label in (("loads", "Load"), ("pickups", "Pickup"))
            for number, kind in enumerate(self.opened.kinds)
        }
        self.fields |= amounts
        self.rare = [list(amounts), *self.rare]

    def place(self) -> Place:
        if site := self.sites.get(self.cleaned_data["id"]):
            return new_customer({k: value for k, value in self._typed().items() if value not in (None, "", ())}, site)
        return super().place()

    def _typed(self) -> dict[str, Any]:
        typed = super()._typed()
        for group in ("loads", "pickups"):
            if f"{group}_0" in self.data:
                amounts = {kind: self.cleaned_data[f"{group}_{k}"] for k, kind in enumerate(self.opened.kinds)}
                zeros = {kind for kind, amount in getattr(self.given, group).items() if not amount}
                typed[group] = {kind: amount or 0.0 for kind, amount in amounts.items() if amount or kind in zeros}
        return typed


def _number(value: float | None) -> str | None:
    return str(value).removesuffix(".0") if value else None
