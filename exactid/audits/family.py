"""Plants whose entries are polynomials in some symbols, and their files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

from ..data.record import Record
from ..errors import InputError, at_place
from ..files import binary, storage
from ..files.exact_json import parse_json
from ..files.storage import PathLike
from ..files.systems import check_discrete, is_zero, json_fields, read_model
from ..rational import symbolic
from ..rational.arrays import is_sequence, items, to_count, to_vector
from ..rational.numbers import Floats, check_floats, quoted
from ..rational.symbolic import SympyExpression, SympyMatrix
from ..support.options import option
from ..support.values import Displayed
from ..systems.model import Model, is_system, to_model
from ..systems.system import System
from .entries import is_symbol, parse, to_expression, to_polynomial

MAX_SYMBOLS, MAX_STATES = 10, 20
_NAMES = ("A", "B", "C", "D", "x0")
_OFFSETS = "an audit is about linear plants; leave out state_offset and output_offset"


@dataclass(frozen=True, init=False, repr=False)
class Family(Displayed):
    """A plant and its initial state, with entries that are polynomials in real symbols.

    ::

        x(t + 1) = A x(t) + B u(t),    y(t) = C x(t) + D u(t),    x(0) = x0

    An entry is a number, a SymPy polynomial in plain symbols, or text such as ``"1 - a/2"``.
    SymPy's assumptions on symbols are ignored. Shapes and defaults are those of ``Model``.

    Parameters
    ----------
    A, B, C : array_like
        The n x n, n x m and p x n matrices.
    D : array_like, optional
        The p x m matrix. Zero if left out.
    x0 : array_like, optional
        The initial state. Zero if left out.
    initial_states : array_like, optional
        In place of x0, an initial state for each of several runs.
    floats

    Attributes
    ----------
    A, B, C, D, x0 : SymPy matrices
        With their entries expanded. x0 is a column.
    initial_states : tuple of SymPy matrices
        x0, and those of any further runs.
    symbols : tuple of SymPy symbols
        Those that the entries hold; at most 10.

    Raises
    ------
    InputError
        If the shapes do not fit, or an entry is no polynomial with rational coefficients, of at
        most degree 8 and 200 terms.

    Examples
    --------
    >>> import exactid as ei
    >>> family = ei.Family("1 - a/2", 1, 1, x0=[4])
    >>> family.symbols, family.at(a=1).A
    ((a,), Matrix([[1/2]]))
    """

    A: SympyMatrix
    B: SympyMatrix
    C: SympyMatrix
    D: SympyMatrix
    x0: SympyMatrix
    symbols: tuple[SympyExpression, ...]
    initial_states: tuple[SympyMatrix, ...]

    def __init__(
        self,
        A: Any,
        B: Any,
        C: Any,
        D: Any = None,
        x0: Any = None,
        *,
        floats: Floats = "decimal",
        initial_states: Any = None,
    ) -> None:
        check_floats(floats)
        # System and Model check the shapes, on a serial number for each entry but 0.
        trees: dict[str, Any] = {}
        space = [_numbered(matrix, name, trees) for name, matrix in zip("ABCD", (A, B, C, D))]
        system = System(*space)
        layout = first = Model(system, _numbered(x0, "x0", trees))
        if initial_states is not None:
            layout = Model(
                system, initial_states=_numbered(initial_states, "initial_states", trees)
            )
        symbols = _symbols_in(trees.values())
        names, entries = [symbol.name for symbol in symbols], [0]
        for place, tree in trees.items():
            with at_place(place):
                entries.append(to_expression(to_polynomial(tree, names, floats), symbols))

        def filled(model: Model) -> list[SympyMatrix]:
            return [block.applyfunc(lambda serial: entries[serial]) for block in _blocks(model)]

        blocks = filled(layout)
        if x0 is not None and filled(first)[4] != blocks[4]:
            raise InputError("initial_states must start with x0")
        used = set().union(*(block.free_symbols for block in blocks))
        vars(self).update(zip(_NAMES, blocks), initial_states=tuple(blocks[4:]))
        vars(self).update(symbols=tuple(symbol for symbol in symbols if symbol in used))

    def at(self, /, **values: Any) -> Model:
        """The plant with a number for each symbol.

        Parameters
        ----------
        **values : numbers
            One for each symbol, under its name.

        Returns
        -------
        Model
            The system and its initial states.
        """
        names = [symbol.name for symbol in self.symbols]
        if set(values) != set(names):
            raise InputError(f"give a value for each symbol, and no more: {', '.join(names)}")
        numbers = {
            s: symbolic.number(*to_vector(values[s.name], s.name, size=1)) for s in self.symbols
        }
        A, B, C, D, *starts = (block.xreplace(numbers) for block in _blocks(self))
        return Model(System(A, B, C, D), initial_states=starts)

    def __reduce__(self) -> tuple[Any, ...]:
        blocks = tuple(block.tolist() for block in _blocks(self))
        if len(self.initial_states) == 1:
            return Family, blocks
        return partial(Family, initial_states=list(map(list, self.initial_states))), blocks[:4]

    def __repr__(self) -> str:
        return f"<Family: n = {self.A.rows}, symbols {self.symbols}>"


def _numbered(value: Any, place: str, trees: dict[str, Any], depth: int = 0) -> Any:
    """An array with a serial number for each entry but 0. The entries join ``trees``."""
    # SymPy's a[0] and its matrix symbols have a shape too, or no end of items.
    is_entry = hasattr(value, "free_symbols") and not hasattr(value, "tolist")
    if depth < 2 and not is_entry and is_sequence(value):
        listed = enumerate(items(value, place))
        return [_numbered(x, f"{place}[{i}]", trees, depth + 1) for i, x in listed]
    if value is None and not depth:
        return None
    if not is_entry and is_zero(value):
        return 0
    with at_place(place):
        trees[place] = parse(value) if isinstance(value, str) else value
    return len(trees)


def _symbols_in(trees: Iterable[Any]) -> list[SympyExpression]:
    """The plain symbols, with x2 before x10."""
    found = {s for tree in trees for s in getattr(tree, "free_symbols", ()) if is_symbol(s)}
    symbols = sorted(found, key=lambda symbol: (len(str(symbol)), str(symbol)))
    names = [symbol.name for symbol in symbols]
    to_count(len(names), "the number of symbols", most=MAX_SYMBOLS)
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two different symbols are called {quoted(twice[0])}")
    return symbols


def _blocks(plant: Family | Model) -> list[SympyMatrix]:
    """A, B, C, D and each initial state."""
    starts = (symbolic.grid(plant.A.rows, 1, list(x)) for x in plant.initial_states)
    return [plant.A, plant.B, plant.C, plant.D, *starts]


def to_family(plant: object, plan: Record, any_start: bool, floats: Floats) -> Family:
    """The plant to audit, with an initial state for each run of the plan, or one for all."""
    plant = to_model(plant, "plant", floats) if is_system(plant) else plant
    if not isinstance(plant, (Family, Model)):
        raise InputError(f"plant must be a Family, Model or System, not {type(plant).__name__}")
    if plant.A.rows > MAX_STATES:
        raise InputError(
            f"the plant is past an audit's limit of {MAX_STATES} states; "
            "simulate it, and certify its data"
        )
    if isinstance(plant, Model) and any(plant.state_offset + plant.output_offset):
        raise InputError(_OFFSETS)
    A, B, C, D, *starts = _blocks(plant)
    runs = len(plan.runs)
    if any_start:
        suffixes = [f"_{run + 1}" for run in range(runs)] if runs > 1 else [""]
        starts = [[f"x{i + 1}{suffix}" for i in range(A.rows)] for suffix in suffixes]
        if taken := {s.name for M in (A, B, C, D) for s in M.free_symbols} & {*chain(*starts)}:
            raise InputError(f"{min(taken)} now names an initial state; rename that symbol")
    elif len(starts) < runs and (starts[1:] or plan.is_cut):
        raise InputError(
            f"the plant has initial states for {len(starts)} of the {runs} runs"
            + (", and the state after a gap is unknown" if plan.is_cut else "")
            + f"; give one for each, or use {option(any_start=True)}"
        )
    return Family(A, B, C, D, initial_states=list(map(list, starts[:runs])))


def read_family(path: PathLike) -> Family | Model:
    """The plant in a system file. In JSON, its entries may be text such as "1 - a/2"."""
    source, content = storage.source_name(path), storage.read_bytes(path)
    if path != "-" and (binary.kind_of(content, source) != "text" or b"{" not in content):
        return read_model(path)
    fields = json_fields(parse_json(storage.decode(content, source), source), source)
    with at_place(source):
        check_discrete(fields)
        if fields.get("state_offset") or fields.get("output_offset"):
            raise InputError(_OFFSETS)
        return Family(*map(fields.get, _NAMES), initial_states=fields.get("initial_states") or None)
