"""Decide whether data determine the system."""

from argparse import ArgumentParser, Namespace
from functools import cache, partial

from ..design.recorded import Steps, steps
from ..display import plots
from ..display.models import is_readable
from ..display.steps import steps_text
from ..display.verdicts import is_bounded
from ..errors import InputError, NoWitnessError
from ..identification.informativity import Verdict
from ..latex_fragments import latex
from ..reports import report as reports
from ..reports.advice.cautions import grave
from ..reports.counterexample import Counterexample, find_pair
from . import flags, prior
from .common import (
    EXIT,
    bounds,
    plot,
    print_json,
    print_proof,
    report_json,
    report_text,
    save_certificate,
    tell,
    tell_cautions,
)
from .reading import read_data

_SMALL_STATES, _SMALL_RANK = 6, 100  # up to which two rival systems are shown unasked

EXAMPLE = "run.csv -L 4 -N 4 --certificate proof.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the signals, and two rival systems", latex="a proof", proof=True)
    prior.add_verdict_flags(parser)
    flags.horizon(
        parser.add_argument,
        "also say whether the data's own Hankel matrix spans all windows of H samples "
        "(for DeePC, the past and the future together)",
    )
    parser.add_argument(
        "--counterexample",
        action="store_true",
        help="for exact data that are not informative, show two systems that both fit, "
        "however large",
    )
    parser.add_argument(
        "--steps",
        action="store_true",
        help="for exact data, show the ranks and the set to avoid at each sample",
    )


def _rivals(args: Namespace, report: reports.Report) -> Counterexample | None:
    """Two systems that both fit, if they were asked for or are cheap to find."""
    if report.verdict is not Verdict.NOT_INFORMATIVE:
        return None
    if is_bounded(report):
        if args.counterexample:
            tell("note", "two rival systems are only worked out for exact data")
        return None
    small = (report.states or 0) <= _SMALL_STATES and (report.required_rank or 0) <= _SMALL_RANK
    if not (args.counterexample or args.plot or small):
        return None
    try:
        return find_pair(report)
    except NoWitnessError as error:
        tell("note", error)
        return None


def _steps(args: Namespace, report: reports.Report) -> Steps:
    """The table that --steps asks for."""
    if is_bounded(report):
        raise InputError("--steps takes exact data: under an error bound there is no set to avoid")
    return steps(
        report.data, at_rest=args.at_rest, offset=args.offset, horizon=args.horizon, **bounds(args)
    )


def _write_files(args: Namespace, report: reports.Report, pair: Counterexample | None) -> None:
    """Write what --certificate and --plot ask for."""
    save_certificate(args, report)
    if args.horizon and (args.certificate or args.latex):
        spans = "span" if report.spans_horizon else "are not proven to span"
        tell(
            "note",
            f"the proof is of the verdict, and says nothing of the horizon, which the data {spans}",
        )
    rivals = [partial(plots.plot_counterexample, pair)] if pair else []
    plot(args, partial(plots.plot_signals, report.data), *rivals)


def _print_ending(args: Namespace, report: reports.Report, pair: Counterexample | None) -> None:
    """Print the two rival systems, or else where to go from here."""
    if pair and (args.counterexample or all(map(is_readable, (pair.first, pair.second)))):
        print(f"\nTwo minimal systems within the bounds explain every sample.\n\n{pair}")
    elif report.verdict is Verdict.NOT_INFORMATIVE and not is_bounded(report):
        print("To see two systems that both fit, add --counterexample.")
    elif report and not grave(report.cautions):
        print("`exactid identify` gives the model.")


def run(args: Namespace) -> int:
    report = reports.certify(read_data(args), horizon=args.horizon, **prior.keywords(args))
    table = _steps(args, report) if args.steps else None
    rivals = cache(partial(_rivals, args, report))  # The verdict need not wait for them.
    _write_files(args, report, rivals() if args.plot else None)
    if args.json:
        result = report_json(args, report)
        if args.counterexample and (pair := rivals()):
            result["counterexample"] = pair.as_dict()
        if table is not None:
            result["steps"] = [step.as_dict() for step in table]
        print_json(result)
    elif args.latex:
        if table:
            print(latex(table, args.digits))  # and a blank line, which ends its paragraph
        tell_cautions(report.cautions)
        print_proof(args, report)
    else:
        if table:
            print(f"{steps_text(table)}\n")
        print(report_text(args, report), flush=True)
        _print_ending(args, report, rivals())
    return EXIT[report.verdict]
