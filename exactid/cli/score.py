"""Try a model on fresh data, fitting only its initial state."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from functools import partial
from math import isfinite

from ..display.plots.fits import plot_page
from ..reports.advice.cautions import cautions_json
from ..reports.score import score
from . import flags
from .common import OK, plot, print_json, read_plant
from .reading import add_reading, read_data

EXAMPLE = "model.json fresh.csv --plot score.png"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the model's outputs over the data")
    parser.add_argument("system", metavar="SYSTEM", help=flags.SYSTEM)
    parser.add_argument("data", nargs="+", metavar="DATA", help="as for certify")
    add_reading(parser)


def estimates(values: Iterable[float]) -> list[float | None]:
    """In JSON, what is proven is exact text, and an estimate is a number or null."""
    return [x if isfinite(x) else None for x in values]


def run(args: Namespace) -> int:
    found = score(read_plant(args.system), read_data(args))
    if args.json:
        figures = {"rms": estimates(found.rms), "fit": estimates(found.fit)}
        print_json({**figures, "cautions": cautions_json(found.cautions)})
    else:
        print(found)
    plot(args, partial(plot_page, found))
    return OK
