"""Fit a model to noisy data, with a proven floor under its error."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..display.plots.fits import plot_page
from ..reports.fit import fit
from . import flags
from .common import OK, plot, print_result, save_certificate, save_model
from .reading import add_reading, read_data

EXAMPLE = "log.csv -o model.json --plot fit.png"


def _delay(text: str) -> int | str:
    """The type of --delay."""
    return text if text == "auto" else flags.whole(text)


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the errors and the model", output="the model as JSON", proof=True)
    add = parser.add_argument
    flags.files(parser, "one or more records of the same plant")
    flags.max_states(add, "the most states to try (6 by default)", default=6)
    add("--pick", type=flags.whole, metavar="STATES", help="take the model with that many states")
    add(
        "--scale",
        metavar="S",
        help="what each output's error is divided by, such as 0.1,5; by default 1 for one output, "
        "and otherwise about each one's standard deviation",
    )
    add_reading(parser)
    add = parser.add_argument_group("what else is known").add_argument
    add(
        "--steady",
        action="store_true",
        help="each run starts at equilibrium with its first input, as in a step test",
    )
    add("--at-rest", action="store_true", help="all was zero before each run")
    add(
        "--no-offset",
        dest="offset",
        action="store_false",
        help="the operating point is zero; by default it is fitted",
    )
    add(
        "--delay",
        type=_delay,
        metavar="SAMPLES",
        help="the dead time, or auto to search up to half the longest run and at most 200; "
        "it is saved as further states",
    )
    add("--no-feedthrough", dest="feedthrough", action="store_false", help="fit with D = 0")


def run(args: Namespace) -> int:
    names = ("max_states", "pick", "offset", "at_rest", "steady", "delay", "feedthrough")
    scale = None if args.scale is None else args.scale.split(",")
    found = fit(read_data(args), scale=scale, **{name: getattr(args, name) for name in names})
    save_model(args, found.model)
    save_certificate(args, found)
    plot(args, partial(plot_page, found))
    print_result(args, found)
    return OK
