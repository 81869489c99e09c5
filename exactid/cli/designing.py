"""What the commands that choose inputs share."""

import signal
from argparse import Namespace
from typing import Any

from ..data.trajectory import Trajectory
from ..design.online import OnlineExperiment
from ..design.step import Step
from ..files.trajectories import write_trajectory
from ..rational.affine import AffineSet
from ..rational.numbers import format_vector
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


def set_json(avoid: AffineSet) -> dict[str, Any]:
    rows = list(map(format_vector, avoid._rows))
    normals, offsets = [row[:-1] for row in rows], [row[-1] for row in rows]
    return {"empty": avoid.is_empty, "normals": normals, "offsets": offsets}


def step_json(step: Step) -> dict[str, Any]:
    names = ["time", "depth", "phase", "rank_G", "rank_H", "rank_H_after", "rank_rose", "outside"]
    return {**{name: getattr(step, name) for name in names}, "avoid": set_json(step.affine_set)}


def save(args: Namespace, experiment: OnlineExperiment) -> None:
    if args.output:
        previous = signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C must not cost the samples.
        try:
            write_trajectory(args.output, Trajectory._of(experiment._data))
        finally:
            signal.signal(signal.SIGINT, previous)
        tell("wrote", f"{args.output} ({len(experiment._data)} samples)")
