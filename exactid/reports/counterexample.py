"""The proof by Definition 2 that data are not informative, as a public value."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.trajectory import Data, Samples, Trajectory, from_samples
from ..errors import VerdictError
from ..identification.informativity import Verdict
from ..identification.rivals import continuations
from ..support.values import Displayed
from ..systems.model import Model
from .report import Report, certify


@dataclass(frozen=True, repr=False)
class Counterexample(Displayed):
    """Two minimal models within the bounds that explain ``data`` and are not isomorphic."""

    first: Model
    second: Model
    data: Trajectory | tuple[Trajectory, ...]
    continuations: tuple[Trajectory, Trajectory]  # what each model does after the last run

    @property
    def distinguishing_input(self) -> Samples:
        """Inputs to apply after the data. The outputs part at the last of them."""
        return self.continuations[0].u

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
    """Show that the data are not informative, by Definition 2."""
    return find_pair(
        certify(data, max_lag=max_lag, max_states=max_states, at_rest=at_rest, offset=offset)
    )


def find_pair(report: Report) -> Counterexample:
    if report.verdict is not Verdict.NOT_INFORMATIVE:
        raise VerdictError(f"the verdict is {report.verdict}, so there is no such pair", report)
    pair, data = report._found.rivals, report._found.data
    one, two = (from_samples(data.m, data.p, run) for run in continuations(pair, data))
    return Counterexample(Model._of(pair.first), Model._of(pair.second), report.data, (one, two))
