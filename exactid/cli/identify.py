"""Recover A, B, C, D from informative data."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from ..display import plots
from ..display.proofs import latex_model
from ..display.values import is_readable, model_text
from ..files.systems import system_document, write_system
from ..identification import report as reports
from . import flags
from .common import EXIT, bounds, plot, print_json, read_data, tell

EXAMPLE = "run.csv -L 4 -N 4 -o model.json"


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser, plot="the signals", latex="the model", output="the model as JSON")
    flags.data(parser)


def run(args: Namespace) -> int:
    report = reports.certify(read_data(args)[0], **bounds(args))
    model = reports.identified_model(report) if report else None
    if model and args.output:
        write_system(args.output, model)
        tell("wrote", args.output)
    if args.json:
        print_json({**report.as_dict(), "system": system_document(model) if model else None})
    elif args.latex:
        print(report, file=sys.stderr)
        print(latex_model(model) if model else "", end="")
    else:
        print(f"{report}\n\n{model_text(model)}" if model else report)
        if model and not is_readable(model) and not args.output:
            tell("note", "the model is large and may be abbreviated; -o FILE writes all of it")
    if model is None:
        tell("note", "no model was identified" + (", and no file written" if args.output else ""))
    plot(args, partial(plots.plot_signals, report.data))
    return EXIT[report.verdict]
