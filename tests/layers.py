"""A contract for import-linter, which on its own sees modules and not the names in them."""

import ast
from importlib.util import resolve_name
from pathlib import Path

from importlinter import Contract, ContractCheck, fields, output


def imports(source, package):
    """The line and the full name of each import."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((node.lineno, f"{module}.{alias.name}") for alias in node.names)


class ValuesOnly(Contract):
    """``folder`` may take from ``solvers`` only the ``values``, and from ``words`` anything."""

    folder = fields.StringField()
    solvers = fields.ListField(subfield=fields.StringField())
    words = fields.ListField(subfield=fields.StringField())
    values = fields.ListField(subfield=fields.StringField())

    def _breaks(self, name):
        def within(modules):
            return any(f"{name}.".startswith(f"{module}.") for module in modules)

        module, _, last = name.rpartition(".")
        is_module = Path("exactid", last).is_dir() or Path("exactid", f"{last}.py").exists()
        if "exactid" in (name, module) and not is_module:
            return True  # The package itself exports every solver.
        return within(self.solvers) and not within(self.words) and last not in self.values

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
