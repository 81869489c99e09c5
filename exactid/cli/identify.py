"""Recover A, B, C, D from informative data."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from ..display import plots
from ..display.proofs import latex_model
from ..display.values import is_readable, model_text
from ..files.systems import system_document, write_system
from ..identification import report as reports
from . import flags, prior
from .common import EXIT, plot, print_json, read_data, tell

EXAMPLE = "run.csv -L 4 -N 4 -o model.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(
        parser,
        plot="the poles, the step response and the signals",
        latex="the model",
        output="the model as JSON",
    )
    flags.data(parser)
    prior.add_flags(parser)
    prior.add_guided(parser)


def run(args: Namespace) -> int:
    report = reports.certify(read_data(args), **prior.keywords(args))
    if not args.json:
        print(report, file=sys.stderr if args.latex else sys.stdout, flush=True)
    model = reports.identified_model(report) if report else None
    if model and args.output:
        write_system(args.output, model)
        tell("wrote", args.output)
    if args.json:
        print_json({**report.as_dict(), "system": system_document(model) if model else None})
    elif args.latex:
        print(latex_model(model) if model else "", end="")
    elif model:
        print(f"\n{model_text(model)}")
        if not is_readable(model) and not args.output:
            tell("note", "the model is large and may be abbreviated; -o FILE writes all of it")
    if model is None:
        tell("note", "no model was identified" + (", and no file written" if args.output else ""))
    shown = [partial(plots.plot_model, model)] if model else []
    plot(args, *shown, partial(plots.plot_signals, report.data))
    return EXIT[report.verdict]
