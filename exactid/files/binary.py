"""Which format a file has, by its content."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from ..errors import InputError
from .storage import check_size, failing_as

Kind = Literal["text", "xlsx", "mat", "npz", "npy"]

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"TDSm": "a TDMS file; export it as .lvm or CSV",
    b"\x89HDF": "an HDF5 file; save it as .npz or CSV",
    b"PAR1\x15": "a Parquet file; read it with pandas, and use runs_from",
    b"MATLAB 7.3": "a MATLAB 7.3 file; save it with the option -v7",
    b"Octave-1-": "in Octave's binary format; save it with the option -v7",
}
OCTAVE = re.compile(rb"# Created by Octave.*\n# name:|# name: \w+\s+# type: .*\n# (rows|ndims):")
# Five integers in either byte order: type, rows, columns, whether complex, length of the name.
_MAT_4 = re.compile(rb"(?s)(.\0{3}.{8}[\0\1]\0{3}.\0{3}|\0\0[\3\4].{9}\0{3}[\0\1]\0{3}.)[A-Za-z]")


@contextmanager
def reading(source: str, what: str) -> Iterator[None]:
    """Report any failure of a library on a damaged file as an InputError, and mute its warnings."""
    with failing_as(f"{source} is not a readable {what}", Exception), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def kind_of(content: bytes, source: str) -> Kind:
    """The format of a file. One that is known but not read is refused, with a remedy."""
    for magic, advice in _OTHER_FORMATS.items():
        if content.startswith(magic):
            raise InputError(f"{source} is {advice}")
    if content.startswith(b"\x93NUMPY"):
        return "npy"
    if content.startswith(b"PK\x03\x04"):
        with reading(source, "archive"):
            members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        check_size(sum(member.file_size for member in members), f"{source}, unpacked,")
        if all(member.filename.endswith(".npy") for member in members):
            return "npz"
        if any(member.filename.startswith("xl/") for member in members):
            return "xlsx"
        raise InputError(f"{source} is an archive, but neither .xlsx nor .npz; save it as CSV")
    version_4 = _MAT_4.match(content) or (source.lower().endswith(".mat") and b"\0" in content[:20])
    version_5 = content[124:128] in (b"\0\1IM", b"\1\0MI")
    return "mat" if version_4 or version_5 or OCTAVE.match(content) else "text"
