"""What the commands share: exit codes, messages, and printing or saving a result."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from .. import examples
from ..certificates.certificate import write_certificate
from ..data.bounds import to_bounds
from ..display import canvas
from ..errors import InputError, NoWitnessError
from ..files.exact_json import json_text
from ..files.systems import read_model, write_system
from ..identification.informativity import Verdict
from ..latex_fragments import latex_proof, to_digits
from ..reports.advice.cautions import Caution, grave
from ..reports.report import Report
from ..systems.model import Model
from .targets import check_targets

OK, NO, BAD_CALL, INCONSISTENT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 4, 130
EXIT = {
    Verdict.INFORMATIVE: OK,
    Verdict.NOT_INFORMATIVE: NO,
    Verdict.INCONSISTENT: INCONSISTENT,
    Verdict.UNDECIDED: UNDECIDED,
    True: OK,  # The answer of an audit or a comparison.
    False: NO,
    None: UNDECIDED,
}


def tell(kind: str, message: object) -> None:
    """Print a note, a warning or an error on standard error."""
    if sys.stderr is not None:  # or print would take standard output
        with suppress(OSError):  # There is nowhere left to say so.
            print(f"{kind}: {message}", file=sys.stderr)


def tell_cautions(cautions: Iterable[Caution]) -> None:
    """Warn of the grave cautions, where standard output is for a program or a paper."""
    for caution in grave(cautions):
        tell("warning", caution)


def print_json(value: Any) -> None:
    """Print a result's JSON on standard output."""
    print(json_text(value))


def print_result(args: Namespace, result: Any) -> None:
    """Print a result as text, or as JSON if --json asks."""
    print(json_text(result.as_dict()) if args.json else result)


def report_text(args: Namespace, report: Report) -> str:
    """A report for the terminal, with its explanation if --explain asks."""
    return f"{report}\n\n{report.explain()}" if args.explain else str(report)


def report_json(args: Namespace, report: Report) -> dict[str, Any]:
    """A report as JSON, with its explanation if --explain asks."""
    return report.as_dict() | ({"explanation": report.explain()} if args.explain else {})


def read_plant(name: str) -> Model:
    """A system file or, if there is no such file, a named example."""
    example = name.replace("-", "_")
    if example in examples.__all__ and not os.path.isfile(name):
        model: Model = getattr(examples, example)
        return model
    return read_model(name)


def bounds(args: Namespace) -> dict[str, Any]:
    """The keywords for -L and -N."""
    return {"max_lag": args.max_lag, "max_states": args.max_states}


def check_call(args: Namespace) -> None:
    """Refuse before the work starts what would fail, or destroy a file, after it."""
    if "max_lag" in args and args.command != "map":
        to_bounds(args.max_lag, args.max_states, 1)
    if getattr(args, "digits", None) is not None:
        if not args.latex:
            raise InputError("--digits goes with --latex; --json and files are always exact")
        to_digits(args.digits, "--digits")
    check_targets(args)


def save_model(args: Namespace, model: Model | None) -> None:
    """Write the model to the file of -o, if there are both."""
    if model and args.output:
        write_system(args.output, model)
        tell("wrote", args.output)


def save_certificate(args: Namespace, result: Any) -> None:
    """Write --certificate. A missing witness does not change the verdict or the exit code."""
    if args.certificate:
        try:
            write_certificate(args.certificate, result)
            tell("wrote", args.certificate)
        except NoWitnessError as error:
            tell("warning", f"no proof was written: {error}")


def print_proof(args: Namespace, result: Any) -> None:
    """Print the proof that --latex asks for, or say why there is none."""
    try:
        print(latex_proof(result, args.digits), end="")
    except NoWitnessError as error:
        tell("warning", f"no proof was written: {error}")


def plot(args: Namespace, *drawings: canvas.Drawing) -> None:
    """Write the picture that --plot asks for, with one panel for each drawing."""
    if args.plot:
        canvas.save(args.plot, drawings)
        tell("wrote", args.plot)
