"""How the library says that a result is doubtful or out of reach."""


class ValidityWarning(UserWarning):
    """The theory is stretched at these parameters, or the requested tolerance was not met."""
