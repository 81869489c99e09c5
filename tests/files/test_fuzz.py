"""Damaged files give a result or an InputError, never anything else.

EXACTID_FUZZ=200000 runs many more.
"""

import os
import random
import warnings

import pytest

import exactid as ei

from ..cases import FIXTURES
from .test_trajectories import FORMS

ROUNDS = int(os.environ.get("EXACTID_FUZZ", 3000))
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


TABLES = [text if isinstance(text, bytes) else text.encode() for text in FORMS.values()]
SYSTEMS = [(FIXTURES / name).read_bytes() for name in ("four-tank.json", "v1/system.json")]
SYSTEMS += [b'{"A":[],"B":[],"C":[[]],"D":[[2]],"dt":1}', b'{"A":1,"B":[1,2],"C":[3],"x0":0}']
PROOFS = [p.read_bytes() for p in sorted((FIXTURES / "v1").glob("*.json")) if p.stem != "system"]
READERS = {
    "named": (TABLES, ei.read_trajectory),
    "by position": (TABLES, lambda path: ei.read_trajectory(path, inputs="1", outputs="2")),
    "systems": (SYSTEMS, ei.read_model),
    "certificates": (PROOFS, ei.verify),
}


@pytest.mark.parametrize("name", READERS)
def test_damage_never_crashes_a_reader(name, tmp_path):
    (samples, reader), draw, path = READERS[name], random.Random(name), tmp_path / "file"
    refused = 0
    for _ in range(ROUNDS):
        content = damaged(draw.choice(samples), draw)
        path.write_bytes(content)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                reader(path)
        except ei.InputError:
            refused += 1
        except Exception as error:
            pytest.fail(f"{error!r} on {bytes(content[:300])}")
    assert 0 < refused < ROUNDS
