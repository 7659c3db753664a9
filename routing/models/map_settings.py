from django.db import models


class MapSettings(models.Model):
    """The install's one row. Without it, maps contact no outside server."""

    outside_tiles = models.BooleanField(default=False, help_text="Maps show OpenStreetMap's tiles.")

    class Meta:
        verbose_name_plural = "map settings"
