"""The parameters that recur in the public interface, each described once.

In a docstring's Parameters section, a name that stands alone on its line gets its type and its
description from here when the package is imported. So ``help()`` shows them in full.
"""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Iterator
from functools import cache

SHARED_PARAMETERS = {
    "data": (
        "Trajectory, or a sequence of them",
        "One run, or several runs of one system, each from its own initial state.",
    ),
    "max_lag": (
        "int, optional",
        "L, a bound on the lag (the observability index). If left out, it is N. Give this bound, "
        "max_states, or both.",
    ),
    "max_states": (
        "int, optional",
        "N, a bound on the number of states. If left out, it is p L, for p outputs.",
    ),
    "at_rest": ("bool, default False", "Every run starts from x0 = 0. This excludes offset."),
    "offset": (
        "bool, default False",
        "The runs share an unknown operating point, so constants are added to the state and "
        "output equations.",
    ),
    "error": (
        'number, sequence of numbers, or "auto", optional',
        "The most by which any output sample is off: one bound for all outputs, or one for each. "
        '"auto" takes the bounds from the digits of the data, so it covers rounding and no noise.',
    ),
    "input_error": (
        'number, sequence of numbers, or "auto", optional',
        "The most by which any input sample is off: one bound for all inputs, or one for each.",
    ),
    "rms": (
        "number or sequence of numbers, optional",
        "For noise, in place of error: a bound on the root mean square of the outputs' errors.",
    ),
    "guided": (
        "bool, default False",
        "Let a computation modulo a prime guide the rational one. The result is the same, and "
        "comes much sooner on very large runs.",
    ),
    "floats": (
        '{"decimal", "binary"}, default "decimal"',
        'What a float means: "decimal" reads 0.1 as 1/10, and "binary" as the exact double.',
    ),
    "inputs": (
        "str, int, or a sequence of them, optional",
        'The inputs\' columns, by name or by position from 1, as in "pump,valve" or [2, 3]. In a '
        '.mat or .npz file they are variables, as in "log.u" or "log:2". By default u1, u2, ...',
    ),
    "outputs": ("str, int, or a sequence of them, optional", "Likewise. By default y1, y2, ..."),
    "time": ("str or int, optional", "The clock, if it is not recognised or there are several."),
    "sample_time": (
        "number, optional",
        "The time between samples, in any unit. It becomes dt, in place of the step of any clock, "
        "which still shows gaps.",
    ),
    "delimiter": ("str, optional", 'The separator of a text table: one sign, "tab" or "space".'),
    "decimal": ('{"point", "comma"}, optional', "The decimal mark. The other groups thousands."),
    "encoding": ("str, optional", 'The encoding of a text file, such as "cp1250".'),
    "sheet": ("str, optional", "The sheet of a workbook, if several hold data."),
    "layout": ('{"rows", "columns"}, optional', "What the samples of an array are."),
    "ax": ("matplotlib.axes.Axes, optional", "Where to draw. By default, on a new figure."),
}
_WIDTH = 88


def completed(docstring: str) -> str:
    """The docstring, with each shared parameter described where it is only named.

    >>> print(completed("Draw it.\\n\\nParameters\\n----------\\nax"))
    Draw it.
    <BLANKLINE>
    Parameters
    ----------
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    """
    return "\n".join(_completed_lines(inspect.cleandoc(docstring).splitlines()))


@cache
def _description(name: str) -> str:
    kind, description = SHARED_PARAMETERS[name]
    return f"{name} : {kind}\n" + textwrap.indent(textwrap.fill(description, _WIDTH - 4), "    ")


def _completed_lines(lines: list[str]) -> Iterator[str]:
    section = ""
    for previous, line in zip(["", *lines], lines):
        if line.startswith("---"):
            section = previous
        if section == "Parameters" and line in SHARED_PARAMETERS:
            yield _description(line)
        else:
            yield line
