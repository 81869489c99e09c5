"""Plants whose entries are polynomials in some symbols, and their files."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..files import binary, storage
from ..files.exact_json import parse_json
from ..files.storage import PathLike
from ..files.systems import is_zero, json_fields, read_model
from ..rational import symbolic
from ..rational.arrays import is_sequence, items, to_count, to_vector
from ..rational.numbers import Floats, check_floats, quoted
from ..rational.symbolic import SympyExpression, SympyMatrix
from ..support.values import Displayed
from ..systems.model import Model
from ..systems.system import System
from .entries import parse, to_expression, to_polynomial

MAX_SYMBOLS = 10
_NAMES = ("A", "B", "C", "D", "x0")
_OFFSETS = "an audit is about linear plants; leave out state_offset and output_offset"


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


@dataclass(frozen=True, init=False, repr=False)
class Family(Displayed):
    """A plant and its initial state, with entries that are polynomials in real ``symbols``.

    An entry is a number, a SymPy expression, or text. Shapes and defaults are those of ``System``.

    >>> Family("1 - a/2", 1, 1, x0=[4]).at(a=1).A
    Matrix([[1/2]])
    """

    A: SympyMatrix
    B: SympyMatrix
    C: SympyMatrix
    D: SympyMatrix
    x0: SympyMatrix
    symbols: tuple[SympyExpression, ...]

    def __init__(
        self, A: Any, B: Any, C: Any, D: Any = None, x0: Any = None, *, floats: Floats = "decimal"
    ) -> None:
        check_floats(floats)
        trees: dict[str, Any] = {}

        def numbered(value: Any, place: str, depth: int = 0) -> Any:
            """With a serial number for each entry but 0, so that ``Model`` can check the shapes."""
            if is_sequence(value) and depth < 2:
                listed = enumerate(items(value, place))
                return [numbered(x, f"{place}[{i}]", depth + 1) for i, x in listed]
            if (value is None and not depth) or is_zero(value):
                return value and 0
            with _at(place):
                trees[place] = parse(value) if isinstance(value, str) else value
            return len(trees)

        *space, start = map(numbered, (A, B, C, D, x0), _NAMES)
        layout = Model(System(*space), start)
        found = {s for tree in trees.values() for s in getattr(tree, "free_symbols", ())}
        symbols = sorted(found, key=lambda symbol: (len(str(symbol)), str(symbol)))
        names = [symbol.name for symbol in symbols]
        to_count(len(names), "the number of symbols", most=MAX_SYMBOLS)
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"two different symbols are called {quoted(twice[0])}")
        entries = [0]
        for place, tree in trees.items():
            with _at(place):
                entries.append(to_expression(to_polynomial(tree, names, floats), symbols))
        for name, block in zip(_NAMES, _blocks(layout)):
            object.__setattr__(self, name, block.applyfunc(lambda serial: entries[serial]))
        used = set().union(*(block.free_symbols for block in _blocks(self)))
        object.__setattr__(self, "symbols", tuple(s for s in symbols if s in used))

    def at(self, /, **values: Any) -> Model:
        """The plant with a number for each symbol."""
        names = [symbol.name for symbol in self.symbols]
        if set(values) != set(names):
            raise InputError(f"give a value for each symbol, and no more: {', '.join(names)}")
        numbers = {
            s: symbolic.number(*to_vector(values[s.name], s.name, size=1)) for s in self.symbols
        }
        A, B, C, D, x0 = (block.xreplace(numbers) for block in _blocks(self))
        return Model(System(A, B, C, D), x0)

    def __reduce__(self) -> tuple[Any, ...]:
        return Family, tuple(block.tolist() for block in _blocks(self))

    def __repr__(self) -> str:
        return f"<Family: n = {self.A.rows}, symbols {self.symbols}>"


def _blocks(plant: Family | Model) -> list[SympyMatrix]:
    return [plant.A, plant.B, plant.C, plant.D, symbolic.grid(plant.A.rows, 1, list(plant.x0))]


def to_family(plant: object, any_start: bool) -> Family:
    """With ``any_start``, x0 becomes the symbols x1, x2, ..."""
    plant = Model(plant) if isinstance(plant, System) else plant
    if not isinstance(plant, (Family, Model)):
        raise InputError(f"plant must be a Family, Model or System, not {type(plant).__name__}")
    if isinstance(plant, Model) and any(plant.state_offset + plant.output_offset):
        raise InputError(_OFFSETS)
    A, B, C, D, x0 = _blocks(plant)
    if any_start:
        x0 = [f"x{i + 1}" for i in range(A.rows)]
        if taken := {s.name for M in (A, B, C, D) for s in M.free_symbols} & set(x0):
            raise InputError(f"{min(taken)} now names an initial state; rename that symbol")
    return Family(A, B, C, D, x0)


def read_family(path: PathLike) -> Family | Model:
    """A system file. In JSON, its entries may be text such as "1 - a/2"."""
    source, content = storage.source_name(path), storage.read_bytes(path)
    if path != "-" and (binary.kind_of(content, source) != "text" or b"{" not in content):
        return read_model(path)
    fields = json_fields(parse_json(storage.decode(content, source), source), source)
    with _at(source):
        if is_zero(fields.get("dt")) or is_zero(fields.get("Ts")):
            raise InputError("the sampling period is 0: sample a continuous-time model first")
        if fields.get("state_offset") or fields.get("output_offset"):
            raise InputError(_OFFSETS)
        if fields.get("x0") is None and fields.get("initial_states"):
            fields["x0"] = fields["initial_states"][0]
        return Family(*map(fields.get, _NAMES))
