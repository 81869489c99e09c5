"""Find the change of basis between two systems."""

from argparse import ArgumentParser, Namespace

from ..systems.isomorphism import isomorphism
from . import flags
from .common import (
    EXIT,
    print_proof,
    print_result,
    read_plant,
    save_certificate,
)

EXAMPLE = "model.json plant.json --certificate proof.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, latex="a proof", proof=True)
    parser.add_argument("first", metavar="SYSTEM", help=flags.SYSTEM)
    parser.add_argument(
        "second", metavar="SYSTEM", help="the system to compare it with, in the same forms"
    )


def run(args: Namespace) -> int:
    match = isomorphism(read_plant(args.first), read_plant(args.second))
    save_certificate(args, match)
    if args.latex:
        print_proof(args, match)
    else:
        print_result(args, match)
    return EXIT[match.isomorphic]
