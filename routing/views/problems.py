"""Telling the planner what went wrong."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest

from routing.engine.errors import InputError


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    """An `InputError` ends the block and is shown on the next page."""
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))
