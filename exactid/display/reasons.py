"""Why a verdict is what it is, and what to do next, in a sentence each."""

from __future__ import annotations

from collections.abc import Iterable

from ..rational import polynomials
from ..rational.numbers import ONE, format_number
from ..reports.advice.remarks import (
    Advice,
    Cut,
    Determined,
    Exceeded,
    GaveUp,
    HiddenRank,
    NoModel,
    Remedy,
    Shortfall,
    ShortRun,
    Smallest,
    Stuck,
    TooLarge,
)
from ..support.options import command, flag, option
from ..support.values import text
from . import typeset
from .error_bounds import at_most, bounds_typed
from .words import count, number, shorten


def signals(letter: str, channels: Iterable[int]) -> str:
    return ", ".join(f"{letter}{i + 1}" for i in channels)


@text.register
def _advice(advice: Advice) -> str:
    return " ".join(map(text, filter(None, (*advice.grounds, advice.remedy))))


@text.register
def _determined(found: Determined) -> str:
    claim = "Up to a change of basis, one minimal system fits"
    return f"{claim}, with {count(found.spare, 'spare sample')}." if found.spare else f"{claim}."


@text.register
def _short_run(found: ShortRun) -> str:
    return f"Run {found.run + 1} is shorter than the lag, so its initial state may be left open."


@text.register
def _shortfall(found: Shortfall) -> str:
    if found.silent:
        cause = f"{signals('u', found.silent)} never left zero"
    elif found.columns:
        cause = f"H at depth {found.depth} is {count(found.columns, 'column')} short"
    else:
        cause = f"there are enough samples, but H at depth {found.depth} lacks rank"
    opening = "Whatever the errors, Theorem 4" if found.whatever_the_errors else "Theorem 4"
    return (
        f"{opening} fails: {cause}. If the plant has {count(found.states, 'state')}, "
        f"it takes at least {count(found.more, 'more sample')}."
    )


@text.register
def _exceeded(found: Exceeded) -> str:
    name, place = f"Sample {found.time + 1}", f"t = {found.time}"
    if found.run is not None:
        name += f" of run {found.run + 1}"
    if found.origin and found.time < len(found.origin.rows):
        place += f"; {found.origin.source}, row {found.origin.rows[found.time]}"
    need = "a lag above L" if found.by_lag else "more than N states"
    return (
        f"{name} ({place}) is the first that no system within the bounds explains: it takes {need}."
    )


def _mode(factor: polynomials.Polynomial, power: int) -> str:
    times = f" ({power} times)" if power > 1 else ""
    if factor.degree() == 1:
        return shorten(f"the mode at z = {format_number(-factor[0])}{times}")
    return f"the modes at the roots of {typeset.inline(polynomials.expression(factor))}{times}"


@text.register
def _stuck(found: Stuck) -> str:
    modes = " or ".join(_mode(*factor) for factor in polynomials.irreducible_factors(found.modes))
    if not found.fatal:
        opening = "An uncontrollable system fits"
    else:
        which = "smallest system that does is"
        if found.outputs:
            which = f"shortest equations for {signals('y', found.outputs)} are"
        opening = (
            "No minimal system within the bounds explains the data, and more samples cannot "
            f"change that. The {which} uncontrollable"
        )
    source = (
        "a constant offset or a drift" if found.modes(ONE) == 0 else "a disturbance, or x0 alone"
    )
    return f"{opening}: no input moves {modes}, which may come from {source}."


@text.register
def _smallest(found: Smallest) -> str:
    claim = f"A model with {count(found.states, 'state')} fits within the error bounds"
    claim += ", and no smaller system does." if found.states else "."
    if found.width is not None:
        claim += (
            " The coefficients of the smallest systems that fit lie in intervals at most "
            f"{at_most(found.width, 2)} wide."
        )
    return f"{claim} Further modes may hide within the error." if found.room else claim


@text.register
def _too_large(found: TooLarge) -> str:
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


@text.register
def _no_model(found: NoModel) -> str:
    if found.states is None or found.ratio is None:
        return "No model that fits was found."
    size = count(found.states, "state")
    if found.ratio > 1:
        ratio = at_most(found.ratio)
        return f"The best model found has {size}, and needs {ratio} times the error bounds."
    return f"A model with {size} fits, but one with {found.fewest} is not ruled out."


@text.register
def _hidden_rank(found: HiddenRank) -> str:
    return (
        f"But the errors may hide a lack of rank: H at depth {found.depth} needs rank "
        f"{found.needed}, and only {found.proven} is proven."
    )


@text.register
def _cut(found: Cut) -> str:
    if found.settled:
        return (
            "The record was cut at its gaps; the verdict holds for the whole of it, if one "
            "minimal system within the bounds made it."
        )
    return "This covers only the pieces between the gaps; unbroken, the record might have sufficed."


@text.register
def _gave_up(found: GaveUp) -> str:
    return f"The experiment gives up after {count(found.samples, 'sample')}."


@text.register
def _remedy(remedy: Remedy) -> str:
    given = option(
        **{
            key: bounds_typed(value) if isinstance(value, tuple) else value
            for key, value in remedy.options.items()
            if value is not False
        }
    )
    then = (
        "."
        if remedy.states is None
        else f": a system with {count(remedy.states, 'state')} then fits."
    )
    rest = option(at_rest=True)
    if remedy.code == "offset" and "at_rest" in remedy.options:
        given += f" in place of {rest}"
    return {
        "next": f"{command('next')} chooses the inputs.",
        "rest": f"If you know that the plant started from rest, {rest} settles it.",
        "not_rest": f"The plant may not have been at rest; leave out {rest}{then}",
        "offset": f"If the data are about an operating point, give {given}{then}",
        "bounds": f"Try {given}{then}",
        "error": f"If the errors may be that large, give {given}{then}",
        "input_error": f"If the inputs are rounded too, give {given}{then}",
        "exact_inputs": f"If the inputs were applied as written, give {given}{then}",
        "sample": "Those before it fit exactly, so check that sample first.",
        "fit": f"If the values are noisy, use {command('fit')}, which needs no error bound.",
        "richer": f"Larger or richer inputs (an experiment's {flag('levels')}) may settle it.",
        "shorter_runs": "An unstable plant is easier to follow over several short runs, and an "
        "output with the bound 0 must be met exactly.",
        "scipy": "The extra exactid[scipy] has a wider search, which may settle it.",
    }[remedy.code]
