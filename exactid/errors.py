"""The exceptions and warnings."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .data.trajectory import Trajectory
    from .design.online import OnlineExperiment
    from .reports.report import Report


class ExactidError(Exception):
    """The base of every error that exactid raises on purpose.

    Examples
    --------
    >>> import exactid as ei
    >>> try:
    ...     ei.read_trajectory("absent.csv")
    ... except ei.ExactidError as error:
    ...     print(type(error).__name__)
    InputError
    """


class InputError(ExactidError, ValueError):
    """A bad argument or an unreadable file. The message names the place and the cause.

    It is also a ``ValueError``.

    Examples
    --------
    >>> import exactid as ei
    >>> try:
    ...     ei.certify(ei.Trajectory([1], [2]))
    ... except ei.InputError as error:
    ...     print(error)
    give at least one bound: max_lag (-L) or max_states (-N)
    """


class MissingExtraError(ExactidError, ImportError):
    """An optional package is needed. The message names the extra that installs it.

    It is also an ``ImportError``.

    Examples
    --------
    >>> import exactid as ei
    >>> issubclass(ei.MissingExtraError, ImportError)
    True
    """


class VerdictError(ExactidError):
    """The verdict on the data rules out what was asked for.

    Attributes
    ----------
    report : Report or None
        That verdict, with its reason.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1], [4, 3, 1.5])
    >>> try:
    ...     ei.identify(data, max_states=1)
    ... except ei.VerdictError as error:
    ...     print(error.report.verdict)
    not_informative
    """

    def __init__(self, message: str, report: Report | None = None) -> None:
        super().__init__(message)
        self.report = report


class NoWitnessError(ExactidError):
    """There is no counterexample, certificate or proof to give, or none was found.

    Examples
    --------
    >>> import exactid as ei
    >>> family = ei.Family([["a"]], [[1]], [[1]])
    >>> try:
    ...     ei.certificate(ei.audit([1, 0, -1, 2], plant=family, max_states=1))
    ... except ei.NoWitnessError as error:
    ...     print("a family has no certificate")
    a family has no certificate
    """


class UndeterminedError(ExactidError):
    """The data leave the answer open.

    Examples
    --------
    >>> import exactid as ei
    >>> try:
    ...     ei.System.from_markov_parameters([0, 1], max_states=2)
    ... except ei.UndeterminedError as error:
    ...     print("too few")
    too few
    """


class PlantError(ExactidError):
    """The plant raised an error, or returned a bad sample.

    Attributes
    ----------
    experiment : OnlineExperiment or None
        It holds every sample gathered, and can run on.

    Examples
    --------
    >>> import exactid as ei
    >>> outputs = iter([4, 3])  # The sensor fails after two samples.
    >>> try:
    ...     ei.run_experiment(lambda u: next(outputs), m=1, p=1, max_states=1)
    ... except ei.PlantError as error:
    ...     print(len(error.data))
    2
    """

    def __init__(self, message: str, experiment: OnlineExperiment | None = None) -> None:
        super().__init__(message)
        self.experiment = experiment

    @property
    def data(self) -> Trajectory | tuple[Trajectory, ...] | None:
        """The samples that were gathered before the plant failed."""
        return None if self.experiment is None else self.experiment.data


class ExactidWarning(UserWarning):
    """The input was accepted, but may not be what was meant.

    It is the base of `ExactidCaution` and `ExactidNote`. The example makes all three errors.

    Examples
    --------
    >>> import exactid as ei
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", ei.ExactidWarning)
    ...     model = ei.identify(ei.examples.by_hand.simulate([1, 0, -1, 2]), max_states=1)
    """


class ExactidCaution(ExactidWarning):
    """A `Caution`, from a function that gives a model and no report.

    The example refuses any model that comes with one.

    Examples
    --------
    >>> import exactid as ei
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", ei.ExactidCaution)
    ...     model = ei.identify(ei.examples.by_hand.simulate([1, 0, -1, 2]), max_states=1)
    """


class ExactidNote(ExactidWarning):
    """A note on how an input was read, such as which column was taken for the clock.

    Examples
    --------
    >>> import exactid as ei
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", ei.ExactidNote)
    ...     data = ei.Trajectory([1, 0], [4, 3])
    """


@contextmanager
def at_place(place: str, kind: type[InputError] = InputError) -> Iterator[None]:
    """Put the place before the message of any InputError, which becomes one of this ``kind``."""
    try:
        yield
    except InputError as error:
        raise kind(f"{place}: {error}") from None


def note(message: str) -> None:
    """Say how the input was read."""
    warnings.warn(message, ExactidNote, 3)


def warn(message: str) -> None:
    """Say that the input may not be what was meant."""
    warnings.warn(message, ExactidWarning, 3)
