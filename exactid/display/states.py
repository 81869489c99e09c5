"""The answers on measured states: one with its witness, or all six in a table."""

from __future__ import annotations

from collections.abc import Iterator

from ..identification.informativity import Verdict
from ..rational import matrices, polynomials
from ..rational.matrices import Matrix
from ..rational.numbers import to_number
from ..rational.polynomials import Polynomial
from ..reports.advice.states import StatesLookRounded
from ..reports.states import StateOverview, StateReport
from ..support.options import Either, Option
from ..support.sentences import Math, Text, sentence
from . import formulas, states_proofs, words
from .blocks import Block, Formula, Headline, Matrices, NextStep, Paragraph, Table, View, blocks
from .canvas import to_float
from .formulas import math
from .words import count, in_runs

_STACKED = Math("[X-; U-]", "[X_-; U_-]")
_FEEDBACK = math("u = K x")
_INLINE = 34  # characters of a gain that a table spells out
_YES = {
    "identification": "just one plant fits",
    "controllability": "every plant that fits is controllable",
    "stabilizability": "every plant that fits is stabilizable",
    "stability": "every plant that fits has the same stable A",
    "stabilization": "one gain makes every plant that fits stable",
    "deadbeat": "one gain makes every plant that fits nilpotent",
}
_FAULTS = {
    "controllability": "is not controllable",
    "stabilizability": "is not stabilizable",
    "stability": "is not stable",
    "stabilization": "is not stabilizable",
    "deadbeat": "keeps a pole other than 0",
}


def _verdict(report: StateReport) -> str:
    return report.verdict.value.replace("_", " ")


def _sizes(report: StateReport) -> Text:
    runs = in_runs(len(report._evidence.plants.record.runs))
    sizes = math(f"n = {report.n}"), ", ", math(f"m = {report.m}")
    bound: Text = ()
    if report.disturbance:
        bound = ", disturbance ", formulas.unmarked(to_number(report.disturbance))
    return count(report.transitions, "transition"), runs, ", ", sizes, bound


def _rank(report: StateReport) -> Paragraph:
    full = report.n + report.m
    return Paragraph(("rank of ", _STACKED, f": {report.rank} of {full}"), indented=True)


def _brief(report: StateReport) -> str:
    """The ground of a verdict on consistent exact data, in a few words."""
    if report.K is not None and not report.m:
        kind = "nilpotent" if report.purpose == "deadbeat" else "stable"
        return f"the one plant that fits is {kind} as it is"
    if report:
        return _YES[report.purpose]
    if report.purpose == "identification":
        return "many plants fit"
    if report.purpose == "stability" or report._evidence.answer.unmoved:
        which = "the one" if report.rank == report.n + report.m else "some"
        return f"{which} plant that fits {_FAULTS[report.purpose]}"
    return "the states miss a direction"


def _largest_root(p: Polynomial) -> str:
    """The modulus of a stable polynomial's largest root, for a reader."""
    size = max(abs(complex(*map(to_float, root))) for root in polynomials.near_roots(p))
    return f"of about {size:.3g}" if size < 0.9995 else "just below 1"


@sentence.register
def _reason(report: StateReport) -> Text:
    if report.verdict is Verdict.INCONSISTENT:
        return _conflict(report)
    if report.disturbance:
        return _within_bound(report)
    answer, opening = report._evidence.answer, _brief(report).capitalize()
    if report.purpose == "stability" and report:
        return "Every plant that fits has the same ", math("A"), ", and it is stable."
    if answer.K is not None and report.m:
        kind = "is nilpotent" if report.purpose == "deadbeat" else "is stable"
        return "With ", _FEEDBACK, f", all plants that fit share one closed loop, and it {kind}."
    if answer.unmoved:
        return opening, ". In it, no input moves ", math("z = W x"), "."
    if report.direction is None:
        return opening, "."
    v = "v = " + formulas.point(report.direction)
    if report.purpose == "identification":
        return opening, ": no sample of ", math("(x, u)"), " has a part along ", v, "."
    return (
        ("No step starts from a state with a part along ", v, ". So ", math("A")),
        " is free in that direction, and no one gain serves every plant that fits.",
    )


def _conflict(report: StateReport) -> Text:
    """Why no plant fits."""
    if report.disturbance:
        return "No plant fits within this bound."
    evidence = report._evidence
    assert evidence.answer.conflict is not None
    run, t = evidence.plants.record.locate(evidence.answer.conflict.columns[-1])
    where = f" of run {run + 1}" if isinstance(report.data, tuple) else ""
    return "No plant fits exactly: ", math(f"x({t + 1})"), where, " contradicts the data before it."


def _within_bound(report: StateReport) -> Text:
    """The ground of a verdict under a bound on the disturbance."""
    if report:
        feedback = ("With ", _FEEDBACK, ", every") if report.m else "Every"
        return feedback, " plant that fits within this bound is stable."
    if report._evidence.answer.unmoved:
        return "No gain can be proven: some plant fits even exactly, and is not stabilizable."
    if report.direction:
        v = "v = " + formulas.point(report.direction)
        return "No gain can be proven, since the states say nothing in the direction ", v, "."
    failed = "No gain was proven" if report.m else "Stability was not proven"
    return (
        f"{failed} for every plant that fits within this bound. The test is only sufficient, and "
        "its failure proves nothing either way."
    )


def _next_step(report: StateReport) -> Text:
    """What would make data that fall short tell more."""
    if report.least_disturbance:
        least = Option(disturbance=[words.plain(to_number(report.least_disturbance))])
        misprint = "If the data should be exact, look for a misprint there or before. "
        goal = "stabilization" if report.m else "stabilization, which with no input is stability"
        return (
            "" if report.disturbance else misprint,
            f"If they are floats or noisy, ask for {goal}, and allow for a disturbance. The least ",
            ("with which a plant fits, rounded up, is ", least, ". "),
            "Your plant may need more, so give a bound that you trust.",
        )
    if report.purpose == "stability" and not report._evidence.plants.relation_on_states:
        return "Every plant that fits has this ", math("A"), ", so no further sample can help."
    if report.next_input is not None:
        time = len(report._evidence.plants.record.runs[-1].u)
        run = " of the last run" if isinstance(report.data, tuple) else ""
        applied = "apply ", f"u({time}) = " + formulas.point(report.next_input), " and "
        recorded = "record ", math(f"x({time + 1})"), run
        return "To learn more, ", applied if report.m else (), recorded, "."
    if unseen := report._evidence.plants.unseen_state:
        start = "x(0) = " + formulas.point(unseen)
        return "No input tells more from the last state. Add a run from ", start, "."
    if report.disturbance and not report._evidence.answer.unmoved:
        return f"Larger {'inputs' if report.m else 'states'}, or a tighter bound, may settle it."
    return "Just one plant fits exactly, and no further sample of it can change an answer."


def _gain(report: StateReport, K: Matrix, view: View) -> Iterator[Block]:
    """K, whether it is shown rounded, and how stable it makes the loop."""
    yield Matrices({"K": K}, view.digits)
    if any("~" in words.number(entry) for entry in matrices.entries(K)):
        where = Either(shell="--json", python="the attribute K")
        yield Paragraph(("The proof is for the exact gain, from ", where, ", not for a rounding."))
    if report.purpose == "stabilization" and not report.disturbance:
        size = _largest_root(report._evidence.deciding)
        yield Paragraph(f"The largest pole of the closed loop has a modulus {size}.")


def _witness(report: StateReport, view: View) -> Iterator[Block]:
    """The gain, the one plant that fits, or a plant that fails."""
    answer = report._evidence.answer
    if answer.K is not None and report.m:
        yield from _gain(report, answer.K, view)
    identified = bool(report) and report.purpose == "identification"
    if answer.plant and (identified or answer.unmoved or report.purpose == "stability"):
        modes = None if report.disturbance else answer.unmoved  # There, W names the bound.
        named = answer.plant._asdict() | (modes._asdict() if modes else {})
        if not report.m or (report and not identified):
            del named["B"]  # There is none, or the plants that fit differ in it.
        if modes:
            yield Formula([math("z(t + 1) = M z(t)")])
        yield Matrices(named, view.digits)


@blocks.register
def _report(report: StateReport, view: View) -> Iterator[Block]:
    if view.paper and report.verdict is not Verdict.UNDECIDED:
        yield from states_proofs.proof(report, view.digits)
        yield from report.cautions
        return
    purpose = "" if report.verdict is Verdict.INCONSISTENT else f" for {report.purpose}"
    yield Headline(_verdict(report) + purpose, _sizes(report))
    yield from report.cautions
    yield _rank(report)
    yield Paragraph(sentence(report))
    yield from _witness(report, view)
    if not report:
        yield NextStep(_next_step(report))


def _ground(report: StateReport) -> Text:
    """A short gain itself, and else the ground in words."""
    K = report._evidence.answer.K
    if K is not None and report.m:
        rows = [math(", ").join(map(formulas.number, row)) for row in matrices.rows_of(K)]
        gain = "K = [" + math("; ").join(rows) + "]"
        if len(gain.text) <= _INLINE and "~" not in gain.text:
            return gain, " serves all that fit"
    return _brief(report)


@blocks.register
def _overview(overview: StateOverview, view: View) -> Iterator[Block]:
    first = overview["identification"]
    if not overview.consistent:
        yield from _report(first, view)
        return
    yield Headline("measured states", _sizes(first))
    yield from overview.cautions
    yield _rank(first)
    head: list[Text] = ["purpose", "verdict", "why"]
    rows = [[x.purpose, _verdict(x), _ground(x)] for x in overview.reports]
    shown = 2 if view.paper else 3  # A column of a journal has no room for the grounds.
    yield Table(head[:shown], [row[:shown] for row in rows])
    one = Either(shell="--for stabilization", python='informative_for(data, "stabilization")')
    more = (_next_step(first), " ") if not first else ()
    yield NextStep((more, "For one answer with its witness, use ", one, " or the like."))


@sentence.register
def _looks_rounded(concern: StatesLookRounded) -> Text:
    bound = None if concern.bound is None else [words.plain(concern.bound)]
    look = "rounded" if bound is None else "like floats"
    return (
        f"The states look {look}, but were taken as exact, and no spare sample tests that. ",
        "Rounding alone can raise a rank, and a gain may then fail on the true plant. To allow ",
        ("for it, ask for stabilization with ", Option(disturbance=bound), "; if the data are "),
        ("exact, say so with ", Option(disturbance=0), "."),
    )
