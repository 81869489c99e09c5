"""What the user knows beforehand, as flags and as the library's keywords."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..reports.advice.stated import split_bounds
from . import flags

_ERROR = (
    "the most by which any output sample is off: a number, one for each output (0.1,0.2), or auto, "
    "which reads bounds for outputs and inputs from their digits"
)


def add_flags(parser: ArgumentParser, *, error: str = "", inputs: bool = True) -> flags.AddArgument:
    """Add the flags, and return their group's ``add_argument``.

    ``error`` is the help of --error, and empty for a command that has none.
    """
    add = parser.add_argument_group("what else is known").add_argument
    add("--at-rest", action="store_true", help="every run starts from x0 = 0")
    add("--offset", action="store_true", help="the plant works about an unknown operating point")
    if error:
        add("--error", metavar="E", help=error)
    if error and inputs:
        add(
            "--input-error",
            metavar="E",
            help="the most by which any input sample is off: a number, one for each input, or auto",
        )
    return add


def add_verdict_flags(parser: ArgumentParser) -> None:
    """Add all that a verdict on data files takes: the files, the bounds, and what is known."""
    flags.explain(parser)
    flags.data(parser)
    add = add_flags(parser, error=_ERROR)
    add(
        "--rms",
        metavar="R",
        help="for noise, in place of --error: a bound on the root mean square of the outputs' "
        "errors; a number, or one for each output",
    )
    add_guided(parser)


def add_guided(parser: ArgumentParser) -> None:
    """Add --guided."""
    parser.add_argument(
        "--guided", action="store_true", help="the same result, much sooner on very large runs"
    )


def keywords(args: Namespace) -> dict[str, Any]:
    """The library's keywords for those of these flags, and the bounds, that the command has."""
    decimal_comma = getattr(args, "decimal", None) in ("comma", ",")
    names = ("max_lag", "max_states", "at_rest", "offset", "guided")
    given = {name: getattr(args, name) for name in names if name in args}
    for name in ("error", "input_error", "rms"):
        if (typed := getattr(args, name, None)) is not None:
            given[name] = split_bounds(typed, decimal_comma)
    return given
