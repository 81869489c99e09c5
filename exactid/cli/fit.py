"""Fit a model to noisy data, with a proven floor under its error."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..certificates.certificate import write_certificate
from ..display.plots.fits import plot_page
from ..files.systems import system_document, write_system
from ..rational.numbers import format_number, to_number
from ..reports.advice.cautions import cautions_json
from ..reports.fit import FitResult, fit
from . import flags
from .common import OK, plot, print_json, tell
from .reading import add_reading, read_data
from .score import estimates

EXAMPLE = "log.csv -o model.json --plot fit.png"


def _delay(text: str) -> int | str:
    return text if text == "auto" else flags.whole(text)


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the errors and the model", output="the model as JSON", proof=True)
    add = parser.add_argument
    add("data", nargs="+", metavar="DATA", help="as for certify")
    add("-N", "--max-states", type=flags.whole, default=6, metavar="N", help="the most to try (6)")
    add("--pick", type=flags.whole, metavar="STATES", help="take the model with that many")
    add("--scale", metavar="S", help="what each output's error is divided by")
    add_reading(parser)
    add = parser.add_argument_group("what else is known").add_argument
    add("--steady", action="store_true", help="each run starts at equilibrium with its first input")
    add("--at-rest", action="store_true", help="all was zero before each run")
    add("--no-offset", dest="offset", action="store_false", help="the operating point is zero")
    add("--delay", type=_delay, metavar="SAMPLES", help="the dead time, or auto")
    add("--no-feedthrough", dest="feedthrough", action="store_false", help="D = 0")


def _json(found: FitResult) -> dict[str, object]:
    orders = [
        {
            "states": row.states,
            "floor": format_number(to_number(row.floor)),
            "misfit": format_number(to_number(row.misfit)),
            "held_out": estimates([row.held_out])[0],
        }
        for row in found.orders
    ]
    return {
        "states": found.states,
        "delay": found.delay,
        "cautions": cautions_json(found.cautions),
        "system": system_document(found.model),
        "gain": found.gain and list(map(estimates, found.gain)),
        "scale": [format_number(to_number(x)) for x in found.scale],
        "orders": orders,
    }


def run(args: Namespace) -> int:
    names = ("max_states", "pick", "offset", "at_rest", "steady", "delay", "feedthrough")
    scale = None if args.scale is None else args.scale.split(",")
    found = fit(read_data(args), scale=scale, **{name: getattr(args, name) for name in names})
    if args.output:
        write_system(args.output, found.model)
        tell("wrote", args.output)
    if args.json:
        print_json(_json(found))
    else:
        print(found)
    if args.certificate:
        write_certificate(args.certificate, found)
        tell("wrote", args.certificate)
    plot(args, partial(plot_page, found))
    return OK
