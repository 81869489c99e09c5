"""Reports, maps and the checker's answer."""

from __future__ import annotations

import textwrap

from ..certificates.verification import Verification
from ..identification.informativity import Verdict
from ..reports.maps import InformativityMap
from ..reports.report import Explanation, Report
from ..support.values import latex, reason, text
from ..systems.model import Model
from . import typeset
from .cautions import with_cautions, with_cautions_latex
from .error_bounds import at_most, errors_text
from .explanations import meaning
from .words import count, fill, number


def _setting(report: Report) -> list[str]:
    assumed = {"from rest": report.at_rest, "about an unknown operating point": report.offset}
    return [words for words, holds in assumed.items() if holds]


def is_bounded(report: Report) -> bool:
    return any(any(bounds or ()) for bounds in (report.error, report.input_error, report.rms))


def stated_errors(report: Report) -> str:
    """Empty if the user has said nothing of them."""
    if report.rms:
        shown = report.rms if len(set(report.rms)) > 1 else report.rms[:1]
        return f"outputs within {', '.join(map(number, shown))} in root mean square; inputs exact"
    return errors_text(report.input_error or (), report.error) if report.error else ""


def headline(report: Report) -> str:
    samples = count(report.samples, "sample")
    if report.runs > 1:
        samples += f" in {report.runs} runs"
    parts = [samples, f"L = {report.max_lag}", f"N = {report.max_states}", *_setting(report)]
    return f"{report.verdict.replace('_', ' ')}: {', '.join(parts)}"


def grounds(report: Report) -> str:
    """The reason, less the cautions."""
    return text(report._adviser.advice)


@reason.register
def _reason(report: Report) -> str:
    return " ".join([grounds(report), *(f"Caution: {caution}" for caution in report.cautions)])


@text.register
def _report(report: Report) -> str:
    lines, bounded = with_cautions(headline(report), report.cautions), is_bounded(report)
    if errors := stated_errors(report):
        lines.append(f"  {errors}")
    if report.depth is not None:
        needs = "these runs need" if report.runs > 1 else "needs"
        lag, least = ("lag", "at least ") if bounded else ("shortest lag", "")
        lines += [
            f"  {lag} {report.lag}, fewest states {report.states}, depth {report.depth}",
            f"  samples {report.samples} ({needs} {report.required_samples}), "
            f"rank {least}{report.rank} (needs {report.required_rank}), "
            f"spare {report.spare_samples}",
        ]
    elif bounded:
        lines.append(f"  fewest states at least {report.states_at_least}")
    return "\n".join([*lines, fill(grounds(report))])


@text.register
def _explanation(asked: Explanation) -> str:
    paragraphs = [*meaning(asked.report.verdict, is_bounded(asked.report)), text(asked.excitation)]
    return "\n\n".join(map(fill, paragraphs))


def misfit_text(model: Model, report: Report) -> str:
    kind, fit = "root-mean-square" if report.rms else "largest", report._basis.fit
    corrected = ", with inputs corrected within their bounds" if fit and fit.inputs else ""
    return f"{kind} output error: {at_most(model.misfit or 0)}{corrected}"


def fit_text(model: Model, report: Report) -> str:
    """What error bounds add to an identified model."""
    lines = [misfit_text(model, report)]
    if model.intervals:
        lines += ["", "every smallest system that fits obeys:"]
        lines += [textwrap.indent(str(law), "  ") for law in model.intervals]
    return "\n".join(lines)


@latex.register
def _report_latex(report: Report) -> str:
    bounds = rf"L = {report.max_lag},\; N = {report.max_states}"
    bounds += "".join(rf"\text{{, {words}}}" for words in _setting(report))
    title = rf"\textbf{{{report.verdict.replace('_', ' ')}}}\quad ({bounds})"
    words = [*typeset.paragraph(stated_errors(report)), *typeset.paragraph(grounds(report))]
    top = with_cautions_latex(title, report.cautions)
    return typeset.display(*top, *conditions_latex(report), *words)


def conditions_latex(report: Report) -> list[str]:
    """The numbers of Theorem 4, if there are any."""
    if report.depth is None or report.required_samples is None:
        return []
    if is_bounded(report):
        return [
            rf"n = {report.states},\quad \operatorname{{rank}} H_{{{report.depth}}} \geq "
            rf"{report.rank}\quad (\text{{needs }} {report.required_rank})"
        ]
    long_enough = r"\geq" if report.samples >= report.required_samples else "<"
    full = "=" if report.rank == report.required_rank else f"< {report.required_rank} ="
    rank = r"(L^a + 1)m + n_{\min} + 1" if report.offset else r"(L^a + 1)m + n_{\min}"
    needed = rank if report.at_rest else f"L^a + {rank}"
    length = f"t = {report.samples} {long_enough} {report.required_samples} = {needed}"
    return [
        rf"\ell_{{\min}} = {report.lag},\quad n_{{\min}} = {report.states},\quad "
        rf"L^a = {report.depth}",
        *([length] if report.runs == 1 else []),
        rf"\operatorname{{rank}} H_{{{report.depth},{report.samples}}} = {report.rank} "
        f"{full} {rank}",
    ]


@text.register
def _map(found: InformativityMap) -> str:
    marks = {Verdict.NOT_INFORMATIVE: ".", Verdict.INCONSISTENT: "x"}
    texts = [marks.get(c["verdict"]) or str(c["first_informative"]) for c in found.cells()]
    side = found.max_states + 1
    rows = [["L \\ N", *map(str, range(side))]]
    rows += [[str(L), *texts[L * side : (L + 1) * side]] for L in range(found.max_lag + 1)]
    width = max(len(cell) for row in rows for cell in row[1:]) + 2
    lines = [row[0].rjust(5) + "".join(cell.rjust(width) for cell in row[1:]) for row in rows]
    key = "number: informative from that many samples on   .: not informative   x: inconsistent"
    return "\n".join([*lines, key])


@text.register
def _verification(result: Verification) -> str:
    lines = f"{'proved' if result else 'the proof fails'}: {result.message}".splitlines()
    return "\n".join(map(fill, lines))
