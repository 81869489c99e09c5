"""The faults to plant: a comparison off by one, and a condition, a term or a factor dropped."""

import ast
from collections import Counter
from copy import copy
from typing import NamedTuple

SWAPPED_CALLS = {"min": "max", "max": "min", "any": "all", "all": "any", "ceil": "int"}
# For each comparison: the operator that moves its edge one way, and the term that does the other.
EDGES = {
    ast.Lt: (ast.LtE, ast.Sub),
    ast.LtE: (ast.Lt, ast.Add),
    ast.Gt: (ast.GtE, ast.Add),
    ast.GtE: (ast.Gt, ast.Sub),
}


class Fault(NamedTuple):
    name: str  # It has no line number, so it outlasts edits elsewhere in the file.
    function: ast.FunctionDef
    statement: ast.stmt
    old: ast.expr
    new: ast.expr


def changed(node, **fields):
    node = copy(node)
    vars(node).update(fields)
    return node


def with_item(items, i, item):
    return [*items[:i], item, *items[i + 1 :]]


def wrong_comparisons(node):
    for i, (operator, right) in enumerate(zip(node.ops, node.comparators)):
        if type(operator) in EDGES:
            other, shift = EDGES[type(operator)]
            yield changed(node, ops=with_item(node.ops, i, other()))
            moved = ast.BinOp(right, shift(), ast.Constant(1))
            yield changed(node, comparators=with_item(node.comparators, i, moved))
        elif isinstance(operator, ast.Eq):
            yield changed(node, ops=with_item(node.ops, i, ast.LtE()))
            yield changed(node, ops=with_item(node.ops, i, ast.GtE()))


def wrong_versions(node, parent):
    """Expressions that differ from ``node`` by one fault."""
    if isinstance(parent, (ast.If, ast.IfExp)) and node is parent.test:
        yield from (ast.Constant(True), ast.Constant(False))
    elif called(parent) == "need" or node in getattr(parent, "ifs", ()):
        yield ast.Constant(True)
    match node:
        case ast.Compare():
            yield from wrong_comparisons(node)
        case ast.BoolOp(values=values):
            for dropped in values:
                rest = [value for value in values if value is not dropped]
                yield changed(node, values=rest) if len(rest) > 1 else rest[0]
        case ast.BinOp():
            yield node.left
            if isinstance(node.op, (ast.Add, ast.Mult)):
                yield node.right
        case ast.UnaryOp(op=ast.Not() | ast.USub()):
            yield node.operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)) if value < 3:  # Larger ones are thresholds.
            yield ast.Constant(value + 1)
        case ast.Call() if called(node) in SWAPPED_CALLS:
            yield changed(node, func=ast.Name(SWAPPED_CALLS[called(node)], ast.Load()))
            if len(node.args) == 2 and not any(isinstance(x, ast.Starred) for x in node.args):
                yield from node.args
        case ast.Call(args=[argument]) if called(node) == "abs":
            yield argument


def called(node):
    return ast.unparse(node.func) if isinstance(node, ast.Call) else None


def parts(node):
    """Its children, without messages and annotations."""
    if (
        isinstance(node, (ast.JoinedStr, ast.Raise, ast.Assert))
        or called(node) == "progress.update"
    ):
        return []
    if called(node) == "need":
        return node.args[:1]
    if isinstance(node, ast.FunctionDef):
        return node.body
    return [x for x in ast.iter_child_nodes(node) if x is not getattr(node, "annotation", None)]


def functions(tree):
    """Each function and method of a module, with its name."""
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from ((f"{node.name}.{name}", method) for name, method in functions(node))


def faults(name, function):
    seen = Counter()

    def below(parent, statement):
        for node in parts(parent):
            for new in wrong_versions(node, parent):
                shown = node if isinstance(parent, ast.stmt) or not is_atom(node) else parent
                after = ast.unparse(new) if shown is node else f"{node.value} to {new.value}"
                text = f"{name}: {ast.unparse(shown)}  ->  {after}"
                seen[text] += 1
                again = f"  ({seen[text]})" if seen[text] > 1 else ""
                yield Fault(text + again, function, statement, node, new)
            yield from below(node, node if isinstance(node, ast.stmt) else statement)

    return below(function, None)


def is_atom(node):
    return isinstance(node, ast.Constant)
