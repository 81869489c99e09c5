"""Check a certificate."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from ..certificates.verification import verify
from . import flags
from .common import NO, OK, print_json
from .reading import add_reading, read_data

EXAMPLE = "proof.json --data run.csv"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser)
    parser.add_argument("proof", metavar="CERTIFICATE", help="as written by --certificate")
    parser.add_argument(
        "--data",
        action="append",
        metavar="DATA",
        help="also confirm that it is about this file; repeat the flag for several",
    )
    add_reading(parser)


def run(args: Namespace) -> int:
    result = verify(args.proof, data=read_data(args) if args.data is not None else None)
    if args.json:
        print_json(asdict(result))
    else:
        print(result)
        if result and args.data:
            print(f"The proof is about exactly the samples in {', '.join(args.data)}.")
    return OK if result else NO
