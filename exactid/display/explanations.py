"""What a verdict means. It is the same for all data, so it is shown only on request."""

from __future__ import annotations

from ..identification.informativity import Verdict
from ..reports.advice.remarks import Excitation
from ..support.values import text

_NUMBERS = (
    "L and N are your bounds on the lag and on the number of states. A column of the Hankel matrix "
    "H at depth k holds k + 1 consecutive samples. Theorem 4 asks that H have the largest rank "
    "possible at the depth shown. Spare samples are those beyond the fewest that this takes; they "
    "test the bounds."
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
    "plant may still have more states, whose modes hide within the error.",
    Verdict.NOT_INFORMATIVE: "The exact data of one of them fail Theorem 4, or else all data "
    "within the error bounds do; the second does not say that any system fits.",
    Verdict.INCONSISTENT: "None within L and N fits. The errors are larger than stated, as digits "
    "do not show noise, or the plant is larger or not linear.",
    Verdict.UNDECIDED: "The fewest states are proven, but either no model of that size was found, "
    "or the errors may hide that the input is too poor.",
}


def meaning(verdict: Verdict, bounded: bool) -> list[str]:
    return [_NUMBERS, f"{_FITS} {_BOUNDED[verdict]}" if bounded else _EXACT[verdict]]


@text.register
def _excitation(found: Excitation) -> str:
    subject = "Apart from its rounding, the input" if found.rounded else "The input"
    if found.order >= found.needed:
        return (
            f"{subject} is persistently exciting of order N + L + 1 = {found.needed}, so exact "
            "outputs of any minimal system within the bounds are informative (Proposition 1)."
        )
    return (
        f"{subject} is only shown to be persistently exciting of order {found.order}. To serve "
        f"every minimal system within the bounds takes N + L + 1 = {found.needed}."
    )
