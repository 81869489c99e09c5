"""Find the change of basis between two systems."""

from argparse import ArgumentParser, Namespace

from ..display.documents import comparison_json
from ..systems.isomorphism import isomorphism
from . import flags
from .common import NO, OK, UNDECIDED, print_json, prove, read_plant

EXAMPLE = "model.json plant.json --certificate proof.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, latex="a proof", proof=True)
    parser.add_argument("first", metavar="SYSTEM", help=flags.SYSTEM)
    parser.add_argument("second", metavar="SYSTEM", help="the other one")


def run(args: Namespace) -> int:
    match = isomorphism(read_plant(args.first), read_plant(args.second))
    if args.json:
        print_json(comparison_json(match))
    elif not args.latex:
        print(match)
    prove(args, match)
    return {True: OK, False: NO, None: UNDECIDED}[match.isomorphic]
