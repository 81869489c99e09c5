"""Print the next input for a live plant, from its log."""

import os
from argparse import ArgumentParser, Namespace
from functools import partial
from typing import Any

from ..data.trajectory import to_record
from ..design.online import OnlineExperiment, has_error_bounds
from ..display import plots
from ..display.documents import set_json
from ..errors import InputError
from ..identification.informativity import Verdict
from ..inexact.rounding import rounding_of
from ..rational.arrays import to_vector
from ..rational.numbers import format_vector
from ..reports.advice.cautions import Caution, cautions_json, grave
from ..reports.report import Report
from . import flags, prior
from .common import EXIT, OK, plot, print_json, report_json, report_text, tell
from .designing import design_options
from .reading import read_data

_LARGEST_SET = 400  # rows of G; past this the set takes far longer than the input

EXAMPLE = "log.csv -L 4 -N 4 --levels 0,1"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the set to avoid and the next input")
    flags.explain(parser)
    flags.data(parser)
    prior.add_flags(parser, error=prior.ERROR)
    prior.add_guided(parser)
    flags.design(parser)


def _early_cautions(experiment: OnlineExperiment) -> list[Caution]:
    """Said before more samples are spent. The verdict is worked out only if need be."""
    data = to_record(experiment.data)
    rounded = (rounding_of(data, data.m + i) for i in range(data.p))
    if has_error_bounds(experiment) or not any(rounded):
        return []
    return [caution for caution in experiment.report.cautions if caution.code == "looks_rounded"]


def _ending(report: Report) -> str:
    if report.looks_rounded:
        return "but the data look rounded, so give --error and ask again"
    if report.verdict is Verdict.INCONSISTENT:
        return "more samples cannot help"
    if not report:
        return "the experiment gives up"
    if grave(report.cautions):
        return "but read the cautions before you use a model"
    return "the data now suffice"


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
        if args.json:
            told = report_json(args, report)
            keys = ("verdict", "reason", "cautions", "explanation")
            print_json(result | {key: told[key] for key in keys if key in told})
        else:
            print(f"done: {_ending(report)}\n{report_text(args, report)}")
        plot(args, partial(plots.plot_signals, experiment.data))
        return EXIT[report.verdict]
    cautions = _early_cautions(experiment)
    for caution in cautions:
        tell("warning", caution)
    u = format_vector(to_vector(experiment.ask(), "u"))
    small = ((experiment.depth or 0) + 1) * data.m <= _LARGEST_SET
    avoid = experiment.affine_set if small or args.plot else None
    if args.json:
        listed = None if avoid is None else set_json(avoid)
        print_json(
            {
                **result,
                "input": u,
                "depth": experiment.depth,
                "avoid": listed,
                "cautions": cautions_json(cautions),
            }
        )
    else:
        print(f"next input: {','.join(u)}")
        if not has_error_bounds(experiment):
            print(f"set to avoid: {'too large to work out quickly' if avoid is None else avoid}")
        place = f"t = {len(data)}, depth {experiment.depth}"
        print(f"(run {len(runs)}, {place})" if len(runs) > 1 else f"({place})")
    plot(args, partial(plots.plot_input_plane, experiment))
    return OK
