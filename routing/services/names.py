from pathlib import PurePath

from routing.engine.errors import InputError
from routing.models.city import NAME_LENGTH


def clean_name(name: str) -> str:
    """A name that the planner typed, as it can be stored."""
    name = name.strip()
    if not name:
        raise InputError("The name is empty.")
    if len(name) > NAME_LENGTH:
        raise InputError(f"The name has {len(name)} characters; the most is {NAME_LENGTH}.")
    if any(character == "\0" or "\ud800" <= character <= "\udfff" for character in name):
        raise InputError("The name holds a character that is not text.")
    return name


def list_name(filename: str) -> str:
    return PurePath(filename).stem.strip()[:NAME_LENGTH] or "List"
