"""The commands that choose inputs."""

from __future__ import annotations

import os
import signal
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from ..data.bounds import to_bounds
from ..design.baselines import Lengths, experiment_lengths
from ..design.online import LARGE_RUN, SUGGEST_GUIDED, OnlineExperiment
from ..design.step import Step
from ..errors import ExactidNote, InputError
from ..files.systems import read_model, samples_json, system_document
from ..files.trajectories import write_trajectory
from ..limits import check_matrix_size
from ..rational.affine import AffineSet, equations_of
from ..rational.arrays import to_vector
from ..rational.numbers import format_vector
from ..report import plots
from ..report.paper import reproduce
from ..report.text import step_table
from ..systems.system import System
from .common import EXIT, NO, OK, bounds, comparison_json, plot, print_json, read_data, tell

_SHORT_RUN = 40
_LARGEST_SET = 400  # rows of G; past this the set takes far longer than the input


def _design_options(args: Namespace) -> dict[str, Any]:
    lists = [part.split(",") for text in args.levels or [] for part in text.split(";")]
    levels = (lists[0] if len(lists) == 1 else lists) or None
    return {**bounds(args), "levels": levels, "validation": args.validation, "seed": args.seed}


def _set_json(avoid: AffineSet) -> dict[str, Any]:
    rows = list(map(format_vector, equations_of(avoid)))
    normals, offsets = [row[:-1] for row in rows], [row[-1] for row in rows]
    return {"empty": avoid.is_empty, "normals": normals, "offsets": offsets}


def _step_json(step: Step) -> dict[str, Any]:
    names = ["time", "depth", "phase", "rank_G", "rank_H", "rank_H_after", "rank_rose", "outside"]
    return {**{name: getattr(step, name) for name in names}, "avoid": _set_json(step.affine_set)}


def paper(args: Namespace) -> int:
    result = reproduce()
    run = result.experiment
    if args.json:
        print_json(
            {
                "agrees": bool(result),
                "figures": [{**f._asdict(), "agrees": f.agrees} for f in result.figures],
                "notes": result.notes(),
                "steps": list(map(_step_json, run.steps)),
                "system": system_document(result.model) if result.model else None,
                "S": comparison_json(result.match)["S"] if result.match else None,
            }
        )
    else:
        print(result)
    _save(args, run)
    plot(args, partial(plots.plot_signals, run), partial(plots.plot_ranks, run))
    return OK if result else NO


def _expected_lengths(args: Namespace, system: System) -> Lengths | None:
    """The design never sees the system. We do, so we can warn of what it cannot know."""
    limits = to_bounds(args.max_lag, args.max_states, system.p)
    if not system.is_minimal:
        tell("warning", f"{args.system} is not minimal, so the data cannot give all of it back")
    elif not limits.admit(system.lag, system.n):
        tell(
            "warning",
            f"{args.system} has lag {system.lag} and {system.n} states, outside {limits}; "
            "the data may then single out a different system",
        )
    else:
        return experiment_lengths(m=system.m, lag=system.lag, states=system.n, **vars(limits))
    return None


@contextmanager
def _without_interrupts() -> Iterator[None]:
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _save(args: Namespace, run: OnlineExperiment) -> None:
    if args.output:
        with _without_interrupts():  # A second Ctrl-C must not cost the samples.
            write_trajectory(args.output, run.data)
        tell("wrote", f"{args.output} ({len(run.data)} samples)")


def experiment(args: Namespace) -> int:
    model = read_model(args.system)
    system = model.system
    lengths = _expected_lengths(args, system)
    length = lengths.shortest if lengths else system.m * (args.max_lag or args.max_states or 0)
    if lengths and args.method == "fixed-depth":
        length = lengths.fixed_depth
    check_matrix_size(length, length)
    if length > LARGE_RUN and not args.guided and args.method != "persistent":
        warnings.warn(SUGGEST_GUIDED, ExactidNote, 2)
    run = OnlineExperiment(
        m=system.m, p=system.p, method=args.method, guided=args.guided, **_design_options(args)
    )
    try:
        run.run(model.plant())
    finally:
        _save(args, run)
    report = run.report
    steps = run.steps if args.steps or len(run.data) <= _SHORT_RUN else None
    if args.json:
        listed = None if steps is None else list(map(_step_json, steps))
        data = None if args.output else samples_json(run.data)
        print_json({**report.as_dict(), "method": args.method, "steps": listed, "data": data})
    else:
        print(f"{step_table(steps)}\n\n{report}" if steps else report)
    compared = [partial(plots.plot_lengths, lengths)] if lengths else []
    plot(args, partial(plots.plot_signals, run), partial(plots.plot_ranks, run), *compared)
    return EXIT[report.verdict]


def next_input(args: Namespace) -> int:
    if args.data != "-" and not os.path.exists(args.data):
        raise InputError(
            f"{args.data} does not exist; start the log with its header alone, such as u1,u2,y1"
        )
    data = read_data(args)
    run = OnlineExperiment(data=data, **_design_options(args))
    result: dict[str, Any] = {"done": run.done, "input": None, "samples": len(data)}
    if run.done:
        report = run.report
        headline = "the data now suffice" if report else "more samples cannot help"
        if args.json:
            print_json({**result, "verdict": report.verdict, "reason": report.reason})
        else:
            print(f"done: {headline}\n{report}")
        plot(args, partial(plots.plot_signals, data))
        return EXIT[report.verdict]
    u = format_vector(to_vector(run.ask(), "u"))
    small = ((run.depth or 0) + 1) * data.m <= _LARGEST_SET
    avoid = run.affine_set if small or args.plot else None
    if args.json:
        listed = None if avoid is None else _set_json(avoid)
        print_json({**result, "input": u, "depth": run.depth, "avoid": listed})
    else:
        print(f"next input: {','.join(u)}")
        print(f"set to avoid: {'too large to work out quickly' if avoid is None else avoid}")
        print(f"(t = {len(data)}, depth {run.depth})")
    plot(args, partial(plots.plot_input_plane, run))
    return OK
