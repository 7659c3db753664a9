"""Proof of delivery. Images are in the database, so that a backup holds them."""

from django.db import models

from routing.models.city import City
from routing.models.driving import Tick

NAME_LENGTH = 100
SIGNATURE = "signature"


class ProofRules(models.Model):
    """What a city asks of its drivers. A city without a row has the defaults."""

    class Part(models.TextChoices):
        NAME = "name"
        SIGNATURE = "signature"
        PHOTO = "photo"
        NOTE = "note"

    city = models.OneToOneField(City, models.CASCADE, related_name="proof_rules")
    required = models.JSONField(default=list, help_text="The parts without which the phone takes no Done.")
    keep_days = models.PositiveIntegerField(default=90, help_text="After these, names and images are deleted.")

    class Meta:
        verbose_name_plural = "proof rules"


class Proof(models.Model):
    """What a driver took at a stop. The note is the tick's."""

    tick = models.OneToOneField(Tick, models.CASCADE, related_name="proof")
    name = models.CharField(max_length=NAME_LENGTH, blank=True, help_text="Of the person who took the goods.")
    erased = models.BooleanField(default=False, db_index=True, help_text="Its time is up: name and images are gone.")


class ProofImage(models.Model):
    """A tap announces its images, and each follows by itself, so that the tick waits for none."""

    class State(models.TextChoices):
        AWAITED = "awaited"
        STORED = "stored"
        REFUSED = "refused"

    proof = models.ForeignKey(Proof, models.CASCADE, related_name="images")
    part = models.CharField(max_length=20, help_text="signature, photo-1, photo-2 and so on.")
    state = models.CharField(max_length=20, choices=State, default=State.AWAITED)
    content = models.BinaryField(default=b"", help_text="A PNG of a signature, or a JPEG of a photo.")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["proof", "part"], name="one_image_per_part")]

    @property
    def media_type(self) -> str:
        return "image/png" if self.part == SIGNATURE else "image/jpeg"
