"""What a handler is. It may be run more than once for a job, so it writes to the database only in `Done.store`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from django.conf import settings

from routing.engine.errors import InputError
from routing.engine.progress import Progress
from routing.models.job import Job


@dataclass(frozen=True)
class Done:
    """`store` runs in the transaction that finishes the job, and only if this attempt still holds the job."""

    store: Callable[[], object] | None = None
    result: Any = None


@dataclass(frozen=True)
class FanOut:
    """Makes a background part per payload. When all are done the handler is called again, and reads `job.parts`."""

    kind: str
    payloads: Sequence[Any]

    def __post_init__(self) -> None:
        if not self.payloads:
            raise ValueError("A fan-out needs at least one part.")


Handler = Callable[[Job, Progress], Done | FanOut]
_handlers: dict[str, Handler] = {}


def handler(kind: str) -> Callable[[Handler], Handler]:
    def register(function: Handler) -> Handler:
        _handlers[kind] = function
        return function

    return register


def load_handlers() -> None:
    for module in settings.JOB_HANDLERS:
        import_module(module)


def handler_for(kind: str) -> Handler:
    if kind not in _handlers:
        load_handlers()
    if kind not in _handlers:
        raise InputError(f"This worker does not know jobs of the kind {kind!r}. Is it an older version?")
    return _handlers[kind]
