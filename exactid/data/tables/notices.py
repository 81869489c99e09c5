"""The two ways in which a reader speaks up and goes on."""

import warnings

from ...errors import ExactidNote, ExactidWarning


def note(message: str) -> None:
    """Say how the input was read."""
    warnings.warn(message, ExactidNote, 3)


def warn(message: str) -> None:
    """Say that the input may not be what was meant."""
    warnings.warn(message, ExactidWarning, 3)
