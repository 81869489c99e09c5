"""The named arrays of a .mat, .npz or .npy file. A field of a struct is named as in ``log.u``."""

import io
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any

from ..data.tables.columns import ColumnError, listed
from ..errors import InputError
from ..rational.numbers import quoted
from ..support.extras import require
from .binary import OCTAVE, Kind, reading
from .matlab import MatFile
from .octave import read_octave

SIMULINK = ".signals.values"  # where a struct that Simulink saved has its samples
_IDDATA = {"InputData": "u", "OutputData": "y", "SamplingInstants": "t"}


def _unpacked(values: Iterable[Any]) -> list[Any]:
    """The arrays themselves, out of any cells."""
    arrays = []
    for value in values:
        if hasattr(value, "toarray"):
            if hasattr(value, "check_format"):
                value.check_format()
            arrays.append(value.toarray())
        elif hasattr(value, "dtype"):
            arrays += _unpacked(value.ravel("F")) if value.dtype.kind == "O" else [value]
    return arrays


class Workspace:
    """The arrays of a file, by their names. Only what is asked for is loaded, and never a pickle.

    A name stands for a list of arrays: one, or one for each cell or element of a struct array.
    """

    def __init__(self, content: bytes, source: str, kind: Kind) -> None:
        self.source, self.kind = source, kind
        self.objects: dict[str, str] = {}  # the class of each that only MATLAB can read
        self._found: dict[str, dict[str, list[Any]]] = {}
        self._load: Callable[[str], Any]
        with reading(source, f".{kind} file"):
            if OCTAVE.match(content):
                for name, what, leaves in read_octave(content):
                    self._found[name] = {name + path: arrays for path, arrays in leaves.items()}
                    self.objects |= {name: what} if not leaves and "string" not in what else {}
                self.top, self._plain = list(self._found), set[str]()
                return
            if kind == "mat":
                file = MatFile(content, source)
                self.objects = {name: x.opaque for name, x in file.variables.items() if x.opaque}
                self.top = [name for name in file.variables if name not in self.objects]
                self._plain = {name for name, x in file.variables.items() if not x.nested}
                self._load = file.load
                return
            numpy = require("numpy", "numpy", f"reading .{kind}")
            stored = numpy.load(io.BytesIO(content), allow_pickle=False)
            if kind == "npy":
                fields = stored.dtype.names
                stored = {name: stored[name] for name in fields} if fields else {"array": stored}
            self.top, self._plain, self._load = list(stored), set(), stored.__getitem__

    def _leaves(self, top: str) -> dict[str, list[Any]]:
        """The arrays in one variable, by their full names."""
        if top not in self._found:
            with reading(self.source, f".{self.kind} file"):
                self._found[top] = self._flattened(top, _unpacked([self._load(top)]))
        return self._found[top]

    def _flattened(self, name: str, arrays: list[Any]) -> dict[str, list[Any]]:
        """The arrays under ``name``, with each field of a struct under a name of its own."""
        fields = arrays[0].dtype.names if arrays else None
        if not fields:
            return {name: arrays}
        if type(arrays[0]).__name__ == "MatlabOpaque":
            self.objects[name] = "MATLAB"
            return {}
        leaves: dict[str, list[Any]] = {}
        for field in fields:
            inner = _unpacked(x[field] for x in arrays if field in (x.dtype.names or ()))
            if f"{name}.{field}".endswith(SIMULINK) and len(inner) > 1:  # Its signals are channels.
                signals = [x.reshape(-1, x.shape[2]).T if x.ndim == 3 else x for x in inner]
                inner = [require("numpy", "numpy", "reading .mat").column_stack(signals)]
            short = _IDDATA.get(field, field) if "OutputData" in fields else field
            leaves |= self._flattened(f"{name}.{short}", inner)
        return leaves

    @cached_property
    def names(self) -> list[str]:
        """The full names of all arrays that can be read."""
        names: list[str] = []
        for top in self.top:
            with suppress(InputError):  # It is reported if somebody asks for it.
                names += [top] if top in self._plain else self._leaves(top)
        return names

    def find(self, name: str) -> str | None:
        """The array called ``name``, to the letter or else in any case."""
        stem, dot, field = name.rpartition(".")
        spellings = [name, stem + dot + _IDDATA.get(field, field), name + SIMULINK]
        tops = [top for top in self.top if f"{name}.".lower().startswith(f"{top}.".lower())]
        exact = [top for top in tops if f"{name}.".startswith(f"{top}.")]
        names = [leaf for top in exact or tops for leaf in self._leaves(top)]
        in_any_case = [x for x in names if x.lower() == name.lower()]
        alike = [x for x in names if x in spellings] or in_any_case
        return alike[0] if len(alike) == 1 else None

    def __getitem__(self, name: str) -> list[Any]:
        tops = (top for top in self.top if f"{name}.".startswith(f"{top}."))
        return next(leaves[name] for top in tops if name in (leaves := self._leaves(top)))

    def lacks(self, name: str, advice: str, unpacking: str) -> InputError:
        """The error for a missing variable. ``unpacking`` gets the arrays out of an object."""
        shown = listed([quoted(x) for x in self.names], 20) or "no array"
        message = f"{self.source} has no variable {quoted(name)}; it has {shown}"
        if not self.objects:
            return ColumnError(f"{message}; {advice}")
        objects = listed(
            [f"{quoted(x)} ({quoted(kind)[1:-1]})" for x, kind in self.objects.items()]
        )
        return InputError(
            f"{message}, and the object {objects}, which only MATLAB can read; "
            f"save its contents as plain matrices, as with {unpacking}"
        )
