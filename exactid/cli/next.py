"""Print the next input for a live plant, from its log."""

import os
from argparse import ArgumentParser, Namespace
from functools import partial
from typing import Any

from ..data.rounding import rounding_of
from ..design.conditioned import SETTLED
from ..design.online import OnlineExperiment
from ..display import plots
from ..display.reasons import rounding_warning
from ..display.verdicts import is_bounded
from ..errors import InputError
from ..rational.arrays import to_vector
from ..rational.numbers import format_vector
from . import flags, prior
from .common import EXIT, OK, plot, print_json, tell
from .designing import design_options, set_json
from .reading import read_data

_LARGEST_SET = 400  # rows of G; past this the set takes far longer than the input

EXAMPLE = "log.csv -L 4 -N 4 --levels 0,1"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the set to avoid and the next input")
    flags.data(parser)
    prior.add_flags(parser, error=prior.ERROR)
    prior.add_guided(parser)
    flags.design(parser)


def _rounding(args: Namespace, experiment: OnlineExperiment) -> str:
    """Said early, before more samples are spent. The verdict is worked out only if need be."""
    data = experiment._data
    if (
        args.error
        or args.input_error
        or not any(rounding_of(data, data.m + i) for i in range(data.p))
    ):
        return ""
    return rounding_warning(experiment.report._found)


def run(args: Namespace) -> int:
    if args.data[-1] != "-" and not os.path.exists(args.data[-1]):
        raise InputError(
            f"{args.data[-1]} does not exist; start the log with its header alone, such as u1,u2,y1"
        )
    runs = read_data(args)
    data, samples = runs[-1], sum(map(len, runs))
    experiment = OnlineExperiment(data=runs, **design_options(args))
    result: dict[str, Any] = {"done": experiment.done, "input": None, "samples": samples}
    if experiment.done:
        report = experiment.report
        headline = "the data now suffice" if report else "more samples cannot help"
        if report.looks_rounded:
            headline = "but the data look rounded, so give --error and ask again"
        elif is_bounded(report) and report.verdict not in SETTLED:
            headline = "the experiment gives up"
        if args.json:
            print_json({**result, "verdict": report.verdict, "reason": report.reason})
        else:
            print(f"done: {headline}\n{report}")
        plot(args, partial(plots.plot_signals, experiment.data))
        return EXIT[report.verdict]
    if warning := _rounding(args, experiment):
        tell("warning", warning)
    u = format_vector(to_vector(experiment.ask(), "u"))
    small = ((experiment.depth or 0) + 1) * data.m <= _LARGEST_SET
    avoid = experiment.affine_set if small or args.plot else None
    if args.json:
        listed = None if avoid is None else set_json(avoid)
        print_json({**result, "input": u, "depth": experiment.depth, "avoid": listed})
    else:
        print(f"next input: {','.join(u)}")
        if not experiment._settings.conditioned:
            print(f"set to avoid: {'too large to work out quickly' if avoid is None else avoid}")
        print(
            f"({f'run {len(runs)}, ' * (len(runs) > 1)}t = {len(data)}, depth {experiment.depth})"
        )
    plot(args, partial(plots.plot_input_plane, experiment))
    return OK
