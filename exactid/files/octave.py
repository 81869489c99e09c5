"""The text that Octave's ``save`` writes by default."""

import re
from collections.abc import Iterator
from math import prod
from typing import Any

from ..support.extras import require
from .storage import check_size

_REAL = re.compile(r"(bool|(float |u?int\d+ )?(scalar|(diagonal )?matrix)|(bool |null_)matrix)")


def _array(kind: str, shape: list[int], words: list[str], by_rows: bool) -> Any:
    """The numbers of one variable. A range never passes its limit, as in Octave."""
    numpy = require("numpy", "numpy", "reading Octave's files")
    dtype = "float32" if "float" in kind else kind.split()[0] if "int" in kind else "float64"
    values = numpy.array([word.replace("NA", "nan") for word in words]).astype(dtype)
    if "range" in kind:  # Rounding must not cost it its last entry.
        base, limit, step = values[:3]
        shape = [1, int((limit - base) / step + 1e-9) + 1]
    check_size(8 * prod(shape), "an array")
    if "range" in kind:
        return (base + step * numpy.arange(shape[1])).clip(*sorted((base, limit))).reshape(shape)
    if "diagonal" in kind:
        return numpy.eye(*shape) * numpy.resize(values, shape[1])
    return values.reshape(shape, order="C" if by_rows else "F")


def _variable(block: str, blocks: Iterator[str]) -> tuple[str, str, dict[str, list[Any]]]:
    """A variable's name, type and arrays by their fields. What it holds follows in ``blocks``."""
    name, _, body = block.partition("\n")
    keys = dict(re.findall(r"^# (\w+): *(.*?)\s*$", body, re.M))
    kind, words = keys["type"].removeprefix("global "), re.sub(r"(?m)^#.*", "", body).split()
    axes = int(keys.get("ndims", 0))
    shape = [int(x) for x in words[:axes] or (keys.get("rows", 1), keys.get("columns", 1))]
    if _REAL.fullmatch(kind) or kind.endswith("range"):
        return name.strip(), kind, {"": [_array(kind, shape, words[axes:], not axes)]}
    leaves: dict[str, list[Any]] = {}
    count = prod(shape) if kind == "cell" else 0 if "string" in kind else int(keys.get("length", 0))
    for _ in range(count):
        field, _, inner = _variable(next(blocks), blocks)
        for path, arrays in inner.items():
            leaves.setdefault(path if kind == "cell" else f".{field}{path}", []).extend(arrays)
    return name.strip(), kind, leaves if kind in ("cell", "struct", "scalar struct") else {}


def read_octave(content: bytes) -> Iterator[tuple[str, str, dict[str, list[Any]]]]:
    """Each variable. Strings, complex numbers and objects come without arrays."""
    blocks = iter(re.split(r"(?m)^# name: ", content.decode(errors="replace"))[1:])
    return (_variable(block, blocks) for block in blocks)
