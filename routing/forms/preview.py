"""What the planner can change on the preview of a list or a sites file."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict

from routing.engine.errors import InputError
from routing.engine.place import DEPOT
from routing.formats.options import ReadOptions
from routing.forms.list_details import ListDetailsForm
from routing.forms.upload import CityChoiceForm, ReadingForm, changed_columns, parse_answer, parse_point
from routing.services import drafts
from routing.services.reviews import Review, start_of

PLACINGS_SHOWN = 200


@dataclass(frozen=True)
class Placing:
    """A row, or the depot, that can be given a position."""

    key: str
    label: str
    point: str

    @property
    def input_name(self) -> str:
        return f"point-{self.key}"


def placings(found: Review, data: QueryDict) -> list[Placing]:
    preview, placed = found.preview, found.options.coordinates
    labels = {row: ", ".join(filter(None, [place.name, place.address])) or place.id for row, place in _by_row(found)}
    labels |= {each.row: ", ".join(filter(None, [each.name, each.address])) or each.id for each in preview.unplaced}
    unlocated = {row for row, place in _by_row(found) if not place.located}
    troubled = {each.row for each in found.findings if each.row and each.option == "coordinates"}
    troubled |= {each.row for each in found.errors if each.row and each.row in unlocated}
    rows = ({each.row for each in preview.unplaced} | troubled | set(placed)) - set(found.options.leave_out_rows)
    wanted = [(DEPOT, "The depot", found.draft.details.get("depot"))] if found.asks_for_depot else []
    for row in sorted(rows, key=lambda row: (row in placed, row))[:PLACINGS_SHOWN]:
        wanted.append((str(row), f"Row {row}: {labels.get(row, '')}", placed.get(row)))
    return [
        Placing(key, label, data.get(f"point-{key}") or (f"{point[0]}, {point[1]}" if point else ""))
        for key, label, point in wanted
    ]


def _by_row(found: Review) -> list[tuple[int, Any]]:
    return list(zip(found.preview.rows, found.preview.places, strict=True))


class PreviewForms:
    def __init__(self, data: Any, found: Review) -> None:
        self.data = data
        self.draft = draft = found.draft
        self.errors: list[str] = []
        self.changed_the_reading = False
        self.reading = ReadingForm(
            data, draft.options, [each.option for each in found.errors if not each.choices], found.preview.sheets
        )
        if data and "move_to" in data:
            data = data.copy()
            data["city"] = data["move_to"]
        self.city = CityChoiceForm(data, initial={"city": draft.city, "city_name": draft.details.get("city_name")})
        self.city.fields["city_name"].required = draft.city is None
        self.details: ListDetailsForm | None = None
        if draft.purpose == drafts.LIST:
            self.details = ListDetailsForm(data, draft.city, initial={**draft.details, "start": start_of(draft)})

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
        for name, text in self.data.items():
            key = name.removeprefix("point-")
            if key == name or not text.strip():
                continue
            try:
                if key == DEPOT:
                    self.draft.details["depot"] = parse_point(text)
                else:
                    drafts.answer(self.draft, "coordinates", {key: parse_point(text)})
            except InputError as error:
                self.errors.append(f"{'The depot' if key == DEPOT else f'Row {key}'}: {error}")

    def _read(self) -> None:
        draft, before = self.draft, self.draft.options
        draft.options = ReadOptions.from_json(draft.options | self.reading.cleaned_data).to_json()
        if columns := changed_columns(self.data):
            drafts.answer(draft, "columns", columns)
        if "answer" in self.data:
            drafts.answer(draft, *parse_answer(self.data["answer"]))
        if self.data.get("action") == "reset":
            draft.options = {}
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
        profile = typed.get("profile")
        draft.details |= {"name": typed["name"], "date": typed["date"].isoformat(), "profile": profile and profile.pk}
        if (city := self.city.cleaned_data["city"]) != draft.city:
            draft.city, draft.details["profile"], self.changed_the_reading = city, None, True
            draft.details.pop("depot", None)
