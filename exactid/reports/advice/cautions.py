"""What may make a true answer mislead.

A ``Concern`` holds the facts, and ``display`` words it. Users get the ``Caution`` made of both.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import InitVar, dataclass
from typing import ClassVar

from ...support.sentences import Text, plain_text, sentence

# The gravest first. Programs are written against these.
CODES = (
    "looks_rounded",
    "no_input_effect",
    "coefficients_open",
    "gain_open",
    "unstable",
    "dead_time",
    "outlier",
    "no_spare_samples",
)


class Concern:
    """The facts behind a caution. A subclass sets its code, and ``display`` words it."""

    code: ClassVar[str]


@dataclass(frozen=True)
class Caution:
    """Why a true answer may mislead, and what to do about it. It changes no verdict.

    Attributes
    ----------
    code : str
        What programs should test. The gravest first: ``looks_rounded``, ``no_input_effect``,
        ``coefficients_open``, ``gain_open``, ``unstable``, ``dead_time``, ``outlier`` and
        ``no_spare_samples``.
    text : str
        For a person. It ends with what to do, and may change between releases.

    Examples
    --------
    >>> import exactid as ei
    >>> report = ei.certify(ei.Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25]), max_states=1)
    >>> [caution.code for caution in report.cautions]
    ['no_spare_samples']
    """

    code: str
    text: str
    _parts: InitVar[Text | None] = None  # the text, with its actions as values

    def __post_init__(self, parts: Text | None) -> None:
        vars(self)["_wording"] = parts

    @property
    def _is_grave(self) -> bool:
        """Whether it is any but the one that every shortest experiment has."""
        return self.code != "no_spare_samples"

    def __str__(self) -> str:
        return self.text

    def __getstate__(self) -> dict[str, str]:
        return self.as_dict()

    def as_dict(self) -> dict[str, str]:
        """The caution as the commands print it in JSON.

        Returns
        -------
        dict
            Its ``code`` and ``text``.
        """
        return {"code": self.code, "text": self.text}


@sentence.register
def _caution(caution: Caution) -> Text:
    return vars(caution).get("_wording") or caution.text


def worded(concerns: Iterable[Concern]) -> tuple[Caution, ...]:
    """A caution for each concern, the gravest first."""
    cautions = []
    for concern in sorted(concerns, key=lambda concern: CODES.index(concern.code)):
        parts = sentence(concern)
        cautions.append(Caution(concern.code, plain_text(parts), parts))
    return tuple(cautions)


def grave(cautions: Iterable[Caution]) -> list[Caution]:
    """The cautions, without the one that every shortest experiment has."""
    return [caution for caution in cautions if caution._is_grave]


def cautions_json(cautions: Iterable[Caution]) -> list[dict[str, str]]:
    """The cautions as the commands print them in JSON."""
    return [caution.as_dict() for caution in cautions]
