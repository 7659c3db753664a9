import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from django.db import IntegrityError, transaction

from routing.models import CachedTimes

MAX_BYTES = 2 * 1024**3
_keeping = ContextVar("keeping", default=True)


@contextmanager
def without_keeping() -> Iterator[None]:
    """Road times computed in here are not stored: showing a page writes nothing."""
    token = _keeping.set(False)
    try:
        yield
    finally:
        _keeping.reset(token)


class TimesStore:
    """Keeps a profile's road travel times in the database, and drops the oldest past `MAX_BYTES` in all."""

    def __init__(self, profile_id: int) -> None:
        self.profile_id = profile_id

    def get(self, key: str) -> bytes | None:
        rows = CachedTimes.objects.filter(profile_id=self.profile_id, key=_short(key))
        data = rows.values_list("data", flat=True).first()
        return None if data is None else bytes(data)

    def put(self, key: str, value: bytes) -> None:
        if not _keeping.get():
            return
        # The profile may have been deleted meanwhile; then there is nothing to keep the times for.
        with suppress(IntegrityError), transaction.atomic():
            CachedTimes.objects.update_or_create(
                profile_id=self.profile_id, key=_short(key), defaults={"data": value, "size": len(value)}
            )
        total, surplus = 0, []
        for pk, size in CachedTimes.objects.order_by("-written").values_list("pk", "size"):
            total += size
            if total > MAX_BYTES:
                surplus.append(pk)
        if surplus:
            CachedTimes.objects.filter(pk__in=surplus).delete()


def _short(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()
