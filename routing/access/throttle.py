"""Slows down password guessing: per account and address, per address, and per account from anywhere."""

import unicodedata
from datetime import timedelta

from django.utils import timezone
from django.utils.crypto import salted_hmac

from routing.models.login_attempt import LoginAttempt

WINDOW = timedelta(minutes=15)
PER_ACCOUNT_AND_ADDRESS = 5
PER_ADDRESS = 30
# High, so that one stranger cannot lock a planner out from everywhere.
PER_ACCOUNT = 100


def admit(name: str, address: str) -> bool:
    """Counts the attempt before the password is looked at, so that guesses sent together all count."""
    LoginAttempt.objects.filter(created__lt=timezone.now() - WINDOW).delete()
    attempt = LoginAttempt.objects.create(account=_key(name), address=address[:64])
    from_address = LoginAttempt.objects.filter(address=attempt.address)
    admitted = (
        from_address.filter(account=attempt.account).count() <= PER_ACCOUNT_AND_ADDRESS
        and from_address.count() <= PER_ADDRESS
        and LoginAttempt.objects.filter(account=attempt.account).count() <= PER_ACCOUNT
    )
    if not admitted:
        attempt.delete()
    return admitted


def forgive(name: str) -> None:
    LoginAttempt.objects.filter(account=_key(name)).delete()


def _key(name: str) -> str:
    return salted_hmac("tdtsp.login", unicodedata.normalize("NFKC", name.strip()), algorithm="sha256").hexdigest()
