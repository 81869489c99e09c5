"""The exceptions and warnings."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .data.trajectory import Trajectory
    from .design.online import OnlineExperiment
    from .reports.report import Report


class ExactidError(Exception):
    """Every error that exactid raises on purpose."""


class InputError(ExactidError, ValueError):
    """A bad argument or an unreadable file. The message names the place and the cause."""


class MissingExtraError(ExactidError, ImportError):
    """An optional package is needed. The message names the extra that installs it."""


class VerdictError(ExactidError):
    """The verdict on the data rules out what was asked for. ``report`` holds that verdict."""

    def __init__(self, message: str, report: Report | None = None) -> None:
        super().__init__(message)
        self.report = report


class NoWitnessError(ExactidError):
    """No counterexample or certificate was found."""


class UndeterminedError(ExactidError):
    """The data leave the answer open."""


class PlantError(ExactidError):
    """The plant failed. ``experiment`` holds every sample gathered, and can be resumed."""

    def __init__(self, message: str, experiment: OnlineExperiment | None = None) -> None:
        super().__init__(message)
        self.experiment = experiment

    @property
    def data(self) -> Trajectory | tuple[Trajectory, ...] | None:
        return None if self.experiment is None else self.experiment.data


class ExactidWarning(UserWarning):
    """The input was accepted, but may not be what was meant."""


class ExactidCaution(ExactidWarning):
    """A caution, from a function that gives a model and no report."""


class ExactidNote(ExactidWarning):
    """Says how an input was read."""


def note(message: str) -> None:
    """Say how the input was read."""
    warnings.warn(message, ExactidNote, 3)


def warn(message: str) -> None:
    """Say that the input may not be what was meant."""
    warnings.warn(message, ExactidWarning, 3)
