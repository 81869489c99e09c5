"""What the name of a column says: a channel, a clock and its unit, or a label of runs."""

import re
from enum import IntEnum

from ...rational.numbers import ONE, Number

_UNIT = r"\s*(?:\[[^\[\]]*\]|\([^()]*\))"
_CHANNEL = re.compile(
    r"(?:(u|in|inputs?)|y|out|outputs?)"
    rf"(?:[ _.-]*(\d{{1,6}})|_?[\[({{](\d{{1,6}})[\])}}])?(?:_[kt])?(?:{_UNIT}){{0,2}}"
)
_SECONDS_PER = {
    "s|secs?|seconds?": ONE,
    "ms|msecs?|millis(?:econds?)?": ONE / 10**3,
    "[uµμ]s(?:ecs?)?|micros(?:econds?)?": ONE / 10**6,
    "ns|nanos(?:econds?)?": ONE / 10**9,
    "min|minutes?": 60 * ONE,
    "h|hrs?|hours?": 3600 * ONE,
    "d|days?": 86400 * ONE,
}
_SECONDS = "|".join(_SECONDS_PER)
_COUNTER = r"|#|k|n|i|no\.?|nr\.?|row|idx|index|samples|unnamed: 0|sequence"
_TIME = re.compile(
    rf"{_COUNTER}|x|zeit|uhrzeit|temps|tout|datum|date([ _/]?time)?|x_value|x-axis|seconds?"
    r"|elapsed|(elapsed|relative|absolute|unix)[ _]time"
    rf"|(time|sample|step|t)[ _/]?(stamp|step|index|number|(in )?({_SECONDS}))?"
)
# These also name a temperature, a current, a position, a speed or a step input.
_ALSO_SIGNALS = re.compile(r"[TKNIXnix]|(?i:step|t[ _/]?(min|[mnu]?s|[hd])|tout|seconds?)")
# So may these: a rise time, a clock signal.
_HINTS = re.compile(
    r"(?i:time|zeit|tiempo|tempo|tijd|epoch|stamp|elapsed|clock|millis|micros|\bticks?\b)"
    r"|^(t_?[uy\d]|[uy]_t|ts)$"
)
_BEFORE_UNIT = re.compile(rf"^(?i:t[uy]?|in|boot|start)$|{_HINTS.pattern}")
_FACTOR = re.compile(r"(?i)(?<![a-wyz])\d|\d[a-z]|[*×^]")  # as in "10 ms" or "x10", but not "t1"
_RUN = re.compile(
    r"(run|trial|experiment|exp|episode|trace|traj|trajectory|batch)"
    r"[ _]?(id|no\.?|nr\.?|number|index|name|#)?"
)


class Trust(IntEnum):
    """How sure it is that a column is a clock. Below SURE, its values must run like one."""

    NONE = 0
    LETTER = 1  # T, I, N
    HINT = 2
    SURE = 3


def folded(name: str) -> str:
    """The name in small letters, with single spaces."""
    return " ".join(name[:200].casefold().split())


def bare(name: str) -> str:
    """The folded name without its units."""
    return re.sub(rf"(?:{_UNIT})+$", "", folded(name))


def channel(name: str) -> tuple[str, int | None] | None:
    """The kind and number that a name states.

    >>> channel("U_2 [V]"), channel("output"), channel("flow")
    (('input', 2), ('output', None), None)
    """
    match = _CHANNEL.fullmatch(folded(name))
    if not match:
        return None
    number = match[2] or match[3]
    return "input" if match[1] else "output", int(number) if number else None


def is_time(name: str) -> bool:
    """Whether it is a usual name for a time or an index."""
    return _TIME.fullmatch(bare(name)) is not None


def trust(name: str) -> Trust:
    """How far a name shows a clock.

    >>> [trust(name).name for name in ("t", "T", "T [ms]", "t [°C]", "PC time", "flow")]
    ['SURE', 'LETTER', 'SURE', 'LETTER', 'HINT', 'NONE']
    """
    stem, unit = re.split(r"\s*[\[(]", name.strip())[0], unit_of(name)
    in_seconds = re.fullmatch(_SECONDS, unit.lower())
    if not is_time(name):
        return Trust.HINT if in_seconds or _HINTS.search(stem) else Trust.NONE
    signal = _ALSO_SIGNALS.fullmatch(stem) or (unit not in ("", "-") and len(stem) == 1)
    return Trust.LETTER if signal and not in_seconds else Trust.SURE


def is_counter(name: str) -> bool:
    """Whether it is a name for an index, such as k or sample."""
    return bool(re.fullmatch(rf"{_COUNTER}|sample|step|.*(step|index|number)", bare(name)))


def seconds_per_unit(name: str) -> Number | None:
    """The seconds in the unit of time that ends a name; None unless it stands there plainly.

    >>> [seconds_per_unit(x) for x in ("Time in min", "timeMs", "Time (10 ms)", "time of day")]
    [60, 1/1000, None, None]
    """
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name))
    before, last = ["in", "in", *words][-2:]
    after_time = _BEFORE_UNIT.search(before) and last not in "DH"  # "Time D" times channel D.
    if _FACTOR.search(name) or not (last == unit_of(name) or after_time):
        return None
    return next((x for unit, x in _SECONDS_PER.items() if re.fullmatch(unit, last.lower())), None)


def is_run(name: str) -> bool:
    """Whether it is a name for a label of runs, such as run or trial."""
    return _RUN.fullmatch(bare(name)) is not None


def unit_of(name: str) -> str:
    """What stands in the last brackets, unless it is an index as in u[0] or y(t)."""
    match = re.search(r"[\[(]\s*([^\[\]()]*?)\s*[\])]\s*$", name[:200])
    return match[1] if match and not re.fullmatch(r"\d+|[kt]", match[1]) else ""


def same_channel(one: str, other: str) -> bool:
    """Whether two runs may mean one channel by these names. No name fits any."""
    first, second = channel(one), channel(other)
    if first and second:
        return first == second or (first[0] == second[0] and None in (first[1], second[1]))
    stems = [bare(name) if unit_of(name) else folded(name) for name in (one, other)]
    return not one or not other or stems[0] == stems[1]
