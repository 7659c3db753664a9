class InputError(ValueError):
    """An expected failure. Its message names the cause and is shown to the planner as it is."""


class TooLargeError(InputError):
    """The input is past a stated limit."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
