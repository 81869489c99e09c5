"""``verify``: run the independent checker, and tie its proof to the user's files."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from ..audits.plan import to_plan
from ..data.record import Record
from ..data.states import StateRecord, StateRuns, to_state_record
from ..data.trajectory import Data, Trajectory, to_record
from ..errors import InputError
from ..files import storage
from ..files.storage import PathLike
from ..files.systems import read_model
from ..rational.arrays import ArrayLike, is_sequence, items
from ..support import progress
from ..support.values import Displayed
from ..systems.model import Model, SystemLike, is_system, to_system
from ..systems.system import System
from . import check
from .claims import Document
from .matching import same_data, same_model

_LONG = 100_000  # bytes; such a proof can take the checker seconds
NEEDS_OUTPUTS = (
    "This certificate is about inputs and outputs. If an audit wrote it, it holds the data of one "
    "plant, and the plan alone cannot be compared with those"
)


@dataclass(frozen=True)
class Verification(Displayed):
    """What the checker made of a certificate. It is true if the proof holds.

    Attributes
    ----------
    holds : bool
        Whether every step holds. If not, all attributes but ``message`` are None.
    claim : str or None
        The certificate's claim, such as ``"informative"``.
    message : str
        The statement that was proved, or else the step that fails. Read it: a proof holds for its
        own data, bounds and assumptions.
    bounds : dict or None
        Those of ``max_lag`` and ``max_states`` on which the statement depends.
    assumptions : dict or None
        What else it takes as given, as the certificate writes it.
    compared : dict or None
        What was found equal to the user's own: under ``data``, the ``signals`` and whether they
        were ``cut_at_gaps``; under ``model``, its ``place``, ``states`` and ``entries``.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2])
    >>> checked = ei.verify(ei.certificate(ei.certify(data, max_states=1)))
    >>> checked.holds, checked.bounds
    (True, {'max_lag': 1, 'max_states': 1})
    """

    holds: bool
    claim: str | None
    message: str
    bounds: Document | None = field(default=None, repr=False, compare=False)
    assumptions: Document | None = field(default=None, repr=False, compare=False)
    compared: Document | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.holds

    def as_dict(self) -> dict[str, Any]:
        """The result as ``exactid verify --json`` prints it.

        Returns
        -------
        dict
            Every attribute, under its name.
        """
        return asdict(self)


class Proof(NamedTuple):
    """A certificate that was read, and is not checked yet."""

    source: str
    document: Any
    is_long: bool = False

    @property
    def _signals(self) -> set[str]:
        data = self.document.get("data") if isinstance(self.document, dict) else None
        run = data[0] if isinstance(data, list) and data else data
        return set(run) if isinstance(run, dict) else set()

    @property
    def inputs_only(self) -> bool:
        """Whether it is about a planned input."""
        return self._signals == {"u"}

    @property
    def about_states(self) -> bool:
        """Whether it is about measured states."""
        return "x" in self._signals


def read_proof(path: PathLike) -> Proof:
    """The certificate in a file, as the checker's own reader takes it."""
    source, content = storage.source_name(path), storage.read_bytes(path)
    try:
        return Proof(source, check.load(content), len(content) > _LONG)
    except check.Unreadable as error:
        raise InputError(f"{source}: {error}") from None


@progress.task("verifying")
def verify(
    proof: PathLike | Document | Proof,
    *,
    data: Data | StateRuns | ArrayLike | None = None,
    model: SystemLike | PathLike | None = None,
) -> Verification:
    """Check a certificate with the stand-alone checker, which shares no code with the solver.

    A false proof does not raise, so test the result.

    Parameters
    ----------
    proof : dict, str or path
        What ``certificate`` returns, or the file that ``write_certificate`` wrote.
    data : Trajectory or StateData, a sequence of them, or array_like, optional
        The proof must also be about exactly these samples. Inputs alone do for the claim
        ``sufficient``; any other audit's certificate holds the data of one plant, outputs included.
        The bounds and assumptions are not compared with anything.
    model : System, Model, a discrete-time python-control or SciPy model, or a path, optional
        One of the certificate's models must also equal it, entry by entry. The same system in
        another basis differs.

    Returns
    -------
    Verification

    Raises
    ------
    InputError
        If the certificate is unreadable, past a limit of the checker, or of a newer version.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2])
    >>> proof = ei.certificate(ei.certify(data, max_states=1))
    >>> ei.verify(proof, data=data).claim, ei.verify(proof, data=data[:3]).holds
    ('informative', False)
    """
    if not isinstance(proof, Proof):
        proof = Proof("the certificate", proof) if isinstance(proof, dict) else read_proof(proof)
    record = None if data is None else _record(data, proof)
    own = None if model is None else _model(model)
    progress.update("in plain Python", before_long_step=proof.is_long)
    document, compared = proof.document, {}
    try:
        statement, claim = check.check(document), check.claimed(document)
        if record is not None:
            compared["data"] = same_data(document, record, proof.inputs_only)
        if own is not None:
            compared["model"] = same_model(document, own)
    except check.Unreadable as error:
        raise InputError(f"{proof.source}: {error}") from None
    except check.Fails as failure:
        return Verification(False, None, str(failure))
    bounds = {key: document["bounds"][key] for key in claim.bounds.split()}
    implied = check.ASSUMED_IN_VERSION_1 if claim.about is check.about_data else {}
    assumptions = deepcopy(document.get("assumptions", implied))
    return Verification(True, claim.name, statement, bounds, assumptions, compared)


def _record(data: Any, proof: Proof) -> Record | StateRecord:
    """The user's data, read as the kind that the proof is about."""
    if proof.about_states:
        return to_state_record(data)
    if not is_sequence(data):
        return to_record(data)
    given = items(data, "data")
    if any(isinstance(run, Trajectory) for run in given):
        return to_record(given)
    if not proof.inputs_only:
        raise InputError(f"data must be a Trajectory, or a list of them. {NEEDS_OUTPUTS}")
    return to_plan(given, "data")


def _model(model: Any) -> Model | System:
    """A bare system stays one, since it has no initial state to compare."""
    if isinstance(model, Model):
        return model
    return to_system(model, "model") if is_system(model) else read_model(model)
