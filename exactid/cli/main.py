"""The entry point: run one command, and turn what goes wrong into a message and an exit code."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import redirect_stdout
from typing import Any, TextIO

from ..errors import ExactidError, ExactidNote, ExactidWarning, InputError
from ..support.options import command_line
from ..version import __version__
from . import COMMANDS
from .common import BAD_CALL, INTERRUPTED, check_call, tell
from .flags import attach_negative_values
from .targets import keep_likely_input

_BROKEN_PIPE = 141
_EPILOG = """\
exit status:
  0  informative, isomorphic, the proof holds, or simply done
  1  not informative, not isomorphic, the proof fails
  2  bad call or unreadable input
  3  inconsistent with the bounds
  4  undecided

example:
  exactid paper"""


def build_parser() -> argparse.ArgumentParser:
    """The parser of the command line, with one subcommand for each name in ``COMMANDS``."""
    style: dict[str, Any] = {
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,  # An abbreviation would break when a flag is added.
    }
    parser = argparse.ArgumentParser(
        prog="exactid",
        description="Exact, proven identification of linear systems from the shortest experiment.",
        epilog=_EPILOG,
        **style,
    )
    parser.add_argument("--version", action="version", version=f"exactid {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f".{name}", __package__)
        summary, epilog = module.__doc__, f"example:\n  exactid {name} {module.EXAMPLE}"
        command = commands.add_parser(
            name, help=summary, description=summary, epilog=epilog, **style
        )
        module.add_flags(command)
        command.set_defaults(run=module.run)
    return parser


def _flush_or_drop(stream: TextIO | None) -> None:
    """Flush, or drop what cannot be written: a retry at exit would change the exit code."""
    if stream is not None:
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _run(words: list[str]) -> int:
    """Parse the words and run the command, with warnings as lines on standard error."""
    if sys.stdout is None:
        raise InputError("standard output is closed")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    usage = io.StringIO()  # argparse would hide that it cannot write its help.
    try:
        with redirect_stdout(usage):
            args = build_parser().parse_args(attach_negative_values(words))
    except SystemExit:
        print(usage.getvalue(), end="", flush=True)
        raise
    shown: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            tell("note" if issubclass(category, ExactidNote) else "warning", message)

    with warnings.catch_warnings(), command_line():
        warnings.simplefilter("always", ExactidWarning)
        warnings.showwarning = show
        check_call(args)
        keep_likely_input(args, words)
        status = int(args.run(args))
    sys.stdout.flush()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default that of the process, and return its exit status."""
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except ExactidError as error:
        tell("error", error)
    except MemoryError:
        tell("error", "out of memory; use tighter bounds or fewer samples")
    except KeyboardInterrupt:
        tell("stopped", "interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # The reader has gone, as after `| head`.
        return _BROKEN_PIPE
    except OSError as error:
        tell("error", error if error.filename else f"cannot write the result: {error.strerror}")
    finally:
        _flush_or_drop(sys.stdout)
        _flush_or_drop(sys.stderr)
    return BAD_CALL
