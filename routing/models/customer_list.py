from collections.abc import Sequence

from django.db import models

from routing.engine.model.place import DEPOT, Place
from routing.models.city import NAME_LENGTH, City
from routing.models.places import places_from_json, places_to_json
from routing.models.profile import Profile


class CustomerList(models.Model):
    """One day's customers."""

    city = models.ForeignKey(City, models.CASCADE, related_name="lists")
    name = models.CharField(max_length=NAME_LENGTH)
    date = models.DateField(db_index=True)
    start = models.FloatField(help_text="Minutes since midnight.")
    profile = models.ForeignKey(
        Profile, models.SET_NULL, null=True, blank=True, related_name="+", help_text="Empty: picked by the date."
    )
    rows = models.JSONField(default=list, help_text="The places in the file's order; the depot may be missing.")
    customer_count = models.PositiveIntegerField(default=0)
    left_out = models.JSONField(default=list, blank=True, help_text="Ids that the planner chose not to plan.")
    warnings = models.JSONField(default=list, blank=True)
    columns_used = models.TextField(blank=True, default="", help_text="Which of the file's columns were used as what.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-date", "-id"]

    def __str__(self) -> str:
        return self.name

    def places(self) -> list[Place]:
        return places_from_json(self.rows)

    def set_places(self, places: Sequence[Place]) -> None:
        self.rows = places_to_json(places)
        self.customer_count = sum(place.id != DEPOT and not place.is_end for place in places)
        self.left_out = [place.id for place in places if place.id in self.left_out]
