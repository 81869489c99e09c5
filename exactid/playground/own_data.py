"""The third view's questions: the verdict first, and after it whatever may take longer."""

from __future__ import annotations

import random
from contextlib import suppress
from dataclasses import asdict, replace
from fractions import Fraction
from functools import lru_cache

from .. import (
    InputError,
    OnlineExperiment,
    Trajectory,
    Verdict,
    certificate,
    certify,
    examples,
    informativity_map,
    verify,
)
from ..certificates import check
from ..data.trajectory import to_record
from ..design import section_7
from ..display.blocks import NextStep, Paragraph, View, blocks
from ..display.error_bounds import at_most, bounds_typed
from ..display.models import rounding_note
from ..display.verdicts import is_bounded, stated_errors
from ..display.words import number, shorten
from ..files import binary, storage
from ..files.exact_json import json_text
from ..files.systems import system_document
from ..files.trajectories import ReadOptions, pieces_from_bytes, trajectory_text
from ..rational.arrays import to_count, to_vector
from ..rational.decimals import rounded_up
from ..rational.numbers import format_vector
from ..reports.advice.cautions import grave
from ..reports.advice.misprints import place_of
from ..reports.counterexample import find_pair
from ..reports.models import with_sample_time
from ..reports.report import identified_model, suspect_samples
from ..support.sentences import plain_text, sentence
from . import board, shapes
from .form import Form, from_base64, to_bytes
from .front_end import MAX_BOUND, buttons, step_text
from .shapes import Json

_MAP_MARGIN, _SMALLEST_MAP = 2, 6
_MOST_HALVINGS = 20
_SOURCE = "the certificate"


def _four_tank(length: int) -> Trajectory:
    """A run of that plant, with whole inputs from -5 to 5."""
    draws = random.Random(0)
    inputs = [[int(draws.random() * 11) - 5 for _ in range(2)] for _ in range(length)]
    return examples.four_tank.simulate(inputs)


def _rounded(data: Trajectory, places: int) -> str:
    """A table of the data, with outputs rounded to so many decimal places."""
    rows = (
        [*map(str, u), *(f"{float(round(value, places)):.{places}f}" for value in y)]
        for u, y in zip(data.u, data.y)
    )
    return "".join(",".join(row) + "\n" for row in [shapes.names(data.m, data.p), *rows])


def sample(*, name: str) -> Json:
    """A filled form to start from."""
    L, N, error = "4", "4", ""
    if name == "by-hand":
        L, N, table = "1", "1", trajectory_text(examples.by_hand.simulate([1, 0, -1, 1]))
    elif name in ("paper", "paper-changed"):
        inputs = list(board.only_run(section_7.reproduce().experiment).u)
        if name == "paper-changed":  # Section 7.2
            inputs[12] = inputs[11]
        table = trajectory_text(examples.paper.simulate(inputs))
    elif name == "four-tank":
        N, table = "6", trajectory_text(_four_tank(15))
    elif name == "four-tank-rounded":
        N, error, table = "6", "5e-7", _rounded(_four_tank(60), 6)
    else:
        raise InputError("there is no such sample")
    return {"form": {"table": table, "max_lag": L, "max_states": N, "error": error}}


def open_file(*, name: str, content: str, encoding: str) -> Json:
    """A dropped file as text to show, or None if it is binary. The verdict reads the file itself.

    A file that no field could make readable is refused here, before it replaces the table.
    """
    raw = from_base64(content)
    if binary.kind_of(raw, name) == "text":
        return {"text": storage.decode(raw, name, encoding or None)}
    with suppress(InputError):  # The verdict will say that. A missing reader is no InputError.
        pieces_from_bytes(raw, name, ReadOptions())
    return {"text": None}


@lru_cache(maxsize=1)
def _recent(form: Form) -> Form:
    """An equal form that was asked about last, with what it has worked out."""
    return form


def _suspect_row(filled: Form) -> int | None:
    """The table's row with the first sample that the verdict suspects, if there is one."""
    suspects = suspect_samples(filled.report)
    source = place_of(to_record(filled.runs), suspects[0]).row if suspects else None
    return source[1] if source else None


def _advice(filled: Form) -> Json:
    """The cautions, the grounds and the next steps, with a button for each step that has one."""
    report = filled.report
    shown = list(blocks(report, View()))
    # The indented paragraphs are lines of figures, which the page draws.
    grounds = [x.text for x in shown if isinstance(x, Paragraph) and not x.indented]
    steps = [x.text for x in shown if isinstance(x, NextStep)]
    return {
        "cautions": [
            {"code": caution.code, "text": caution.text, "grave": bool(grave([caution]))}
            for caution in report.cautions
        ],
        "grounds": " ".join([*map(plain_text, grounds), *map(step_text, steps)]),
        "buttons": buttons([*map(sentence, report.cautions), *steps], _suspect_row(filled)),
    }


def verdict(*, form: Json) -> Json:
    """The verdict with its advice, the signals, and the model if there is one."""
    _recent.cache_clear()  # Reading afresh gives the notes again.
    filled = _recent(Form.of(form))
    report, runs = filled.report, filled.runs
    model, bounded = identified_model(report) if report else None, is_bounded(report)
    names = shapes.names(runs[0].m, runs[0].p)
    return {
        "verdict": report.verdict,
        **_advice(filled),
        "columns": [{"name": x, "column": column} for x, column in zip(names, filled.columns)],
        "largest_bound": MAX_BOUND,
        "meaning": report.explain().split("\n\n"),
        "bounds": [report.max_lag, report.max_states],
        "theorem": board.theorem(report),
        "suspects": suspect_samples(report),
        "signals": shapes.signals(runs),
        "runs": list(map(len, runs)),
        "sample_time": number(runs[0].dt) if runs[0].dt else None,
        "model": model and shapes.model(model),
        "bounded": bounded,
        "errors": stated_errors(report),
        "misfit": at_most(model.misfit or 0) if model and bounded else None,
        "rounding": rounding_note(model) if model else "",
        "intervals": shapes.intervals(model) if model and bounded else [],
    }


def _levels(recorded: set[Fraction]) -> list[Fraction]:
    """The values to choose an input from: the ends of its recorded range, or near its one value."""
    if len(recorded) > 1:
        return [min(recorded), max(recorded)]
    held = max(recorded, default=Fraction(0))
    return [held - 1, held, held + 1]


def next_input(*, form: Json) -> Json:
    """The input that an online experiment would apply next, or None if it would give up."""
    filled = _recent(Form.of(form))
    runs = filled.runs
    levels = [_levels({u[j] for run in runs for u in run.u}) for j in range(runs[0].m)]
    known = filled.bounds | filled.assumptions | filled.errors
    experiment = OnlineExperiment(data=runs, levels=levels, **known)
    u = None if experiment.done else format_vector(to_vector(experiment.ask(), "u"))
    return {"input": u, "time": len(runs[-1])}


def rivals(*, form: Json) -> Json:
    """Two systems that explain exact data, and inputs that part them."""
    filled = _recent(Form.of(form))
    pair = find_pair(filled.report)
    return shapes.rivals(pair, filled.runs[-1], pair.continuations)


def verdict_map(*, form: Json) -> Json:
    """The verdicts on exact data for all bounds up to a little above those in the form."""
    filled = _recent(Form.of(form))
    report = filled.report
    bounds = report.max_lag, report.max_states
    L, N = (min(max(x + _MAP_MARGIN, _SMALLEST_MAP), MAX_BOUND) for x in bounds)
    found = informativity_map(filled.runs, max_lag=L, max_states=N, **filled.assumptions)
    return {"cells": found.cells()}


def map_cell(*, form: Json, max_lag: int, max_states: int) -> Json:
    """One verdict of the map under an error bound, where each takes a search of its own."""
    filled = _recent(Form.of(form))
    L, N = (to_count(x, "a bound", most=MAX_BOUND) for x in (max_lag, max_states))
    # The errors that "auto" came to, so that all cells are about the same ones.
    errors: Json = {"error": filled.report.error, "input_error": filled.report.input_error}
    report = certify(filled.runs, max_lag=L, max_states=N, **errors, **filled.assumptions)
    return {"verdict": report.verdict, "doubtful": bool(report and grave(report.cautions))}


def other_error(*, form: Json, halvings: int) -> Json:
    """The verdict if each output's error is half its range, halved so many more times."""
    filled = _recent(Form.of(form))
    parts = 2 * 2 ** to_count(halvings, "halvings", most=_MOST_HALVINGS)
    record = to_record(filled.runs)
    outputs = list(zip(*record.samples))[record.m :]
    ranges = [max(y) - min(y) for y in outputs]
    errors = tuple(size and rounded_up(size / parts, 2) for size in ranges)
    tried = replace(filled, error="; ".join(bounds_typed(errors)))
    report = tried.report
    return {
        "bound": tried.error,
        "verdict": report.verdict,
        "states": report.states if report else None,
        "doubtful": bool(report and grave(report.cautions)),
        # One wrong sample among noisy ones shows only under a bound that covers the noise.
        "row": _suspect_row(tried) if report.verdict == Verdict.INCONSISTENT else None,
    }


def save(*, form: Json, what: str) -> Json:
    """The text of the certificate or of the model, as its file holds it."""
    filled = _recent(Form.of(form))
    if what == "model":
        model = identified_model(filled.report)
        # As on the command line, a clock alone gives no dt.
        document = system_document(with_sample_time(model) if filled.sample_time.strip() else model)
    else:
        document = certificate(filled.report)
    return {"text": json_text(document) + "\n"}


def check_certificate(*, text: str, form: Json) -> Json:
    """The checker's answer, and whether the proof is about the table, if there is one."""
    try:
        document = check.load(to_bytes(text))
    except check.Unreadable as error:
        raise InputError(f"{_SOURCE}: {error}") from None
    if not isinstance(document, dict):  # verify would take a string for the path of a file.
        raise InputError(f"{_SOURCE} must be a JSON object")
    result, about = verify(document), None
    if result and "data" in document:
        try:
            about = bool(verify(document, data=Form.of(form).runs))
        except InputError:
            about = None
    return {**asdict(result), "message": shorten(result.message), "about_table": about}
