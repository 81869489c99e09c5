"""What the example and the game both show of an experiment in progress."""

from __future__ import annotations

from .. import OnlineExperiment, Report, Trajectory, rank_H
from ..data.hankel import Hankel, paper_hankel
from ..data.trajectory import to_record
from ..display.words import number
from ..rational.arrays import to_vector
from ..rational.matrices import Echelon
from ..rational.numbers import dot
from ..systems.laws import Law
from . import shapes
from .shapes import Json

_FAR = 100  # from the origin, in inputs. The page cuts a line off at the edge of its picture.


def only_run(experiment: OnlineExperiment) -> Trajectory:
    """The data of an experiment that has one run."""
    assert isinstance(experiment.data, Trajectory)
    return experiment.data


def hankel(data: Trajectory, k: int, *, pending: bool = False) -> Json:
    """H_k, with each column marked ``new`` if it raises the rank.

    A ``pending`` column is that of the next sample, with None for what is not yet known.
    """
    matrix, samples = paper_hankel(data, k), to_record(data).samples
    q, names = data.m + data.p, shapes.names(data.m, data.p)
    new = Echelon(matrix.windows().transpose()).pivots

    def column(end: int) -> list[str | None]:
        places = ((end - k + row // q, row % q) for row in matrix.rows)
        return [number(samples[t][c], 3) if t < len(samples) else None for t, c in places]

    columns = [{"time": t, "entries": column(t), "new": t - k in new} for t in matrix.ends]
    if pending:
        columns.append({"time": len(data), "entries": column(len(data)), "new": None})
    return {
        "depth": k,
        "rank": rank_H(data, k),
        "rows": [{"signal": names[row % q], "back": k - row // q} for row in matrix.rows],
        "columns": columns,
    }


def theorem(report: Report) -> Json:
    """The numbers on both sides of the two conditions of Theorem 4."""
    keys = ("lag", "states", "depth", "rank", "required_rank", "samples", "required_samples")
    return {key: getattr(report, key) for key in keys}


def _patterns(data: Trajectory, k: int) -> list[Law]:
    """The equations that give a newest input in every column of G_k: its left kernel, in effect.

    Older inputs come before outputs, so that a pattern in the inputs alone is shown as one.
    """
    m, q = data.m, data.m + data.p
    G = paper_hankel(data, k, newest_outputs=False)
    rows = sorted(G.rows, key=lambda row: (row >= k * q, row % q >= m, -(row // q)))
    relations = Hankel(G.data, k, rows).dependencies().relations
    return [
        Law.from_rows(k, q, rows, weights) for row, weights in relations.items() if row >= k * q
    ]


def set_to_avoid(experiment: OnlineExperiment, k: int) -> Json:
    """The next inputs that leave rank G_k as it is, for a plant with one or two inputs.

    Its ``points`` are for drawing: none, the one, or two far points of its line.
    """
    avoid = experiment.affine_set
    shown: Json = {"points": [], "point": None, "line": None, "patterns": []}
    if avoid.point is None:
        return shown
    point, laws = to_vector(avoid.point, "u"), _patterns(only_run(experiment), k)
    place = list(map(shapes.position, point))
    shown["patterns"] = [shapes.equation(law, avoid.m) for law in laws]
    if avoid.dimension == 0:
        return shown | {"points": [place], "point": shapes.texts(point)}
    # From the one pattern, since ``avoid.normals`` would make an exported site load SymPy.
    normal = laws[0].block(k)[: avoid.m]
    a, b = map(shapes.position, normal)
    scale = _FAR / max(abs(a), abs(b))
    return shown | {
        "points": [[place[0] - far * b, place[1] + far * a] for far in (-scale, scale)],
        "line": shapes.equation(Law(0, normal, -dot(normal, point)), avoid.m),
    }
