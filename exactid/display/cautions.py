"""Cautions in words, each ending with what to do, and their place under a headline."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from ..reports.advice.cautions import Caution
from ..reports.advice.remarks import (
    DynamicsOpen,
    ExcitedByRounding,
    FewerIfFreer,
    InputsLookRounded,
    InverseController,
    LooksRounded,
    MoreIfExact,
    NoInputEffect,
    NoSpareSamples,
    PoorInput,
    UndrivenMode,
)
from ..support.options import command, option
from ..support.values import text
from . import typeset
from .error_bounds import bounds_typed
from .reasons import signals
from .words import LINE_WIDTH, count, fill


def with_cautions(headline: str, cautions: Sequence[Caution]) -> list[str]:
    """The first lines of a result."""
    if not cautions:
        return [headline]
    wrapped = (fill(f"! {caution}", LINE_WIDTH - 2) for caution in cautions)
    lines = (textwrap.indent(lines, "  ").lstrip() for lines in wrapped)
    return [f"{headline}; {count(len(cautions), 'caution')}", *lines]


def with_cautions_latex(headline: str, cautions: Sequence[Caution]) -> list[str]:
    """The same for ``typeset.display``."""
    if not cautions:
        return [headline]
    lines = (line for caution in cautions for line in typeset.paragraph(f"! {caution}"))
    return [rf"{headline}\quad \textbf{{{count(len(cautions), 'caution')}}}", *lines]


@text.register
def _looks_rounded(found: LooksRounded) -> str:
    if (look := found.format) is None:
        within = ", ".join(bounds_typed(found.errors))
        sign = f"a system with {count(found.states, 'state')} fits them within {within}"
    else:
        sign = {
            "places": count(look.places, "decimal place"),
            "digits": count(look.digits, "significant digit"),
            "floats": "floating-point numbers",
        }[look.kind]
    return (
        f"The outputs look rounded or noisy ({sign}) but were taken as exact, which can add "
        f"false states: give {option(error='auto')}, or your own bound."
    )


@text.register
def _inputs_look_rounded(found: InputsLookRounded) -> str:
    effect = "only their rounding may excite the plant"
    if found.states is not None:
        effect = f"a system with {count(found.states, 'state')} fits if they are rounded"
    given = option(input_error=bounds_typed(found.errors))
    return f"The inputs were taken as exact, but {effect}: unless they are exact, give {given}."


@text.register
def _no_input_effect(found: NoInputEffect) -> str:
    (level,) = bounds_typed((found.level,))
    louder = option(levels=[f"-{level}", level])
    cause = {
        "feedback": ": it follows the outputs, as under feedback or with a single sine, so a model "
        "need not be the plant. Add a random signal to it.",
        "silence": ", since the outputs never moved: hold the input for longer, or use larger "
        f"ones, such as {louder}.",
        "unknown": ", as under feedback or with too small an input: unless it has none, add a "
        "larger signal of your own to it, or record for longer.",
    }[found.cause]
    return f"No effect of {signals('u', found.inputs)} on any output is proven{cause}"


@text.register
def _inverse_controller(found: InverseController) -> str:
    return (
        f"Under feedback through {signals('u', found.inputs)}, a model with so large a direct term "
        "is the controller's inverse: unless the loop was open, add a random signal to it."
    )


@text.register
def _poor_input(found: PoorInput) -> str:
    return (
        f"u{found.input + 1} is exciting only of order {found.order}, like a few sines or a loop "
        "that settles, so the model need not be the plant: add a random signal to it."
    )


@text.register
def _excited_by_rounding(found: ExcitedByRounding) -> str:
    return (
        f"Without its rounding the input may be exciting only of order {found.order} (needs "
        f"{found.needed}), so only exact data would do: add frequencies, or a random signal."
    )


@text.register
def _dynamics_open(found: DynamicsOpen) -> str:
    larger = f"record more, with larger inputs or more digits; for noise, use {command('fit')}."
    return {
        "no_intervals": f"No intervals are proven, so the model may be far off: {larger}",
        "wide": f"The intervals are too wide to fix the dynamics: {larger}",
        "coarse": f"An output is close to its error bound, which can hide modes: {larger}",
        "slow": "The intervals leave the slow poles and the gain open: hold each input for "
        "longer, and record for longer or sample less often.",
    }[found.cause]


@text.register
def _more_if_exact(found: MoreIfExact) -> str:
    return (
        f"The inputs were taken as rounded, which hides that exact ones show "
        f"{count(found.states, 'state')}: if they were applied as written, give "
        f"{option(input_error=0)}."
    )


@text.register
def _fewer_if_freer(found: FewerIfFreer) -> str:
    cause, remedy = "a start away from rest", f"leave out {option(at_rest=True)}"
    if found.offset:
        cause, remedy = "a constant in the data", f"give {option(offset=True)}"
    return f"The model may take {cause} for a state: {remedy}, which leaves {found.states}."


@text.register
def _undriven_mode(found: UndrivenMode) -> str:
    real, imaginary = round(found.pole.real, 3) + 0.0, abs(round(found.pole.imag, 3))
    pole = f"{real:g} +/- {imaginary:g}i" if imaginary else f"{real:g}"
    return (
        f"The inputs barely reach the pole at {pole}, so it may be a drift, a hum or a bad start "
        "and not the plant's: to tell, record again with larger inputs."
    )


@text.register
def _no_spare_samples(found: NoSpareSamples) -> str:
    return (
        "No spare samples, so wrong bounds or inexact values would go unnoticed: record more "
        f"(in an experiment, {option(validation=10)})."
    )
