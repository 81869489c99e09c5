"""Apply inputs to a system."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..display import plots
from ..errors import InputError
from ..files.forms import run_json
from ..files.trajectories import trajectory_text, write_trajectory
from . import flags
from .common import OK, plot, print_json, read_inputs, read_plant, tell

EXAMPLE = "plant.json inputs.csv -o run.csv"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the signals", output="the samples as CSV, in place of printing")
    parser.add_argument("system", metavar="SYSTEM", help=flags.SYSTEM)
    parser.add_argument("data", metavar="INPUTS", help="a table of inputs, one sample per row")
    flags.reading(parser)


def run(args: Namespace) -> int:
    model = read_plant(args.system)
    inputs = read_inputs(args, model.system.m)
    if inputs.m != model.system.m:
        raise InputError(
            f"{args.data} has {inputs.m} input columns, but {args.system} has {model.system.m} "
            "inputs; choose the columns with --inputs"
        )
    data = model.simulate(inputs.u)
    to_file = args.output not in (None, "-")
    if to_file:
        write_trajectory(args.output, data)
        tell("wrote", args.output)
    if args.json:
        print_json({"samples": len(data), **run_json(data._exact.samples, data.m)})
    elif not to_file:
        print(trajectory_text(data), end="")
    plot(args, partial(plots.plot_signals, data))
    return OK
