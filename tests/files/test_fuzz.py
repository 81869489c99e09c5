"""Damaged files give a result or an InputError, never anything else.

EXACTID_FUZZ=200000 runs many more.
"""

import os
import random
import warnings
from datetime import datetime, timedelta

import pytest

import exactid as ei

from ..cases import FIXTURES
from .samples import mat, npz, opaque, repacked, stored, workbook
from .test_instruments import EXPORTS
from .test_losses import MONITORS
from .test_runs import CLOCKS, MARKED, beside
from .test_trajectories import FORMS
from .test_variables import ONE, SEVERAL

ROUNDS = int(os.environ.get("EXACTID_FUZZ", 1200))
PIECES = [*',;\t \n\r"#%/.-+eED019[](){}:|\\\0', "u", "y", "t", "nan", "−", "²", "٣", "\ufeff"]
PIECES += [
    "null",
    "true",
    "[]",
    "{}",
    "1e400",
    "9" * 5000,
    "\\ud800",
    "sep=",
    "0001-01-01",
    "24:61",
]


def damaged(content, draw):
    content = bytearray(content)
    for _ in range(draw.choice([1, 1, 2, 4, 12])):
        at, other = (draw.randrange(len(content) + 1) for _ in "ab")
        pieces = [b"", draw.choice(PIECES).encode(), content[other : other + 15], draw.randbytes(1)]
        cut = draw.choice([0, 0, 1, 1, 3, 20, 999] if draw.random() < 0.3 else [0, 1])
        content[at : at + cut] = draw.choices(pieces, [2, 6, 2, 1])[0]
    return content


TEXTS = [*FORMS.values(), *MARKED.values(), *(text for text, _ in EXPORTS.values())]
TEXTS += [beside(name, times) for name, times in CLOCKS.items()]
TEXTS += [*MONITORS.values(), *map(stored, ("segment-gap.lvm", "two-rates.lvm", "two-clocks.csv"))]
TEXTS += map(stored, ("coarse-clock.csv", "ditto.csv", "mean-row.csv", "joined-exports.csv"))
TABLES = [text if isinstance(text, bytes) else text.encode() for text in TEXTS]
ARRAYS = [content for content, _ in (*ONE.values(), *SEVERAL.values())]
ARRAYS += map(stored, ("simulink-gap.mat", "version-4.mat"))
OCTAVE = [stored("octave.mat"), stored("octave-text.mat")]
STAMPED = [[datetime(2024, 1, 1, t), timedelta(t), True, t / 4, "=1"] for t in range(3)]
BOOKS = [workbook(notes=[["a", 1]], log=[["date", "time", "u", "y", "z"], *STAMPED])]
BOOKS += [workbook(log=[["t", "u", "y"], *([t, t % 2, t / 4] for t in range(4))])]
MATRICES = [save(A=[[1, 2], [0, 1]], B=[[1], [1]], C=[[1, 0]], D=0, Ts=1) for save in (mat, npz)]
MATRICES += [mat(sys={"a": 1, "b": 1, "c": 1, "x_0": 1}) + opaque("old", "ss")]
MATRICES += map(stored, ("input-delay.mat", "descriptor.mat", "octave.mat"))
SYSTEMS = [(FIXTURES / name).read_bytes() for name in ("four-tank.json", "v1/system.json")]
SYSTEMS += [b'{"A":[],"B":[],"C":[[]],"D":[[2]],"dt":1}', b'{"A":1,"B":[1,2],"C":[3],"x0":0}']
SYSTEMS += [b'{"version":3,"A":1,"B":1,"C":1,"dt":"0.1","E":[[1]],"InputDelay":[0]}']
PROOFS = [p.read_bytes() for p in sorted((FIXTURES / "v1").glob("*.json")) if p.stem != "system"]
SYSTEMS += [b'{"version":2,"A":1,"B":1,"C":1,"initial_states":[[1],[2]],"state_offset":[3]}']


def in_any_way(path):
    """The content picks the options."""
    options = [{}, {"gaps": "split"}, {"inputs": "2", "outputs": "3"}, {"inputs": 1, "outputs": 2}]
    options += [{"inputs": "CH1", "outputs": "CH2", "gaps": "split"}, {"layout": "columns"}]
    options += [{"time": 1}]
    return ei.read_runs(path, **options[sum(path.read_bytes()) % len(options)])


def damaged_inside(content, draw):
    """Past the checksums of an archive, and in place, so that the reader gets far."""
    if content.startswith(b"PK") and draw.random() < 0.9:
        return repacked(content, lambda name, x: damaged(x, draw) if is_data(name, draw) else x)
    content = bytearray(content)
    for _ in range(draw.choice([1, 1, 2, 4])):
        content[draw.randrange(len(content))] = draw.choice([*range(20), draw.randrange(256)])
    return content[: draw.choice([None] * 9 + [draw.randrange(len(content))])]


def is_data(name, draw):
    return draw.random() < (0.5 if "sheet" in name or name.endswith(".npy") else 0.03)


READERS = {
    "named": (TABLES, ei.read_trajectory, damaged, 1),
    "runs": (TABLES, in_any_way, damaged, 1),
    "arrays": (ARRAYS, in_any_way, damaged_inside, 1),
    "Octave": (OCTAVE, in_any_way, damaged, 4),
    "workbooks": (BOOKS, in_any_way, damaged_inside, 10),
    "systems": (SYSTEMS, ei.read_model, damaged, 1),
    "stored systems": (MATRICES, ei.read_model, damaged_inside, 3),
    "certificates": (PROOFS, ei.verify, damaged, 1),
}


@pytest.mark.parametrize("name", READERS)
def test_damage_never_crashes_a_reader(name, tmp_path):
    (samples, reader, damage, cost), path = READERS[name], tmp_path / "file"
    draw, rounds, refused = random.Random(name), ROUNDS // cost, 0
    for _ in range(rounds):
        content = damage(draw.choice(samples), draw)
        path.write_bytes(content)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                reader(path)
        except ei.InputError:
            refused += 1
        except Exception as error:
            pytest.fail(f"{error!r} on {bytes(content[:300])}")
    assert 0 < refused < rounds
