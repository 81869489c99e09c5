"""What to do after a verdict, in a sentence for each remedy. Its actions stay values."""

from __future__ import annotations

from ..reports.advice.remarks import Remedy
from ..support.options import Command, Either, Option, OptionName
from ..support.sentences import Aside, Text, sentence
from .error_bounds import bounds_typed
from .words import count

_SCIPY = "The extra exactid[scipy]"


def settings(remedy: Remedy) -> Option:
    """The remedy's options, with error bounds as a user can type them."""
    options = remedy.options.items()
    return Option(**{key: bounds_typed(x) if isinstance(x, tuple) else x for key, x in options})


@sentence.register
def _remedy(remedy: Remedy) -> Text:
    given, then = settings(remedy), "."
    if remedy.states is not None:
        then = f": a system with {count(remedy.states, 'state')} then fits"
        then += ", though its dynamics stay open." if remedy.doubtful else "."
    fit = Command("fit"), ", which needs no error bound"
    noise = OptionName("rms" if "rms" in remedy.options else "error")
    omit: Text = "give the samples before and after it as two runs"
    if "gaps" in remedy.options:
        omit = "empty its cells and give ", given
    sentences: dict[str, Text] = {
        "next": (Command("next"), " chooses the inputs."),
        "rest": ("If you know that the plant started from rest, ", given, " settles it."),
        "not_rest": ("If the plant was not at rest, give ", given, then),
        "offset": ("If the data are about an operating point, give ", given, then),
        "bounds": ("Try ", given, then),
        "error": ("If the errors may be that large, give ", given, then),
        "input_error": ("If the inputs are rounded too, give ", given, then),
        "exact_inputs": ("If the inputs were applied as written, give ", given, then),
        "sample": "Those before it fit exactly, so check that sample first.",
        "correct": ("Check it for a misprint. If it cannot be corrected, ", omit, "."),
        "fit": (
            "If the values are noisy, ",
            Aside("use ", fit, ", or "),
            ("set ", noise, " large enough to cover the noise."),
        ),
        "or_fit": Aside("For noise, there is also ", fit, "."),
        "richer": (
            "Larger or richer inputs",
            Aside(" (an experiment's ", OptionName("levels"), ")"),
            " may settle it.",
        ),
        "shorter_runs": "An unstable plant is easier to follow over several short runs, and an "
        "output with the bound 0 must be met exactly.",
        "scipy": Aside(
            Either(shell=_SCIPY, python=_SCIPY), " has a wider search, which may settle it."
        ),
    }
    return sentences[remedy.code]
