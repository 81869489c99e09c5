"""Section 8 at its own size, in units of one dense rank modulo a prime."""

import random
import tempfile
from pathlib import Path

import flint

import exactid as ei
from exactid.certificates import check

from .measuring import LADDER, apart, experiment, peak, process, row, rung, timed

T, HALFWAY = 5850, 3000
METHODS = {"shortest": T, "fixed-depth": 8280, "persistent": 20330}


def dense_rank():
    rows, columns, prime = 5780, 6390, 2**31 - 1
    values = random.Random(0).choices(range(prime), k=rows * columns)
    rank, seconds = timed(flint.nmod_mat(rows, columns, values, prime).rank)
    assert rank == rows
    return seconds


def method(name, folder):
    """A guided experiment with its verdict. The shortest leaves its samples in the folder."""
    model, bounds, _ = rung(T)
    data, seconds = timed(lambda: experiment(model, bounds, METHODS[name], True, method=name))
    memory = peak()
    if name == "shortest":
        ei.write_trajectory(folder / "whole.csv", data)
        ei.write_trajectory(folder / "half.csv", data[:HALFWAY])
    return seconds, memory


def is_the_plant(path):
    return bool(ei.isomorphism(ei.read_model(path), rung(T)[0]))


def main(unguided):
    unit = apart(dense_rank)
    row("one dense `nmod_mat` rank, 5780 x 6390", unit, "the unit")

    def show(work, seconds, memory):
        row(work, seconds, f"{seconds / unit:.2f} units, {memory:.2f} GiB")

    def command(name, *arguments):
        return process("-m", "exactid", name, *arguments, "-L", LADDER[T][0], "-N", LADDER[T][1])

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole, proof, model = (folder / x for x in ("whole.csv", "proof.json", "model.json"))
        for name, length in METHODS.items():
            show(f"guided experiment, {name}, {length} samples", *apart(method, name, folder))
        show("`certify --guided`", *command("certify", whole, "--guided"))
        show("`identify --guided`", *command("identify", whole, "--guided", "-o", model))
        assert apart(is_the_plant, model)
        show(f"`next --guided`, t = {HALFWAY}", *command("next", folder / "half.csv", "--guided"))
        making = command("certify", whole, "--guided", "--certificate", proof)
        show("`certify --guided --certificate`", *making)
        size = f"{proof.stat().st_size / 1e6:.0f} MB"
        show(f"checking those {size} on a bare Python", *process("-I", "-S", check.__file__, proof))
        if unguided:
            show("`certify`, unguided", *command("certify", whole))
