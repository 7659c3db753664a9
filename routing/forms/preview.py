"""What the planner can change on the preview of a list or a sites file."""

import json
from typing import Any

from django import forms

from routing.addresses.match import Point
from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.engine.model.place import DEPOT
from routing.formats.findings import quoted
from routing.formats.options import ReadOptions
from routing.forms.declared import number_text
from routing.forms.list_details import ListDetailsForm
from routing.forms.placing import is_words, typed_points
from routing.forms.upload import CityChoiceForm, ReadingForm, parse_answer, parse_point
from routing.services import drafts
from routing.services.cities.address_finding import MAX_ADDRESS_CHARACTERS, CityFinder
from routing.services.lists.reviews import START, Review, start_of
from routing.services.names import check_text


def _service_field() -> forms.Field:
    return forms.FloatField(
        label="Minutes at each stop",
        help_text="The file has no service times.",
        min_value=0,
        max_value=DAY,
        required=False,
        widget=forms.NumberInput({"placeholder": "None"}),
    )


class PreviewForms:
    def __init__(self, data: Any, found: Review) -> None:
        self.data, self.found = data, found
        self.draft = draft = found.draft
        self.errors: list[str] = []
        self.changed_the_reading = False
        asked = [each.option for each in found.errors if not each.choices]
        # The depot has a step of its own.
        asked = [option for option in asked if not (option == "depot" and found.asks_for_depot)]
        self.reading = ReadingForm(data, draft.options, asked, found.preview.sheets, places=True)
        if data and "move_to" in data:
            data = data.copy()
            data["city"] = data["move_to"]
        self.city = CityChoiceForm(data, initial={"city": draft.city, "city_name": draft.details.get("city_name")})
        self.city.fields["city_name"].required = draft.city is None
        self.details: ListDetailsForm | None = None
        if draft.purpose == drafts.LIST:
            self.details = ListDetailsForm(data, draft.city, initial={**draft.details, "start": start_of(draft)})
            if found.asks_for_service:
                self.details.fields["service_minutes"] = _service_field()
                self.details.initial["service_minutes"] = number_text(draft.details.get("service_minutes"))

    def apply(self) -> bool:
        """Change the draft, without storing it. False if something typed is wrong."""
        parts: list[forms.Form | None] = [self.reading, self.city, self.details]
        if not all([part.is_valid() for part in parts if part is not None]):  # noqa: C419 (each must be validated)
            return False
        self._place()
        try:
            self._read()
        except InputError as error:
            self.errors.append(str(error))
        if self.errors:
            return False
        self._describe()
        return True

    def _place(self) -> None:
        for key, text in typed_points(self.data).items():
            try:
                if key == DEPOT:
                    self._place_depot(text)
                else:
                    drafts.answer(self.draft, "coordinates", {key: self._point_of(text)})
                    self._note_correction(key, text if is_words(text) else self.data.get(f"address-{key}", ""))
            except InputError as error:
                if not self._is_being_left_out(key):
                    self.errors.append(f"{'The depot' if key == DEPOT else f'Row {key}'}: {error}")
        if row := self.data.get("depot_row"):
            self.reading.cleaned_data["depot"] = row
        if self.reading.cleaned_data["depot"]:
            self.draft.details.pop("depot", None)
        if (row := self.data.get("open", "")) in map(str, self.found.preview.rows):
            self.draft.details["opened"] = [*self.draft.details.get("opened", ()), int(row)]

    def _note_correction(self, row: str, address: str) -> None:
        check_text(address, "Its address")
        if address:
            before = self.draft.details.get("corrected", {})
            self.draft.details["corrected"] = before | {row: address[:MAX_ADDRESS_CHARACTERS]}

    def _is_being_left_out(self, key: str) -> bool:
        """What was searched for in vain may still be in its box."""
        if self.data.get("action") == "leave-unplaced":
            return key in map(str, self.found.positionless)
        return key.isdecimal() and self.data.get("answer") == json.dumps(["leave_out_rows", [int(key[:9])]])

    def _place_depot(self, text: str) -> None:
        """Words are left to the reader, which takes them for a row, a site or an address."""
        if is_words(text):
            self.reading.cleaned_data["depot"] = text
            return
        check_text(address := self.data.get("depot_address", ""), "Its address")
        self.draft.details |= {"depot": parse_point(text), "depot_address": address}
        if "depot" not in self.reading.changed_data:
            self.reading.cleaned_data["depot"] = ""

    def _point_of(self, text: str) -> Point:
        finder = CityFinder(self.draft.city, self.found.profile)
        if not (is_words(text) and finder.available):
            return parse_point(text)
        match = finder(text[:MAX_ADDRESS_CHARACTERS])
        if match.point is None or match.grade != "exact":
            raise InputError(f"{quoted(text)} is not on the map exactly. Pick a candidate, or click the map.")
        return match.point

    def _read(self) -> None:
        draft, before = self.draft, self.draft.options
        option, value = parse_answer(self.data["answer"]) if "answer" in self.data else ("", None)
        is_start = option == START and isinstance(value, int | float) and 0 <= value <= 2 * 24 * 60
        if is_start and self.details:
            self.details.cleaned_data["start"] = value
        self.reading.apply_to(draft, with_answer=not is_start)
        if self.data.get("action") == "leave-unplaced":
            placed = ReadOptions.from_json(draft.options).coordinates
            drafts.answer(draft, "leave_out_rows", [row for row in self.found.positionless if row not in placed])
        if self.data.get("action") == "reset":
            draft.details.pop("opened", None)
        if draft.options.get("sheet") != before.get("sheet"):
            # Row numbers belong to the sheet that they were given for.
            by_row = ("coordinates", "swap_rows", "leave_out_rows", "header_row")
            draft.options = {name: value for name, value in draft.options.items() if name not in by_row}
        self.changed_the_reading = draft.options != before

    def _describe(self) -> None:
        draft = self.draft
        if name := self.city.cleaned_data["city_name"]:
            draft.details["city_name"] = name
        if self.details is None:
            return
        typed = self.details.cleaned_data
        if typed["start"] != start_of(draft):
            draft.details["start"] = typed["start"]
        if "service_minutes" in typed:
            draft.details["service_minutes"] = typed["service_minutes"]
        profile = typed.get("profile")
        draft.details |= {"name": typed["name"], "date": typed["date"].isoformat(), "profile": profile and profile.pk}
        if (city := self.city.cleaned_data["city"]) != draft.city:
            draft.city, draft.details["profile"], self.changed_the_reading = city, None, True
            draft.details.pop("depot", None)
