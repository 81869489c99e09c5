"""A contract for import-linter, which on its own sees modules and not the names in them."""

import ast
from dataclasses import is_dataclass
from enum import Enum
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, get_origin

from importlinter import Contract, ContractCheck, fields, output

from exactid.support.values import Displayed


def imports(source, package):
    """The line and the full name of each import."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((node.lineno, f"{module}.{alias.name}") for alias in node.names)


def is_value(thing):
    """A record, an enumeration, a class that displays itself, or an alias in annotations."""
    if get_origin(thing) or thing is Any:
        return True
    if not isinstance(thing, type):
        return False
    return is_dataclass(thing) or issubclass(thing, (tuple, Enum, Displayed))


class ValuesOnly(Contract):
    """``folder`` may take from ``solvers`` only classes that are plain values."""

    folder = fields.StringField()
    solvers = fields.ListField(subfield=fields.StringField())

    def _breaks(self, name):
        module, _, last = name.rpartition(".")
        is_module = Path("exactid", last).is_dir() or Path("exactid", f"{last}.py").exists()
        if "exactid" in (name, module) and not is_module:
            return True  # The package itself exports every solver.
        solves = any(f"{name}.".startswith(f"{solver}.") for solver in self.solvers)
        return solves and not is_value(getattr(import_module(module or last), last, None))

    def check(self, graph, verbose):
        broken = [
            f"{path}:{line} imports {name}"
            for path in sorted(Path(self.folder).rglob("*.py"))
            for line, name in imports(path.read_text(encoding="utf-8"), ".".join(path.parent.parts))
            if self._breaks(name)
        ]
        return ContractCheck(kept=not broken, metadata={"broken": broken})

    def render_broken_contract(self, check):
        for line in check.metadata["broken"]:
            output.print_error(line)
