"""The samples in pandas frames and in python-control's responses."""

from __future__ import annotations

from typing import Any

from ..errors import InputError
from .columns import Selection, choose_columns
from .timing import check_index_column, check_single_run


def frame_signals(frame: Any, inputs: Selection, outputs: Selection) -> tuple[Any, Any]:
    """The inputs and the outputs, one sample per row."""
    if not hasattr(frame, "columns"):
        raise InputError(f"expected a pandas DataFrame, not {type(frame).__name__}")
    names = [str(name) for name in frame.columns]
    columns = choose_columns(names, inputs, outputs, "the frame")
    places = [f"row {i}" for i in range(len(frame))]
    for j in columns.runs:
        check_single_run(list(map(str, frame.iloc[:, j])), places, names[j], "the frame")
    for j in columns.times:
        check_index_column(list(map(str, frame.iloc[:, j])), places, names[j], "the frame")
    if frame.index.nlevels > 1 and frame.index.droplevel(-1).nunique() > 1:
        raise InputError("the frame's index holds several runs; select one of them")
    check_index_column(list(map(str, frame.index)), places, "index", "the frame")
    return frame.iloc[:, columns.inputs], frame.iloc[:, columns.outputs]


def response_signals(response: Any) -> tuple[Any, Any]:
    """The inputs and the outputs, one channel per row."""
    u, y = getattr(response, "u", None), getattr(response, "y", None)
    if u is None or y is None:
        raise InputError(
            "expected a python-control response with inputs, as forced_response returns"
        )
    if y.ndim == 3 and y.shape[1] > 1:
        raise InputError(f"the response holds {y.shape[1]} runs; give one of them")
    return (u[:, 0], y[:, 0]) if y.ndim == 3 else (u, y)
