"""Apply inputs to a system."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import partial

from ..data.trajectory import Trajectory, to_record
from ..display import plots
from ..errors import InputError
from ..files.forms import run_json
from ..files.trajectories import trajectory_text, write_trajectory
from ..rational.arrays import to_count
from ..reports.advice.assumptions import has_gaps
from ..systems.model import Model, to_realization
from ..systems.rounded import RoundingSimulator, exact_digits
from ..systems.system import respond
from . import flags
from .common import OK, plot, print_json, read_plant, tell
from .reading import add_reading, read_data

EXAMPLE = "plant.json inputs.csv -o run.csv"

_MOST_DIGITS = 1000
_ANNOUNCED = 5e6  # digits in all


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the signals", output="the samples as CSV, in place of printing")
    parser.add_argument("system", metavar="SYSTEM", help=flags.SYSTEM)
    flags.files(parser, "tables of inputs, one sample per row", "INPUTS")
    parser.add_argument(
        "--digits",
        dest="output_digits",
        type=flags.whole,
        metavar="D",
        help="round the outputs to D significant digits, which keeps the work in proportion to "
        "the length; by default they are exact, and those of a decimal system grow ever longer",
    )
    add_reading(parser)


def _responses(args: Namespace, model: Model, runs: Sequence[Trajectory]) -> list[Trajectory]:
    """The response to each run of inputs, from its own initial state or from the only one."""
    states, cut = len(model.initial_states), has_gaps(to_record(runs))
    counts = f"{args.system} has initial states for {states} of the {len(runs)} runs"
    if states < len(runs) and (states > 1 or cut):
        raise InputError(f"{counts}; the state after a gap is unknown" if cut else counts)
    if states < len(runs):
        tell("note", f"each of the {len(runs)} runs starts from x0")
    elif states > len(runs):
        tell("note", f"used the first {len(runs)} of the {states} initial states")
    exact, digits, responses = to_realization(model), args.output_digits, []
    if digits is not None:
        to_count(digits, "--digits", 1, _MOST_DIGITS)
    elif (size := exact_digits(exact.space, map(len, runs))) > _ANNOUNCED:
        tell(
            "note",
            f"the exact outputs gain digits with every sample, and may take {size / 1e6:,.0f} MB "
            "in all; --digits 10 rounds them, and is quick",
        )
    for k, inputs in enumerate(runs):
        run = k % states
        rounding = RoundingSimulator(exact, run, digits, len(inputs)) if digits else None
        simulator = rounding or exact.simulator(run)
        responses.append(respond(model.system, simulator, inputs.u, "decimal"))
    return responses


def run(args: Namespace) -> int:
    model = read_plant(args.system)
    m = model.system.m
    inputs = read_data(args, m)
    if inputs[0].m != m:
        raise InputError(
            f"{args.data[0]} has {inputs[0].m} input columns, but {args.system} has {m} "
            "inputs; choose the columns with --inputs"
        )
    runs = _responses(args, model, inputs)
    to_file = args.output not in (None, "-")
    if to_file:
        write_trajectory(args.output, runs)
        tell("wrote", args.output)
    plot(args, partial(plots.plot_signals, runs if runs[1:] else runs[0]))
    if args.json:
        each = [run_json(to_record(run).samples, m) for run in runs]
        print_json({"samples": sum(map(len, runs)), **({"runs": each} if runs[1:] else each[0])})
    elif not to_file:
        print(trajectory_text(runs), end="")
    return OK
