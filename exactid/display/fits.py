"""Least-squares fits and scores, as blocks."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import isfinite

from ..data.tables.seconds import Seconds
from ..reports.fit import FitResult
from ..reports.score import Score
from ..support.options import Either, Option
from ..support.sentences import Aside, Math, Text, joined, plain_text
from . import formulas
from .blocks import Block, Gap, Heading, Headline, NextStep, Paragraph, Table, View, blocks
from .floors import about, bound, cautions_within, floor_table, restriction, what_floors_assume
from .models import model_matrices
from .words import count, in_runs

_STARTS = {"free": "", "steady": ", from equilibrium", "at_rest": ", from rest"}
_TAKEN = Math("<-", r"\leftarrow")
_TRY_IT = Either(
    shell="save it with -o model.json, and try it: exactid score model.json FRESH",
    python="try it on fresh data: ei.score(found.model, fresh)",
)


def _headline(result: FitResult, view: View) -> Headline:
    samples, runs, start = result._setting
    late = f" and a dead time of {result.delay}" if result.delay else ""
    misfit = bound(result.orders[result.states].misfit, view.digits, up=True)
    where = f" on {samples} samples{in_runs(runs)}{_STARTS[start]}"
    details = f"{count(result.states, 'state')}{late}, misfit ", misfit, where
    return Headline("least-squares fit" if view.paper else "fit", details)


def _what_is_proven(result: FitResult) -> str:
    """The sentence on whether fewer states could do as well."""
    n, rows = result.states, result.orders
    beaten = [row.states for row in rows[:n] if row.floor > rows[n].misfit]
    if not beaten:
        return "That fewer states cannot do as well is not proven." if n else ""
    fewer = f"{count(beaten[-1], 'state')} or fewer" if beaten[-1] else "0 states"
    late = " and this dead time" if result.delay else ""
    system = f"system with {fewer}{late}{restriction(result._assumptions)}"
    return f"Proven: no {system} does as well as this one with {n}."


def _why_not_more(result: FitResult, view: View) -> Text:
    """The sentence on why no more states were taken."""
    n = result.states
    reasons: dict[str, Text] = {
        "picked": "" if view.paper else f"You picked {count(n, 'state')}.",
        "vetoed": "A larger model fits better, but gains little or nothing on held-out samples.",
        "wandering": "A larger model fits better, but not once the errors are whitened.",
        "enough": "More states lower the misfit too little to be worth it.",
        "too_short": "The record is too short to try more states.",
        "at_limit": (
            "More states may do better",
            () if view.paper else ("; try ", Option(max_states=2 * n or 2)),
            ".",
        ),
    }
    return reasons[result._choice]


def _legend(result: FitResult, view: View) -> Iterator[Text]:
    """The sentences below the table."""
    yield (
        "The errors are root mean squares. No system of that size"
        f"{restriction(result._assumptions)} goes below the floor, and the model is within the "
        "misfit. Held out is an estimate: the last third, after a fit to the rest."
    )
    yield what_floors_assume(result._assumptions, view)
    if result.delay:
        y, u = formulas.signal("y", result.delay), formulas.signal("u", 0)
        yield "All are about the shifted record, with ", y, " beside ", u, "."


def _timed(figures: Text, dt: Fraction) -> Text:
    """The figures with their unit: seconds, or else whatever the sample time was given in."""
    own = " clock unit" if plain_text(figures) == "1" else " clock units"
    return figures, " s" if isinstance(dt, Seconds) else own


def _times(result: FitResult, view: View) -> Iterator[Text]:
    """The lines on time constants and dead time."""
    dt, longest = result.model.dt, result._longest_delay
    step = ("sample time ", _timed(formulas.number(dt, view.digits), dt)) if dt else ()
    if result.poles:
        times = zip(result.time_constants or result._decay_samples, result.poles)
        figures = joined(", ", (about(time, view.digits) for time, z in times if z.imag >= 0))
        if dt:
            yield "time constants: ", _timed(figures, dt), " (", step, ")"
        else:
            hint = Aside(" (no sample time; give it with ", Option(sample_time=None), ")")
            yield "time constants: ", figures, " samples", () if view.paper else hint
    if result.delay or longest is not None:
        lasts = result.delay * dt if dt else 0
        yield (
            f"dead time: {count(result.delay, 'sample')}",
            (" (", _timed(formulas.number(lasts, view.digits), dt), ")") if dt and lasts else (),
            "" if longest is None else f", searched from 0 to {longest}",
            ", saved as further states" if result.delay and not view.paper else "",
        )


def _estimates(result: FitResult, view: View) -> Iterator[Text]:
    """The lines on the model's poles, times and gain."""

    def pole(z: complex) -> Math:
        real, imaginary = (about(part, view.digits or 6) for part in (z.real, z.imag))
        return real + formulas.PLUS_MINUS + imaginary + "i" if z.imag else real

    if result.poles:
        yield "poles: ", joined(", ", (pole(z) for z in result.poles if z.imag >= 0))
    yield from _times(result, view)
    if result.gain is None:
        yield "gain: none, since there is a pole at 1"
    for i, row in enumerate(result.gain or (), 1):
        to = (" to ", formulas.symbol(f"y{i}")) if len(result.scale) > 1 else ()
        yield "gain", to, ": ", joined(", ", (about(x, view.digits or 4) for x in row))
    if result._needless_feedthrough and not view.paper:
        flag = Either(shell="--no-feedthrough", python="feedthrough=False")
        yield "D is within the noise; ", flag, " makes it 0"


@blocks.register
def _fit(result: FitResult, view: View) -> Iterator[Block]:
    rows = result.orders
    yield _headline(result, view)
    yield from cautions_within(result.cautions, view)
    sentences = filter(None, [_what_is_proven(result), _why_not_more(result, view)])
    yield Paragraph(joined(" ", sentences))
    yield Gap()
    held_out: list[Text] = [about(row.held_out, view.digits) for row in rows]
    marks: list[Text] = [_TAKEN if row.states == result.states else "" for row in rows]
    yield floor_table(rows, view, **{"held out": held_out, "": marks})
    yield Paragraph(joined(" ", _legend(result, view)))
    yield Gap()
    if view.paper:
        yield Paragraph("The model has that misfit before any rounding. It is")
    yield from model_matrices(result._core, view)
    yield Gap()
    if view.paper:
        yield Paragraph(("Estimated ", joined("; ", _estimates(result, view)), "."))
        return
    yield Heading("Estimates")
    yield from (Paragraph(line, indented=True) for line in _estimates(result, view))
    yield Gap()
    yield NextStep(("Next, ", _TRY_IT))


@blocks.register
def _score(result: Score, view: View) -> Iterator[Block]:
    def per_cent(fit: float) -> Math:
        return about(fit, view.digits or 4) + (Math("%", r"\%") if isfinite(fit) else "")

    samples = count(result.samples, "sample")
    yield Headline(f"score on {samples}, with only the initial state fitted")
    for caution in cautions_within(result.cautions, view):  # A paper keeps only the grave ones.
        yield Paragraph(caution.text) if view.paper and not caution._is_grave else caution
    rows = [
        (formulas.symbol(f"y{i}"), about(rms, view.digits), per_cent(fit))
        for i, (rms, fit) in enumerate(zip(result.rms, result.fit), 1)
    ]
    yield Table(("output", "rms error", "fit"), rows)
    legend = "These are estimates. A fit of 100% is exact, and the output's own mean gives 0%."
    if result._left_out:
        legend += (
            f" It leaves out {count(result._left_out, 'sample')} that the initial state sets "
            "freely, as that of a dead time does."
        )
    yield Paragraph(legend)
