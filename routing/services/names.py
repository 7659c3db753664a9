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
    check_text(name, "The name")
    return name


def check_text(value: object, subject: str) -> None:
    """Refuses the characters that PostgreSQL cannot store, anywhere in a JSON value."""
    waiting = [value]
    while waiting:
        match waiting.pop():
            case str(text) if any(character == "\0" or "\ud800" <= character <= "\udfff" for character in text):
                raise InputError(f"{subject} holds a character that is not text.")
            case dict(entries):
                waiting += [*entries, *entries.values()]
            case list(items):
                waiting += items


def list_name(filename: str) -> str:
    return PurePath(filename).stem.strip()[:NAME_LENGTH] or "List"
