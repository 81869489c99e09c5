"""Cautions in words, each ending with what to do."""

from __future__ import annotations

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
from ..support.options import Command, Option
from ..support.sentences import Aside, Text, sentence
from .error_bounds import bounds_typed
from .reasons import signals
from .remedies import settings
from .words import count


@sentence.register
def _looks_rounded(found: LooksRounded) -> Text:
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
        f"The outputs look rounded ({sign}) but were taken as exact, which can add false states: ",
        ("give ", Option(error="auto"), ", or your own bound."),
    )


@sentence.register
def _inputs_look_rounded(found: InputsLookRounded) -> Text:
    effect = "only their rounding may excite the plant"
    if found.states is not None:
        effect = f"a system with {count(found.states, 'state')} fits if they are rounded"
    given = Option(input_error=bounds_typed(found.errors))
    return f"The inputs were taken as exact, but {effect}: unless they are exact, give ", given, "."


@sentence.register
def _no_input_effect(found: NoInputEffect) -> Text:
    (level,) = bounds_typed((found.level,))
    causes: dict[str, Text] = {
        "feedback": ": it follows the outputs, as under feedback or with a single sine, so a model "
        "need not be the plant. Add a random signal to it.",
        "silence": (
            ", since the outputs never moved: hold the input for longer, or use larger ones",
            Aside(", such as ", Option(levels=[f"-{level}", level])),
            ".",
        ),
        "unknown": ", as under feedback or with too small an input: unless it has none, add a "
        "larger signal of your own to it.",
    }
    return f"No effect of {signals('u', found.inputs)} on any output is proven", causes[found.cause]


@sentence.register
def _inverse_controller(found: InverseController) -> Text:
    return (
        f"Under feedback through {signals('u', found.inputs)}, a model with so large a direct term "
        "is the controller's inverse: unless the loop was open, add a random signal to it."
    )


@sentence.register
def _poor_input(found: PoorInput) -> Text:
    return (
        f"u{found.input + 1} is exciting only of order {found.order}, like a few sines or a loop "
        "that settles, so the model need not be the plant: add a random signal to it."
    )


@sentence.register
def _excited_by_rounding(found: ExcitedByRounding) -> Text:
    return (
        f"Without its rounding the input may be exciting only of order {found.order} (needs "
        f"{found.needed}), so only exact data would do: add frequencies, or a random signal."
    )


def _record_more(validation: int | str) -> Text:
    """An experiment that is done goes on only if it is told to."""
    return "record more", Aside(" (an experiment goes on with ", Option(validation=validation), ")")


@sentence.register
def _dynamics_open(found: DynamicsOpen) -> Text:
    problem = {
        "no_intervals": "No intervals are proven, so the model may be far off",
        "coarse": "An output is close to its error bound, which can hide modes",
        "wide": "The intervals, which are the worst case, are too wide to fix the dynamics",
        "slow": "The intervals, which are the worst case, leave the slow poles and the gain open",
    }[found.cause]
    # A long record gives a better model, but no narrower intervals: all its errors may conspire.
    cure = "use larger inputs, or outputs with a smaller error"
    if found.short:
        return f"{problem}: ", _record_more("auto"), f", or {cure}."
    if found.cause in ("wide", "slow"):
        return f"{problem}. The model may be much closer. To narrow them, {cure}."
    return f"{problem}: {cure}", Aside("; for noise, use ", Command("fit")), "."


@sentence.register
def _more_if_exact(found: MoreIfExact) -> Text:
    return (
        "The inputs were taken as rounded, which hides that exact ones show "
        f"{count(found.states, 'state')}: if they were applied as written, give ",
        Option(input_error=0),
        ".",
    )


@sentence.register
def _fewer_if_freer(found: FewerIfFreer) -> Text:
    remedy = found.remedy
    cause = "a constant in the data" if remedy.code == "offset" else "a start away from rest"
    then = "." if remedy.states is None else f", which leaves {remedy.states}."
    return f"The model may take {cause} for a state: give ", settings(remedy), then


@sentence.register
def _undriven_mode(found: UndrivenMode) -> Text:
    real, imaginary = round(found.pole.real, 3) + 0.0, abs(round(found.pole.imag, 3))
    pole = f"{real:g} +/- {imaginary:g}i" if imaginary else f"{real:g}"
    return (
        f"The inputs barely reach the pole at {pole}, so it may be a drift, a hum or a bad start "
        "and not the plant's: to tell, record again with larger inputs."
    )


@sentence.register
def _no_spare_samples(found: NoSpareSamples) -> Text:
    return (
        "No spare samples, so wrong bounds or inexact values would go unnoticed: ",
        _record_more("auto" if found.bounded else 10),
        ".",
    )
