"""Today's vans, as a part of the plan form."""

from typing import Any

from django import forms

from routing.engine.model.vehicle import MAX_VEHICLES
from routing.forms.inputs import ClockField
from routing.models import CustomerList
from routing.services.cities.vehicles import choice_of, choose_vans

CITY, PLAIN = "city", "plain"
_SHIFT = {"shift_start": "starts", "shift_end": "ends"}


class VansForm(forms.Form):
    """A request without `vans_from` leaves the list's vans as they are."""

    vans_from = forms.ChoiceField(choices=[(CITY, CITY), (PLAIN, PLAIN)], required=False)
    vans = forms.IntegerField(label="Number of vans", required=False, min_value=1, max_value=MAX_VEHICLES)
    share = forms.BooleanField(label="Share the work evenly", required=False)
    balance = forms.BooleanField(label="Share the work evenly", required=False)
    hard_windows = forms.BooleanField(label="Leave a customer unserved rather than be late", required=False)

    def __init__(self, customer_list: CustomerList, data: Any = None) -> None:
        choice = choice_of(customer_list)
        self.customer_list, self.rows = customer_list, list(customer_list.city.vehicles.all())
        ticked = {row.pk for row in self.rows} & set(choice.ticked)
        initial = {
            "vans_from": CITY if ticked else PLAIN,
            "vans": choice.plain_vans,
            "share": choice.balance or choice.plain_vans == 1,
            "balance": choice.balance and bool(ticked),
            "hard_windows": choice.hard_windows,
        }
        super().__init__(data if data and data.get("vans_from") else None, initial=initial)
        for row in self.rows:
            usual, today = row.described, choice.shifts.get(str(row.pk), {})
            self.fields[f"van_{row.pk}"] = forms.BooleanField(required=False, initial=row.pk in ticked or not ticked)
            for name, verb in _SHIFT.items():
                field = ClockField(required=False, initial=today.get(name, usual[name]))
                field.widget.attrs["aria-label"] = f"The shift of {row.key} {verb}"
                self.fields[f"{name}_{row.pk}"] = field
        self.changed_shifts = {int(pk) for pk in choice.shifts}
        self.several = len(ticked) > 1 or (not ticked and choice.plain_vans > 1)

    def lines(self) -> list[dict[str, Any]]:
        return [
            {
                "vehicle": row.vehicle(),
                "tick": self[f"van_{row.pk}"],
                "shift": [self[f"{name}_{row.pk}"] for name in _SHIFT],
                "changed": row.pk in self.changed_shifts,
            }
            for row in self.rows
        ]

    def save(self) -> None:
        if not self.is_bound:
            return
        data = self.cleaned_data
        if data["vans_from"] == PLAIN:
            choose_vans(self.customer_list, data["vans"] or 1, None, data["share"], data["hard_windows"])
            return
        ticked = [row.key for row in self.rows if data[f"van_{row.pk}"]]
        shifts = {
            row.key: {
                name: time
                for name in _SHIFT
                if f"{name}_{row.pk}" in self.data and (time := data[f"{name}_{row.pk}"]) != row.described[name]
            }
            for row in self.rows
        }
        choose_vans(self.customer_list, ticked, shifts, data["balance"], data["hard_windows"])
