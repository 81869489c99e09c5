"""The entry point: run one command, and turn what goes wrong into a message and an exit code."""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Sequence

from ..errors import ExactidError, ExactidNote, ExactidWarning
from . import analysis, experiments, parser
from .common import BAD_CALL, INTERRUPTED, check_call, tell
from .parser import build as build_parser

COMMANDS = {
    "paper": experiments.paper,
    "certify": analysis.certify,
    "identify": analysis.identify,
    "experiment": experiments.experiment,
    "next": experiments.next_input,
    "simulate": analysis.simulate,
    "compare": analysis.compare,
    "verify": analysis.verify,
    "map": analysis.regions,
}
_BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    words = parser.attach_levels(list(sys.argv[1:] if arguments is None else arguments))
    args = build_parser().parse_args(words)
    shown: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            tell("note" if issubclass(category, ExactidNote) else "warning", message)

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", ExactidWarning)
            warnings.showwarning = show
            check_call(args)
            status = COMMANDS[args.command](args)
        sys.stdout.flush()
        return status
    except ExactidError as error:
        tell("error", error)
    except MemoryError:
        tell("error", "out of memory; use tighter bounds or fewer samples")
    except KeyboardInterrupt:
        tell("stopped", "interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # The reader has gone, as after `| head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except OSError as error:
        tell("error", error)
    return BAD_CALL
