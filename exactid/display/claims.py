"""What the typeset proofs share: the setting, the data, the Hankel matrix, and the citations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ..data.bounds import Bounds
from ..data.record import Record
from ..rational.matrices import Matrix
from ..support.sentences import Math
from ..systems.realization import Realization
from ..systems.statespace import StateSpace
from .blocks import PROOF, Block, Formula, Gap, Heading, Matrices, Prose, View
from .models import named_matrices
from .samples import by_signal, signal_matrices
from .words import in_runs, listed, plural

CERTIFICATE = "the certificate"
SOURCE = (
    r"Theorem~4 and Proposition~3 are numbered as in Camlibel, van Waarde and Rapisarda, "
    r"\emph{The shortest experiment for linear system identification} (arXiv:2407.12509). "
    r"They are due to Camlibel and Rapisarda (arXiv:2405.18962)."
)
_END_OF_PROOF = r"\nolinebreak\hspace*{\fill}\mbox{\ \rule{1ex}{1ex}}"
_MOST_ENTRIES, _MOST_CHANNELS, _MOST_PARTS = 400, 16, 12  # of data that are printed

OBSERVABILITY = r"the observability matrix $\Omega_k$, which stacks $C, CA, \ldots, CA^k$"


def claim_and_proof(claim: Iterable[Block], proof: Iterable[Block]) -> Iterator[Block]:
    """The two under their headings, with the mark that ends a proof."""
    yield from (Heading("Claim"), *claim, PROOF, *proof, Prose(_END_OF_PROOF))


def citation(data: Record) -> Iterator[Block]:
    """Where Theorem 4 comes from, and where it is proven for this setting."""
    settings = {
        "several runs": len(data.runs) > 1,
        "runs from rest": data.at_rest,
        "an unknown operating point": data.offset,
    }
    yield from (Gap(), Prose(SOURCE))
    if beyond := [name for name, holds in settings.items() if holds]:
        yield Prose(rf"The manual of \texttt{{exactid}} proves them for {listed(beyond)}.")


def systems_within(data: Record, bounds: Bounds) -> Iterator[Block]:
    """The sentence that fixes the class of systems."""
    e, f = (" + e", " + f") if data.offset else ("", "")
    yield Prose("Consider the systems")
    yield Formula([Math("", f"x(t + 1) = A x(t) + B u(t){e}")], end=",")
    yield Formula([Math("", f"y(t) = C x(t) + D u(t){f}")])
    constants = " and constants $e$ and $f$," if data.offset else ""
    yield Prose(
        f"with $m = {data.m}$ {plural(data.m, 'input')} and $p = {data.p}$ "
        f"{plural(data.p, 'output')},{constants} whose lag (observability index) is at most "
        f"$L = {bounds.max_lag}$ and whose state dimension is at most $N = {bounds.max_states}$."
    )
    if data.at_rest:
        yield Prose(f"{'Each run starts' if data.runs[1:] else 'They start'} from $x(0) = 0$.")
    elif data.runs[1:]:
        yield Prose("Each run has its own initial state.")


def the_samples(data: Record, view: View) -> Iterator[Block]:
    """The data, as the subject of a sentence. Many samples are left to the certificate."""
    runs = in_runs(len(data.runs))
    subject = f"The data, $T = {len(data)}$ {plural(len(data), 'sample')}{runs}"
    channels, signals = data.m + data.p, dict[str, Matrix]()
    if channels <= _MOST_CHANNELS and len(data) * channels <= _MOST_ENTRIES:
        for r, run in enumerate(data.runs, 1):
            signals |= by_signal(run, data.m, data.p, f"^{{({r})}}" if runs else "")
    display = signal_matrices(signals, view, view.digits, end=",")
    if 0 < len(display.named) <= _MOST_PARTS:
        yield from (Prose(f"{subject} with a column for each time,"), display)
    else:
        yield Prose(f"{subject} that {CERTIFICATE} lists," if len(data) else f"{subject},")


def hankel_matrix(data: Record) -> str:
    """The sentences that define H_k."""
    text = (
        r"Let $H_k$ be the Hankel matrix of the data at depth $k$: it has a column for each "
        r"window of $k + 1$ samples, which stacks $y(t), \ldots, y(t + k)$ and "
        r"$u(t), \ldots, u(t + k)$."
    )
    if data.runs[1:]:
        text += " The windows of the runs stand side by side."
    if data.at_rest:
        text += " Windows may start before $t = 0$, where all samples are zero."
    if data.offset:
        text += " A row of ones stands on top."
    return text


def full_rank(data: Record, depth: str = "k", states: str = "n") -> str:
    """The largest rank of H that a system with so many states allows, in symbols."""
    return f"({depth} + 1)m + {states}{' + 1' if data.offset else ''}"


def size_of(states: int, lag: int) -> str:
    """A system's states and lag in symbols, as in "n = 3 states and lag 2"."""
    return rf"$n = {states}$ {plural(states, 'state')} and lag $\ell = {lag}$"


def system_matrices(
    system: StateSpace | Realization, view: View, index: int | None = None, end: str = ""
) -> Matrices:
    """A system, with its initial states if it is a model. ``index`` numbers one of a pair."""
    named = system.named if isinstance(system, StateSpace) else named_matrices(system)
    return Matrices(labelled(named, index), view.digits, elsewhere=CERTIFICATE, end=end)


def both_systems(
    first: StateSpace | Realization, second: StateSpace | Realization, view: View
) -> Iterator[Block]:
    """Two numbered systems, as the subject of a sentence."""
    yield from (Prose("The systems"), system_matrices(first, view, 1))
    yield from (Prose("and"), system_matrices(second, view, 2))


def label(name: str, index: int | None = None) -> Math:
    """A_1 for A, and x_1(0) for x0."""
    mark = f"_{index}" if index else ""
    return Math(name, f"x{mark}(0)" if name == "x0" else name + mark)


def labelled(named: Mapping[str, Matrix], index: int | None = None) -> dict[Math, Matrix]:
    """The matrices under their ``label``."""
    return {label(name, index): value for name, value in named.items()}
