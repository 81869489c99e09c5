"""The commands and their arguments."""

from __future__ import annotations

import argparse
import re
from typing import Any

from ..design.online import METHODS
from ..files.cells import FLOATS
from ..version import __version__

_EPILOG = """\
exit status:
  0  informative, isomorphic, the proof holds, or simply done
  1  not informative, not isomorphic, the proof fails
  2  bad call or unreadable input
  3  inconsistent with the bounds
  4  compare could not decide

example:
  exactid paper"""


def _whole(text: str) -> int:
    if not re.fullmatch(r"[0-9]+", text):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a whole number of at least 0")
    if len(text) > 100:
        raise argparse.ArgumentTypeError("the number is past every limit")
    return int(text)


def _bounds(parser: argparse.ArgumentParser, title: str = "bounds (give at least one)") -> None:
    add = parser.add_argument_group(title).add_argument
    add("-L", "--max-lag", type=_whole, metavar="L", help="on the lag; N if left out")
    add("-N", "--max-states", type=_whole, metavar="N", help="on the states; p * L if left out")


def _reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the data").add_argument
    add("--inputs", metavar="COLS", help="names or 1-based positions, such as u1,u2 or 2,3")
    add("--outputs", metavar="COLS", help="likewise; in .mat and .npz both name variables")
    add("--delimiter", metavar="SIGN", help="one sign, or tab or space")
    add("--decimal", metavar="{point,comma}", help="the decimal mark")
    add("--encoding", metavar="NAME", help="such as cp1250")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--layout", choices=("rows", "columns"), help="what a sample is in .mat and .npz")
    add("--floats", choices=FLOATS, default="decimal", help="what a double means (decimal)")


def _data(parser: argparse.ArgumentParser, *bounds_title: str) -> None:
    parser.add_argument(
        "data", metavar="DATA", help="text table, .xlsx, .mat, .npz, or - for stdin"
    )
    _bounds(parser, *bounds_title)
    _reading(parser)


def _design(parser: argparse.ArgumentParser) -> Any:
    add = parser.add_argument_group("choosing inputs").add_argument
    add(
        "--levels",
        action="append",
        metavar="VALUES",
        help="allowed values, such as 0,1; repeat the flag to give each input its own",
    )
    add("--validation", type=_whole, default=0, metavar="COUNT", help="samples to add after T")
    add("--seed", type=_whole, help="draw the inputs at random, with this seed")
    return add


def build() -> argparse.ArgumentParser:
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

    def command(
        name: str,
        summary: str,
        example: str,
        *,
        plot: str = "",
        latex: str = "",
        output: str = "",
        certificate: bool = False,
    ) -> argparse.ArgumentParser:
        epilog = f"example:\n  exactid {name} {example}"
        sub = commands.add_parser(name, help=summary, description=summary, epilog=epilog, **style)
        form = sub.add_mutually_exclusive_group()
        form.add_argument("--json", action="store_true", help="print the result as JSON")
        if latex:
            form.add_argument("--latex", action="store_true", help=f"print {latex} as LaTeX")
        if output:
            sub.add_argument("-o", "--output", metavar="FILE", help=f"write {output}")
        if plot:
            sub.add_argument("--plot", metavar="FILE", help=f"draw {plot} (.png, .pdf or .svg)")
        if certificate:
            sub.add_argument("--certificate", metavar="FILE", help="write a proof for `verify`")
        return sub

    system = "a system as JSON, .mat or .npz"
    command(
        "paper",
        "reproduce the paper's 14-sample example",
        "--plot paper.png",
        plot="the signals and ranks",
        output="the 14 samples as CSV",
    )

    sub = command(
        "certify",
        "decide whether data determine the system",
        "run.csv -L 4 -N 4 --certificate proof.json",
        plot="the signals, and two rival systems if there are any",
        latex="a proof",
        certificate=True,
    )
    _data(sub)
    sub.add_argument(
        "--counterexample", action="store_true", help="show two rival systems, however large"
    )

    sub = command(
        "identify",
        "recover A, B, C, D from informative data",
        "run.csv -L 4 -N 4 -o model.json",
        plot="the signals",
        latex="the model",
        output="the model as JSON",
    )
    _data(sub)

    sub = command(
        "experiment",
        "design and run an experiment on a simulated system",
        "plant.json -L 4 -N 4 -o run.csv",
        plot="the signals, the ranks and the three methods' lengths",
        output="the samples as CSV, also after Ctrl-C",
    )
    sub.add_argument("system", metavar="SYSTEM", help=system)
    sub.add_argument("--steps", action="store_true", help="print the step table, however long")
    _bounds(sub)
    add = _design(sub)
    add("--method", choices=METHODS, default="shortest", help="the design (shortest)")
    add("--guided", action="store_true", help="pick inputs modulo a prime, for very large runs")

    sub = command(
        "next",
        "print the next input for a live plant, from its log",
        "log.csv -L 4 -N 4 --levels 0,1",
        plot="the set to avoid and the next input",
    )
    _data(sub)
    _design(sub)

    sub = command(
        "simulate",
        "apply inputs to a system",
        "plant.json inputs.csv -o run.csv",
        plot="the signals",
        output="the samples as CSV, in place of printing them",
    )
    sub.add_argument("system", metavar="SYSTEM", help=system)
    sub.add_argument("data", metavar="INPUTS", help="a table of inputs, one sample per row")
    _reading(sub)

    sub = command(
        "compare",
        "find the change of basis between two systems",
        "model.json plant.json --certificate proof.json",
        latex="a proof",
        certificate=True,
    )
    sub.add_argument("first", metavar="SYSTEM", help=system)
    sub.add_argument("second", metavar="SYSTEM", help="the other one")

    sub = command("verify", "check a certificate", "proof.json --data run.csv")
    sub.add_argument("proof", metavar="CERTIFICATE", help="as written by --certificate")
    sub.add_argument("--data", metavar="DATA", help="also confirm that it is about this file")
    _reading(sub)

    sub = command(
        "map",
        "show for which bounds the data are informative, and from which sample",
        "run.csv --plot map.png",
        plot="the map",
    )
    _data(sub, "where the map ends (optional)")
    return parser


def attach_levels(arguments: list[str]) -> list[str]:
    """argparse takes the -1,1 of ``--levels -1,1`` for a flag."""
    result: list[str] = []
    for argument in arguments:
        if result[-1:] == ["--levels"] and re.match(r"-[\d.]", argument):
            result[-1] += f"={argument}"
        else:
            result.append(argument)
    return result
