"""Design and run an experiment on a simulated system."""

import warnings
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from functools import partial

from ..data.bounds import to_bounds
from ..design.baselines import Lengths, experiment_lengths
from ..design.online import LARGE_RUN, SUGGEST_GUIDED, OnlineExperiment
from ..design.settings import METHODS
from ..display import plots
from ..display.steps import step_table
from ..errors import ExactidNote
from ..files.forms import run_json
from ..limits import check_matrix_size
from ..systems.system import System
from . import flags
from .common import EXIT, plot, print_json, read_plant, tell
from .designing import design_options, save, step_json

_SHORT_RUN = 40

EXAMPLE = "plant.json -L 4 -N 4 -o run.csv"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(
        parser,
        plot="the signals, the ranks and the three methods' lengths",
        output="the samples as CSV, also after Ctrl-C",
    )
    parser.add_argument("system", metavar="SYSTEM", help=flags.SYSTEM)
    parser.add_argument("--steps", action="store_true", help="print the step table, however long")
    flags.bounds(parser)
    add = flags.design(parser)
    add("--method", choices=METHODS, default="shortest", help="the design (shortest)")
    add("--guided", action="store_true", help="pick inputs modulo a prime, for very large runs")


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
        return experiment_lengths(m=system.m, lag=system.lag, states=system.n, **asdict(limits))
    return None


def run(args: Namespace) -> int:
    model = read_plant(args.system)
    system = model.system
    lengths = _expected_lengths(args, system)
    length = lengths.shortest if lengths else system.m * (args.max_lag or args.max_states or 0)
    if lengths and args.method == "fixed-depth":
        length = lengths.fixed_depth
    check_matrix_size(length, length)
    if length > LARGE_RUN and not args.guided and args.method != "persistent":
        warnings.warn(SUGGEST_GUIDED, ExactidNote, 2)
    experiment = OnlineExperiment(
        m=system.m, p=system.p, method=args.method, guided=args.guided, **design_options(args)
    )
    try:
        experiment.run(model.plant())
    finally:
        save(args, experiment)
    report = experiment.report
    steps = experiment.steps if args.steps or len(experiment.data) <= _SHORT_RUN else None
    if args.json:
        listed = None if steps is None else list(map(step_json, steps))
        data = None if args.output else run_json(experiment.data._exact.samples, system.m)
        print_json({**report.as_dict(), "method": args.method, "steps": listed, "data": data})
    else:
        print(f"{step_table(steps)}\n\n{report}" if steps else report)
    compared = [partial(plots.plot_lengths, lengths)] if lengths else []
    plot(
        args,
        partial(plots.plot_signals, experiment),
        partial(plots.plot_ranks, experiment),
        *compared,
    )
    return EXIT[report.verdict]
