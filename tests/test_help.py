"""``help()`` alone is enough to call any public name, and every example in a docstring runs."""

import ast
import doctest
import importlib
import inspect
import re
import typing
from functools import cached_property
from operator import attrgetter

import pytest

import exactid as ei

from .cases import ROOT


def examples():
    """The module, the name and the docstring of all that has an example."""
    kinds = ast.Module, ast.ClassDef, ast.FunctionDef
    for path in sorted((ROOT / "exactid").rglob("*.py")):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, kinds) and ">>>" in (text := ast.get_docstring(node) or ""):
                yield pytest.param(module, text, id=f"{module}.{getattr(node, 'name', '')}")


@pytest.mark.parametrize(("module", "text"), list(examples()))
def test_an_example_runs(module, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # An example for users imports the package, and must work with nothing else.
    names = {} if "import exactid" in text else dict(vars(importlib.import_module(module)))
    example = doctest.DocTestParser().get_doctest(text, names, module, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed == 0


def public_names():
    for name in ei.__all__:
        if callable(value := getattr(ei, name)):
            yield name
        if isinstance(value, type):
            own = [kind for kind in value.__mro__ if kind.__module__.startswith("exactid")]
            members = {key: member for kind in own[::-1] for key, member in vars(kind).items()}
            for key, member in members.items():
                is_code = inspect.isroutine(member) or isinstance(member, property)
                is_field = type(member).__name__ == "_tuplegetter"
                if is_code and not is_field and not key.startswith("_"):
                    yield f"{name}.{key}"


def section(text, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^[A-Z][\w ]+\n---|\Z)", text, re.M | re.S)
    return found[1] if found else ""


def described(text):
    """The names that have a type or a description in a section."""
    entries = re.findall(r"^(\S[^:\n]*?)(?: : .*)?\n    \S", text, re.M)
    return {name.strip("* ") for entry in entries for name in entry.split(",")}


@pytest.mark.parametrize("name", list(public_names()))
def test_help_is_enough(name):
    value = attrgetter(name)(ei)
    text = inspect.cleandoc(value.__doc__ or "")
    assert text
    if isinstance(value, (property, cached_property)):
        typing.get_type_hints(value.fget if isinstance(value, property) else value.func)
        return
    typing.get_type_hints(value)
    if isinstance(value, type):
        if inspect.isfunction(value.__init__):
            typing.get_type_hints(value.__init__)
        if issubclass(value, BaseException):
            return
        listed = section(text, "Parameters") + section(text, "Attributes")
    else:
        listed = section(text, "Parameters")
        returns = inspect.signature(value).return_annotation not in (None, "None")
        assert section(text, "Returns") or not returns
    if value is not ei.Verdict:
        parameters = {key for key in inspect.signature(value).parameters if key[0] != "_"}
        assert parameters - {"self"} <= described(listed)
    if "." not in name:
        assert ">>> import exactid as ei" in section(text, "Examples")
