"""Design and run an experiment on a simulated system."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from functools import partial

from ..data.bounds import Bounds, to_bounds
from ..design.baselines import Lengths, experiment_lengths
from ..design.online import LARGE_RUN, SHORT_RUN, OnlineExperiment, suggest_guided
from ..design.settings import METHODS
from ..design.simulated import as_promised, simulated
from ..display import plots
from ..display.steps import steps_text
from ..support.limits import check_matrix_size
from ..systems.system import System
from . import flags, prior
from .common import plot, print_json, read_plant, report_json
from .designing import add_design_flags, design_options, exit_code, result_text, save

EXAMPLE = "plant.json -L 4 -N 4 -o run.csv"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(
        parser,
        plot="the signals, the ranks and the three methods' lengths",
        output="the samples as CSV, also after Ctrl-C",
    )
    parser.add_argument("system", metavar="SYSTEM", help=flags.SYSTEM)
    parser.add_argument(
        "--steps",
        action="store_true",
        help=f"print the table of steps also for over {SHORT_RUN} samples",
    )
    flags.explain(parser)
    flags.bounds(parser)
    prior.add_flags(
        parser, error="round the outputs to this bound, or with auto to doubles", inputs=False
    )
    prior.add_guided(parser)
    add = add_design_flags(parser)
    add(
        "--method",
        choices=METHODS,
        default="shortest",
        help="the paper's shortest experiment (the default), online design at the depth L (van "
        "Waarde 2021), or the persistently exciting input of the fundamental lemma",
    )


def _lengths(args: Namespace, system: System, bounds: Bounds) -> Lengths | None:
    """The lengths of the three methods, if the system is one that the design assumes."""
    if not (system.is_minimal and bounds.admit(system.lag, system.n)):
        return None
    known = {name: getattr(args, name) for name in ("at_rest", "offset", "horizon")}
    return experiment_lengths(
        m=system.m, lag=system.lag, states=system.n, **asdict(bounds), **known
    )


def _check_size(args: Namespace, length: int) -> None:
    """Refuse an experiment that would not fit in memory, and say how a large one goes faster."""
    if not (args.guided or args.error):
        check_matrix_size(length, length)
        if length > LARGE_RUN:
            suggest_guided()


def run(args: Namespace) -> int:
    model = read_plant(args.system)
    system = model.system
    experiment = OnlineExperiment(
        m=system.m, p=system.p, method=args.method, **design_options(args)
    )
    bounds = to_bounds(args.max_lag, args.max_states, system.p)
    model = as_promised(model, bounds, at_rest=args.at_rest, offset=args.offset)
    drawings = [partial(plots.plot_signals, experiment), partial(plots.plot_ranks, experiment)]
    if lengths := _lengths(args, system, bounds):
        _check_size(args, lengths.fixed_depth if args.method == "fixed-depth" else lengths.shortest)
        drawings.append(partial(plots.plot_lengths, lengths))
    else:
        _check_size(args, system.m * max(bounds.max_lag, args.horizon or 0))
    try:
        experiment.run(simulated(model, experiment))
    finally:
        save(args, experiment)
    plot(args, *drawings)
    listed = args.steps or experiment.report.samples <= SHORT_RUN
    if args.json:
        result = experiment.as_dict(steps=listed) | report_json(args, experiment.report)
        print_json(result | {"data": None} if args.output else result)
    else:
        if listed:
            print(f"{steps_text(experiment.steps)}\n")
        print(result_text(args, experiment))
    return exit_code(experiment)
