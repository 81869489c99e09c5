"""Reproduce the paper's 14-sample example."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from functools import partial

from ..design.section_7 import reproduce
from ..display import plots
from ..display.documents import comparison_json, step_json
from ..display.section_7 import notes
from ..files.systems import system_document
from . import flags
from .common import NO, OK, plot, print_json
from .designing import save

EXAMPLE = "--plot paper.png"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the signals and ranks", output="the 14 samples as CSV")


def run(args: Namespace) -> int:
    result = reproduce()
    experiment = result.experiment
    if args.json:
        print_json(
            {
                "agrees": bool(result),
                "figures": [{**f._asdict(), "agrees": f.agrees} for f in result.figures],
                "lengths": asdict(result.lengths),
                "notes": notes(result),
                "steps": list(map(step_json, experiment.steps)),
                "system": system_document(result.model) if result.model else None,
                "S": comparison_json(result.match)["S"] if result.match else None,
            }
        )
    else:
        print(result)
    save(args, experiment)
    plot(args, partial(plots.plot_signals, experiment), partial(plots.plot_ranks, experiment))
    return OK if result else NO
