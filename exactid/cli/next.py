"""Print the next input for a live plant, from its log."""

import os
from argparse import ArgumentParser, Namespace
from functools import partial

from ..data.trajectory import to_record
from ..design.online import OnlineExperiment, has_error_bounds
from ..display import plots
from ..errors import InputError
from ..identification.informativity import Verdict
from ..inexact.rounding import rounding_of
from ..rational.arrays import to_vector
from ..rational.numbers import format_vector
from ..reports.advice.cautions import Caution, cautions_json, grave
from . import flags, prior
from .common import OK, plot, print_json, report_json, tell_cautions
from .designing import add_design_flags, design_options, exit_code, result_text
from .reading import read_data

_LARGEST_SET = 400  # rows of G; past this the set takes far longer than the input
_KEYS_WHEN_DONE = (
    "samples",
    "verdict",
    "reason",
    "cautions",
    "explanation",
    "spans_horizon",
    "gave_up",
    "forecast",
)

EXAMPLE = "log.csv -L 4 -N 4 --levels 0,1"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the set to avoid and the next input")
    prior.add_verdict_flags(parser)
    add_design_flags(parser)


def _early_cautions(experiment: OnlineExperiment) -> list[Caution]:
    """The caution that outputs look rounded, which must come before more samples are spent."""
    data = to_record(experiment.data)
    rounded = (rounding_of(data, data.m + i) for i in range(data.p))
    if has_error_bounds(experiment) or not any(rounded):
        return []
    return [caution for caution in experiment.report.cautions if caution.code == "looks_rounded"]


def _ending(experiment: OnlineExperiment) -> str:
    """Why no more samples are asked for, in a few words."""
    report = experiment.report
    if report.looks_rounded:
        return "but the data look rounded, so give --error and ask again"
    if report.verdict is Verdict.INCONSISTENT:
        return "more samples cannot help"
    if experiment.gave_up:
        return "the experiment gives up"
    if grave(report.cautions):
        return "but read the cautions before you use a model"
    return "the data now suffice"


def _say_done(args: Namespace, experiment: OnlineExperiment) -> None:
    """Print that no more samples are asked for, and why."""
    plot(args, partial(plots.plot_signals, experiment.data))
    if args.json:
        told = experiment.as_dict(steps=False) | report_json(args, experiment.report)
        result = {key: told[key] for key in _KEYS_WHEN_DONE if key in told}
        print_json({"done": True, "input": None, **result})
    else:
        print(f"done: {_ending(experiment)}\n{result_text(args, experiment)}")


def _say_input(args: Namespace, experiment: OnlineExperiment) -> None:
    """Print the next input, with the set that it avoids."""
    runs, depth, test = experiment.runs, experiment.depth or 0, experiment.forecast
    cautions = _early_cautions(experiment)
    tell_cautions(cautions)
    u = format_vector(to_vector(experiment.ask(), "u"))
    small = (depth + 1) * len(u) <= _LARGEST_SET
    avoid = experiment.affine_set if small or args.plot else None
    plot(args, partial(plots.plot_input_plane, experiment))
    if args.json:
        print_json(
            {
                "done": False,
                "input": u,
                "samples": sum(map(len, runs)),
                "depth": depth,
                "avoid": None if avoid is None else avoid.as_dict(),
                "cautions": cautions_json(cautions),
                "forecast": None if test is None else test.as_dict(),
            }
        )
        return
    print(f"next input: {','.join(u)}")
    if not has_error_bounds(experiment):
        print(f"set to avoid: {'too large to work out quickly' if avoid is None else avoid}")
    place = f"t = {len(runs[-1])}, depth {depth}"
    print(f"(run {len(runs)}, {place})" if len(runs) > 1 else f"({place})")
    if test is not None and not test.passed:
        print(test)


def run(args: Namespace) -> int:
    if args.data[-1] != "-" and not os.path.exists(args.data[-1]):
        raise InputError(
            f"{args.data[-1]} does not exist; start the log with its header alone, such as u1,u2,y1"
        )
    experiment = OnlineExperiment(data=read_data(args), **design_options(args))
    if experiment.done:
        _say_done(args, experiment)
        return exit_code(experiment)
    _say_input(args, experiment)
    return OK
