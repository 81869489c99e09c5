"""``informative_for``: what measured states settle about a plant and its control."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, SupportsFloat

from ..data.states import StateData, StateRuns, from_state_record, to_state_record
from ..errors import InputError
from ..files.forms import matrix_json
from ..files.systems import system_document
from ..identification.informativity import Verdict
from ..rational import decimals, matrices, symbolic
from ..rational.arrays import to_vector
from ..rational.numbers import Number, Vector, format_vector, quoted, to_fractions, to_number
from ..states import purposes
from ..states.plants import Pair, Plants
from ..states.purposes import PURPOSES, Answer
from ..states.witnesses import Evidence
from ..support import progress
from ..support.options import either, flag
from ..support.sentences import plain_text, sentence
from ..support.values import Displayed
from ..systems.statespace import StateSpace
from ..systems.system import System, timed
from .advice.cautions import Caution, cautions_json, worded
from .advice.states import rounding_concerns

_BOUND_DIGITS = 2  # of the least disturbance, which is rounded up


@dataclass(frozen=True, repr=False)
class StateReport(Displayed):
    """Whether state data are informative for one purpose, with the witness. It is true if they are.

    ``certificate``, ``latex`` and ``plot_plants`` take it.

    Attributes
    ----------
    purpose : str
        What was asked.
    verdict : Verdict
        ``inconsistent`` if no plant fits. ``undecided`` occurs only with a disturbance.
    data : StateData, or a tuple of them
        The runs.
    n, m, transitions : int
        The numbers of states, of inputs, and of steps from one state to the next.
    rank : int
        Of [X₋; U₋]. At n + m, at most one plant fits exactly.
    disturbance : Fraction or None
        The bound that was given.
    K : sympy.ImmutableMatrix or None
        After a yes for stabilization or deadbeat control: u = K x works for every plant that fits.
        Unless the data identify the plant, some rows are forced, and must not be rounded.
    plant : System or None
        A plant with C = I that fits, if any does. After a no, it fails if any plant does.
    direction : tuple of Fraction, or None
        A v in which the data say nothing: after a no for identification, vᵀ [X₋; U₋] = 0; for a
        gain, vᵀ X₋ = 0, if there is such a v.
    next_input : tuple of Fraction, or None
        An input at the last state of the last run that raises ``rank``, if there is one. With no
        input it is the empty tuple, if one more sample does that.
    least_disturbance : Fraction or None
        For inconsistent data: the least bound within which a plant fits, rounded up to two digits.
        The true plant may need more.
    cautions : tuple of Caution
        ``looks_rounded``, where data that were taken as exact seem not to be.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.StateData.from_columns([[0, 1, 0], [0, 0, 1]], [1, 0])
    >>> found = ei.informative_for(data, "stabilization")
    >>> bool(found), [str(v) for v in found.direction]
    (False, ['0', '1'])
    """

    purpose: str
    verdict: Verdict
    data: StateData | tuple[StateData, ...]
    n: int
    m: int
    transitions: int
    rank: int
    disturbance: Fraction | None = None
    K: symbolic.SympyMatrix | None = None
    plant: System | None = None
    direction: tuple[Fraction, ...] | None = None
    next_input: tuple[Fraction, ...] | None = None
    least_disturbance: Fraction | None = None
    cautions: tuple[Caution, ...] = field(default=(), compare=False)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.INFORMATIVE

    @property
    def reason(self) -> str:
        """Why the verdict is what it is, in a sentence or two."""
        return plain_text(sentence(self))

    def as_dict(self) -> dict[str, Any]:
        """The report as ``exactid states --for PURPOSE --json`` prints it.

        Returns
        -------
        dict
            Every attribute but ``data``, and ``reason``. Numbers are exact text.
        """
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "data"}
        for name in ("direction", "next_input"):
            if values[name] is not None:
                values[name] = format_vector(to_vector(values[name], name))
        for name in ("disturbance", "least_disturbance"):
            if values[name] is not None:
                (values[name],) = format_vector(to_vector(values[name], name))
        K = self._evidence.answer.K
        return values | {
            "verdict": self.verdict.value,
            "K": None if K is None else matrix_json(K),
            "plant": self.plant and system_document(self.plant),
            "cautions": cautions_json(self.cautions),
            "reason": self.reason,
        }

    @cached_property
    def _evidence(self) -> Evidence:
        """The answer with its witnesses, worked out again: a pickle holds no inner layer."""
        return informative_for(self.data, self.purpose, disturbance=self.disturbance)._evidence

    def __getstate__(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self)}

    def __repr__(self) -> str:
        return f"<StateReport: {self.verdict} for {self.purpose}, n = {self.n}, m = {self.m}>"


@dataclass(frozen=True, repr=False)
class StateOverview(Displayed, Mapping[str, StateReport]):
    """A ``StateReport`` for each of the six purposes, as a mapping. It prints as one small table.

    Attributes
    ----------
    reports : tuple of StateReport
        From identification to deadbeat control.

    Examples
    --------
    >>> import exactid as ei
    >>> overview = ei.state_overview(ei.StateData([4, 2, 1]))
    >>> overview.consistent, bool(overview["stability"])
    (True, True)
    """

    reports: tuple[StateReport, ...]

    @property
    def consistent(self) -> bool:
        """Whether any plant fits. If not, every verdict is ``inconsistent``."""
        return self.reports[0].verdict is not Verdict.INCONSISTENT

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """Those that the six reports share."""
        return self.reports[0].cautions

    def as_dict(self) -> dict[str, Any]:
        """The overview as ``exactid states --json`` prints it.

        Returns
        -------
        dict
            Each report under ``purposes``, and ``cautions``.
        """
        entries = {report.purpose: report.as_dict() for report in self.reports}
        return {"purposes": entries, "cautions": cautions_json(self.cautions)}

    def __getitem__(self, purpose: str) -> StateReport:
        return {report.purpose: report for report in self.reports}[purpose]

    def __iter__(self) -> Iterator[str]:
        return (report.purpose for report in self.reports)

    def __len__(self) -> int:
        return len(self.reports)

    def __repr__(self) -> str:
        settled = ", ".join(report.purpose for report in self.reports if report) or "nothing"
        return f"<StateOverview: informative for {settled}>"


@progress.task("measured states")
def informative_for(
    data: StateRuns, purpose: str, disturbance: SupportsFloat | str | None = None
) -> StateReport:
    """Decide whether measured states settle a property or a gain, even where many plants fit.

    X₋ has the states x(t) as columns, X₊ the states x(t + 1), and U₋ the inputs. A plant *fits*
    if ::

        X₊ = A X₋ + B U₋

    It need not be controllable, and may have no input. A pole on the unit circle is not stable.

    Parameters
    ----------
    data : StateData, Trajectory or python-control response, or a sequence of them
        Runs of one plant. The outputs of a ``Trajectory`` are taken as the state.
    purpose : str
        ``"identification"``: just one plant fits. ``"controllability"``, ``"stabilizability"`` or
        ``"stability"``: every plant that fits has that property. ``"stabilization"`` or
        ``"deadbeat"``: one K makes every A + B K stable, or nilpotent.
    disturbance : number, optional
        For stabilization: a plant fits if each entry of that equation is off by at most this. The
        test is then only sufficient, and where it fails the verdict is ``undecided``. A sensor's
        error e adds e(t + 1) - A e(t), so it is not this bound itself. With any purpose, 0 says
        that the data are exact, however they look.

    Returns
    -------
    StateReport
        With the gain ``K`` after a yes for control, and after a no a ``plant`` that fits and fails
        or a ``direction`` in which the data say nothing.

    Raises
    ------
    InputError
        For an unknown purpose, a bad bound, runs of different sizes, or more than 30 states.

    References
    ----------
    H. J. van Waarde, J. Eising, H. L. Trentelman and M. K. Camlibel, *Data informativity: a new
    perspective on data-driven analysis and control*, arXiv:1908.00468.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.StateData.from_columns([[1, 0.5, -0.25], [0, 1, 1]], [-1, -1])
    >>> bool(ei.informative_for(data, "identification"))
    False
    >>> ei.informative_for(data, "stabilization").K
    Matrix([[-1, -1/2]])
    """
    check_purpose(purpose)
    bound = to_disturbance(disturbance, purpose)
    (report,) = _reports(Plants(to_state_record(data)), [purpose], bound)
    return report


@progress.task("measured states")
def state_overview(data: StateRuns, disturbance: Literal[0] | None = None) -> StateOverview:
    """Ask ``informative_for`` all six of its questions, and do the shared work once.

    Parameters
    ----------
    data : StateData, Trajectory or python-control response, or a sequence of them
        As for ``informative_for``.
    disturbance : 0, optional
        0 says that the data are exact, however they look. Any other bound is for stabilization.

    Returns
    -------
    StateOverview

    Examples
    --------
    >>> import exactid as ei
    >>> ei.state_overview(ei.StateData.from_columns([[0, 1, 0], [0, 0, 1]], [1, 0]))
    <StateOverview: informative for controllability, stabilizability>
    """
    bound = to_disturbance(disturbance, "all six purposes")
    return StateOverview(tuple(_reports(Plants(to_state_record(data)), list(PURPOSES), bound)))


def check_purpose(purpose: object) -> None:
    """Refuse anything but the name of one of the six questions."""
    if not isinstance(purpose, str) or purpose not in PURPOSES:
        known = ", ".join(PURPOSES)
        raise InputError(f"the purpose must be one of {known}, not {quoted(str(purpose))}")


def to_disturbance(value: object, purpose: str) -> Number | None:
    """The user's bound on the disturbance, checked against the purpose."""
    if value is None:
        return None
    try:
        bound = None if isinstance(value, bool) else to_number(value)
    except InputError as error:
        raise InputError(f"{flag('disturbance')} must be one number: {error}") from None
    if bound is None or bound < 0:
        raise InputError(f"{flag('disturbance')} must be a number of at least 0, not {value}")
    if bound and purpose != "stabilization":
        asked = either(shell="--for stabilization", python='the purpose "stabilization"')
        hint = "; with no input, that proves stability" if purpose == "stability" else ""
        raise InputError(f"{flag('disturbance')} goes with {asked} only, not with {purpose}{hint}")
    return bound


def _reports(plants: Plants, asked: list[str], bound: Number | None) -> Iterator[StateReport]:
    """A report on each purpose. A bound of 0 says that the data are exact."""
    if bound:
        yield _report(plants, asked[0], purposes.stabilization_within(plants, bound), bound, ())
        return
    conflict = purposes.inconsistency(plants)
    cautions = worded(rounding_concerns(plants)) if bound is None and not conflict else ()
    for purpose in asked:
        yield _report(plants, purpose, conflict or PURPOSES[purpose](plants), bound, cautions)


def _report(
    plants: Plants,
    purpose: str,
    answer: Answer,
    bound: Number | None,
    cautions: tuple[Caution, ...],
) -> StateReport:
    """The public form of one answer."""
    record, least = plants.record, answer.least_disturbance
    report = StateReport(
        purpose=purpose,
        verdict=Verdict(answer.verdict),
        data=from_state_record(record),
        n=record.n,
        m=record.m,
        transitions=len(record.transitions),
        rank=len(plants.columns),
        disturbance=_fraction(bound),
        K=None if answer.K is None else symbolic.matrix(answer.K),
        plant=answer.plant and timed(_measured(answer.plant), record.dt),
        direction=_fractions(answer.direction),
        next_input=None if answer.conflict else _fractions(plants.next_input),
        least_disturbance=_fraction(least and decimals.rounded_up(least, _BOUND_DIGITS)),
        cautions=cautions,
    )
    vars(report)["_evidence"] = Evidence(plants, purpose, answer)
    return report


def _measured(plant: Pair) -> StateSpace:
    """The plant with y = x."""
    n, m = plant.B.nrows(), plant.B.ncols()
    return StateSpace(*plant, matrices.identity(n), matrices.zeros(n, m))


def _fraction(value: Number | None) -> Fraction | None:
    return None if value is None else to_fractions((value,))[0]


def _fractions(values: Vector | None) -> tuple[Fraction, ...] | None:
    return None if values is None else to_fractions(values)
