"""Section 7 of the paper, run afresh, with each printed figure beside the computed one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from .. import examples
from ..data.excitation import input_hankel
from ..files.systems import system_document
from ..identification import quantities
from ..reports.report import certify, identified_model
from ..support.sentences import plain_text, sentence
from ..support.values import Displayed
from ..systems.isomorphism import Isomorphism, isomorphism
from ..systems.model import Model
from .baselines import Lengths
from .online import OnlineExperiment
from .settings import Method
from .simulated import run_experiment
from .step import Step

# The paper's inputs, one row for each channel, and the change that Section 7.2 makes.
_INPUTS = "1 0 1 1 1 1 1 1 1 1 1 1 0 0", "0 1 0 0 0 0 0 1 0 0 0 0 1 1"
_CHANGED_TIME, _CHANGED_INPUT = 12, ("1", "0")

# The figures that it prints.
_OUTPUTS = "2 2 1 3 3 2 2 2 2 3 3 2 1 0", "1 0 1 1 0 0 0 0 1 1 0 0 0 1"
_CHANGED_OUTPUTS = "2 2 1 3 3 2 2 2 2 3 3 2 2 1", "1 0 1 1 0 0 0 0 1 1 0 0 0 0"
_DEPTHS = "0 0 1 1 1 1 1 1 2 2 2 3 3 3"
# rank H by depth and time; (ℓ_min, n_min, L^a) by time; and L^a by time for L = 3, N = 6
_RANKS = {(1, 3): 2, (1, 8): 7, (2, 9): 7, (2, 11): 9, (3, 12): 9, (3, 14): 11}
_SIZES = {2: (0, 0, 4), 8: (2, 3, 3), 11: (2, 3, 3), 14: (2, 3, 3)}
_VARIANT_DEPTHS = {2: 3, 8: 3, 11: 3, 14: 3}


class Figure(NamedTuple):
    """A figure as the paper prints it, and as we compute it."""

    section: str
    name: str
    printed: str
    computed: str

    @property
    def agrees(self) -> bool:
        return self.printed == self.computed


class LuckyStep(NamedTuple):
    """A step whose input lies in the set to avoid, and yet raises the rank of H."""

    step: Step


@dataclass(frozen=True)
class Reproduction(Displayed):
    """What ``exactid paper`` shows. It is true if every figure agrees."""

    experiment: OnlineExperiment
    figures: list[Figure]
    model: Model | None
    match: Isomorphism | None
    lengths: Lengths  # of the three methods, each run on the paper's system

    def __bool__(self) -> bool:
        return all(figure.agrees for figure in self.figures)

    @property
    def notes(self) -> list[LuckyStep]:
        """The steps that raise the rank from inside the set to avoid."""
        return [LuckyStep(x) for x in self.experiment.steps if x.rank_rose and not x.outside]

    def as_dict(self) -> dict[str, Any]:
        """What ``exactid paper --json`` prints."""
        return {
            "agrees": bool(self),
            "figures": [{**figure._asdict(), "agrees": figure.agrees} for figure in self.figures],
            "lengths": self.lengths.as_dict(),
            "notes": [plain_text(sentence(note)) for note in self.notes],
            "steps": [step.as_dict() for step in self.experiment.steps],
            "system": system_document(self.model) if self.model else None,
            "S": self.match.as_dict()["S"] if self.match else None,
        }


def _replay(true: Model, inputs: list[Any], max_lag: int, max_states: int) -> OnlineExperiment:
    """An experiment fed with these inputs. The algorithm, not their number, says when to stop."""
    experiment = OnlineExperiment(m=2, p=2, max_lag=max_lag, max_states=max_states)
    plant = true.plant()
    for u in inputs:
        if not experiment.done:
            experiment.tell(u, plant(u))
    return experiment.run(plant)


def _row(values: Any) -> str:
    return " ".join(map(str, values))


def reproduce() -> Reproduction:
    """Run Section 7.1, its variant with L = 3 and N = 6, and Section 7.2."""
    true = examples.paper
    inputs: list[Any] = list(zip(*map(str.split, _INPUTS)))
    figures: list[Figure] = []

    def compare(section: str, name: str, printed: object, computed: object) -> None:
        figures.append(Figure(section, name, str(printed), str(computed)))

    def length(method: Method, max_lag: int = 4, max_states: int = 4) -> int:
        run = run_experiment(true, method=method, max_lag=max_lag, max_states=max_states)
        return run.report.samples

    experiment = _replay(true, inputs, 4, 4)
    data, report = experiment.runs[0], experiment.report
    compare("7", "true lag, n", (2, 3), (true.system.lag, true.system.n))
    for i, printed in enumerate(_OUTPUTS):
        compare("7.1", f"y{i + 1}", printed, _row(y[i] for y in data.y))
    compare("7.1", "depth k", _DEPTHS, _row(step.depth for step in experiment.steps))
    for (k, t), rank in _RANKS.items():
        compare("7.1", f"rank H_{k},{t}", rank, quantities.rank_H(data[:t], k))
    for t, sizes in _SIZES.items():
        at = certify(data[:t], max_lag=4, max_states=4)
        compare("7.1", f"l_min, n_min, L^a at {t}", sizes, (at.lag, at.states, at.depth))
    compare("7.1", "T", 14, len(data))
    compare("7.1", "verdict", "informative", report.verdict)
    lengths = Lengths(len(data), length("fixed-depth"), length("persistent"))
    compare("7.1", "fixed depth is longer", True, lengths.fixed_depth > len(data))
    model = identified_model(report) if report else None
    match = isomorphism(model, true) if model else None
    compare("7.1", "isomorphic to the truth", True, bool(match))

    variant = _replay(true, inputs, 3, 6)
    for t, depth in _VARIANT_DEPTHS.items():
        computed = certify(variant.runs[0][:t], max_lag=3, max_states=6).depth
        compare("L=3, N=6", f"L^a at {t}", depth, computed)
    compare("L=3, N=6", "T", 14, len(variant.data))
    compare("L=3, N=6", "verdict", "informative", variant.report.verdict)
    compare("L=3, N=6", "T at fixed depth", 14, length("fixed-depth", 3, 6))

    inputs[_CHANGED_TIME] = _CHANGED_INPUT
    changed = true.simulate(inputs)
    failed = certify(changed, max_lag=4, max_states=4)
    for i, printed in enumerate(_CHANGED_OUTPUTS):
        compare("7.2", f"y{i + 1}", printed, _row(y[i] for y in changed.y))
    compare("7.2", "rank H_3(u)", 8, input_hankel(changed._exact, 3).rank())
    compare("7.2", "rank H_3,14, needed", (10, 11), (failed.rank, failed.required_rank))
    compare("7.2", "verdict", "not_informative", failed.verdict)
    return Reproduction(experiment, figures, model, match, lengths)
