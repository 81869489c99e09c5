"""Least-squares fits and scores in words, and the cautions about a measured record's model."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import isfinite

from ..rational.decimals import rounded_up
from ..rational.numbers import Number, to_number
from ..reports.advice.measured import DeadTime, Drift, GainOpen, NoEffect, Outlier, Unstable
from ..reports.advice.remarks import PoorForecast
from ..reports.fit import FitResult
from ..reports.score import Score
from ..support.options import either, option
from ..support.values import text
from .cautions import with_cautions
from .words import count, fill, number, table

_LOOKS_AHEAD = 5  # A pole so far out acts as a step ahead in time.


def about(value: float | Number | Fraction, digits: int = 3) -> str:
    """An estimate."""
    rounded = float(f"{float(value):.{digits}g}")
    return f"{rounded + 0:g}" if isfinite(rounded) else "-"


def _bound(value: Fraction, *, up: bool) -> str:
    """A bound stays one when it is rounded for reading."""
    sign = 1 if up else -1
    return about(sign * rounded_up(sign * to_number(value), 3))


@text.register
def _gain_open(found: GainOpen) -> str:
    u = f"u{found.input + 1}"
    channel = f" from {u} to y{found.output + 1}" if found.several else ""
    steady, rest = (option(**{name: True}) for name in ("steady", "at_rest"))
    remedies = {
        "fit": f"{either(shell='exactid fit', python='ei.fit')} settles it; use that.",
        "steady": f"If the plant was at equilibrium with the first input, fit with {steady}.",
        "at_rest": f"If all was zero before the record, fit with {rest}.",
        "move": f"{u} never changes; record it at two levels.",
        "hold": f"Hold {u} alone at a new level until the output settles, if it ever does.",
    }
    return (
        f"The steady-state gain{channel} is open: this model has {about(found.gain)}, and one with "
        f"{about(found.rival)} does about as well in least squares. {remedies[found.remedy]}"
    )


@text.register
def _drift(found: Drift) -> str:
    return (
        "The errors wander, so the pole at or near 1 may be a drift and not the plant's: "
        "hold the inputs at a new level, and see whether the outputs settle."
    )


@text.register
def _no_effect(found: NoEffect) -> str:
    if found.no_step:
        return (
            "The inputs never change, so from equilibrium nothing would move. If the step came at "
            "the first row, add a row from before it."
        )
    return (
        "No effect of the inputs stands out from the noise. Move them further, or hold them longer."
    )


@text.register
def _poor_forecast(found: PoorForecast) -> str:
    times = f"{about(found.times, 2)} times" if isfinite(found.times) else "far above"
    return (
        f"The held-out error is {times} the misfit, so the model may not forecast: record for "
        "longer, or score it on fresh data."
    )


@text.register
def _unstable(found: Unstable) -> str:
    remedy = "If the plant is stable, take fewer states."
    if found.radius > _LOOKS_AHEAD:
        remedy = "The outputs may come before the inputs: check the columns and their alignment."
    return (
        f"The model is unstable (largest |pole| {found.radius:.6g}), so its error holds only from "
        f"an initial state fitted to these very samples. {remedy}"
    )


@text.register
def _dead_time(found: DeadTime) -> str:
    return (
        f"The output seems to be about {found.delay} samples late: with that dead time, the misfit "
        f"is about {about(found.misfit, 2)} with {count(found.states, 'state')}. "
        f"Try {option(delay='auto')}."
    )


@text.register
def _outlier(found: Outlier) -> str:
    place = f"t = {found.time}" + ("" if found.run is None else f" of run {found.run + 1}")
    if found.row:
        place = f"row {found.row[1]} of {found.row[0]} ({place})"
    others = f", and {found.others} more stand out" if found.others else ""
    return (
        f"In {place}, y{found.output + 1} is {about(found.times, 2)} times as far off as usual"
        f"{others}. If that is a fault, empty the cell and use {option(gaps='split')}."
    )


def _why(result: FitResult) -> str:
    n, rows = result.states, result.orders
    choice = {
        "picked": f"You picked {count(n, 'state')}.",
        "vetoed": "More states lower the misfit, but do worse on held-out samples.",
        "enough": "More states lower the misfit too little to be worth it.",
        "too_short": "The record is too short to try more states.",
        "at_limit": f"More states may do better; try {option(max_states=2 * n or 2)}.",
    }[result._choice]
    beaten = [row.states for row in rows[:n] if row.floor > rows[n].misfit]
    if not beaten:
        return f"{choice} That fewer cannot do as well is not proven." if n else choice
    fewer = f"{count(beaten[-1], 'state')} or fewer" if beaten[-1] else "0 states"
    return f"Proven: no system with {fewer} does as well as this one with {n}. {choice}"


def _legend(result: FitResult) -> Iterator[str]:
    yield "Root-mean-square errors. No system of that size goes below the floor, and the model is"
    yield "within the misfit. Held out is an estimate: the last third, after a fit to the rest."
    if set(result.scale) != {1}:
        yield f"Each output's error is divided by: {', '.join(map(number, result.scale))}."
    if result.delay:
        yield f"All are about the shifted record, with y(t + {result.delay}) beside u(t)."


def _estimates(result: FitResult) -> Iterator[str]:
    if result.poles:
        poles = [z for z in result.poles if z.imag >= 0]
        parts = ((about(z.real, 6), f" +/- {about(z.imag, 6)}i" if z.imag else "") for z in poles)
        yield f"poles: {', '.join(map(''.join, parts))}"
    if result.time_constants:
        times = [about(t) for t, z in zip(result.time_constants, result.poles) if z.imag >= 0]
        yield f"time constants: {', '.join(times)} (sample time {number(result.model.dt or 0)})"
    if result.delay:
        lasts = f" ({number(result.delay * dt)} on the clock)" if (dt := result.model.dt) else ""
        yield f"dead time: {count(result.delay, 'sample')}{lasts}, saved as further states"
    if result.gain is None:
        yield "gain: none, since there is a pole at 1"
    for i, row in enumerate(result.gain or (), 1):
        to = f" to y{i}" if len(result.scale) > 1 else ""
        yield f"gain{to}: {', '.join(about(x, 4) for x in row)}"
    if result._needless_feedthrough:
        flag = either(shell="--no-feedthrough", python="feedthrough=False")
        yield f"D is within the noise; {flag} makes it 0"


@text.register
def _fit(result: FitResult) -> str:
    (samples, pieces, starts), best = result._setting, result.orders[result.states]
    late = f" and a dead time of {result.delay}" if result.delay else ""
    runs = f" in {pieces} runs" if pieces > 1 else ""
    start = {"free": "", "steady": ", from equilibrium", "at_rest": ", from rest"}[starts]
    headline = (
        f"fit: {count(result.states, 'state')}{late}, misfit {_bound(best.misfit, up=True)} "
        f"on {samples} samples{runs}{start}"
    )
    cells = [("states", "floor", "misfit", "held out", "")]
    for row in result.orders:
        ends = _bound(row.floor, up=False), _bound(row.misfit, up=True)
        cells.append((str(row.states), *ends, about(row.held_out), "<-" if row is best else ""))
    call = either(
        shell="save it with -o model.json, and try it: exactid score model.json FRESH",
        python="try it on fresh data: ei.score(found.model, fresh)",
    )
    return "\n\n".join(
        [
            "\n".join([*with_cautions(headline, result.cautions), fill(_why(result))]),
            f"{table(cells)}\n{fill(' '.join(_legend(result)))}",
            str(result._core),
            "\n".join(["Estimates:", *(f"  {fill(line)}" for line in _estimates(result))]),
            f"Next, {call}",
        ]
    )


@text.register
def _score(result: Score) -> str:
    headline = f"score on {result.samples} samples, with only the initial state fitted"
    cells = [
        (f"y{i}", about(rms), f"{fit:.4g}%" if isfinite(fit) else "-")
        for i, (rms, fit) in enumerate(zip(result.rms, result.fit), 1)
    ]
    legend = "These are estimates. A fit of 100% is exact, and the output's own mean gives 0%."
    lines = with_cautions(headline, result.cautions)
    return "\n".join([*lines, table([("output", "rms error", "fit"), *cells]), legend])
