"""The cautions about a measured record's model, in words."""

from __future__ import annotations

from math import isfinite

from ..reports.advice.measured import (
    DeadTime,
    DeadTimeAtLimit,
    FewScored,
    GainBent,
    GainOpen,
    NoEffect,
    Outlier,
    RunSamples,
    Unstable,
)
from ..reports.advice.remarks import PoorForecast
from ..support.options import Either, Option, OptionName
from ..support.sentences import Text, joined, sentence
from . import formulas
from .floors import about
from .formulas import channel
from .words import consecutive, count, plural

_LOOKS_AHEAD = 5  # A pole so far out acts as a step ahead in time.
_MOST_LISTED = 40  # rows, or series of rows, in one place
_MOST_PLACES = 5


def _is_open(found: GainOpen | GainBent) -> Text:
    """How a caution about the gain begins: which gain, and this model's value of it."""
    path = (" from ", channel("u", found.input), " to ", channel("y", found.output))
    own = "a pole at 1" if found.gain is None else about(found.gain)
    return "The steady-state gain", path if found.several else (), " is open: this model has ", own


@sentence.register
def _gain_open(found: GainOpen) -> Text:
    u, steady = channel("u", found.input), Option(steady=True)
    remedies: dict[str, Text] = {
        "fit": (Either(shell="exactid fit", python="ei.fit"), " settles it; use that."),
        "steady": ("If the plant was at equilibrium with the first input, fit with ", steady, "."),
        "at_rest": ("If all was zero before the record, fit with ", Option(at_rest=True), "."),
        "move": (u, " never changes; record it at two levels."),
        "hold": ("Hold ", u, " alone at a new level until the output settles, if it ever does."),
    }
    return (
        (_is_open(found), ", and one with "),
        (about(found.rival), " does about as well in least squares. Neither need be the plant's. "),
        remedies[found.remedy],
    )


@sentence.register
def _gain_bent(found: GainBent) -> Text:
    second = about(found.second), formulas.PLUS_MINUS, about(found.standard_error, 2)
    return (
        (_is_open(found), ", but a fit that whitens the errors"),
        (f", with {count(found.states, 'state')}, has ", second, ". Drift, a change of load or a "),
        ("missed slow mode can bend both. Hold ", channel("u", found.input), " alone at a new "),
        "level until the output settles, and then at the old one.",
    )


@sentence.register
def _no_effect(found: NoEffect) -> Text:
    if found.no_step:
        return (
            "The inputs never change, so from equilibrium nothing would move. If the step came at "
            "the first row, add a row from before it."
        )
    return (
        "No effect of the inputs stands out from the noise. Move them further, or hold them longer."
    )


@sentence.register
def _poor_forecast(found: PoorForecast) -> Text:
    return (
        "The held-out error is ",
        (about(found.times, 2), " times") if isfinite(found.times) else "far above",
        " the misfit, so the model may not forecast: record for longer, or score it on fresh data.",
    )


@sentence.register
def _unstable(found: Unstable) -> Text:
    remedy = "If the plant is stable, take fewer states."
    if found.radius > _LOOKS_AHEAD:
        remedy = "The outputs may come before the inputs: check the columns and their alignment."
    return (
        ("The model is unstable (largest |pole| ", about(found.radius, 6), "), so its error "),
        f"holds only from an initial state fitted to these very samples. {remedy}",
    )


@sentence.register
def _dead_time(found: DeadTime) -> Text:
    return (
        f"The output seems to be about {found.delay} samples late: with that dead time, the misfit",
        (" is about ", about(found.misfit, 2), f" with {count(found.states, 'state')}. "),
        ("Try ", Option(delay="auto"), "."),
    )


@sentence.register
def _dead_time_at_limit(found: DeadTimeAtLimit) -> Text:
    return (
        f"The search for a dead time ends at {count(found.longest, 'sample')}, and the true one "
        "may be longer. Read it off the record, and give it with ",
        Option(delay=None),
        ".",
    )


def _place(place: RunSamples) -> str:
    """The samples in words, such as "rows 5, 17 to 20 of log.csv", or "t = 4 of run 2"."""
    series = consecutive(place.numbers)
    listed = ", ".join(f"{x[0]} to {x[-1]}" if x[1:] else str(x[0]) for x in series[:_MOST_LISTED])
    if further := sum(map(len, series[_MOST_LISTED:])):
        listed += f" and {further} more"
    if place.source is not None:
        return f"{plural(len(place.numbers), 'row')} {listed} of {place.source}"
    return f"t = {listed}" + ("" if place.run is None else f" of run {place.run + 1}")


@sentence.register
def _outlier(found: Outlier) -> Text:
    places = list(map(_place, found.places[:_MOST_PLACES]))
    if further := sum(len(place.numbers) for place in found.places[_MOST_PLACES:]):
        places.append(count(further, "further sample"))
    single = len(found.places) == len(found.places[0].numbers) == len(found.signals) == 1
    names = joined(" or ", map(formulas.symbol, found.signals))
    assumed = OptionName(found.assumed_start)
    wrong_start = " Or the run did not start as assumed: then leave out ", assumed, "."
    return (
        (f"In {'; '.join(places)}, ", names, " is " if single else " is up to "),
        (about(found.times, 2), " times as far off as usual. "),
        "That outweighs the other errors, so the model may be off too. " if found.ruling else "",
        f"If that is a fault, empty the {'cell' if single else 'cells'} and use ",
        (Option(gaps="split"), "."),
        wrong_start if found.assumed_start else (),
    )


@sentence.register
def _few_scored(found: FewScored) -> Text:
    return (
        f"The score rests on {count(found.samples, 'sample')}, after fitting "
        f"{count(found.fitted, 'initial value')}, so even noise could score well: use longer runs."
    )
