"""The commands about given data and systems."""

from __future__ import annotations

import sys
from argparse import Namespace
from functools import partial

from ..certificates.documents import verify as verify_proof
from ..errors import InputError, NoWitnessError
from ..files.systems import (
    read_model,
    samples_json,
    system_document,
    system_json,
    write_system,
)
from ..files.trajectories import trajectory_text, write_trajectory
from ..identification import report as reports
from ..identification.counterexample import Counterexample, find_pair
from ..identification.informativity import Verdict
from ..identification.regions import informativity_map
from ..report import plots
from ..report.latex import latex_model
from ..report.text import is_readable, model_text
from ..systems.isomorphism import isomorphism
from .common import (
    EXIT,
    NO,
    OK,
    UNDECIDED,
    bounds,
    comparison_json,
    plot,
    print_json,
    prove,
    read_data,
    tell,
)

_SMALL_STATES, _SMALL_RANK = 6, 60


def _rivals(args: Namespace, report: reports.Report) -> Counterexample | None:
    """The pair, if it was asked for or is cheap to find."""
    if report.verdict is not Verdict.NOT_INFORMATIVE:
        return None
    small = (report.states or 0) <= _SMALL_STATES and (report.rank or 0) <= _SMALL_RANK
    if not (args.counterexample or args.plot or (small and not args.json and not args.latex)):
        return None
    try:
        return find_pair(report)
    except NoWitnessError as error:
        tell("note", error)
        return None


def certify(args: Namespace) -> int:
    data = read_data(args)
    report = reports.certify(data, **bounds(args))
    pair = _rivals(args, report)
    if args.json:
        result = report.as_dict()
        if pair and args.counterexample:
            result["counterexample"] = {
                "first": system_json(pair.first),
                "second": system_json(pair.second),
                "distinguishing_input": samples_json(pair.continuations[0])["u"],
            }
        print_json(result)
    elif not args.latex:
        print(report)
        if pair and (args.counterexample or all(map(is_readable, (pair.first, pair.second)))):
            print(f"\nTwo minimal systems within the bounds explain every sample.\n\n{pair}")
        elif report.verdict is Verdict.NOT_INFORMATIVE:
            print("\nTo look for two systems that both fit, add --counterexample or --certificate.")
        if report.verdict is Verdict.NOT_INFORMATIVE:
            print("`exactid next`, with the same file and bounds, gives the next input to apply.")
    prove(args, report)
    rivals = [partial(plots.plot_counterexample, pair)] if pair else []
    plot(args, partial(plots.plot_signals, data), *rivals)
    return EXIT[report.verdict]


def identify(args: Namespace) -> int:
    report = reports.certify(read_data(args), **bounds(args))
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


def simulate(args: Namespace) -> int:
    model = read_model(args.system)
    inputs = read_data(args, model.system.m)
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
        print_json({"samples": len(data), **samples_json(data)})
    elif not to_file:
        print(trajectory_text(data), end="")
    plot(args, partial(plots.plot_signals, data))
    return OK


def compare(args: Namespace) -> int:
    match = isomorphism(read_model(args.first), read_model(args.second))
    if args.json:
        print_json(comparison_json(match))
    elif not args.latex:
        print(match)
    prove(args, match)
    return {True: OK, False: NO, None: UNDECIDED}[match.isomorphic]


def verify(args: Namespace) -> int:
    result = verify_proof(args.proof, data=read_data(args) if args.data is not None else None)
    if args.json:
        print_json(vars(result))
    else:
        print(result)
        if result and args.data:
            print(f"The proof is about exactly the samples in {args.data}.")
    return OK if result else NO


def regions(args: Namespace) -> int:
    found = informativity_map(read_data(args), **bounds(args))
    if args.json:
        print_json({"lag": found.lag, "states": found.states, "cells": found.cells()})
    else:
        print(found)
    plot(args, partial(plots.plot_map, found))
    return OK
