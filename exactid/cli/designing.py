"""What the commands that choose inputs share."""

import signal
from argparse import Namespace
from typing import Any

from ..data.trajectory import to_record
from ..design.online import OnlineExperiment
from ..files.trajectories import write_trajectory
from . import prior
from .common import tell


def design_options(args: Namespace) -> dict[str, Any]:
    lists = [part.split(",") for text in args.levels or [] for part in text.split(";")]
    levels = (lists[0] if len(lists) == 1 else lists) or None
    return {
        **prior.keywords(args),
        "levels": levels,
        "validation": args.validation,
        "seed": args.seed,
    }


def save(args: Namespace, experiment: OnlineExperiment) -> None:
    if args.output:
        previous = signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C must not cost the samples.
        try:
            write_trajectory(args.output, experiment.data)
        finally:
            signal.signal(signal.SIGINT, previous)
        tell("wrote", f"{args.output} ({len(to_record(experiment.data))} samples)")
