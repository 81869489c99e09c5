"""Named plants, each a ``Model``. The command line takes these names in place of a system file.

by_hand
    y(t + 1) = y(t) / 2 + u(t), from y(0) = 4: small enough for pencil and paper.
paper
    The example of Section 7 of the paper, with 3 states, 2 inputs and 2 outputs.
heater
    A coil that warms a room, from rest: 2 states, 1 input and 1 output.
four_tank
    The linearised four-tank plant of Berberich et al. (2021): 4 states, 2 inputs and 2 outputs.
batch_reactor
    An unstable reactor, sampled at 0.1 s, with 2 inputs and all 4 states measured.

Examples
--------
>>> import exactid as ei
>>> ei.examples.heater.poles()
(9/10, 7/10)
"""

from .systems.model import Model
from .systems.system import System

__all__ = ["batch_reactor", "by_hand", "four_tank", "heater", "paper"]

by_hand = Model(System("1/2", 1, 1), [4])

paper = Model(
    System(
        [[0, 1, 0], [0, 0, 1], [0, 0, 0]],
        [[1, 0], [0, 1], [0, 1]],
        [[1, 0, 0], [0, 1, 0]],
        [[1, 0], [0, 0]],
    ),
    [1, 1, 0],
)

heater = Model(System([[0.9, 0.1], [0, 0.7]], [[0], [0.3]], [[1, 0]]))

# docs/development.md has the credits.
four_tank = Model(
    System(
        [[0.921, 0, 0.041, 0], [0, 0.918, 0, 0.033], [0, 0, 0.924, 0], [0, 0, 0, 0.937]],
        [[0.017, 0.001], [0.001, 0.023], [0, 0.061], [0.072, 0]],
        [[1, 0, 0, 0], [0, 1, 0, 0]],
    ),
    [1, 0, 0, 1],
)

batch_reactor = Model(
    System(
        [
            [1.178, 0.001, 0.511, -0.403],
            [-0.051, 0.661, -0.011, 0.061],
            [0.076, 0.335, 0.56, 0.382],
            [0, 0.335, 0.089, 0.849],
        ],
        [[0.004, -0.087], [0.467, 0.001], [0.213, -0.235], [0.213, -0.016]],
        [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
    ),
    [1, 0, 0, 1],
)
