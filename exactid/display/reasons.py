"""Why a verdict is what it is, in a sentence for each ground."""

from __future__ import annotations

from collections.abc import Iterable

from ..rational import polynomials
from ..rational.numbers import ONE
from ..reports.advice.remarks import (
    Assumed,
    Cut,
    Determined,
    Exceeded,
    GaveUp,
    HiddenRank,
    Misprint,
    NoExactFit,
    NoModel,
    Place,
    Shortfall,
    ShortRun,
    Smallest,
    Stuck,
    TooLarge,
)
from ..support.sentences import Text, joined, sentence
from . import formulas, matrices
from .error_bounds import at_most
from .words import count, number


def signals(letter: str, channels: Iterable[int]) -> str:
    """The names of these inputs or outputs, such as ``u1, u3``."""
    return ", ".join(f"{letter}{i + 1}" for i in channels)


def _sample(place: Place) -> str:
    """A sample's place in words, such as ``26 of run 2 (t = 25; log.csv, row 27)``."""
    run = "" if place.run is None else f" of run {place.run + 1}"
    row = "; {}, row {}".format(*place.row) if place.row else ""
    return f"{place.time + 1}{run} (t = {place.time}{row})"


@sentence.register
def _determined(found: Determined) -> Text:
    claim = "Up to a change of basis, one minimal system within the bounds fits"
    return f"{claim}, with {count(found.spare, 'spare sample')}." if found.spare else f"{claim}."


@sentence.register
def _short_run(found: ShortRun) -> Text:
    return f"Run {found.run + 1} is shorter than the lag, so its initial state may be left open."


@sentence.register
def _shortfall(found: Shortfall) -> Text:
    if found.silent:
        cause = f"{signals('u', found.silent)} never left zero"
    elif found.columns:
        cause = f"H at depth {found.depth} is {count(found.columns, 'column')} short"
    else:
        cause = f"there are enough samples, but H at depth {found.depth} lacks rank"
    opening = {
        "data": "Theorem 4 fails",
        "model": "But the exact data of that model fail Theorem 4",
        "every_fit": "If any system within the bounds fits, its exact data fail Theorem 4",
    }[found.about]
    plant = f"If the plant has {count(found.states, 'state')}"
    if found.about == "model":  # Another of its size may have a shorter lag.
        plant = "For such a plant"
    return f"{opening}: {cause}. {plant}, it takes at least {count(found.more, 'more sample')}."


@sentence.register
def _exceeded(found: Exceeded) -> Text:
    need = "a lag above L" if found.by_lag else "more than N states"
    if found.rounded:
        samples = count(found.place.position + 1, "sample")
        return f"To explain just the first {samples} exactly takes {need}."
    return (
        f"Sample {_sample(found.place)} is the first that no system within the bounds explains: "
        f"it takes {need}."
    )


@sentence.register
def _no_exact_fit(found: NoExactFit) -> Text:
    return "No minimal system within the bounds explains every sample exactly."


@sentence.register
def _misprint(found: Misprint) -> Text:
    either = " or ".join(map(_sample, found.places))
    fits = f"without sample {either}, a system with {count(found.states, 'state')} fits the rest"
    return f"But {fits}{' within their rounding' if found.if_rounded else ''}."


def _mode(factor: polynomials.Polynomial, power: int) -> Text:
    """The modes at the roots of an irreducible factor, in words."""
    times = f" ({power} times)" if power > 1 else ""
    if factor.degree() == 1:
        return "the mode at ", "z = " + formulas.number(-factor[0]), times
    return f"the modes at the roots of {matrices.inline(polynomials.expression(factor))}{times}"


@sentence.register
def _stuck(found: Stuck) -> Text:
    opening = "An uncontrollable system fits"
    if found.fatal:
        which = "smallest system that does is"
        if found.outputs:
            which = f"shortest equations for {signals('y', found.outputs)} are"
        opening = (
            "No minimal system within the bounds explains the data, and more samples cannot "
            f"change that. The {which} uncontrollable"
        )
    modes = [_mode(*factor) for factor in polynomials.irreducible_factors(found.modes)]
    constant = found.modes(ONE) == 0
    source = "a constant offset or a drift" if constant else "a disturbance, or x0 alone"
    return f"{opening}: no input moves ", joined(" or ", modes), f", which may come from {source}."


@sentence.register
def _smallest(found: Smallest) -> Text:
    claim = f"A model with {count(found.states, 'state')} fits within the error bounds"
    claim += ", and no smaller system does." if found.states else "."
    if found.width is not None:
        claim += (
            " The coefficients of the smallest systems that fit lie in worst-case intervals "
            f"at most {at_most(found.width, 2)} wide."
        )
    return f"{claim} Further modes may hide within the error." if found.room else claim


@sentence.register
def _too_large(found: TooLarge) -> Text:
    claim = (
        "No system within the bounds fits within the error bounds: that takes at least "
        + count(found.states, "state")
    )
    if found.most is not None:
        claim += f", and a lag of L allows {found.most}"
    if found.factor > 1:
        factor = number(found.factor)
        claim += f". The outputs' bounds would have to be more than {factor} times as large"
    return f"{claim}."


@sentence.register
def _no_model(found: NoModel) -> Text:
    if found.states is None or found.ratio is None:
        return "No model that fits was found."
    size = count(found.states, "state")
    if found.ratio > 1:
        ratio = at_most(found.ratio)
        return f"The best model found has {size}, and needs {ratio} times the error bounds."
    return f"A model with {size} fits, but one with {found.fewest} is not ruled out."


@sentence.register
def _hidden_rank(found: HiddenRank) -> Text:
    return (
        f"But the errors may hide a lack of rank: H at depth {found.depth} needs rank "
        f"{found.needed}, and only {found.proven} is proven."
    )


@sentence.register
def _assumed(found: Assumed) -> Text:
    if found.at_rest:
        return "The verdict assumes that each run starts from rest."
    return "The verdict allows for an unknown operating point."


@sentence.register
def _cut(found: Cut) -> Text:
    if found.settled:
        return (
            "The record was cut at its gaps; the verdict holds for the whole of it, if one "
            "minimal system within the bounds made it."
        )
    return "This covers only the pieces between the gaps; unbroken, the record might have sufficed."


@sentence.register
def _gave_up(found: GaveUp) -> Text:
    return f"The experiment gives up after {count(found.samples, 'sample')}."
