"""The flags that several commands share."""

from __future__ import annotations

import argparse
import re
from argparse import ArgumentParser
from collections.abc import Callable

from .. import examples
from .reading import add_reading

AddArgument = Callable[..., object]  # the ``add_argument`` of a parser or a group

SYSTEM = f"a system as JSON, .mat or .npz, or one of {', '.join(examples.__all__)}"
_TAKE_NUMBERS = (
    "--disturbance",
    "--error",
    "--input-error",
    "--levels",
    "--rms",
    "--sample-time",
    "--scale",
    "--within",
)


def whole(text: str) -> int:
    """The type of a flag that takes a whole number."""
    if not re.fullmatch(r"[0-9]+", text):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a whole number of at least 0")
    if len(text) > 100:
        raise argparse.ArgumentTypeError("the number is past every limit")
    return int(text)


def files(parser: ArgumentParser, described: str, metavar: str = "DATA") -> None:
    """Add the argument that names one or more data files."""
    parser.add_argument("data", nargs="+", metavar=metavar, help=described)


def max_states(add: AddArgument, described: str, **more: object) -> None:
    """Add -N."""
    add("-N", "--max-states", type=whole, metavar="N", help=described, **more)


def horizon(add: AddArgument, described: str) -> None:
    """Add --horizon."""
    add("--horizon", type=whole, metavar="H", help=described)


def bounds(parser: ArgumentParser, title: str = "bounds (give at least one)") -> None:
    """Add -L and -N."""
    add = parser.add_argument_group(title).add_argument
    add(
        "-L",
        "--max-lag",
        type=whole,
        metavar="L",
        help="the most that the lag (observability index) can be; N if left out",
    )
    max_states(add, "the most states that there can be; p * L if left out")


def data(parser: ArgumentParser, *bounds_title: str) -> None:
    """Add the data files, the bounds, and the flags that say how to read the files."""
    files(parser, "runs of one system: text tables, .xlsx, .mat, .npz, .npy, or - for stdin")
    bounds(parser, *bounds_title)
    add_reading(parser)


def results(
    parser: ArgumentParser,
    *,
    plot: str = "",
    latex: str = "",
    output: str = "",
    proof: bool = False,
) -> None:
    """Add --json, and a flag for each other form of the result that is described."""
    form, add = parser.add_mutually_exclusive_group(), parser.add_argument
    form.add_argument("--json", action="store_true", help="print the result as JSON")
    if latex:
        form.add_argument("--latex", action="store_true", help=f"print {latex} as LaTeX")
        add("--digits", type=whole, metavar="D", help="with --latex, round to D significant digits")
    if output:
        add("-o", "--output", metavar="FILE", help=f"write {output}")
    if plot:
        add("--plot", metavar="FILE", help=f"draw {plot} (.png, .pdf or .svg)")
    if proof:
        add("--certificate", metavar="FILE", help="write a proof for `verify`")


def explain(parser: ArgumentParser) -> None:
    """Add --explain."""
    parser.add_argument("--explain", action="store_true", help="also say what the verdict means")


def attach_negative_values(arguments: list[str]) -> list[str]:
    """The arguments, with ``--levels -1,1`` as ``--levels=-1,1``: argparse sees a flag in -1,1."""
    result: list[str] = []
    for argument in arguments:
        if result and result[-1] in _TAKE_NUMBERS and re.match(r"-[\d.]", argument):
            result[-1] += f"={argument}"
        else:
            result.append(argument)
    return result
