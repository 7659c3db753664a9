from typing import Any

from django import forms

from routing.engine.methods import METHODS
from routing.engine.model.vehicle import MAX_VEHICLES
from routing.engine.settings import MAX_BUFFER, MAX_SECONDS, MAX_SEED, Settings
from routing.forms.inputs import ClockField, profile_field
from routing.forms.vans import VansForm
from routing.models import City, CustomerList


class _ListForm(forms.Form):
    def __init__(self, city: City, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["profile"] = profile_field(city, required=False, empty_label="The list's own")


class PlanForm(_ListForm):
    """Every field may be left alone: that plans with search, at the list's start."""

    methods = forms.MultipleChoiceField(required=False, initial=["search"], widget=forms.CheckboxSelectMultiple)
    start = ClockField(required=False)
    time_limit = forms.FloatField(
        label="Time limit (seconds)",
        required=False,
        min_value=0.01,
        max_value=MAX_SECONDS,
        widget=forms.NumberInput({"placeholder": "Automatic"}),
    )
    buffer = forms.FloatField(
        label="Buffer (%)",
        required=False,
        min_value=0,
        max_value=MAX_BUFFER,
        help_text="Plans to be on time even if driving is this much slower.",
        widget=forms.NumberInput({"placeholder": "None"}),
    )
    seed = forms.IntegerField(required=False, initial=0, min_value=0, max_value=MAX_SEED)
    fit = forms.ChoiceField(
        label="Fit of the speeds",
        required=False,
        choices=[("fast", "Fast"), ("literal", "The literal LP (slow)")],
    )

    def __init__(self, customer_list: CustomerList, data: Any = None) -> None:
        super().__init__(customer_list.city, data, initial={"start": customer_list.start})
        self.vans = VansForm(customer_list, data)
        models = customer_list.city.trained_models.filter(trained=True).defer("data")
        self.has_model = models.exists()
        self.fields["model"] = forms.ModelChoiceField(
            models,
            required=False,
            empty_label="Automatic",
            help_text="MLPL-HTSP takes the nearest. Choose one, and Search also starts from its past tours.",
        )
        # Methods that need a model stay valid without one, so that the service can say what is missing.
        self.fields["methods"].choices = [  # type: ignore[attr-defined]
            (name, method.label) for name, method in METHODS.items() if name != "manual"
        ]

    def is_valid(self) -> bool:
        return super().is_valid() and not self.vans.errors

    def options_in_use(self) -> bool:
        """Whether More options holds something that the planner must see again."""
        changed = any(field.errors or (field.data and field.name in self.changed_data) for field in self)
        return changed or bool(self.vans["hard_windows"].value())

    def method_boxes(self) -> list[dict[str, Any]]:
        chosen = self["methods"].value() or ["search"]
        return [
            {"name": name, "method": method, "checked": name in chosen}
            for name, method in METHODS.items()
            if method.solves
            and (self.has_model or not method.needs_model)
            and not (self.vans.several and method.one_van)
        ]

    def settings(self, methods: list[str]) -> list[Settings]:
        data = self.cleaned_data
        return [
            Settings(
                method,
                data["time_limit"],
                seed=data["seed"] or 0,
                fit=data["fit"] or "fast",
                buffer=data["buffer"] or 0.0,
            )
            for method in dict.fromkeys(methods)
        ]


class SweepForm(_ListForm):
    first = ClockField(label="Earliest start")
    last = ClockField(label="Latest start")
    step = forms.IntegerField(label="Every (minutes)", min_value=1, max_value=24 * 60)


class VanCountForm(_ListForm):
    fewest = forms.IntegerField(label="Fewest vans", min_value=1, max_value=MAX_VEHICLES)
    most = forms.IntegerField(label="Most vans", min_value=1, max_value=MAX_VEHICLES)
