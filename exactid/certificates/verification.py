"""Running the independent checker, and tying a proof to the user's files."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .. import progress
from ..data.record import Record
from ..data.trajectory import Data, to_record
from ..errors import InputError
from ..files import storage
from ..files.storage import PathLike
from ..rational.numbers import parse_number
from ..values import Displayed
from . import check


@dataclass(frozen=True)
class Verification(Displayed):
    """``message`` is the statement proved if the proof ``holds``, and else the step that fails."""

    holds: bool
    claim: str | None
    message: str

    def __bool__(self) -> bool:
        return self.holds


@progress.task("verifying")
def verify(proof: PathLike | dict[str, Any], *, data: Data | None = None) -> Verification:
    """Run the independent checker on a certificate or its file. An unreadable one is an error.

    With ``data``, the proof must also be about exactly those samples.
    """
    record = None if data is None else to_record(data)
    source = "the certificate" if isinstance(proof, dict) else storage.source_name(proof)
    content = None if isinstance(proof, dict) else storage.read_bytes(proof)
    progress.update("in plain Python", before_long_step=len(content or b"") > 100_000)
    try:
        document = proof if content is None else check.load(content)
        statement = check.check(document)
    except check.Unreadable as error:
        raise InputError(f"{source}: {error}") from None
    except check.Fails as failure:
        return Verification(False, None, str(failure))
    assert isinstance(document, dict)
    if record is not None and (mismatch := _mismatch(document, record)):
        return Verification(False, None, f"it is not about these data: {mismatch}")
    return Verification(True, document["claim"], statement)


def _mismatch(document: dict[str, Any], data: Record) -> str | None:
    if "data" not in document:
        return "it compares two systems"
    stated, channels = document["data"], document["sizes"]
    runs = stated if isinstance(stated, list) else [stated]
    if len(runs) != len(data.runs):
        return f"the numbers of runs are {len(runs)} and {len(data.runs)}"
    for r, (run, samples) in enumerate(zip(runs, data.runs), 1):
        where = f" in run {r}" * (len(runs) > 1)
        sizes = [(len(run["u"]), channels["m"], channels["p"]), (len(samples), data.m, data.p)]
        if sizes[0] != sizes[1]:
            has, given = (f"{t} samples with m = {m}, p = {p}" for t, m, p in sizes)
            return f"it has {has}{where}, and the data have {given}"
        for t, (u, y, sample) in enumerate(zip(run["u"], run["y"], samples)):
            if tuple(map(parse_number, u + y)) != sample:
                return f"sample {t + 1} (t = {t}){where} differs"
    return None
