"""What the commands share."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from dataclasses import fields
from typing import Any

from ..certificates.certificate import write_certificate
from ..data.bounds import to_bounds
from ..data.trajectory import Trajectory
from ..display import canvas
from ..display.proofs import latex_proof
from ..errors import InputError, NoWitnessError
from ..files import storage
from ..files.exact_json import json_text
from ..files.forms import matrix_json
from ..files.trajectories import ReadOptions, read_samples
from ..identification.informativity import Verdict
from ..identification.report import Report
from ..systems.isomorphism import Isomorphism

OK, NO, BAD_CALL, INCONSISTENT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 4, 130
EXIT = {Verdict.INFORMATIVE: OK, Verdict.NOT_INFORMATIVE: NO, Verdict.INCONSISTENT: INCONSISTENT}


def tell(kind: str, message: object) -> None:
    print(f"{kind}: {message}", file=sys.stderr)


def print_json(value: Any) -> None:
    print(json_text(value))


def comparison_json(match: Isomorphism) -> dict[str, Any]:
    S = None if match._basis is None else matrix_json(match._basis)
    return {"isomorphic": match.isomorphic, "reason": match.reason, "S": S}


def read_data(args: Namespace, m: int | None = None) -> Trajectory:
    options = ReadOptions(
        **{field.name: getattr(args, field.name) for field in fields(ReadOptions)}
    )
    return read_samples(args.data, options, m)


def bounds(args: Namespace) -> dict[str, Any]:
    return {"max_lag": args.max_lag, "max_states": args.max_states}


def check_call(args: Namespace) -> None:
    """Refuse before the work starts what would fail, or destroy a file, after it."""
    if "max_lag" in args and args.command != "map":
        to_bounds(args.max_lag, args.max_states, 1)
    files = ("data", "system", "first", "second", "proof")
    taken = [path for key in files if (path := getattr(args, key, None))]
    if taken.count("-") > 1:
        raise InputError("only one file can come from standard input")
    for flag in ("output", "certificate", "plot"):
        path = getattr(args, flag, None)
        if path is None or (path == "-" and (args.command, flag) == ("simulate", "output")):
            continue
        if path in ("", "-"):
            raise InputError(f"--{flag} needs the name of a file")
        if os.path.realpath(path) in map(os.path.realpath, taken):
            raise InputError(f"--{flag} would overwrite {path}, which this command also uses")
        storage.check_writable(path)
        storage.check_text_suffix(path, "CSV and JSON")
        if flag == "plot":
            canvas.check_picture_path(path)
        taken.append(path)


def prove(args: Namespace, result: Report | Isomorphism) -> None:
    """--latex and --certificate. A missing witness does not change the verdict or the exit code."""
    try:
        if args.certificate:
            write_certificate(args.certificate, result)
            tell("wrote", args.certificate)
        if args.latex:
            print(latex_proof(result), end="")
    except NoWitnessError as error:
        tell("warning", f"no proof was written: {error}")


def plot(args: Namespace, *drawings: canvas.Drawing) -> None:
    if args.plot:
        canvas.save(args.plot, drawings)
        tell("wrote", args.plot)
