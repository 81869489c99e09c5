"""Reports as blocks: the verdict, its cautions and numbers, its grounds, and the next steps."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..certificates.verification import Verification
from ..reports.report import Explanation, Report
from ..support.sentences import Math, Text, joined, plain_text, sentence
from ..systems.model import Model
from .blocks import Block, Formula, Gap, Heading, Headline, NextStep, Paragraph, View, blocks
from .error_bounds import at_most, interval_terms, one_if_equal
from .explanations import meaning
from .formulas import COMMA, math
from .horizons import horizon_ground, horizon_remedy
from .words import DIGITS, count, in_runs, number


def is_bounded(report: Report) -> bool:
    """Whether some error bound is above zero."""
    return any(any(bounds or ()) for bounds in (report.error, report.input_error, report.rms))


def stated_errors(report: Report) -> str:
    """The error bounds, as in "outputs within 0.01; inputs exact"; empty if none were given."""

    def within(bounds: tuple[Fraction, ...] | None, digits: int = 3) -> str:
        shown = (number(bound, digits) for bound in one_if_equal(bounds or ()))
        return f"within {', '.join(shown)}" if any(bounds or ()) else "exact"

    if report.rms:
        return f"outputs {within(report.rms, DIGITS)} in root mean square; inputs exact"
    if report.error:
        return f"outputs {within(report.error)}; inputs {within(report.input_error)}"
    return ""


def _headline(report: Report) -> Headline:
    details: list[Text] = [count(report.samples, "sample") + in_runs(report.runs)]
    details += [math(f"L = {report.max_lag}"), math(f"N = {report.max_states}")]
    assumed = {"from rest": report.at_rest, "about an unknown operating point": report.offset}
    details += [words for words, holds in assumed.items() if holds]
    return Headline(report.verdict.replace("_", " "), joined(", ", details))


def _grounds(report: Report) -> Iterator[Text]:
    """A paragraph on the verdict, and one on the horizon if there is one."""
    yield joined(" ", map(sentence, report._adviser.advice.grounds))
    if span := report._span:
        yield horizon_ground(span, report, is_bounded(report))


def _next_steps(report: Report) -> list[Text]:
    """The next steps that the current front end can put into words."""
    _, remedy, otherwise = report._adviser.advice
    to_span = horizon_remedy(report._span, report, is_bounded(report)) if report._span else ()
    if to_span and remedy and remedy.code == "next":  # The longer experiment does both.
        remedy = None
    steps = [*map(sentence, filter(None, (remedy, otherwise))), to_span]
    return list(filter(plain_text, steps))


@sentence.register
def _reason(report: Report) -> Text:
    cautions = [("Caution: ", sentence(caution)) for caution in report.cautions]
    return joined(" ", [*_grounds(report), *_next_steps(report), *cautions])


@blocks.register
def _report(report: Report, view: View) -> Iterator[Block]:
    yield _headline(report)
    yield from report.cautions
    if errors := stated_errors(report):
        yield Paragraph(errors, indented=True)
    if report.depth is not None:
        yield from _numbers(report) if view.terminal else _conditions(report)
    elif is_bounded(report):
        yield Paragraph(f"fewest states at least {report.states_at_least}", indented=True)
    yield from map(Paragraph, _grounds(report))
    yield from map(NextStep, _next_steps(report))


def _numbers(report: Report) -> Iterator[Block]:
    """The numbers of Theorem 4 in words."""
    lag, least = ("lag", "at least ") if is_bounded(report) else ("shortest lag", "")
    needs = "these runs need" if report.runs > 1 else "needs"
    # Where H lacks rank, its dependent columns test nothing that a reader would call spare.
    spare = f", spare {report.spare_samples}" if report.rank == report.required_rank else ""
    sizes = f"{lag} {report.lag}, fewest states {report.states}, depth {report.depth}"
    samples = f"samples {report.samples} ({needs} {report.required_samples})"
    rank = f"rank {least}{report.rank} (needs {report.required_rank})"
    yield Paragraph(sizes, indented=True)
    yield Paragraph(f"{samples}, {rank}{spare}", indented=True)


def _conditions(report: Report) -> Iterator[Block]:
    """The numbers of Theorem 4 in the paper's notation, where they are typeset."""

    def line(*parts: str) -> Formula:
        return Formula([COMMA.join(Math("", part) for part in parts)])

    if is_bounded(report):
        rank = rf"\operatorname{{rank}} H_{{{report.depth}}} \geq {report.rank}"
        yield line(f"n = {report.states}", rf"{rank}\quad (\text{{needs }} {report.required_rank})")
        return
    lag, states = rf"\ell_{{\min}} = {report.lag}", rf"n_{{\min}} = {report.states}"
    yield line(lag, states, f"L^a = {report.depth}")
    full_rank = r"(L^a + 1)m + n_{\min}" + (" + 1" if report.offset else "")
    if report.runs == 1:
        compared = r"\geq" if report.samples >= (report.required_samples or 0) else "<"
        length = full_rank if report.at_rest else f"L^a + {full_rank}"
        yield line(f"t = {report.samples} {compared} {report.required_samples} = {length}")
    compared = "=" if report.rank == report.required_rank else f"< {report.required_rank} ="
    H = f"H_{{{report.depth},{report.samples}}}"
    yield line(rf"\operatorname{{rank}} {H} = {report.rank} {compared} {full_rank}")


@blocks.register
def _explanation(asked: Explanation, view: View) -> Iterator[Block]:
    for paragraph in meaning(asked.report.verdict, is_bounded(asked.report)):
        yield from (Paragraph(paragraph), Gap())
    yield Paragraph(sentence(asked.excitation))


def misfit_and_intervals(model: Model, report: Report) -> Iterator[Block]:
    """What error bounds add to an identified model: its misfit, and its coefficients' intervals."""
    kind, fit = "root-mean-square" if report.rms else "largest", report._basis.fit
    corrected = ", with inputs corrected within their bounds" if fit and fit.inputs else ""
    yield Paragraph(f"{kind} output error: {at_most(model.misfit or 0)}{corrected}")
    if model.intervals:
        yield from (Gap(), Heading("every smallest system that fits obeys"))
        yield from (Formula(interval_terms(law)) for law in model.intervals)
        yield Paragraph("The intervals are the worst case, and no estimate of the model's error.")


@blocks.register
def _verification(result: Verification, view: View) -> Iterator[Block]:
    lines = f"{'proved' if result else 'the proof fails'}: {result.message}".splitlines()
    yield from map(Paragraph, lines)
