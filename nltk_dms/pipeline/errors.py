"""The errors that a user can cause, and their messages."""

# What bad input, a bad option or a missing extra raises. Anything else is a fault of ours.
EXPECTED = (ValueError, TypeError, OSError, ImportError)


class OptionError(ValueError):
    """Options that do not go together."""


def describe(error: BaseException) -> str:
    """An error as a line for the user, without Python's `[Errno 2]`."""
    if isinstance(error, OSError) and error.strerror:
        place = "" if error.filename is None else f"{error.filename}: "
        return place + error.strerror
    return str(error) or type(error).__name__
