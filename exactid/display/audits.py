"""An audit: its answer and next step for a screen, or a claim that stands alone for a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..audits.audit import Audit, Failure
from ..rational.matrices import entries, from_rows
from ..rational.numbers import Vector, to_number
from ..rational.symbolic import SympyExpression
from ..support.options import Either, Option
from ..support.sentences import Math, Text, joined
from ..systems.model import Model
from . import families, formulas, words
from .blocks import Block, Formula, Gap, Heading, Headline, NextStep, Paragraph, Prose, View, blocks
from .formulas import math
from .models import is_readable, model_matrices, named_matrices
from .samples import signal_matrices
from .words import count, in_runs, plural

_CAUSES = {
    "not_minimal": "the plant itself is not minimal",
    "out_of_bounds": "the plant itself is outside the bounds",
    "input": "the input fails",
    "horizon": "the data fall short of the horizon",
}
_TEXT_ROOM, _LATEX_ROOM = 160, 2000  # characters for one case; longer ones are only described
_SHOWN_CASES, _SHOWN_SAMPLES, _SHOWN_RUNS = 12, 200, 20
_OR, _AND, _AT_WHICH = (Math(x, rf"\text{{ {x} }}") for x in ("or", "and", "at which"))


@blocks.register
def _audit(found: Audit, view: View) -> Iterator[Block]:
    if view.paper:
        yield from _setting(found, view)
        yield from _for_family(found, view) if found.family else _claim(found, view)
        yield from found.cautions
        return
    yield _headline(found, view)
    yield from found.cautions
    findings = list(_for_family(found, view) if found.family else _for_every_plant(found, view))
    yield from findings
    if view.terminal and _is_abridged(found, findings):
        shell, python = ("-o", ".plant") if found.plant else ("--json", ".condition")
        yield NextStep((Either(shell=shell, python=python), " gives the exact, full result."))
    yield NextStep(_next_step(found))


def _headline(found: Audit, view: View) -> Headline:
    verdict: Text = "undecided" if found.sufficient is None else "not sufficient"
    if found.sufficient:
        scope = "every value" if found.symbols else "this plant" if found.family else "every plant"
        verdict = f"sufficient for {scope}"
    sizes = f"m = {found.m}, p = {found.p}, L = {found.max_lag}, N = {found.max_states}"
    horizon = f", horizon {found.horizon}" if found.horizon else ""
    return Headline((verdict, _range(found, view)), f"{_length(found)}, {sizes}{horizon}")


def _length(found: Audit) -> str:
    return count(found.samples, "sample") + in_runs(found.runs)


def _least(found: Audit) -> str:
    """What the order for every plant takes. With several runs, it is their windows that count."""
    if found.runs == 1:
        return count(found.required_samples, "sample")
    order = found.required_order
    return f"{count(found.m * order, 'window')} of {count(order, 'sample')}"


def _range(found: Audit, view: View) -> Text:
    """The words for the range of the one symbol, if it was given one."""
    if not found.within:
        return ()
    low, high = (formulas.number(end, view.digits) for end in found.within)
    return " from ", low, " to ", high


def _and_span(found: Audit) -> str:
    """What follows "the data determine the plant" where a horizon was asked for."""
    return f", and span its windows of {count(found.horizon, 'sample')}" if found.horizon else ""


def _excitation(found: Audit) -> Paragraph:
    """The input's order of excitation and its length, beside what every plant takes."""
    order, needs = found.excitation_order, "these runs need at least" if found.runs > 1 else "needs"
    return Paragraph(
        f"Order of excitation {'at least ' if order == found.required_order else ''}{order} "
        f"(needs {found.required_order}), samples {found.samples} ({needs} "
        f"{found.required_samples})."
    )


def _misses_horizon_alone(found: Audit) -> bool:
    """Whether an input that is not sufficient for every plant still determines each."""
    return found.excitation_order >= found._identifying_order


def _for_every_plant(found: Audit, view: View) -> Iterator[Block]:
    """The answer for all plants within the bounds, with one that defeats the input if any does."""
    yield _excitation(found)
    if not found.plant:
        starts = "any start in each run" if found.runs > 1 else "any start"
        plant = f"any minimal plant in the bounds, from {starts}"
        yield Paragraph(f"Exact data will determine {plant}{_and_span(found)}.")
        return
    fault = "is not determined by its data"
    if _misses_horizon_alone(found):
        yield Paragraph("The input will determine every plant, but it is too poor for the horizon.")
        fault = f"has windows of {found.horizon} samples that its data do not span"
    if is_readable(found.plant):
        start = "these initial states" if found.runs > 1 else "this initial state"
        yield Paragraph(f"This minimal plant, from {start}, {fault}:")
        yield from (Gap(), *model_matrices(found.plant, view), Gap())
    else:
        yield Paragraph(f"A minimal plant with {count(found.plant.n, 'state')} defeats the input.")


def _fails_outright(found: Audit) -> bool:
    """Whether the input is at fault, and not only at some values."""
    at_all_values = found.condition == 0 and found.failures[0][0] in ("input", "horizon")
    return bool(found.plant) or at_all_values


def _for_family(found: Audit, view: View) -> Iterator[Block]:
    """The answer for a family, and where it fails. Sets with no real point are left out."""
    assert found.family
    determine = "The data determine" if view.paper else "Exact data will determine"
    success = f"{determine} the plant{_and_span(found)}"
    real = [
        failure
        for failure, is_real in found._marked_failures
        if (is_real is not False if found.symbols[1:] else failure[2])
    ]
    if view.paper:
        yield Heading("Result")
    elif found.runs > len(found.family.initial_states):
        yield Paragraph(("Every run is taken to start from ", formulas.symbol("x0"), "."))
    if found.condition == 0:
        if _fails_outright(found) and not view.paper:
            yield _excitation(found)
        cause = _cause(found.failures[0][0], view).capitalize()
        yield Paragraph(f"{cause} at every value." if found.symbols else f"{cause}.")
    elif not found.failures:
        yield Paragraph(f"{success}{', at every value' if found.symbols else ''}.")
    elif found.sufficient and found.within and real:
        yield Paragraph(f"{success}. No value in the range is an exception.")
        yield from _by_cause(found, real, "Outside the range, ", view)
    elif found.sufficient:
        yield Paragraph(f"{success}. No real value is an exception, since none satisfies")
        yield from _cases(found, found.failures, view)
    else:
        yield from _by_cause(found, real, "", view)
        if found.within:
            low, high = found.within
            inside = count(sum(low <= x <= high for *_, near in real for x in near), "exception")
            yield Paragraph(f"The range, with its ends, holds {inside}.")
        is_open = " Whether any real values fail is open." if found.sufficient is None else ""
        yield Paragraph(f"Everywhere else, {success[0].lower()}{success[1:]}.{is_open}")


def _cause(cause: str, view: View) -> str:
    is_defined = view.paper and cause == "input"  # A paper keeps to the words that it has defined.
    return "the data fail to determine the plant" if is_defined else _CAUSES[cause]


def _by_cause(found: Audit, failures: list[Failure], opening: str, view: View) -> Iterator[Block]:
    """The sets of values at which the family fails, under a sentence for each cause."""
    for cause in dict.fromkeys(cause for cause, _, _ in failures):
        sentence = f"{opening}{_cause(cause, view)} {'where' if found.exact else 'at most where'}"
        yield Paragraph(sentence.capitalize())
        yield from _cases(found, [failure for failure in failures if failure[0] == cause], view)
        opening = "Otherwise, "


def _cases(found: Audit, failures: Sequence[Failure], view: View) -> Iterator[Block]:
    """A formula for each set. Irrational values come before the equation that they solve."""
    for i, (_, zeros, near) in enumerate(failures[:_SHOWN_CASES], 1):
        terms = _equations(zeros, view)
        if near and not _is_linear(zeros[0], found.symbols[0]):
            terms = [*_close_values(found.symbols[0].name, near, view), _AT_WHICH, *terms]
        end = "." if i == len(failures) else ","
        yield Formula([_OR, *terms] if i > 1 else terms, end=end)
    if more := len(failures[_SHOWN_CASES:]):
        yield Paragraph(f"and in {count(more, 'more case')}.")


def _is_linear(zero: SympyExpression, symbol: SympyExpression) -> bool:
    """Whether a polynomial is a multiple of the symbol plus a constant, so its root is rational."""
    _, without_constant = zero.as_coeff_Add()
    return bool(without_constant.as_coeff_Mul()[1] == symbol)


def _close_values(name: str, near: Sequence[Fraction], view: View) -> list[Math]:
    """The terms of ``name = ~x, ~y,``, for roots that are irrational."""
    shown = words.short(tuple(map(to_number, near)), view.digits or words.DIGITS)
    values = [Math("~", "{") + formulas.unmarked(value) + Math(",", r"},\;") for value in shown]
    return [families.symbol(name) + Math(" = ", r" \approx ") + values[0], *values[1:]]


def _equations(zeros: Sequence[SympyExpression], view: View) -> list[Math]:
    """The terms of the equations, or else words for their size."""
    room = _TEXT_ROOM if view.terminal else _LATEX_ROOM
    size = sum(len(zero.args) for zero in zeros)  # in terms
    if size < room:
        terms = [x for zero in zeros for x in (_AND, *families.equation(zero, view.digits))][1:]
        whole = math(" ").join(terms)
        if len(whole.text if view.terminal else whole.latex) <= room or size <= 2:
            return terms
    if zeros[1:]:
        described = f"{len(zeros)} polynomials, with {size} terms in all, are 0"
    else:
        described = f"a polynomial of {size} terms is 0"
    return [Math(described, rf"\text{{{described}}}")]


def _is_abridged(found: Audit, findings: list[Block]) -> bool:
    """Whether a terminal shows something rounded, or only describes it."""
    if found.plant:
        rounded = (words.number(x).startswith("~") for x in _numbers_of(found.plant))
        return not is_readable(found.plant) or any(rounded)
    shown = [block.terms for block in findings if isinstance(block, Formula)]
    marked = ("~" in term.text or " terms " in term.text for terms in shown for term in terms)
    return len(found.failures) > _SHOWN_CASES or any(marked)


def _numbers_of(plant: Model) -> Vector:
    return tuple(x for matrix in named_matrices(plant._exact).values() for x in entries(matrix))


def _next_step(found: Audit) -> Text:
    chooser = Either(shell="`exactid next`", python="run_experiment")
    horizon = (" and ", Option(horizon=found.horizon)) if found.horizon else ()
    online = ("or choose them online with ", chooser, horizon, ".")
    if _fails_outright(found) and found.family:
        return "Change or add samples, ", online
    if _fails_outright(found):
        least = f"{_least(found)} or more that"
        if found.runs > 1:
            least = f"runs that hold at least {_least(found)} between them and"
        return f"Plan {least} reach order {found.required_order}, ", online
    if found.family and found.condition == 0:
        if found.failures[0][0] == "not_minimal":
            return "Remove the states that no input moves or no output shows."
        bounds = (Option(max_lag=None), " and ", Option(max_states=None))
        return bounds, f" of {found.family.A.rows}, its number of states, will admit it."
    if found.symbols:
        return "A family has no certificate; put numbers for its symbols to certify one plant."
    return Either(shell="--certificate", python="write_certificate"), " writes a proof."


# For a paper, whose reader has not seen the call.


def _setting(found: Audit, view: View) -> Iterator[Block]:
    """The input, the family if there is one, and what the words of the claim mean."""
    yield Heading("Audit of a planned input")
    shown_runs = found._runs[:_SHOWN_RUNS]
    most = _SHOWN_SAMPLES // len(shown_runs)
    is_whole = sum(len(run[:most]) for run in shown_runs) == found.samples
    lead = ":" if is_whole else ", and begins with"
    yield Paragraph(f"The input has {_length(found)}{lead if found.samples else '.'}")
    for i, run in enumerate(shown_runs, 1):
        samples = from_rows([tuple(map(to_number, sample)) for sample in run[:most]], found.m)
        name, end = f"u^{{({i})}}" if found.runs > 1 else "u", "," if shown_runs[i:] else "."
        yield signal_matrices({name: samples.transpose()}, view, view.digits, end)
    state, output = math("x(t + 1) = Ax(t) + Bu(t)"), math("y(t) = Cx(t) + Du(t)")
    yield Paragraph(("It drives a plant ", state, ", ", output, _which_plant(found, view)))
    if found.family:
        yield from families.family_matrices(found.family, view)
    lag, states = math(f"L = {found.max_lag}"), math(f"N = {found.max_states}")
    definition = (
        "We say that the exact data determine the plant if it is minimal, has a lag of at most ",
        (lag, " and at most ", states, " states, and is, up to a change of basis, "),
        "the only such system that explains them.",
    )
    yield Paragraph(definition)
    if found.horizon:
        yield Paragraph(
            f"They span its windows of {count(found.horizon, 'sample')} if each of those, from any "
            "state, is a linear combination of the recorded ones."
        )


def _which_plant(found: Audit, view: View) -> Text:
    """The end of the sentence that brings in the plant: its outputs, or its symbols."""
    if not found.family:
        return " with ", math(f"p = {found.p}"), f" {plural(found.p, 'output')}."
    start = (" from ", math("x(0) = x_0"), " in each run" if found.runs > 1 else "")
    if not found.symbols:
        return start, ", where"
    names = joined(", ", (families.symbol(symbol.name) for symbol in found.symbols))
    kind = " are real parameters" if found.symbols[1:] else " is a real parameter"
    return start, ", where ", names, kind, _range(found, view), ", and"


def _claim(found: Audit, view: View) -> Iterator[Block]:
    """The answer for every plant, and why it holds."""
    order = found.required_order
    starts = "every initial state" + (" in each run" if found.runs > 1 else "")
    yield Heading("Claim")
    if not found.plant:
        yield Paragraph(
            f"The data determine every minimal plant within these bounds, from {starts}"
            f"{_and_span(found)}."
        )
        yield Heading("Proof")
        yield Prose(_proof(found))
        return
    fault = "do not determine"
    if _misses_horizon_alone(found):
        fault = f"do not span the windows of {found.horizon} samples of"
    yield Paragraph(
        f"The input is persistently exciting of order {found.excitation_order} and no more. To "
        f"serve every minimal plant within these bounds, from {starts}, it needs order {order}, "
        f"and so at least {_least(found)}."
    )
    if not is_readable(found.plant):
        yield Paragraph(f"The data {fault} some such plant with {count(found.plant.n, 'state')}.")
        return
    yield Paragraph(f"For example, the data {fault} the plant")
    yield from model_matrices(found.plant, view)
    if words.short(numbers := _numbers_of(found.plant), view.digits) != numbers:
        yield Paragraph("That holds for its exact entries, which are rounded here.")


def _proof(found: Audit) -> str:
    """Why the input serves every plant: the fundamental lemma, and then Theorem 4."""
    order = found.required_order
    side_by_side = ", with the runs side by side," if found.runs > 1 else ""
    depth = max(min(found.max_lag, found.max_states) + 1, found.horizon or 1)
    return (
        f"The Hankel matrix of the input with {count(order, 'block row')}{side_by_side} has full "
        f"row rank {order * found.m}, so the input is persistently exciting of order {order}. A "
        f"minimal plant within the bounds has at most {count(order - depth, 'state')}. By the "
        "fundamental lemma of Willems, Rapisarda, Markovsky and De Moor, the data span its windows "
        f"of {count(depth, 'sample')}, and so all shorter ones. They therefore meet the rank "
        "condition for informativity of Camlibel and Rapisarda (arXiv:2405.18962; Theorem 4 in "
        "arXiv:2407.12509)."
    )
