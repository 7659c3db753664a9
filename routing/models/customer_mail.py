from django.db import models

from routing.models.customer_list import CustomerList


class CustomerMail(models.Model):
    """The one e-mail that carries an order's link."""

    class State(models.TextChoices):
        WAITING = "waiting"
        HANDING_OVER = "handing over"
        """Stored before the server hears of it. A mail that is left so may have gone out, and is never sent again."""
        SENT = "sent"
        FAILED = "failed"

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="mails")
    date = models.DateField(help_text="The list's, at the time. A list that is moved to another day starts afresh.")
    order = models.TextField()
    column = models.TextField(help_text="The heading under which the list gave the address.")
    address = models.TextField()
    state = models.CharField(max_length=20, choices=State, default=State.WAITING)
    error = models.TextField(blank=True)
    changed = models.DateTimeField()
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["customer_list", "date", "order"], name="one_mail_per_order")]

    def __str__(self) -> str:
        return f"Mail for order {self.order} of list {self.customer_list_id}"
