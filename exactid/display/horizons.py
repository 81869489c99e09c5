"""Whether a record spans the windows of a horizon, in words, and what to do if it does not."""

from __future__ import annotations

from ..identification.informativity import Verdict
from ..reports.horizon import HorizonRanks
from ..reports.report import Report
from ..support.options import Command, Either
from ..support.sentences import Text
from .words import count

_BEHAVIOR = Either(shell="`exactid.behavior` in Python", python="behavior()")


def horizon_ground(span: HorizonRanks, report: Report, bounded: bool) -> str:
    """What is proven of the windows, with the ranks."""
    windows = f"all windows of {count(span.horizon, 'sample')}"
    if not span.spans and span.required_rank is None:
        return f"Without a smallest model that fits, the data are not proven to span {windows}."
    matrix, needs = _matrix(span, report, bounded), f"and needs rank {span.required_rank}"
    if span.spans:
        systems = "smallest system" if bounded else "minimal system within the bounds"
        rank = f", with rank {span.rank}" if span.rank else ""
        return f"For every {systems} that fits, {matrix} spans {windows}{rank}."
    matrix = matrix[0].upper() + matrix[1:]
    if span.rank is None:
        return f"{matrix} does not span {windows}: it has {count(span.columns, 'column')}, {needs}."
    if bounded:
        return (
            f"{matrix} is not proven to span {windows}: that takes rank {span.required_rank}, and "
            f"only {span.rank} is proven."
        )
    if span.rank == span.required_rank:
        return (
            f"{matrix} spans {windows} of the smallest system that fits, with rank {span.rank}; "
            "but a larger one within the bounds may have more."
        )
    return f"{matrix} does not span {windows}: it has rank {span.rank}, {needs}."


def _matrix(span: HorizonRanks, report: Report, bounded: bool) -> str:
    """Which matrix is meant, so that the user can build the same."""
    parts = {
        "its runs side by side": report.runs > 1,
        f"{count(span.horizon - 1, 'zero sample')} before each run": report.at_rest,
        "a row of ones": report.offset,
    }
    built = " and ".join(part for part, applies in parts.items() if applies)
    name = "the Hankel matrix of the error-free data" if bounded else "the data's own Hankel matrix"
    return f"{name} (with {built})" if built else name


def horizon_remedy(span: HorizonRanks, report: Report, bounded: bool) -> Text:
    """How to get a matrix that spans them; empty if there is one, or if no system fits."""
    if span.spans or (span.required_rank is None and report.verdict is not Verdict.NOT_INFORMATIVE):
        return ()
    go_on = (
        Command("next", horizon=span.horizon),
        ", with your other options, chooses inputs until they are spanned.",
    )
    if not report:
        return go_on
    basis = "the identified model's windows" if bounded else "them from these data alone"
    return go_on, " Or ", _BEHAVIOR, f" gives a basis of {basis}, to use in place of the matrix."
