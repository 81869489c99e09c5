"""The flags that say how to read data, and reading by them."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from ..data.tables.columns import ANY_NUMBER
from ..data.trajectory import Trajectory
from ..files.cells import FLOATS
from ..files.trajectories import ReadOptions, read_files


def add_reading(parser: ArgumentParser, *, states: bool = False) -> None:
    """Add a flag for each field of ``ReadOptions``. With ``states``, --states is for --outputs."""
    add = parser.add_argument_group("reading the data").add_argument
    add(
        "--inputs",
        metavar="COLS",
        help="the inputs' columns, by name or position from 1, such as pump,valve or 2,3; for "
        "arrays, variables such as log.u or log:2. By default u1, u2, ...",
    )
    if states:
        described = "likewise for the states; by default x1, x2, ... or the array X"
        add("--states", dest="outputs", metavar="COLS", help=described)
    else:
        add("--outputs", metavar="COLS", help="likewise for the outputs; by default y1, y2, ...")
    add("--time", metavar="COLUMN", help="the clock, if it is not recognised or there are several")
    add(
        "--sample-time",
        metavar="DT",
        help="the time between samples, such as 0.02, in place of the clock's step; times are "
        "then given in its unit",
    )
    add("--delimiter", metavar="SIGN", help="what parts the cells: one sign, or tab or space")
    add("--decimal", metavar="{point,comma}", help="the decimal mark; the other groups thousands")
    add("--encoding", metavar="NAME", help="the encoding of a text file, such as cp1250")
    add("--sheet", metavar="NAME", help="the sheet of a workbook, if several hold data")
    add("--layout", choices=("rows", "columns"), help="what the samples of an array are")
    add("--gaps", choices=("split",), help="cut the record into runs where samples are missing")
    add(
        "--floats",
        choices=FLOATS,
        default="decimal",
        help="what a double means: its shortest decimal (the default), its exact binary value, "
        "or the digits as written",
    )


def read_options(args: Namespace) -> ReadOptions:
    """The values of those flags."""
    return ReadOptions(**{field.name: getattr(args, field.name) for field in fields(ReadOptions)})


def read_data(
    args: Namespace, m: int | None = None, *, inputs_only: bool = False
) -> tuple[Trajectory, ...]:
    """The runs in the data files. With ``m`` or ``inputs_only``, only their inputs are read."""
    return read_files(args.data, read_options(args), m or (ANY_NUMBER if inputs_only else None))
