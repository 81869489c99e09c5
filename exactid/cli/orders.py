"""Bracket the least error that each number of states allows."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..certificates.certificate import write_certificate
from ..display.orders import picked_text, plot_orders
from ..display.plots import plot_model
from ..errors import InputError
from ..files.systems import system_document, write_system
from ..rational.numbers import format_number, to_number
from ..reports.advice.cautions import cautions_json
from ..reports.orders import order_profile
from . import flags, prior
from .common import OK, plot, print_json, tell
from .reading import add_reading, read_data

EXAMPLE = "run.csv -N 4 --pick 3 -o model.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="floors and misfits", output="the picked model as JSON", proof=True)
    parser.add_argument("data", nargs="+", metavar="DATA", help="as for certify")
    add = parser.add_argument
    add("-N", "--max-states", type=flags.whole, metavar="N", required=True, help="the most to try")
    add("--pick", type=flags.whole, metavar="STATES", help="show the model with that many")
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
    if model and args.output:
        write_system(args.output, model)
        tell("wrote", args.output)
    if args.json:
        listed = [
            {
                "states": row.states,
                "floor": format_number(to_number(row.floor)),
                "misfit": format_number(to_number(row.misfit)),
            }
            for row in rows
        ]
        system = system_document(model) if model else None
        cautions = cautions_json(picked.cautions if picked else ())
        print_json({"orders": listed, "system": system, "cautions": cautions})
    else:
        print(f"{rows}\n\n{picked_text(picked)}" if picked else rows)
    if args.certificate:
        write_certificate(args.certificate, rows)
        tell("wrote", args.certificate)
    plot(args, partial(plot_orders, rows), *[partial(plot_model, model)] if model else [])
    return OK
