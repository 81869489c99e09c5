"""What the user typed into the third view, read within the playground's limits."""

from __future__ import annotations

import base64
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from .. import InputError, Report, Trajectory, certify
from ..data.tables.runs import Piece
from ..data.trajectory import from_pieces, to_record
from ..files.trajectories import ReadOptions, pieces_from_bytes
from ..rational.numbers import height, quoted
from ..reports.advice.stated import split_bounds
from .front_end import MAX_BOUND, field
from .shapes import Json

MAX_CHANNELS, MAX_SAMPLES, MAX_BITS = 12, 2000, 10_000_000  # a lecture's sizes


def from_base64(text: str) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        raise InputError("the file did not arrive as base64") from None


def to_bytes(text: str) -> bytes:
    return text.encode(errors="replace")  # JavaScript's strings may hold half a character.


def _bound(text: str, keyword: str) -> int | None:
    """The bound typed into a field, or None if that is empty."""
    if not text.strip():
        return None
    if not (text.strip().isdecimal() and len(text) < 10):
        raise InputError(f"{field(keyword)} must be a whole number, not {quoted(text)}")
    if int(text) > MAX_BOUND:
        raise InputError(f"the playground takes {field(keyword)} up to {MAX_BOUND}")
    return int(text)


def _check_size(runs: tuple[Trajectory, ...]) -> None:
    samples, channels = to_record(runs).samples, runs[0].m + runs[0].p
    choose = f"choose some with {field('inputs')} and {field('outputs')}"
    for size, limit, what, remedy in (
        (len(samples), MAX_SAMPLES, "samples", "keep a part of the record"),
        (channels, MAX_CHANNELS, "inputs and outputs", choose),
        (sum(map(height, samples)), MAX_BITS, "bits in all its numbers", "keep fewer samples"),
    ):
        if size > limit:
            raise InputError(
                f"the table has {size:,} {what}, and the playground takes {limit:,}: {remedy}"
            )


@dataclass(frozen=True)
class Form:
    """The fields of the third view. Each is text, and is empty if it was left out."""

    table: str = ""
    binary: str = ""  # a dropped file in base64, in place of ``table``
    name: str = ""  # of that file
    max_lag: str = ""
    max_states: str = ""
    error: str = ""
    input_error: str = ""
    assume: str = ""
    inputs: str = ""
    outputs: str = ""
    time: str = ""
    sample_time: str = ""
    delimiter: str = ""
    decimal: str = ""
    gaps: str = ""
    sheet: str = ""
    layout: str = ""
    floats: str = ""
    encoding: str = ""

    @classmethod
    def of(cls, given: Json) -> Form:
        """The form that the page sent."""
        known = {each.name for each in fields(cls)}
        if not all(name in known and isinstance(value, str) for name, value in given.items()):
            raise InputError(f"a form has only the text fields {', '.join(sorted(known))}")
        return cls(**given)

    @cached_property
    def _pieces(self) -> list[Piece]:
        given = {f.name: text for f in fields(ReadOptions) if (text := getattr(self, f.name, ""))}
        if not self.binary:
            given.pop("encoding", None)  # The browser has decoded what is typed or pasted.
        content = from_base64(self.binary) if self.binary else to_bytes(self.table)
        return pieces_from_bytes(content, self.name or "the table", ReadOptions(**given))

    @cached_property
    def runs(self) -> tuple[Trajectory, ...]:
        """The data in the table, or in the dropped file."""
        runs = from_pieces(self._pieces, self.sample_time.strip() or None)
        _check_size(runs)
        return runs

    @property
    def columns(self) -> list[str]:
        """What the table calls each input and output."""
        return [column.name or column.label for column in self._pieces[0].table.channels]

    @property
    def bounds(self) -> dict[str, Any]:
        """L and N, as keywords of ``certify``. The next two properties give its others."""
        L, N = _bound(self.max_lag, "max_lag"), _bound(self.max_states, "max_states")
        if N is None and (L is None or L * self.runs[0].p > MAX_BOUND):
            raise InputError(
                f"say how large the system can be: give {field('max_states')}, up to {MAX_BOUND}"
            )
        return {"max_lag": L, "max_states": N}

    @property
    def assumptions(self) -> dict[str, Any]:
        if self.assume not in ("", "at_rest", "offset"):
            raise InputError(f"there is no assumption {quoted(self.assume)}")
        return {self.assume: True} if self.assume else {}

    @property
    def errors(self) -> dict[str, Any]:
        given = {"error": self.error.strip(), "input_error": self.input_error.strip()}
        comma = self.decimal in ("comma", ",")
        return {key: split_bounds(text, comma) for key, text in given.items() if text}

    @cached_property
    def report(self) -> Report:
        return certify(self.runs, **self.bounds, **self.assumptions, **self.errors)
