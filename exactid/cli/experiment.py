"""Design and run an experiment on a simulated system."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from functools import partial

from ..data.bounds import to_bounds
from ..design.baselines import experiment_lengths
from ..design.online import LARGE_RUN, OnlineExperiment, has_error_bounds, suggest_guided
from ..design.settings import METHODS
from ..design.simulated import as_promised, simulated
from ..display import plots
from ..display.documents import samples_json, step_json
from ..display.error_bounds import PROVEN_RANKS
from ..display.steps import LEGEND, step_table
from ..display.words import fill
from ..support.limits import check_matrix_size
from . import flags, prior
from .common import EXIT, plot, print_json, read_plant, report_json, report_text
from .designing import design_options, save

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
    flags.explain(parser)
    flags.bounds(parser)
    prior.add_flags(
        parser, error="round the outputs to this bound, or with auto to doubles", inputs=False
    )
    prior.add_guided(parser)
    add = flags.design(parser)
    add("--method", choices=METHODS, default="shortest", help="the design (shortest)")


def run(args: Namespace) -> int:
    model = read_plant(args.system)
    system, assumed = model.system, {"at_rest": args.at_rest, "offset": args.offset}
    experiment = OnlineExperiment(
        m=system.m, p=system.p, method=args.method, **design_options(args)
    )
    limits = to_bounds(args.max_lag, args.max_states, system.p)
    model, lengths = as_promised(model, limits, **assumed), None
    length = system.m * limits.max_lag
    if system.is_minimal and limits.admit(system.lag, system.n):
        lengths = experiment_lengths(
            m=system.m, lag=system.lag, states=system.n, **asdict(limits), **assumed
        )
        length = lengths.fixed_depth if args.method == "fixed-depth" else lengths.shortest
    if not (args.guided or args.error):
        check_matrix_size(length, length)
        if length > LARGE_RUN:
            suggest_guided()
    try:
        experiment.run(simulated(model, experiment))
    finally:
        save(args, experiment)
    report = experiment.report
    steps = experiment.steps if args.steps or report.samples <= _SHORT_RUN else None
    if args.json:
        listed = None if steps is None else list(map(step_json, steps))
        data = None if args.output else samples_json(experiment.data)
        print_json(
            {**report_json(args, report), "method": args.method, "steps": listed, "data": data}
        )
    else:
        legend = fill(PROVEN_RANKS if has_error_bounds(experiment) else LEGEND)
        verdict = report_text(args, report)
        print(f"{step_table(steps)}\n\n{legend}\n\n{verdict}" if steps else verdict)
    compared = [partial(plots.plot_lengths, lengths)] if lengths else []
    plot(
        args,
        partial(plots.plot_signals, experiment),
        partial(plots.plot_ranks, experiment),
        *compared,
    )
    return EXIT[report.verdict]
