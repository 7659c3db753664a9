"""Clock times are minutes since the city's midnight, and may pass 24:00."""

DAY = 24 * 60


def clock(minutes: float) -> str:
    """`26:30`, to the nearest minute."""
    return "{:02d}:{:02d}".format(*divmod(round(minutes), 60))


def clock_with_seconds(minutes: float) -> str:
    """`26:30:00`, to the nearest second."""
    whole_minutes, seconds = divmod(round(minutes * 60), 60)
    return f"{clock(whole_minutes)}:{seconds:02d}"


def clock_with_day(minutes: float) -> str:
    """`02:30 +1`, as pages show a time on the next day."""
    days, rest = divmod(round(minutes), DAY)
    return f"{clock(rest)} {days:+d}" if days else clock(rest)


def duration(minutes: float) -> str:
    """`1 h 02 min`, or `45 min`."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02d} min" if hours else f"{rest} min"
