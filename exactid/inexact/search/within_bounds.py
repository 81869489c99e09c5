"""The search for a model that fits. Whatever it finds, ``measure`` alone says how well it does.

It starts from least squares on the laws. Then come the iteration of Steiglitz and McBride (IEEE
Trans. Automat. Control 10, 1965), Gauss-Newton steps on the output error, and minimax steps as in
Osborne and Watson (Comput. J. 12, 1969) with the bounded steps of Madsen (J. Inst. Math. Appl. 16,
1975). The thresholds below trade time against misses, and no claim depends on them. Those without
a reason beside them are round numbers that pass tests/benchmarks/formats.py and rounded.py.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from math import inf
from operator import truediv

from ...data.record import Run
from ...errors import MissingExtraError
from ...rational.decimals import TEN, nearest
from ...rational.numbers import ONE, ZERO, Vector, exponent
from ...systems.laws import Law, observer_form
from ...systems.misfit import SimulatedModel, measure
from ...systems.realization import Realization
from ..grams import Grams
from .corrections import LONG, Correction, corrected
from .descent import Descent, TooUnstable, Trial
from .structure import Coefficients, Degrees, from_laws, regression, terms, to_laws

DENSE_STATES = 60  # Initial states of all runs; a dense step costs their cube, a sparse one less.
_MINIMAX_REACH = 12  # times the bounds. Minimax steps seldom divide an error by more than 4.
_COARSE_REACH = 1.2  # times the bounds. Further off, they chase the errors of coarse inputs.
_COARSE = 100  # Inputs count as coarse if their bound is over 1/100 of the outputs'.
_CLOSE = 2  # times the bounds. From here on, least squares has done what it can.
_EXACT_OUTPUT = 10**4  # An output with the bound 0 is aimed at so many times as closely.
_ROOM = 1e-7  # A fit must be this far inside its bounds, to survive the rounding of its states.

_PREFILTER_STEPS, _CONVERGED = 8, 0.05  # Steiglitz-McBride steps, and the change at which they end
_STEPS = 12  # of each kind of descent
_SLOW_SQUARES, _SLOW_LARGEST = 0.02, 0.002  # The last per cent of the largest error can decide.

_CORRECTIONS = 10  # linear programs
_SHRINK = 8  # of the trust region, once the corrections are within their bounds
_SETTLED = 1e-3  # times the bounds: what is left of second order
_FAR, _STALLED = 1.5, 0.05  # Corrections above so many bounds must fall by this share a step.

_DROPPED_PLACES = (5, 3)  # of the 8 places that a descent keeps beyond the bounds
_AS_GOOD = 1.001  # times the error, which fewer places may cost


class Search:
    """Looks for models within one record's error bounds. It scales channels by powers of ten."""

    largest = True  # The largest error counts, and not the sum of squares.

    def __init__(self, grams: Grams) -> None:
        self.grams = grams
        self.data = data = grams.data
        self.lacks_extra = False  # whether SciPy was needed, and is missing
        self.units = [TEN ** exponent(max(pair)) for pair in zip(data.sizes, grams.errors)]
        runs = tuple(tuple(tuple(map(truediv, s, self.units)) for s in run) for run in data.runs)
        self.scaled = replace(data, runs=runs)
        self.bounds = tuple(map(truediv, grams.errors, self.units))
        least = min(filter(None, self.bounds))
        self.output_bounds = tuple(x or least / _EXACT_OUTPUT for x in self.bounds[data.m :])

    def best(self, degrees: Degrees, *, persist: bool = False) -> SimulatedModel | None:
        """The best model found with these degrees. Far off, it stops unless told to persist."""
        descent = Descent(self.scaled, degrees, self.output_bounds)
        start = tuple(regression(self.grams, degrees, i)[0] for i in range(self.data.p))
        with suppress(TooUnstable):
            trial = descent.trial_of(_rounded(self._rescaled(degrees, start), descent.places))
            if self._has_few_states(descent):
                trial = _least_squares(descent, trial)
                # On a long record, errors of the inputs leave least squares the better start.
                coarse = _COARSE * max(self.bounds[: self.data.m]) > min(self.output_bounds)
                reach = _COARSE_REACH if coarse and len(self.data) > LONG else _MINIMAX_REACH
                if persist or trial.worst < reach:
                    trial = _descend(descent, trial, largest=self.largest)
            return self._final_model(descent, trial, laws=True)
        return None

    def improved(self, laws: Sequence[Law]) -> SimulatedModel | None:
        """The best model found near these laws."""
        degrees, start = from_laws(self.data, laws)
        descent = Descent(self.scaled, degrees, self.output_bounds)
        with suppress(TooUnstable):
            trial = descent.trial_of(_rounded(self._rescaled(degrees, start), descent.places))
            if self._has_few_states(descent):
                trial = _descend(descent, trial, largest=self.largest)
            return self._final_model(descent, trial, laws=True)
        return None

    def with_laws(self, degrees: Degrees, coefficients: Coefficients) -> SimulatedModel | None:
        """The model with these laws, from the best initial states found."""
        descent = Descent(self.scaled, degrees, self.output_bounds)
        with suppress(TooUnstable):
            trial = descent.trial_of(self._rescaled(degrees, coefficients))
            fit = self._measured(descent, trial, short_states=True)
            if fit.within(self.grams.errors):
                return fit
            if self._has_few_states(descent) and trial.worst < _MINIMAX_REACH:
                trial = _descend(descent, trial, largest=self.largest, laws=False)
            return self._final_model(descent, trial, laws=False)
        return None

    def _has_few_states(self, descent: Descent) -> bool:
        return len(descent.state_slots) * len(self.data.runs) <= DENSE_STATES

    def _final_model(self, descent: Descent, trial: Trial, laws: bool) -> SimulatedModel:
        """The trial as a measured model. If that does not fit, corrected inputs or states may.

        Without ``laws``, the coefficients stay as they are.
        """
        errors = self.grams.errors
        fit = self._measured(descent, _shortened(descent, trial) if laws else trial)
        can_correct = any(errors[: self.data.m]) or not self._has_few_states(descent)
        if fit.within(errors) or not (self.largest and can_correct):
            return fit
        try:
            found = self._corrected(descent, trial.coefficients, laws)
            if laws and len(self.data) > LONG:  # So many samples pin the laws down already.
                found = chain(self._corrected(descent, trial.coefficients, laws=False), found)
            for better in found:
                if better.within(errors):
                    return better
                fit = closest([fit, better], errors) or fit
        except MissingExtraError:
            self.lacks_extra = True
        return fit

    def _corrected(
        self, descent: Descent, coefficients: Coefficients, laws: bool
    ) -> Iterator[SimulatedModel]:
        """Models from sequential linear programming, within a shrinking trust region.

        Each step leaves an error of second order. Beside outputs that are much finer than the
        inputs, only a short step makes that small enough.
        """
        last, m = Correction(coefficients, self.scaled, inf, inf), self.data.m
        reach = inf if laws else 0.0
        for _ in range(_CORRECTIONS if laws else 1):
            if (step := corrected(descent, last, self.bounds, reach)) is None:
                return
            on_guess = Descent(step.guess, descent.degrees, self.output_bounds)
            inputs = tuple(
                tuple(tuple(x * unit for x, unit in zip(s[:m], self.units)) for s in run)
                for run in step.guess.runs
            )
            with suppress(TooUnstable):
                trial = on_guess.trial_of(step.coefficients)
                yield self._measured(on_guess, trial, inputs if any(self.bounds[:m]) else None)
                if trial.worst < _SETTLED:
                    return
            if _FAR < last.level < step.level * (1 + _STALLED):
                return
            last = step
            reach = step.move / _SHRINK if step.level < 1 else step.move

    def _rescaled(self, degrees: Degrees, values: Coefficients, power: int = 1) -> Coefficients:
        """The coefficients for the scaled channels; with ``power`` -1, the way back."""
        m, units = self.data.m, self.units
        return tuple(
            tuple(
                x * ((ONE if row < 0 else units[row % len(units)]) / units[m + i]) ** power
                for row, x in zip(terms(self.data, degrees, i), law)
            )
            for i, law in enumerate(values)
        )

    def _measured(
        self,
        descent: Descent,
        trial: Trial,
        inputs: tuple[Run, ...] | None = None,
        short_states: bool = False,
    ) -> SimulatedModel:
        """The trial as a rational model, with its proven errors on the record.

        ``inputs`` drive it in place of the recorded ones. With ``short_states``, its initial states
        are the shortest decimals near the trial's.
        """
        data, degrees = self.data, descent.degrees
        places = descent.places + (trial.bits - descent.bits) * 3 // 10  # A bit is 0.3 digits.
        states = []
        for state in trial.states:
            values = []
            for (i, _), x in zip(descent.state_slots, state):
                value, reach = x * ONE / (1 << trial.bits), 4 * self.output_bounds[i]
                short = (nearest(value, k) for k in range(descent.places if short_states else 0))
                value = next((s for s in short if abs(s - value) <= reach), nearest(value, places))
                values.append(value * self.units[data.m + i])
            states.append(tuple(values) or (ZERO,) * sum(degrees))
        laws = to_laws(data, degrees, self._rescaled(degrees, trial.coefficients, power=-1))
        form = observer_form(laws, data.m)
        assert form is not None  # Each law leads with its own output.
        model = Realization(form[0], tuple(states), form[1] if data.offset else (), laws)
        return measure(model, data, inputs)


def closest(fits: list[SimulatedModel | None], bounds: Vector) -> SimulatedModel | None:
    """The model that fits within the least multiple of the bounds, or None."""
    rated = [(r, fit) for fit in fits if fit and (r := fit.ratio(bounds)) is not None]
    return min(rated, key=lambda pair: pair[0])[1] if rated else None


def _rounded(coefficients: Coefficients, places: int) -> Coefficients:
    return tuple(tuple(nearest(x, places) for x in law) for law in coefficients)


def _least_squares(descent: Descent, trial: Trial) -> Trial:
    """A trial with a lower sum of squares: by Steiglitz-McBride, then by Gauss-Newton."""
    latest = trial
    for _ in range(_PREFILTER_STEPS):  # They need not descend, so they can leave a poor valley.
        previous, latest = latest, next(descent.steps(latest, largest=False, recorded=True), latest)
        trial = min(trial, latest, key=lambda t: t.cost(largest=False))
        converged = abs(latest.squares - previous.squares) <= previous.squares * _CONVERGED
        if converged or latest.worst < _CLOSE:
            break
    return trial if trial.worst < _CLOSE else _descend(descent, trial, largest=False)


def _descend(descent: Descent, trial: Trial, *, largest: bool, laws: bool = True) -> Trial:
    """The trial that repeated steps reach, once they gain little or it is within the bounds."""
    slow, enough = (_SLOW_LARGEST, 1 - _ROOM) if largest else (_SLOW_SQUARES, 0)
    for _ in range(_STEPS):
        before = trial.cost(largest=largest)
        steps = descent.steps(trial, largest=largest, laws=laws)
        trial = next((step for step in steps if step.cost(largest=largest) < before), trial)
        if not enough < trial.cost(largest=largest) < before * (1 - slow):
            break
    return trial


def _shortened(descent: Descent, trial: Trial) -> Trial:
    """The trial with fewer digits in its coefficients, where that costs next to nothing."""
    aim = [[[e >> (trial.bits - descent.bits) for e in y] for y in run] for run in trial.errors]
    for fewer in _DROPPED_PLACES:
        with suppress(TooUnstable):
            short = descent.trial_of(_rounded(trial.coefficients, descent.places - fewer), aim)
            keeps_the_fit = short.worst < 1 - _ROOM or trial.worst > 1
            if keeps_the_fit and short.worst <= trial.worst * _AS_GOOD:
                return short
    return trial
