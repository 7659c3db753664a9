from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from ninja import Field, UploadedFile
from ninja.errors import HttpError

from routing.api.common import checked_name, status_of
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


def content(file: UploadedFile, limit: int) -> tuple[bytes, str]:
    name = checked_name(file, limit)
    return file.read(), name
