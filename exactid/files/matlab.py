"""The variables of a MATLAB file, one at a time.

SciPy cannot list a file that holds a MATLAB object, and a damaged file can crash its reader and
the process with it. So the outline of the file is read and checked here, and SciPy gets only the
variables that are asked for.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from math import prod
from typing import Any, NamedTuple

from ..support import limits
from ..support.extras import require
from .storage import check_size

_MATRIX, _COMPRESSED = 14, 15  # types of element
_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CHAR, _SPARSE, _OPAQUE = 4, 5, 17  # classes of array
_NESTED = {1, 2, 3, 16, _OPAQUE}  # cells, structs, objects, functions
_COMPLEX = 0x800


class Stored(NamedTuple):
    """A variable of the file that is not loaded yet."""

    nested: bool  # It holds other arrays.
    opaque: str  # the class of an object that only MATLAB can read
    element: tuple[int, memoryview]


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the data of each element in a stretch of the file."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        if kind >> 16:  # Up to four bytes share the tag's room.
            yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
            at += 8
        else:
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _check(matrix: memoryview, order: str, source: str) -> None:
    """Raise ValueError unless the array has the parts that its class calls for."""
    parts = list(_elements(matrix, order))
    if not parts:
        return
    flags, _ = struct.unpack(order + "II", parts[0][1])
    kind, kinds = flags & 0xFF, [kind for kind, _ in parts]
    if kind != _OPAQUE:
        shape = [size for (size,) in struct.iter_unpack(order + "i", parts[1][1])]
        if len(shape) < 2 or min(shape) < 0:
            raise ValueError("an array has no valid size")
        check_size(8 * prod(shape), f"{source}, unpacked,")
        if kind != _SPARSE and prod(shape) > max(len(matrix), 1000):
            raise ValueError("an array lacks entries")
    if kind in _NESTED:
        for inner in (data for kind, data in parts if kind == _MATRIX):
            _check(inner, order, source)
        return
    count = (6 if kind == _SPARSE else 4) + bool(flags & _COMPLEX and kind != _CHAR)
    if len(parts) != count or not _NUMBERS.issuperset(kinds):
        raise ValueError("an array is damaged")


class MatFile:
    """The outline of a .mat file: its ``variables``, any of which can be loaded."""

    def __init__(self, content: bytes, source: str) -> None:
        self._reader = require("scipy.io", "scipy", "reading .mat")
        self._content, self._source = content, source
        self._order = {b"\0\1IM": "<", b"\1\0MI": ">"}.get(content[124:128], "")
        self.variables: dict[str, Stored] = {}
        if not self._order:  # version 4
            for name, shape, _ in self._reader.whosmat(io.BytesIO(content)):
                check_size(8 * prod(map(int, shape)), f"{source}, unpacked,")
                self.variables[name] = Stored(False, "", (0, memoryview(b"")))
            return
        for kind, data in _elements(memoryview(content)[128:], self._order):
            start = self._matrix(kind, data, 4096)
            flags, *texts = (bytes(x) for _, x in islice(_elements(start, self._order), 4))
            array = struct.unpack_from(self._order + "I", flags)[0] & 0xFF
            words = [text[:200].decode("latin-1") for text in texts]
            name, opaque = (words[0], words[2]) if array == _OPAQUE else (words[1], "")
            if name:  # MATLAB keeps the contents of its objects in a nameless array.
                self.variables[name] = Stored(array in _NESTED, opaque, (kind, data))

    def _matrix(self, kind: int, data: memoryview, most: int) -> memoryview:
        """The data of an array, of which at most so many bytes are unpacked."""
        if kind == _COMPRESSED:
            unpacked = zlib.decompressobj().decompress(data, most)
            check_size(len(unpacked), f"{self._source}, unpacked,")
            kind, data = next(_elements(memoryview(unpacked), self._order))
        if kind != _MATRIX:
            raise ValueError("a variable is no array")
        return data

    def load(self, name: str) -> Any:
        """A variable as SciPy reads it, once it is checked."""
        content = self._content
        if self._order:
            matrix = self._matrix(*self.variables[name].element, limits.MAX_FILE_BYTES + 1)
            _check(matrix, self._order, self._source)
            content = content[:128] + struct.pack(self._order + "II", _MATRIX, len(matrix)) + matrix
        return self._reader.loadmat(io.BytesIO(content), variable_names=[name])[name]
