"""``certify``, ``identify`` and the report that they share."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, field, fields
from typing import Any

from .. import progress
from ..data.bounds import Bounds, full_rank, length_for_full_rank, to_bounds
from ..data.trajectory import Trajectory, check_trajectory
from ..errors import VerdictError
from ..rational import views
from ..systems.model import Model, confirm
from . import reasons
from .diagnosis import diagnose
from .informativity import Assessment, Verdict, assess, smallest_realization
from .structure import Structure, find_structure, first_unexplained

LINE_WIDTH = 88


@dataclass(frozen=True)
class Report:
    """A verdict with its numbers. They are None where no system within the bounds fits.

    ``lag``, ``states`` and ``depth`` are ℓ_min, n_min and L^a_t; ``rank`` is that of H at that
    depth. ``first_unexplained`` is a time, counted from 0.
    """

    verdict: Verdict
    reason: str
    samples: int
    max_lag: int
    max_states: int
    _assessment: Assessment = field(repr=False, compare=False)
    data: Trajectory = field(repr=False)
    lag: int | None = None
    states: int | None = None
    depth: int | None = None
    rank: int | None = None
    required_rank: int | None = None
    required_samples: int | None = None
    spare_samples: int | None = None
    first_unexplained: int | None = None

    def __bool__(self) -> bool:
        return self.verdict is Verdict.INFORMATIVE

    def as_dict(self) -> dict[str, Any]:
        """What ``exactid certify --json`` prints."""
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.repr}
        return {**values, "verdict": self.verdict.value}

    def __str__(self) -> str:
        lines = [f"{self._headline()}: {reasons.count(self.samples, 'sample')}, {bounds_of(self)}"]
        if self.depth is not None:
            lines += [
                f"  shortest lag {self.lag}, fewest states {self.states}, depth {self.depth}",
                f"  samples {self.samples} (needs {self.required_samples}), "
                f"rank {self.rank} (needs {self.required_rank}), spare {self.spare_samples}",
            ]
        return "\n".join([*lines, fill(self.reason)])

    def _headline(self) -> str:
        return self.verdict.value.replace("_", " ")

    def _repr_latex_(self) -> str:
        bounds = rf"L = {self.max_lag},\; N = {self.max_states}"
        lines = [rf"\textbf{{{self._headline()}}}\quad ({bounds})", *conditions_latex(self)]
        return views.display(*lines, *(rf"\text{{{x}}}" for x in fill(self.reason).splitlines()))


def fill(text: str) -> str:
    """Wrap a paragraph, but keep short formulas and flags on one line."""
    glued = text.replace(" = ", "\0=\0").replace(" + ", "\0+\0")
    glued = glued.replace("-L ", "-L\0").replace(" -N ", "\0-N\0")
    return textwrap.fill(glued, LINE_WIDTH, break_on_hyphens=False).replace("\0", " ")


def conditions_latex(report: Report) -> list[str]:
    """The numbers of Theorem 4, if there are any."""
    if report.depth is None or report.required_samples is None:
        return []
    long_enough = r"\geq" if report.samples >= report.required_samples else "<"
    full = "=" if report.rank == report.required_rank else "<"
    return [
        rf"\ell_{{\min}} = {report.lag},\quad n_{{\min}} = {report.states},\quad "
        rf"L^a = {report.depth}",
        rf"t = {report.samples} {long_enough} {report.required_samples} "
        r"= L^a + (L^a + 1)m + n_{\min}",
        rf"\operatorname{{rank}} H_{{{report.depth},{report.samples}}} = {report.rank} {full} "
        + ("" if full == "=" else f"{report.required_rank} = ")
        + r"(L^a + 1)m + n_{\min}",
    ]


def bounds_of(report: Report) -> Bounds:
    return Bounds(report.max_lag, report.max_states)


def assessment_of(report: Report) -> Assessment:
    return report._assessment


@progress.task("certifying")
def make_report(data: Trajectory, bounds: Bounds, known: Structure | None = None) -> Report:
    found = assess(data, bounds, known)
    structure, rank = found.structure, found.rank
    given = (len(data), bounds.max_lag, bounds.max_states, found, data)
    if rank is None:
        time = first_unexplained(data, bounds)
        reason = reasons.exceeded(find_structure(data[: time + 1], bounds), bounds)
        reason += " " + diagnose(structure, bounds, time)
        return Report(found.verdict, reason, *given, first_unexplained=time)
    depth = bounds.depth(structure.lag, structure.states)
    spare = max(len(data) - depth, 0) - rank
    if found.model is None:
        reason = reasons.not_informative(structure, bounds, rank)
    elif found.verdict is Verdict.INFORMATIVE:
        reason = reasons.informative(structure, bounds, spare)
    else:
        reason = reasons.uncontrollable(found.model, bounds)
    return Report(
        found.verdict,
        reason,
        *given,
        lag=structure.lag,
        states=structure.states,
        depth=depth,
        rank=rank,
        required_rank=full_rank(data.m, depth, structure.states),
        required_samples=length_for_full_rank(data.m, depth, structure.states),
        spare_samples=spare,
    )


def certify(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> Report:
    """Decide whether the data determine a minimal system within the bounds (Theorem 4).

    >>> data = Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25])
    >>> str(certify(data, max_states=1).verdict), str(certify(data[:3], max_states=1).verdict)
    ('informative', 'not_informative')
    """
    check_trajectory(data)
    return make_report(data, to_bounds(max_lag, max_states, data.p))


def identified_model(report: Report) -> Model:
    model = assessment_of(report).model
    if not report or model is None:
        raise VerdictError(f"the verdict is {report.verdict}. {report.reason}", report)
    confirm(model, report.data)
    return model


def identify(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> Model:
    """The system that informative data determine, confirmed by simulation.

    Raises VerdictError, with the report, for any other verdict.
    """
    return identified_model(certify(data, max_lag=max_lag, max_states=max_states))


@progress.task("smallest model")
def smallest_model(data: Trajectory) -> Model:
    """A model with the least lag and fewest states that explains the data. Others may too."""
    check_trajectory(data)
    model = smallest_realization(find_structure(data))
    confirm(model, data)
    return model
