"""What the commands share."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from contextlib import suppress
from typing import Any, TextIO

from .. import examples
from ..certificates.certificate import write_certificate
from ..data.bounds import to_bounds
from ..display import canvas
from ..errors import InputError, NoWitnessError
from ..files import storage
from ..files.exact_json import json_text
from ..files.systems import read_model
from ..identification.informativity import Verdict
from ..latex_fragments import latex_proof, to_digits
from ..reports.advice.cautions import grave
from ..reports.report import Report
from ..systems.model import Model

OK, NO, BAD_CALL, INCONSISTENT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 4, 130
EXIT = {
    Verdict.INFORMATIVE: OK,
    Verdict.NOT_INFORMATIVE: NO,
    Verdict.INCONSISTENT: INCONSISTENT,
    Verdict.UNDECIDED: UNDECIDED,
}


def tell(kind: str, message: object) -> None:
    if sys.stderr is not None:  # or print would take standard output
        with suppress(OSError):  # There is nowhere left to say so.
            print(f"{kind}: {message}", file=sys.stderr)


def tell_cautions(report: Report) -> None:
    """Where the output is for a program or a paper, a person may still be watching."""
    for caution in grave(report.cautions):
        tell("warning", caution)


def print_json(value: Any) -> None:
    print(json_text(value))


def report_text(args: Namespace, report: Report) -> str:
    return f"{report}\n\n{report.explain()}" if args.explain else str(report)


def report_json(args: Namespace, report: Report) -> dict[str, Any]:
    return report.as_dict() | ({"explanation": report.explain()} if args.explain else {})


def read_plant(name: str) -> Model:
    """A system file or, if there is no such file, a named example."""
    example = name.replace("-", "_")
    if example in examples.__all__ and not os.path.isfile(name):
        model: Model = getattr(examples, example)
        return model
    return read_model(name)


def bounds(args: Namespace) -> dict[str, Any]:
    return {"max_lag": args.max_lag, "max_states": args.max_states}


def _is_stream(path: str, stream: TextIO | None) -> bool:
    """Whether the shell has redirected ``stream`` to the ordinary file ``path``."""
    try:
        same = stream is not None and os.path.samestat(os.stat(path), os.fstat(stream.fileno()))
    except (OSError, ValueError):
        return False
    return same and os.path.isfile(path)


def _is_same(path: str, other: str) -> bool:
    if other == "-":
        return _is_stream(path, sys.stdin)
    if os.path.exists(path) and os.path.exists(other):
        return os.path.isfile(path) and os.path.samefile(path, other)
    return os.path.realpath(path) == os.path.realpath(other)


def check_call(args: Namespace) -> None:
    """Refuse before the work starts what would fail, or destroy a file, after it."""
    if "max_lag" in args and args.command != "map":
        to_bounds(args.max_lag, args.max_states, 1)
    if getattr(args, "digits", None) is not None:
        if not args.latex:
            raise InputError("--digits goes with --latex; --json and files are always exact")
        to_digits(args.digits, "--digits")
    files = ("data", "system", "first", "second", "proof", "plant", "model")
    given = [getattr(args, key, None) or [] for key in files]
    taken = [path for paths in given for path in ([paths] if isinstance(paths, str) else paths)]
    if taken.count("-") > 1:
        raise InputError("only one file can come from standard input")
    for flag in ("output", "certificate", "plot"):
        path = getattr(args, flag, None)
        if path is None or (path == "-" and (args.command, flag) == ("simulate", "output")):
            continue
        if path in ("", "-"):
            raise InputError(f"--{flag} needs the name of a file")
        printed = _is_stream(path, sys.stdout) or _is_stream(path, sys.stderr)
        by_name = storage.descriptor(path) is None
        if (printed and by_name) or any(_is_same(path, other) for other in taken):
            raise InputError(f"--{flag} would overwrite {path}, which this command also uses")
        storage.check_writable(path)
        storage.check_text_suffix(path, "CSV and JSON")
        if flag == "plot":
            canvas.check_picture_path(path)
        if by_name:
            taken.append(path)


def prove(args: Namespace, result: Any, *, latex: bool = True) -> None:
    """--latex and --certificate. A missing witness does not change the verdict or the exit code."""
    try:
        if args.certificate:
            write_certificate(args.certificate, result)
            tell("wrote", args.certificate)
        if latex and args.latex:
            print(latex_proof(result, args.digits), end="")
    except NoWitnessError as error:
        tell("warning", f"no proof was written: {error}")


def plot(args: Namespace, *drawings: canvas.Drawing) -> None:
    if args.plot:
        canvas.save(args.plot, drawings)
        tell("wrote", args.plot)
