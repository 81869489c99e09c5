"""The flags that say how to read data, and reading by them."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from ..data.tables.columns import ANY_NUMBER
from ..data.trajectory import Trajectory
from ..files.cells import FLOATS
from ..files.trajectories import ReadOptions, read_files


def add_reading(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading the data").add_argument
    add("--inputs", metavar="COLS", help="names or 1-based positions, such as u1,u2 or 2,3")
    add("--outputs", metavar="COLS", help="likewise; for arrays, variables such as log.u or log:2")
    add("--time", metavar="COLUMN", help="the clock, if it is not recognised or there are several")
    add("--delimiter", metavar="SIGN", help="one sign, or tab or space")
    add("--decimal", metavar="{point,comma}", help="the decimal mark")
    add("--encoding", metavar="NAME", help="such as cp1250")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--layout", choices=("rows", "columns"), help="what a sample is in an array")
    add("--gaps", choices=("split",), help="cut the record into runs where samples are missing")
    add("--floats", choices=FLOATS, default="decimal", help="what a double means (decimal)")


def read_data(
    args: Namespace, m: int | None = None, *, inputs_only: bool = False
) -> tuple[Trajectory, ...]:
    """With ``m``, that many inputs and no outputs; with ``inputs_only``, as many as there are."""
    options = {field.name: getattr(args, field.name) for field in fields(ReadOptions)}
    return read_files(args.data, ReadOptions(**options), m or (ANY_NUMBER if inputs_only else None))
