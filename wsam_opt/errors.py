"""The exceptions that the package raises."""


class InputError(ValueError):
    """Bad input. The message gives the place, the cause and the remedy."""


class InternalError(RuntimeError):
    """An answer failed our own checks, so it is withheld."""


class OutOfTime(TimeoutError):
    """The time limit passed before an exact answer was known. It never means "no"."""
