"""What the user knows beforehand, as flags and as the library's keywords."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..reports.advice.stated import split_bounds

ERROR = "how far an output can be off: a number, one for each (0.1,0.2), or auto"


def add_flags(parser: ArgumentParser, *, error: str = "", inputs: bool = True) -> None:
    """``error`` is the help of that flag, and empty for a command that has none."""
    add = parser.add_argument_group("what else is known").add_argument
    add("--at-rest", action="store_true", help="every run starts from x0 = 0")
    add("--offset", action="store_true", help="the plant works about an unknown operating point")
    if error:
        add("--error", metavar="E", help=error)
    if error and inputs:
        add("--input-error", metavar="E", help="how far an input can be off")
    if error == ERROR:
        add("--rms", metavar="R", help="for noise: the most root-mean-square error of the outputs")


def add_guided(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--guided", action="store_true", help="the same result, much sooner on very large runs"
    )


def keywords(args: Namespace) -> dict[str, Any]:
    names = ("max_lag", "max_states", "at_rest", "offset", "guided")
    given = {name: getattr(args, name) for name in names if name in args}
    for name in ("error", "input_error", "rms"):
        if (typed := getattr(args, name, None)) is not None:
            given[name] = split_bounds(typed, getattr(args, "decimal", None) in ("comma", ","))
    return given
