from routing.engine.errors import InputError


def parse_clock(text: str) -> float:
    try:
        hours, minutes, *seconds = text.split(":")
        return int(hours) * 60 + int(minutes) + sum(map(float, seconds)) / 60
    except ValueError:
        raise InputError(f"{text!r} is not a clock time such as 08:30.") from None
