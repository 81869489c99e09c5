"""The third view. The page asks for the verdict first, and for what may take longer after it."""

from __future__ import annotations

import random
from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache

from .. import InputError, Trajectory, certificate, certify, examples, informativity_map, verify
from ..certificates import check
from ..design import section_7
from ..display.error_bounds import at_most
from ..display.values import rounding_note
from ..display.verdicts import grounds, is_bounded, stated_errors
from ..display.words import shorten
from ..files import binary, storage
from ..files.exact_json import json_text
from ..files.systems import system_document
from ..files.trajectories import trajectory_text
from ..rational.arrays import to_count
from ..reports.advice.cautions import grave
from ..reports.counterexample import find_pair
from ..reports.report import identified_model
from . import board, shapes
from .advice import for_page
from .form import MAX_BOUND, Form, from_base64, to_bytes
from .shapes import Json

_MAP_MARGIN, _SMALLEST_MAP = 2, 6
_SOURCE = "the certificate"


def _four_tank(length: int) -> Trajectory:
    draws = random.Random(0)
    inputs = [[int(draws.random() * 11) - 5 for _ in range(2)] for _ in range(length)]
    return examples.four_tank.simulate(inputs)


def _rounded(data: Trajectory, places: int) -> str:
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


def open_file(*, name: str, content: str) -> Json:
    """A dropped file as text to show, if it is that. The verdict reads the file itself."""
    raw = from_base64(content)
    if binary.kind_of(raw, name) == "text":
        with suppress(InputError):  # The verdict will ask for the encoding, which has a field.
            return {"text": storage.decode(raw, name)}
    return {"text": None}


@lru_cache(maxsize=1)
def _recent(form: Form) -> Form:
    """An equal form that was asked about last, with what it has worked out."""
    return form


def verdict(*, form: Json) -> Json:
    _recent.cache_clear()  # Reading afresh gives the notes again.
    filled = _recent(Form.of(form))
    report, runs = filled.report, filled.runs
    unexplained = report.first_unexplained
    if unexplained is not None:  # The page draws the runs end to end.
        unexplained += sum(map(len, runs[: report.first_unexplained_run]))
    model, bounded = identified_model(report) if report else None, is_bounded(report)
    return {
        "verdict": report.verdict,
        "cautions": [
            {"code": c.code, "text": for_page(c.text), "grave": bool(grave([c]))}
            for c in report.cautions
        ],
        "grounds": for_page(grounds(report)),
        "meaning": report.explain().split("\n\n"),
        "bounds": [report.max_lag, report.max_states],
        "theorem": board.theorem(report),
        "unexplained": unexplained,
        "signals": shapes.signals(runs),
        "runs": list(map(len, runs)),
        "model": model and shapes.model(model),
        "bounded": bounded,
        "errors": stated_errors(report),
        "misfit": at_most(model.misfit or 0) if model and bounded else None,
        "rounding": rounding_note(model) if model else "",
        "intervals": shapes.intervals(model) if model and bounded else [],
    }


def rivals(*, form: Json) -> Json:
    filled = _recent(Form.of(form))
    pair = find_pair(filled.report)
    return shapes.rivals(pair, filled.runs[-1], pair.continuations)


def verdict_map(*, form: Json) -> Json:
    filled = _recent(Form.of(form))
    report = filled.report
    L, N = (max(x + _MAP_MARGIN, _SMALLEST_MAP) for x in (report.max_lag, report.max_states))
    found = informativity_map(filled.runs, max_lag=L, max_states=N, **filled.assumptions)
    return {"cells": found.cells()}


def map_cell(*, form: Json, max_lag: int, max_states: int) -> Json:
    """With an error bound each cell takes a search, so the page asks for one at a time."""
    filled = _recent(Form.of(form))
    L, N = (to_count(x, "a bound", most=MAX_BOUND + _MAP_MARGIN) for x in (max_lag, max_states))
    # The errors that "auto" came to, so that all cells are about the same ones.
    errors: Json = {"error": filled.report.error, "input_error": filled.report.input_error}
    report = certify(filled.runs, max_lag=L, max_states=N, **errors, **filled.assumptions)
    return {"verdict": report.verdict, "doubtful": bool(report and grave(report.cautions))}


def save(*, form: Json, what: str) -> Json:
    """The text of the certificate or of the model, as the command line would write it."""
    report = _recent(Form.of(form)).report
    document = system_document(identified_model(report)) if what == "model" else certificate(report)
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
