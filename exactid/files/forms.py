"""Values as they stand in system files, certificates and ``--json``: numbers are exact text."""

from typing import Any

from ..data.record import Run
from ..rational import matrices
from ..rational.numbers import format_vector
from ..systems.realization import Realization
from ..systems.statespace import StateSpace


def matrix_json(matrix: matrices.Matrix) -> list[list[str]]:
    """The rows of a matrix."""
    return [format_vector(row) for row in matrices.rows_of(matrix)]


def space_json(space: StateSpace) -> dict[str, Any]:
    """A, B, C and D."""
    return {name: matrix_json(matrix) for name, matrix in space.named.items()}


def model_json(model: Realization) -> dict[str, Any]:
    """A, B, C, D and x0, with any further initial states and offsets."""
    fields, n = {**space_json(model.space), "x0": format_vector(model.states[0])}, model.space.n
    if len(model.states) > 1:
        fields["initial_states"] = list(map(format_vector, model.states))
    if model.constants:
        fields["state_offset"] = format_vector(model.constants[:n])
        fields["output_offset"] = format_vector(model.constants[n:])
    return fields


def run_json(run: Run, m: int) -> dict[str, list[list[str]]]:
    """The inputs and the outputs of a run, one sample per row."""
    rows = list(map(format_vector, run))
    return {"u": [row[:m] for row in rows], "y": [row[m:] for row in rows]}
