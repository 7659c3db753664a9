"""What is stored beside a run: that it is its list's plan, and what the list asked for when it was made."""

from django.db import models

from routing.models.customer_list import CustomerList
from routing.models.driving import Replan
from routing.models.run import Run


class Choice(models.Model):
    """The plan that a list's drivers get. It has a row of its own, so that saving a list never undoes it."""

    customer_list = models.OneToOneField(CustomerList, models.CASCADE, primary_key=True, related_name="choice")
    run = models.OneToOneField(Run, models.CASCADE, related_name="choice")
    by_hand = models.BooleanField(help_text="A planner chose it, so only a planner replaces it.")

    def __str__(self) -> str:
        return f"Run {self.run_id} for list {self.customer_list_id}"


class Origin(models.Model):
    """The list's own settings when a run was made. A run may differ from them on purpose, and is not outdated then."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="origin")
    source = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+", help_text="It was started from this.")
    start = models.FloatField()
    profile_id = models.BigIntegerField(null=True, help_text="No foreign key: it outlives the profile.")
    fleet = models.CharField(max_length=64, blank=True, help_text="A fingerprint; empty for one van without limits.")
    replan = models.ForeignKey(
        Replan, models.CASCADE, null=True, related_name="+", help_text="It is the rest of a day."
    )
    changes_sending = models.BigIntegerField(
        null=True, help_text="Of a proposal: the id of the sending whose plan it would change, or 0 if none is kept."
    )

    def __str__(self) -> str:
        return f"Origin of run {self.run_id}"
