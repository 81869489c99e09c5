"""Reproduce the paper's 14-sample example."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..design.section_7 import reproduce
from ..display import plots
from . import flags
from .common import NO, OK, plot, print_result
from .designing import save

EXAMPLE = "--plot paper.png"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the signals and ranks", output="the 14 samples as CSV")


def run(args: Namespace) -> int:
    result = reproduce()
    experiment = result.experiment
    save(args, experiment)
    plot(args, partial(plots.plot_signals, experiment), partial(plots.plot_ranks, experiment))
    print_result(args, result)
    return OK if result else NO
