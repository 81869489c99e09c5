"""The files that a command is asked to write, checked before the work starts."""

from __future__ import annotations

import os
import shutil
import sys
from argparse import Namespace
from pathlib import Path
from typing import TextIO

from ..display import canvas
from ..errors import InputError, note
from ..files import storage

_SOURCES = ("data", "system", "first", "second", "proof", "plant", "model")  # arguments
_WRITE_SAMPLES = ("experiment", "simulate")  # commands, with -o


def check_targets(args: Namespace) -> None:
    """Refuse an -o, --certificate or --plot that would fail, or destroy a file."""
    in_use = _sources(args)
    if in_use.count("-") > 1:
        raise InputError("only one file can come from standard input")
    for flag in ("output", "certificate", "plot"):
        path = getattr(args, flag, None)
        if path is None or (path == "-" and (args.command, flag) == ("simulate", "output")):
            continue
        if path in ("", "-"):
            raise InputError(f"--{flag} needs the name of a file")
        printed_to = _is_stream(path, sys.stdout) or _is_stream(path, sys.stderr)
        by_name = storage.descriptor(path) is None  # and not as /dev/stdout
        if (printed_to and by_name) or any(_is_same(path, other) for other in in_use):
            raise InputError(f"--{flag} would overwrite {path}, which this command also uses")
        if by_name:
            _check_writable(path)
        if flag != "output" or args.command not in _WRITE_SAMPLES:
            storage.check_holds_no_samples(path)
        storage.check_text_suffix(path, "CSV and JSON")
        if flag == "plot":
            canvas.check_picture_path(path)
        if by_name:
            in_use.append(path)


def keep_likely_input(args: Namespace, words: list[str]) -> None:
    """Copy the target of ``-o`` to NAME.bak if it exists and a data file's name comes next.

    The shell turns ``simulate plant.json -o run*.csv`` into just that, with the first run as the
    target. Scripts may mean it, so it is not refused.
    """
    if args.command != "simulate" or not os.path.isfile(args.output or ""):
        return
    following = words[words.index(args.output) + 1 :][:1] if args.output in words else []
    if set(following) & set(args.data) and not os.path.lexists(copy := f"{args.output}.bak"):
        shutil.copyfile(args.output, copy)
        note(f"-o replaces {args.output}; in case that was an input, {copy} keeps it")


def _check_writable(path: str) -> None:
    name, target = storage.file_name(path), Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise InputError(f"cannot write {name}: its folder does not exist")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {name}: permission denied")


def _sources(args: Namespace) -> list[str]:
    """The paths that the command reads."""
    given = [getattr(args, key, None) or [] for key in _SOURCES]
    return [path for paths in given for path in ([paths] if isinstance(paths, str) else paths)]


def _is_stream(path: str, stream: TextIO | None) -> bool:
    """Whether the shell has redirected ``stream`` to the ordinary file ``path``."""
    try:
        same = stream is not None and os.path.samestat(os.stat(path), os.fstat(stream.fileno()))
    except (OSError, ValueError):
        return False
    return same and os.path.isfile(path)


def _is_same(path: str, other: str) -> bool:
    """Whether two names stand for one ordinary file, which need not exist yet."""
    if other == "-":
        return _is_stream(path, sys.stdin)
    if os.path.exists(path) and os.path.exists(other):
        return os.path.isfile(path) and os.path.samefile(path, other)
    return os.path.realpath(path) == os.path.realpath(other)
