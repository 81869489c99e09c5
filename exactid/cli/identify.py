"""Recover A, B, C, D from informative data."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from ..display import plots, terminal
from ..display.models import is_readable, model_text
from ..display.verdicts import is_bounded, misfit_and_intervals
from ..files.systems import system_document
from ..latex_fragments import latex_model
from ..reports import report as reports
from ..reports.models import accuracy_json, with_sample_time
from ..systems.model import Model
from . import flags, prior
from .common import (
    EXIT,
    plot,
    print_json,
    report_json,
    report_text,
    save_certificate,
    save_model,
    tell,
    tell_cautions,
)
from .reading import read_data

EXAMPLE = "run.csv -L 4 -N 4 -o model.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(
        parser,
        plot="the poles, the step response and the signals",
        latex="the model",
        output="the model as JSON",
        proof=True,
    )
    prior.add_verdict_flags(parser)


def _write_files(args: Namespace, report: reports.Report, model: Model | None) -> None:
    """Write what -o, --certificate and --plot ask for."""
    save_model(args, model)
    save_certificate(args, report)
    shown = [partial(plots.plot_model, model)] if model else []
    plot(args, *shown, partial(plots.plot_signals, report.data))


def _print_model(args: Namespace, report: reports.Report, model: Model) -> None:
    if args.latex:
        print(latex_model(model, report, args.digits), end="")
        return
    print(f"\n{model_text(model)}")
    if is_bounded(report):
        print(f"\n{terminal.render(misfit_and_intervals(model, report))}")
    if not is_readable(model) and not args.output:
        tell("note", "the model is large and may be abbreviated; -o FILE writes all of it")


def run(args: Namespace) -> int:
    report = reports.certify(read_data(args), **prior.keywords(args))
    model = reports.identified_model(report) if report else None
    if model and args.sample_time:  # A clock alone gives no dt, so files keep their version.
        model = with_sample_time(model)
    _write_files(args, report, model)
    if args.json:
        tell_cautions(report.cautions)
        result = report_json(args, report) | {"system": system_document(model) if model else None}
        print_json(result | (accuracy_json(model) if report.error or report.rms else {}))
    else:
        print(report_text(args, report), file=sys.stderr if args.latex else sys.stdout, flush=True)
        if model:
            _print_model(args, report, model)
    if model is None:
        tell("note", "no model was identified" + (", and no file written" if args.output else ""))
    return EXIT[report.verdict]
