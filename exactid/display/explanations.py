"""What a verdict means. It is the same for all data, so it is shown only on request."""

from __future__ import annotations

from ..identification.informativity import Verdict
from ..reports.advice.remarks import Excitation
from ..support.sentences import Text, sentence

_NUMBERS = (
    "L and N are your bounds on the lag and on the number of states. A column of the Hankel matrix "
    "H at depth k holds k + 1 consecutive samples. Theorem 4 asks that H have the largest rank "
    "possible at the depth shown. Once it has, any samples beyond the fewest that this takes are "
    "spare, and test the bounds. Until then, enough samples can still fall short: one whose column "
    "depends on the earlier columns adds no rank."
)
_EXACT = {
    Verdict.INFORMATIVE: "All minimal systems within the bounds that explain the data are the same "
    "up to a change of basis. If the bounds are wrong, or a value is inexact, the plant need not "
    "be among them.",
    Verdict.NOT_INFORMATIVE: "Minimal systems within the bounds that differ in their behaviour "
    "explain every sample, so the data cannot tell which is the plant.",
    Verdict.INCONSISTENT: "No minimal system within the bounds explains the data exactly. The "
    "bounds are too tight, or values are rounded, noisy or wrong, or the plant is not linear or "
    "not controllable.",
}
_FITS = (
    "A system fits if its exact signals are within the error bounds of the record. Errors can hide "
    "a mode but never invent one, so claims are about the smallest systems that fit."
)
_BOUNDED = {
    Verdict.INFORMATIVE: "Whichever of them made the data, its exact data meet Theorem 4. The "
    "plant may still have more states, whose modes hide within the error. Intervals are the worst "
    "case, in which all errors conspire: more samples improve the model, but soon stop narrowing "
    "them.",
    Verdict.NOT_INFORMATIVE: "The exact data of one of them fail Theorem 4, or else those of "
    "every system within L and N that fits do; the second does not say that any system fits.",
    Verdict.INCONSISTENT: "None within L and N fits. The errors are larger than stated, as digits "
    "do not show noise, or the plant is larger or not linear.",
    Verdict.UNDECIDED: "The fewest states are proven, but either no model of that size was found, "
    "or the errors may hide that the input is too poor.",
}


def meaning(verdict: Verdict, bounded: bool) -> list[str]:
    """A paragraph on the numbers, and one on the verdict, for exact data or under error bounds."""
    return [_NUMBERS, f"{_FITS} {_BOUNDED[verdict]}" if bounded else _EXACT[verdict]]


@sentence.register
def _excitation(found: Excitation) -> Text:
    subject = "Apart from its rounding, the input" if found.rounded else "The input"
    if found.order >= found.needed:
        return (
            f"{subject} is persistently exciting of order N + L + 1 = {found.needed}, so exact "
            "outputs of any minimal system within the bounds are informative (Proposition 1)."
        )
    return (
        f"{subject} is only shown to be persistently exciting of order {found.order}. To serve "
        "every minimal system within the bounds, Proposition 1 asks for "
        f"N + L + 1 = {found.needed}."
    )
