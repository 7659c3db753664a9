from django.db import models


class LoginAttempt(models.Model):
    """A recent log-in that did not succeed. In the database, so that every web process counts the same."""

    account = models.CharField(max_length=64, help_text="A hash: people type passwords into the name field.")
    address = models.CharField(max_length=64)
    created = models.DateTimeField(auto_now_add=True, db_index=True)
