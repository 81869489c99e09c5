"""What ``exactid paper`` prints."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..design.section_7 import LuckyStep, Reproduction
from ..support.sentences import Text, sentence
from .blocks import Block, Gap, Paragraph, Table, View, blocks
from .models import model_details
from .steps import LEGEND, step_blocks

_FIGURES = (
    '"printed" is the paper\'s figure, and "computed" is ours. H_k,t is H at depth k after t '
    "samples. l_min and n_min are the shortest lag and the fewest states that explain the samples, "
    "L^a is the depth that the bounds then call for, and T is the length of the experiment."
)


def _headline(result: Reproduction) -> str:
    lengths = result.lengths
    if not (result.experiment.report and result.match):
        return f"The {lengths.shortest} samples did NOT give back the paper's system."
    return (
        f"{lengths.shortest} samples instead of {lengths.persistent}, with a proof that they "
        f"determine the system. A persistently exciting input takes {lengths.persistent}, and "
        f"online design at a fixed depth takes {lengths.fixed_depth}."
    )


@sentence.register
def _lucky_step(note: LuckyStep) -> Text:
    step = note.step
    return (
        f"The paper's u({step.time}) lies inside the set A_{step.time} ({step.affine_set}): "
        f"rank G stays at {step.rank_G}, yet rank H rises to {step.rank_H_after}. "
        "Lemma 5 is sufficient, not necessary."
    )


@blocks.register
def _reproduction(result: Reproduction, view: View) -> Iterator[Block]:
    for part in _parts(result, view):
        yield from (*part, Gap())
    wrong, total = sum(not figure.agrees for figure in result.figures), len(result.figures)
    yield Paragraph(
        f"{wrong} of {total} figures differ." if wrong else f"All {total} figures agree."
    )


def _parts(result: Reproduction, view: View) -> Iterator[Iterable[Block]]:
    """The blocks between one blank line and the next."""
    bounds = result.experiment._settings.bounds
    rows = [(*figure, "ok" if figure.agrees else "DIFFERS") for figure in result.figures]
    yield [Paragraph(_headline(result))]
    yield [Paragraph(f"The paper's inputs, fed through OnlineExperiment({bounds})")]
    yield step_blocks(result.experiment.steps, view)
    yield [Paragraph(LEGEND)]
    yield from ([Paragraph(sentence(note))] for note in result.notes)
    yield [Table(("section", "figure", "printed", "computed", ""), rows)]
    yield [Paragraph(_FIGURES)]
    if result.model and result.match is not None:
        yield [Paragraph("The identified system")]
        yield model_details(result.model)
        yield [Paragraph("The identified (1) and the true system (2)"), *blocks(result.match, view)]
