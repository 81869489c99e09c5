"""Bytes in and out: size limits, encodings, and writes that are all or nothing."""

import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TypeAlias

from ..errors import ExactidError, InputError, note
from ..support import limits
from ..support.options import option

PathLike: TypeAlias = str | os.PathLike[str]

_WIDE_LINE = re.compile(rb"[ -~]\0[ -~\r]\0[\r\n]")
# No text in UTF-16 has these bytes: CR LF, a row of numbers, or a first line without a zero.
_NARROW_LINE = re.compile(rb"\r\n|\d[,;\t ]+[-+]?\d[ -~\t]*(\n(?!\0)|\Z)|\A[ -~\t]{3,}\n")
# How a model, a proof or a picture starts: JSON, then SVG, PDF, PostScript and the pixel formats.
_RESULT = re.compile(
    rb"(?s)[\s\0\xef\xbb\xbf\xfe\xff]*\{|<\?xml|<svg|%PDF|%!PS"
    rb"|\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|RIFF....WEBP|....ftypavif"
)
# A byte that no plain text has, or a cell that starts with a number.
_SAMPLE = re.compile(rb'(?im)\0|(^|[,;|\t:=]|\d )[ "]*([-+.\x80-\xff]{0,4}\d|true|false)')


def source_name(path: PathLike) -> str:
    """What messages call the file."""
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def failing_as(failure: str, also: type[Exception] = ValueError) -> Iterator[None]:
    """Report what the operating system refuses, and errors of the kind ``also``, as ``failure``."""
    try:
        yield
    except ExactidError:
        raise
    except (OSError, also) as error:
        raise InputError(f"{failure}: {getattr(error, 'strerror', None) or error}") from None


def check_size(size: int, source: str) -> None:
    """Refuse more bytes than the limit for a file."""
    if size > limits.MAX_FILE_BYTES:
        raise InputError(f"{source} is larger than the limit of {limits.MAX_FILE_BYTES:,} bytes")


def read_bytes(path: PathLike) -> bytes:
    """The content of a file. The path "-" is standard input."""
    source = source_name(path)
    if path == "-" and getattr(sys.stdin, "buffer", None) is None:
        raise InputError(f"cannot read {source}: it is closed")
    content = bytearray()
    with (
        failing_as(f"cannot read {source}"),
        nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream,
    ):
        check_size(0 if path == "-" else os.fstat(stream.fileno()).st_size, source)
        while chunk := stream.read(2**20):  # A pipe states no size.
            content += chunk
            check_size(len(content), source)
    return bytes(content)


def _marked_encoding(content: bytes) -> str | None:
    """The encoding that shows in a byte order mark, or in the zeros of UTF-16."""
    if (marked := json.detect_encoding(content)) in ("utf-32", "utf-16", "utf-8-sig"):
        return marked  # These are its answers for a mark; its others are guesses.
    # Without a mark, UTF-16 shows as a zero in every other byte.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        half = content[start:400:2]
        if 2 * half.count(0) > len(half):
            return encoding
    return None


def decode(content: bytes, source: str, encoding: str | None = None) -> str:
    """The text of a file: in the given or marked encoding, else UTF-8, else Windows-1252."""
    encoding, flag = encoding or _marked_encoding(content), option(encoding=None)
    if b"\0" in content and _WIDE_LINE.search(content) and _NARROW_LINE.search(content):
        raise InputError(
            f"{source} mixes two encodings, UTF-16 and ASCII or UTF-8, as when PowerShell's > "
            "or >> wrote part of it; write all of it in one (there, with Add-Content)"
        )
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{encoding!r} is not a text encoding") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"{source} is not {encoding} ({error}); give {flag}") from None
        # Digits are the same in every code page, so a wrong guess can only garble names.
        text = content.decode("cp1252", errors="replace")
        note(f"{source} is not UTF-8; read as Windows-1252 ({flag} picks another)")
    if "\0" in text:
        raise InputError(f"{source} is not a text file; if it is, give {flag}")
    # Where files were joined, the marks of their starts and ends stand in the middle.
    for mark in (mark for mark in ("\x1a", "\ufeff", "ï»¿") if mark in text):
        text = re.sub(rf"(?<=\d){mark}", "\n", text).replace(mark, "")
    return text


def descriptor(path: PathLike) -> int | None:
    """The open file that a name such as /dev/stdout stands for."""
    name = os.path.abspath(path)
    for _ in range(40):  # links
        folder, last = os.path.split(name)
        if re.fullmatch(rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", os.path.realpath(folder)):
            return int(last) if re.fullmatch("[0-9]{1,9}", last) else None
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def file_name(path: PathLike) -> str:
    """The name of a file to write. One such as ``new/`` means a folder, even if there is none."""
    name = source_name(path)
    if os.path.basename(name) in ("", ".", "..") or os.path.isdir(name):
        raise InputError(f"cannot write {name}: it is a folder; give the name of a file")
    return name


def check_holds_no_samples(path: PathLike) -> None:
    """Refuse to replace a file that may hold a measurement, even one that needs flags to read."""
    unmarked_picture = Path(path).suffix in (".svgz", ".raw", ".rgba")
    if os.path.isfile(path) and descriptor(path) is None and not unmarked_picture:
        with failing_as(f"cannot check {os.fspath(path)}"), open(path, "rb") as file:
            start = file.read(2**20)
        if not _RESULT.match(start) and _SAMPLE.search(start.replace(b"\r", b"\n")):
            raise InputError(
                f"will not overwrite {os.fspath(path)}, which seems to hold samples; "
                "choose another name, or remove that file first"
            )


def write_bytes(path: PathLike, content: bytes) -> None:
    """Replace the file in one step, so that a crash leaves either the old or the new one.

    A model, a proof or a picture never replaces samples.
    """
    with failing_as(f"cannot write {file_name(path)}"):
        if (number := descriptor(path)) is not None:
            # Opening it anew would erase the file that the shell appends to.
            if sys.stdout is not None:
                sys.stdout.flush()
            with open(number, "wb", closefd=False) as stream:
                stream.write(content)
            return
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            Path(path).write_bytes(content)
            return
        if _RESULT.match(content):
            check_holds_no_samples(path)
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
        try:
            with open(draft, "xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)


def check_text_suffix(path: PathLike, kind: str) -> None:
    """Refuse a name that promises a binary format. ``kind`` is the text format that is written."""
    suffix = Path(source_name(path)).suffix.lower()
    if suffix in (".xlsx", ".xls", ".mat", ".npz", ".npy"):
        raise InputError(f"cannot write {os.fspath(path)}: exactid writes {kind}, not {suffix}")
