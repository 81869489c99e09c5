"""Decide what measured states settle: controllability, stability, or a gain that works."""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..display.plots.states import plot_plants, plot_state_plane
from ..files.states import read_state_files
from ..latex_fragments import latex
from ..reports import states as reports
from ..reports.states import StateOverview, StateReport
from . import flags
from .common import (
    EXIT,
    INCONSISTENT,
    OK,
    plot,
    print_result,
    save_certificate,
    tell,
    tell_cautions,
)
from .reading import add_reading, read_options

EXAMPLE = "log.csv --for stabilization --certificate proof.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(
        parser,
        plot="the plants that fit, and the closed loop that they share",
        latex="the table, or with --for a proof,",
        proof=True,
    )
    flags.files(parser, "tables headed u1,x1,x2, or .mat or .npz files with X and U; - for stdin")
    add = parser.add_argument
    add(
        "--for",
        dest="purpose",
        metavar="PURPOSE",
        help="identification, controllability, stabilizability, stability, stabilization or "
        "deadbeat: give that one answer with its witness, and exit with its verdict",
    )
    add(
        "--disturbance",
        metavar="W",
        help="let each equation of x(t+1) = A x(t) + B u(t) be off by at most W, and ask for "
        "stabilization; 0 says that the data are exact, for any purpose",
    )
    add_reading(parser, states=True)


def _draw(args: Namespace, report: StateReport) -> None:
    """Write the picture that --plot asks for, if some plant fits."""
    if report.plant is not None:
        plane = [partial(plot_state_plane, report)] if report.n == 2 else []
        plot(args, *plane, partial(plot_plants, report))
    elif args.plot:
        tell("warning", "no picture was drawn: no plant fits")


def run(args: Namespace) -> int:
    purpose = "stabilization" if args.purpose is None else args.purpose
    reports.check_purpose(purpose)
    bound = reports.to_disturbance(args.disturbance, purpose)
    data = read_state_files(args.data, read_options(args))
    result: StateReport | StateOverview
    if args.purpose or bound:
        result = report = reports.informative_for(data, purpose, args.disturbance)
        status = EXIT[report.verdict]
    else:
        result = overview = reports.state_overview(data, None if bound is None else 0)
        report, status = overview[purpose], OK if overview.consistent else INCONSISTENT
    save_certificate(args, result)
    _draw(args, report)
    if args.latex:
        print(latex(result, args.digits), end="")
        tell_cautions(result.cautions)
    else:
        print_result(args, result)
    return status
