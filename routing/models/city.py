from django.db import models

from routing.engine.model.place import DEPOT, Place
from routing.formats.fields.places import OF_PLACE
from routing.models.places import places_from_json, places_to_json

NAME_LENGTH = 200


class City(models.Model):
    name = models.CharField(max_length=NAME_LENGTH)
    start = models.FloatField(default=8 * 60, help_text="The usual start, in minutes since midnight.")
    is_demo = models.BooleanField(default=False)
    column_choices = models.JSONField(default=dict, help_text="What the planner said each heading means.")
    keeps_regulars = models.BooleanField(default=True, help_text="Plans keep customers on their usual van.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]
        verbose_name_plural = "cities"

    def __str__(self) -> str:
        return self.name

    def depot(self) -> Place | None:
        site = self.sites.filter(key=DEPOT).first()
        return site.place() if site else None

    def places(self) -> list[Place]:
        """Every site, the depot first if there is one."""
        return sorted((site.place() for site in self.sites.all()), key=lambda place: place.id != DEPOT)


class Site(models.Model):
    """A known place. The one with the key `depot` is the city's depot."""

    city = models.ForeignKey(City, models.CASCADE, related_name="sites")
    key = models.TextField(help_text="Its id in the planner's files.")
    name = models.TextField(blank=True)
    address = models.TextField(blank=True)
    lat = models.FloatField(null=True, blank=True)
    lon = models.FloatField(null=True, blank=True)
    service_minutes = models.FloatField(default=0)
    window_start = models.FloatField(null=True, blank=True)
    window_end = models.FloatField(null=True, blank=True)
    extra = models.JSONField(default=list, blank=True, help_text="(heading, text) pairs.")
    window2_start = models.FloatField(null=True, blank=True)
    window2_end = models.FloatField(null=True, blank=True)
    setup_minutes = models.FloatField(default=0)
    skills = models.JSONField(default=list, blank=True)
    vehicle = models.TextField(blank=True, default="")
    priority = models.FloatField(default=0)
    details = models.JSONField(default=dict, blank=True, help_text="The fields that have no column of their own.")

    PLACE_FIELDS = (
        *("name", "address", "lat", "lon", "service_minutes", "window_start", "window_end"),
        *("window2_start", "window2_end", "setup_minutes", "vehicle", "priority", "extra", "skills"),
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["city", "key"], name="one_site_per_key")]

    def __str__(self) -> str:
        return self.place().label

    @classmethod
    def from_place(cls, city: City, place: Place) -> Site:
        (row,) = places_to_json([place])
        daily = [field.name for field in OF_PLACE if field.daily]
        details = {name: value for name, value in row.items() if name not in ("id", *cls.PLACE_FIELDS, *daily)}
        columns = {name: row[name] for name in cls.PLACE_FIELDS if name in row}
        return cls(city=city, key=place.id, details=details, **columns)

    def place(self) -> Place:
        columns = {name: getattr(self, name) for name in self.PLACE_FIELDS}
        return places_from_json([{"id": self.key, **columns, **self.details}])[0]
