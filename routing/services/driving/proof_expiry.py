"""Deleting names and images once their time is up. Workers call this every minute, so it imports only the rows."""

import datetime

from django.db import transaction
from django.utils import timezone

from routing.models import City, Proof, ProofImage, ProofRules


def rules_of(city_id: int) -> ProofRules:
    return ProofRules.objects.filter(city=city_id).first() or ProofRules(city_id=city_id)


def erase_old_proofs() -> None:
    for city_id in list(City.objects.values_list("pk", flat=True)):
        before = timezone.now() - datetime.timedelta(days=rules_of(city_id).keep_days)
        old = Proof.objects.filter(erased=False, tick__customer_list__city=city_id, tick__at__lt=before)
        # A few at a time, so that a shortened time does not lock the database for long.
        if ids := list(old.values_list("pk", flat=True)[:500]):
            with transaction.atomic():
                ProofImage.objects.filter(proof__in=ids).delete()
                Proof.objects.filter(pk__in=ids).update(name="", erased=True)
