"""Try a model on fresh data, fitting only its initial state."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..display.plots.fits import plot_page
from ..reports.score import score
from . import flags
from .common import OK, plot, print_result, read_plant
from .reading import add_reading, read_data

EXAMPLE = "model.json fresh.csv --plot score.png"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the model's outputs over the data")
    parser.add_argument("system", metavar="SYSTEM", help=flags.SYSTEM)
    flags.files(parser, "records that the model was not fitted to")
    add_reading(parser)


def run(args: Namespace) -> int:
    found = score(read_plant(args.system), read_data(args))
    plot(args, partial(plot_page, found))
    print_result(args, found)
    return OK
