"""What the commands that choose inputs share: their flags, their result and their exit code."""

import signal
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from ..design.online import OnlineExperiment
from ..design.settings import Validation
from ..display import terminal
from ..display.blocks import View
from ..display.experiments import ending
from ..files.trajectories import write_trajectory
from . import flags, prior
from .common import EXIT, UNDECIDED, report_text, tell


def _validation(text: str) -> Validation:
    """The type of --validation."""
    try:
        return "auto" if text == "auto" else flags.whole(text)
    except ArgumentTypeError as error:
        raise ArgumentTypeError(f"{error}; give a count, or auto") from None


def add_design_flags(parser: ArgumentParser) -> flags.AddArgument:
    """Add the flags for choosing inputs, and return the ``add_argument`` of their group."""
    add = parser.add_argument_group("choosing inputs").add_argument
    add(
        "--levels",
        action="append",
        metavar="VALUES",
        help="the values that inputs may take, such as 0,1; repeat the flag to give each input its "
        "own. The default is -1,0,1, or with --offset the extremes of a log that has other values",
    )
    add(
        "--validation",
        type=_validation,
        default=0,
        metavar="COUNT|auto",
        help="add COUNT samples once the data are informative, to test the bounds. For a sensor, "
        "auto goes on until a model from the earlier samples has forecast fresh ones to within 5 "
        "error bounds, or gives up (exit code 4); that is a test, not a proof",
    )
    flags.horizon(
        add,
        "go on until the data's own Hankel matrix spans all windows of H samples (for DeePC, "
        "the past and the future together)",
    )
    add(
        "--seed",
        type=flags.whole,
        help="draw inputs at random with this seed, from the levels or the integers -100 to 100",
    )
    return add


def design_options(args: Namespace) -> dict[str, Any]:
    """The keywords of ``OnlineExperiment`` that the flags stand for."""
    lists = [part.split(",") for text in args.levels or [] for part in text.split(";")]
    levels = (lists[0] if len(lists) == 1 else lists) or None
    given = {name: getattr(args, name) for name in ("validation", "horizon", "seed")}
    return {**prior.keywords(args), **given, "levels": levels}


def result_text(args: Namespace, experiment: OnlineExperiment) -> str:
    """The report of a finished experiment, and how it ended."""
    parts = report_text(args, experiment.report), terminal.render(ending(experiment, View()))
    return "\n".join(filter(None, parts))


def exit_code(experiment: OnlineExperiment) -> int:
    """The verdict's, unless the data are informative and yet the experiment gave up."""
    report = experiment.report
    return UNDECIDED if report and experiment.gave_up else EXIT[report.verdict]


def save(args: Namespace, experiment: OnlineExperiment) -> None:
    """Write the samples to the file of -o, if one was given."""
    if args.output:
        previous = signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C must not cost the samples.
        try:
            write_trajectory(args.output, experiment.data)
        finally:
            signal.signal(signal.SIGINT, previous)
        tell("wrote", f"{args.output} ({sum(map(len, experiment.runs))} samples)")
