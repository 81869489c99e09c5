"""Show for which bounds the data are informative, and from which sample."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..display import plots
from ..reports.maps import informativity_map
from . import flags, prior
from .common import OK, plot, print_result
from .reading import read_data

EXAMPLE = "run.csv --plot map.png"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the map")
    flags.data(parser, "where the map ends (optional)")
    prior.add_flags(parser)


def run(args: Namespace) -> int:
    found = informativity_map(read_data(args), **prior.keywords(args))
    plot(args, partial(plots.plot_map, found))
    print_result(args, found)
    return OK
