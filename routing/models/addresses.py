from uuid import uuid4

from django.db import models

from routing.models.profile import Blob, Profile


class StoredAddresses(models.Model):
    """The addresses of a roads profile's extract. They are the profile's, since its versions share the roads."""

    # Processes cache by this key, so it must never come round again, not even after a restore.
    id = models.UUIDField(primary_key=True, default=uuid4)
    profile = models.OneToOneField(Profile, models.CASCADE, related_name="addresses")
    book = models.ForeignKey(Blob, models.CASCADE, null=True, related_name="+", help_text="Empty if there is an error.")
    summary = models.JSONField(default=dict)
    error = models.TextField(blank=True, help_text="Why they could not be read.")

    class Meta:
        verbose_name_plural = "stored addresses"


class GeocoderAnswer(models.Model):
    """What the install's own geocoder said about an address. Any row may be dropped."""

    key = models.CharField(max_length=64, primary_key=True)
    data = models.BinaryField()
    written = models.DateTimeField(auto_now=True, db_index=True)
