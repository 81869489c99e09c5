"""An experiment in words: how far it is, its test on fresh samples, and why it gave up."""

from __future__ import annotations

from collections.abc import Iterator

from ..design.forecast import Forecast
from ..design.online import OnlineExperiment
from ..support.options import Command, OptionName
from ..support.sentences import Aside, Text
from .blocks import Block, NextStep, Paragraph, View, blocks
from .steps import step_blocks
from .words import count, in_runs

_STEPS_IN_A_NOTEBOOK = 31  # one more than it shows, so that it marks the cut


@blocks.register
def _experiment(run: OnlineExperiment, view: View) -> Iterator[Block]:
    if not view.terminal and run.steps:
        yield from step_blocks(run.steps if view.paper else run.steps[:_STEPS_IN_A_NOTEBOOK], view)
    state = "gave up" if run.gave_up else "done" if run.done else "running"
    length = count(len(run._data), "sample") + in_runs(len(run.runs))
    status = f"{length}, {run._settings.bounds}: {state}"
    if run._settings.conditioned and view.medium == "notebook":
        status += "; the ranks are lower bounds"
    if not view.paper:
        yield Paragraph(status)
    yield from ending(run, view)


@blocks.register
def _forecast(test: Forecast, view: View) -> Iterator[Block]:
    model = f"model from the first {count(test.earlier, 'sample')}"
    fresh, allowed = f"the last {test.fresh}", f"error bounds ({test.allowed} are allowed)"
    if test.miss is None:
        found = f"no {model} was found that forecasts {fresh}."
    elif test.miss > test.allowed:
        found = f"a {model} missed {fresh} by up to {test.miss:g} {allowed}."
    elif not test.moved:
        found = f"the outputs moved so little in {fresh} samples that a constant forecasts them."
    else:
        close = f"to within {test.miss:g} {allowed}" if test.miss else "exactly"
        found = f"a {model} forecast {fresh} {close}. That is a test, not a proof"
        found += "; if the plant takes longer to settle than the record lasts, add a long step."
    yield Paragraph(f"Forecast test {'passed' if test else 'not passed'}: {found}")


def ending(run: OnlineExperiment, view: View) -> Iterator[Block]:
    """What the report does not say: the forecast test, and why the experiment gave up."""
    test = run.forecast
    if test is not None:
        yield from blocks(test, view)
    if run.gave_up and run.report:  # Of any other verdict, the report says it.
        yield NextStep(("The experiment gives up. ", _remedy(run)))


def _remedy(run: OnlineExperiment) -> Text:
    """What to try after an experiment has given up with informative data."""
    levels, test = OptionName("levels"), run.forecast
    if run.report.spans_horizon is False:
        cause = "The errors may hide the rank that the horizon needs: try wider "
        return cause, levels, " or a shorter horizon."
    if test is not None and not test.moved:
        return "Try wider ", levels, ", or a finer sensor."
    return (
        "Do not trust the model's forecasts. The plant may be unstable, drift, or have more "
        "states than the data show, or the error bound may be too small.",
        Aside(" For a noisy record, try ", Command("fit"), "."),
    )
