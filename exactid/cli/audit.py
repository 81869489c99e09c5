"""Decide whether a planned input will do, before running it."""

import os
from argparse import ArgumentParser, Namespace

from ..audits.audit import audit
from ..audits.family import Family, read_family
from ..errors import InputError
from ..latex_fragments import latex
from ..systems.model import Model
from . import flags
from .common import (
    EXIT,
    bounds,
    print_result,
    read_plant,
    save_certificate,
    save_model,
    tell,
)
from .reading import read_data

EXAMPLE = "plan.csv -N 4 -p 2 -o plant.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, latex="the audit", output="a plant that defeats the input", proof=True)
    add = parser.add_argument_group("for which plants (give -p or --plant)").add_argument
    add(
        "-p",
        type=flags.whole,
        help="every minimal plant with P outputs within the bounds, from any start in each run",
    )
    add(
        "--plant",
        metavar="SYSTEM",
        help=f'this plant: {flags.SYSTEM}; JSON may hold entries with symbols, like "1 - a/2"',
    )
    add(
        "--any-start",
        action="store_true",
        help="with --plant, make x0 the symbols x1, x2, ...; in the second run, x1_2, x2_2, ...",
    )
    add("--within", metavar="LOW,HIGH", help="a range for the plant's only symbol, ends included")
    flags.horizon(
        parser.add_argument,
        "also ask that the data's Hankel matrix span all windows of H samples, as predictive "
        "control needs; H counts the past and the future together",
    )
    flags.data(parser)


def _read_family(name: str) -> Family | Model:
    """A file, whose entries may hold symbols, or else a named example."""
    is_file = name == "-" or (os.path.exists(name) and not os.path.isdir(name))
    return read_family(name) if is_file else read_plant(name)


def run(args: Namespace) -> int:
    if args.output and args.plant:
        raise InputError("-o writes a plant that defeats the input; give -p in place of --plant")
    plant = None if args.plant is None else _read_family(args.plant)
    found = audit(
        read_data(args, inputs_only=True),
        p=args.p,
        horizon=args.horizon,
        plant=plant,
        any_start=args.any_start,
        within=None if args.within is None else args.within.split(","),
        **bounds(args),
    )
    save_model(args, found.plant)
    if args.output and not found.plant:
        tell("note", f"no plant defeats this input, so {args.output} was not written")
    save_certificate(args, found)
    if args.latex:
        print(latex(found, args.digits).rstrip())
    else:
        print_result(args, found)
    return EXIT[found.sufficient]
