from typing import TYPE_CHECKING

from django.db import models

from routing.engine.errors import InputError
from routing.models.city import NAME_LENGTH, City
from routing.models.profile import Traffic

if TYPE_CHECKING:
    from routing.engine.learning import EtaModel


class TrainedModel(models.Model):
    """Predicts arrival times for MLPL-HTSP, for one profile and start."""

    city = models.ForeignKey(City, models.CASCADE, related_name="trained_models")
    name = models.CharField(max_length=NAME_LENGTH)
    traffic = models.ForeignKey(Traffic, models.CASCADE, related_name="trained_models")
    start = models.FloatField()
    customers = models.PositiveIntegerField()
    days = models.PositiveIntegerField()
    seed = models.PositiveIntegerField(default=0)
    data = models.JSONField(null=True, help_text="The model file's content; empty until training ends.")
    r2 = models.FloatField(null=True)
    trained = models.BooleanField(default=False)
    warnings = models.JSONField(default=list)
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "model"

    def __str__(self) -> str:
        return self.name

    def eta_model(self) -> "EtaModel":
        # Imported here, or every Django process would load numba as it starts.
        from routing.engine.learning import EtaModel

        if self.data is None:
            raise InputError(f"The model {self.name} is not trained yet.")
        return EtaModel.from_json(self.data)
