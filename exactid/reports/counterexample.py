"""The proof by Definition 2 that data are not informative, as a public value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..data.trajectory import Data, Samples, Trajectory, from_samples
from ..errors import VerdictError
from ..files.forms import model_json, run_json
from ..identification.informativity import Verdict
from ..identification.rivals import continuations
from ..support.values import Displayed
from ..systems.model import Model
from .report import Report, certify


@dataclass(frozen=True, repr=False)
class Counterexample(Displayed):
    """Two minimal models within the bounds that explain the data and are not isomorphic.

    Attributes
    ----------
    first, second : Model
        Each has an initial state for every run, from which it reproduces that run exactly.
    data : Trajectory, or a tuple of them
        The samples that both explain.
    continuations : tuple of two Trajectory
        What each model does after the last run, under ``distinguishing_input``.

    References
    ----------
    Definition 2 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> pair = ei.counterexample(ei.Trajectory([1, 0, 0], [0, 1, 0.5]), max_states=2)
    >>> one, two = pair.continuations
    >>> one.u == two.u == pair.distinguishing_input, one.y[-1] == two.y[-1]
    (True, False)
    """

    first: Model
    second: Model
    data: Trajectory | tuple[Trajectory, ...]
    continuations: tuple[Trajectory, Trajectory]

    @property
    def distinguishing_input(self) -> Samples:
        """Inputs to apply after the data. The outputs part at the last of them."""
        return self.continuations[0].u

    def as_dict(self) -> dict[str, Any]:
        """The pair as ``exactid certify --counterexample --json`` prints it.

        Returns
        -------
        dict
            ``first``, ``second`` and ``distinguishing_input``, with every number as exact text.
        """
        after = self.continuations[0]._exact
        return {
            "first": model_json(self.first._exact),
            "second": model_json(self.second._exact),
            "distinguishing_input": run_json(after.samples, after.m)["u"],
        }

    def __repr__(self) -> str:
        return f"<Counterexample: {self.first.system.n} and {self.second.system.n} states>"


def counterexample(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
) -> Counterexample:
    """Find two systems that show why exact data are not informative.

    Both are minimal and within the bounds, and both explain every sample, yet no change of basis
    turns one into the other. So the data cannot tell which is the plant.

    Parameters
    ----------
    data
    max_lag
    max_states
    at_rest
    offset

    Returns
    -------
    Counterexample
        The two models, and further inputs under which their outputs differ.

    Raises
    ------
    VerdictError
        If the data are informative or inconsistent. Its ``report`` says which.
    NoWitnessError
        If the search finds no pair.

    References
    ----------
    Definition 2 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0], [0, 1, 0.5])
    >>> pair = ei.counterexample(data, max_states=2)
    >>> pair.first.explains(data), pair.second.explains(data)
    (True, True)
    >>> ei.isomorphism(pair.first, pair.second).isomorphic
    False
    """
    return find_pair(
        certify(data, max_lag=max_lag, max_states=max_states, at_rest=at_rest, offset=offset)
    )


def find_pair(report: Report) -> Counterexample:
    """``counterexample`` for data that are certified already."""
    if report.verdict is not Verdict.NOT_INFORMATIVE:
        raise VerdictError(f"the verdict is {report.verdict}, so there is no such pair", report)
    pair, data = report._found.rivals, report._found.data
    one, two = (from_samples(data.m, data.p, run) for run in continuations(pair, data))
    return Counterexample(Model._of(pair.first), Model._of(pair.second), report.data, (one, two))
