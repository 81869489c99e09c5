"""Bracket the least error that each number of states allows."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..display.orders import picked_text
from ..display.plots import plot_model
from ..display.plots.fits import plot_orders
from ..errors import InputError
from ..reports.orders import order_profile
from . import flags, prior
from .common import OK, plot, print_json, save_certificate, save_model
from .reading import add_reading, read_data

EXAMPLE = "run.csv -N 4 --pick 3 -o model.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="floors and misfits", output="the picked model as JSON", proof=True)
    flags.files(parser, "one or more rounded records of a plant")
    add = parser.add_argument
    flags.max_states(add, "the most states to try", required=True)
    add("--pick", type=flags.whole, metavar="STATES", help="show the model with that many states")
    add_reading(parser)
    prior.add_flags(parser, error="the outputs' relative scales; none is needed")


def run(args: Namespace) -> int:
    if args.output and args.pick is None:
        raise InputError("-o needs --pick STATES, to say which model to write")
    if (args.pick or 0) > args.max_states:
        raise InputError(f"--pick {args.pick} is more than -N {args.max_states}")
    rows = order_profile(read_data(args), **prior.keywords(args))
    if (args.pick or 0) >= len(rows):
        raise InputError(
            f"--pick {args.pick} is more than the {len(rows) - 1} that the record has room for"
        )
    picked = None if args.pick is None else rows[args.pick]
    model = picked.model if picked else None
    save_model(args, model)
    save_certificate(args, rows)
    plot(args, partial(plot_orders, rows), *[partial(plot_model, model)] if model else [])
    if args.json:
        print_json(rows.as_dict(args.pick))
    else:
        print(f"{rows}\n\n{picked_text(picked)}" if picked else rows)
    return OK
