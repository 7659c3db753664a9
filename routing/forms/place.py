"""A site or a customer, typed in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.core import signing

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.formats.fields.field import Kind
from routing.formats.fields.places import OF_PLACE
from routing.forms.declared import form_field, initial_of, number_text, or_blank, typed_in, with_inputs
from routing.forms.inputs import PointForm
from routing.models.places import places_from_json, places_to_json
from routing.services.cities.address_finding import AddressError
from routing.services.lists.customers import free_id, new_customer, window_faults

NOTES = "Notes"
_TYPED = typed_in(OF_PLACE)
_USUAL = ("id", "name", "address", "lat", "lon", "service_minutes", "window_start", "window_end")
_AMOUNTS = [field for field in OF_PLACE if field.kind is Kind.AMOUNTS]
_IN_A_ROW = 3


@dataclass(frozen=True)
class Opened:
    """What a form showed. It travels with the form, since the place and its list may change meanwhile."""

    place: Place
    headings: list[str]
    kinds: list[str]
    """Of load."""

    @classmethod
    def among(cls, place: Place, others: Sequence[Place], kinds: Iterable[str] = ()) -> Opened:
        everyone = (place, *others)
        headings = list(dict.fromkeys(heading for each in everyone for heading in each.notes))
        if not any(each.extra for each in everyone):
            headings.append(NOTES)
        carried = dict.fromkeys([*(kind for each in everyone for kind in (*each.loads, *each.pickups)), *kinds])
        return cls(place, headings, list(carried) or [""])

    @classmethod
    def from_token(cls, token: str) -> Opened | None:
        try:
            stored, headings, kinds = signing.loads(token, salt=__name__)
        except signing.BadSignature:
            return None
        return cls(places_from_json(stored)[0], headings, kinds)

    def token(self) -> str:
        return signing.dumps([places_to_json([self.place]), self.headings, self.kinds], salt=__name__, compress=True)


@with_inputs([field for field in _TYPED if not field.daily])
class PlaceForm(PointForm):
    """What it does not show of the place stays as it is."""

    keep_position = forms.BooleanField(label="It is the same place: keep the position as it is", required=False)
    address_error: AddressError | None = None

    def __init__(self, data: Any, place: Place, others: Sequence[Place], opened: Opened | None = None) -> None:
        super().__init__(data, initial=initial_of(place, _TYPED))
        self.opened = opened or Opened.among(place, others)
        self.given, self.headings, self.taken = place, self.opened.headings, {other.id for other in others}
        rare = [field.name for field in _TYPED if field.name in self.fields and field.name not in _USUAL]
        self.rare = [rare[k : k + _IN_A_ROW] for k in range(0, len(rare), _IN_A_ROW)]
        for number, heading in enumerate(self.headings):
            text = place.notes.get(heading, "")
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

    def refuse(self, error: InputError) -> None:
        """Shows a service's refusal. One about the address comes with its candidates."""
        if isinstance(error, AddressError):
            self.address_error = error
        self.add_error("address" if self.address_error else None, str(error))

    def clean_id(self) -> str:
        if not self.cleaned_data["id"] and not self.fields["id"].required:
            return ""
        try:
            return free_id(self.cleaned_data["id"], self.taken)
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        for name, message in window_faults(data):
            self.add_error(name, message)
        # Browsers send a line break as CR LF.
        return {name: value.replace("\r\n", "\n") if isinstance(value, str) else value for name, value in data.items()}

    def place(self) -> Place:
        return replace(self.given, **or_blank(self._typed(), Place(""))).with_notes(self._notes())

    def _typed(self) -> dict[str, Any]:
        """By field of the place. Programs that post only the usual fields leave the rare ones alone."""
        shown = [field for field in _TYPED if field.name in self.fields and field.name in (*_USUAL, *self.data)]
        # A time is shown to the second, and must not move by being saved.
        return {
            field.name: self.cleaned_data[field.name]
            for field in shown
            if field.kind is not Kind.CLOCK or self[field.name].data != self._shown(field.name)
        }

    def _notes(self) -> dict[str, str]:
        return {heading: self.cleaned_data[f"extra_{number}"] for number, heading in enumerate(self.headings)}

    def _shown(self, name: str) -> Any:
        return self.fields[name].prepare_value(self[name].initial)


@with_inputs([field for field in _TYPED if field.daily])
class CustomerForm(PlaceForm):
    """A new customer with a site's id takes from that site whatever is left empty."""

    def __init__(
        self, data: Any, place: Place, others: Sequence[Place], sites: Sequence[Place], opened: Opened | None = None
    ) -> None:
        super().__init__(data, place, others, opened)
        self.sites = {} if place.id else {site.id: site for site in sites}
        if not place.id:
            self.fields["id"].required = False
            self.fields["id"].help_text = "An address is enough. A site's id fills in what you leave empty."
            self.fields["id"].widget.attrs |= {"list": "sites", "autocomplete": "off"}
        amounts = {
            f"{field.name}_{number}": form_field(
                field,
                label=f"{field.form_label} ({kind})" if kind else field.form_label,
                initial=number_text(getattr(place, field.name).get(kind) or None),
            )
            for field in _AMOUNTS
            for number, kind in enumerate(self.opened.kinds)
        }
        self.fields |= amounts
        self.rare = [list(amounts), *self.rare]

    def place(self) -> Place:
        if site := self.sites.get(self.cleaned_data["id"]):
            given = {name: value for name, value in self._typed().items() if value not in (None, "", ())}
            notes = self.given.with_notes(self._notes()).notes
            return new_customer(given | {"extra": notes}, site)
        return super().place()

    def _typed(self) -> dict[str, Any]:
        typed = super()._typed()
        for group in (field.name for field in _AMOUNTS):
            if f"{group}_0" in self.data:
                amounts = {kind: self.cleaned_data[f"{group}_{k}"] for k, kind in enumerate(self.opened.kinds)}
                zeros = {kind for kind, amount in getattr(self.given, group).items() if not amount}
                typed[group] = {kind: amount or 0.0 for kind, amount in amounts.items() if amount or kind in zeros}
        return typed
