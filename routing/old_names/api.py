from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from ninja import Field
from ninja.errors import HttpError

from routing.api.common import status_of
from routing.engine.errors import InputError

Amounts = dict[str, Annotated[float, Field(ge=0)]]


@contextmanager
def refusals() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if status_of(error) == 400:
            raise
        raise HttpError(status_of(error), str(error)) from error
