"""What the user knows beforehand, as flags and as the library's keywords."""

from argparse import ArgumentParser, Namespace
from typing import Any


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("what else is known").add_argument
    add("--at-rest", action="store_true", help="every run starts from x0 = 0")
    add("--offset", action="store_true", help="the plant works about an unknown operating point")


def add_guided(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--guided", action="store_true", help="the same result, much sooner on very large runs"
    )


def keywords(args: Namespace) -> dict[str, Any]:
    names = ("max_lag", "max_states", "at_rest", "offset", "guided")
    return {name: getattr(args, name) for name in names if name in args}
