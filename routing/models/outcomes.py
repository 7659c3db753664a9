"""How a day ended. Each row names the list's date at the time, since a list that is moved starts afresh."""

from django.db import models

from routing.models.customer_list import CustomerList


class Closing(models.Model):
    """A planner closed the day, or opened it again. One that closes by itself needs no row."""

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="closings")
    date = models.DateField()
    at = models.DateTimeField()
    reopened = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["customer_list", "date"], name="one_closing_per_day")]

    def __str__(self) -> str:
        return f"Closing of list {self.customer_list_id}"


class CarryOver(models.Model):
    """An order that was left over has been taken into a later list, or declined. It goes with that list if taken."""

    source = models.ForeignKey(CustomerList, models.CASCADE, related_name="carried_out")
    date = models.DateField()
    order = models.TextField(help_text="Its id in the source.")
    target = models.ForeignKey(
        CustomerList, models.CASCADE, null=True, related_name="carried_in", help_text="Empty: it was declined."
    )
    new_id = models.TextField(blank=True, help_text="Its id in the target.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "date", "order"], name="one_carry_over_per_order")]

    def __str__(self) -> str:
        return f"Order {self.order} of list {self.source_id}"

    @property
    def is_listed(self) -> bool:
        """It was taken, and that list still has it."""
        return self.target is not None and any(row["id"] == self.new_id for row in self.target.rows)


class StoredTally(models.Model):
    """A closed day's figures, kept so that a year of days is quick to chart. It can always be worked out again."""

    customer_list = models.OneToOneField(CustomerList, models.CASCADE, primary_key=True, related_name="+")
    version = models.TextField(help_text="Of all that the figures follow from.")
    figures = models.JSONField()

    def __str__(self) -> str:
        return f"Tally of list {self.customer_list_id}"
