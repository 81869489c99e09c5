"""python -m tests.mutation FILE... --tests PATH...   (on a system that can fork)

The tests are collected once, and run once to see which statements each reaches. Each fault is then
planted in a forked process, in memory alone. That runs the tests which reach it, the likeliest
first, and stops at the first failure. So a fault costs a fraction of a second.

mutmut leaves out properties, where verdicts are decided; cosmic-ray starts Python for each fault.
"""

import argparse
import ast
import builtins
import gc
import importlib
import json
import mmap
import os
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from copy import deepcopy
from fnmatch import fnmatch
from pathlib import Path
from types import CodeType, FunctionType

import pytest
from _pytest.runner import runtestprotocol

from .faults import faults, functions

MOST_BYTES = 3 * 2**30


class Module:
    """A source file, whose functions can be given other code while they are in use."""

    def __init__(self, path):
        self.path, self.tree = path, ast.parse(Path(path).read_text(encoding="utf-8"))
        self.file = importlib.import_module(".".join(Path(path).with_suffix("").parts)).__file__
        live = (x for x in gc.get_objects() if type(x) is FunctionType)
        self.live = {place(f.__code__): f for f in live if f.__code__.co_filename == self.file}
        self.original = {f: f.__code__ for f in self.live.values()}

    def install(self, nodes):
        """Let the functions in these definitions run as they now read."""
        module = ast.fix_missing_locations(ast.Module(nodes, []))
        pending = [compile(module, self.file, "exec", dont_inherit=True)]
        while pending:
            code = pending.pop()
            if place(code) in self.live:
                self.live[place(code)].__code__ = code
            else:
                pending += [x for x in code.co_consts if isinstance(x, CodeType)]

    def add_probes(self):
        """Each statement reports to ``_reached`` before it runs."""
        tree = deepcopy(self.tree)
        for _, function in functions(tree):
            for node in list(ast.walk(function)):
                for block in (getattr(node, name, None) for name in ("body", "orelse")):
                    if isinstance(block, list):
                        block[:] = [x for line in block for x in (self.probe(line), line)]
        self.install(tree.body)

    def probe(self, statement):
        return ast.parse(f"_reached({self.where(statement)!r})").body[0]

    def where(self, statement):
        return f"{self.path}:{statement.lineno}"

    def restore(self):
        for function, code in self.original.items():
            function.__code__ = code

    def plant(self, fault):
        class Planter(ast.NodeTransformer):
            def visit(self, node):
                return fault.new if node is fault.old else self.generic_visit(node)

        top = next(node for node in self.tree.body if node.end_lineno >= fault.function.end_lineno)
        self.install([Planter().visit(top)])


def place(code):
    return code.co_name, code.co_firstlineno


class Run:
    """A plugin for pytest that replaces its loop over the tests."""

    def __init__(self, options):
        self.options, self.in_child = options, False
        self.killed = {}  # for each fault, the test that noticed it
        if options.memory and options.memory.exists():
            self.killed = json.loads(options.memory.read_text())
        self.modules = [Module(path) for path in options.files]
        self.current = memoryview(mmap.mmap(-1, 8)).cast("q")  # which test the child is in

    def save(self):
        if self.options.memory:
            self.options.memory.write_text(json.dumps(self.killed))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if self.in_child and call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)

    def survey(self, items):
        """For each statement, the tests that reach it, with the seconds that each takes."""
        reached, tests, spent = set(), defaultdict(dict), Counter()
        builtins._reached = reached.add
        for module in self.modules:
            module.add_probes()
        for item, following in zip(items, [*items[1:], None]):
            is_last_case = following is None or following.function is not item.function
            if spent[item.function] > 4 * self.options.seconds and not is_last_case:
                continue  # No fault would get this far in its time.
            reached.clear()
            start = time.process_time()
            if any(report.failed for report in runtestprotocol(item, False, following)):
                pytest.exit(f"{item.nodeid} fails without a fault")
            seconds = time.process_time() - start
            spent[item.function] += seconds
            for statement in reached:
                tests[statement][item] = seconds
        for module in self.modules:
            module.restore()
        return tests

    def chosen(self, seconds, kills):
        """The tests that fit the time: those that killed nearby, then each function in turn."""
        spent, order = Counter(), {}
        for item in seconds:
            spent[item.function] += seconds[item]
            order[item] = -kills[item] / (seconds[item] + 0.01), spent[item.function]
        left = self.options.seconds
        for item in sorted(order, key=order.get):
            if seconds[item] <= left:
                left -= seconds[item]
                yield item

    def killer(self, module, fault, items, seconds):
        """The first of these tests that fails, or takes far too long; None if all pass."""
        if items and (child := os.fork()) == 0:
            try:
                self.in_child = True
                resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
                module.plant(fault)
                for i, (item, following) in enumerate(zip(items, [*items[1:], None])):
                    self.current[0] = i
                    signal.setitimer(signal.ITIMER_PROF, 1 + 3 * seconds[item])
                    runtestprotocol(item, False, following)
            finally:  # A fault that could not be planted counts as a survivor.
                os._exit(0)
        return items[self.current[0]] if items and os.waitpid(child, 0)[1] else None

    def wanted(self, name):
        only, skip = self.options.only, self.options.skip
        return any(fnmatch(name, x) for x in only) and not any(fnmatch(name, x) for x in skip)

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests could not be collected")
        tests, killed = self.survey(session.items), self.killed
        gc.freeze()
        for module in self.modules:
            count = Counter()
            for name, function in functions(module.tree):
                kills = Counter()
                for fault in faults(name, function) if self.wanted(name) else ():
                    key, seconds = (
                        f"{module.path} {fault.name}",
                        tests[module.where(fault.statement)],
                    )
                    if key not in killed:
                        items = list(self.chosen(seconds, kills))
                        if item := self.killer(module, fault, items, seconds):
                            kills[item] += 1
                            killed[key] = item.nodeid
                        else:
                            note = "" if seconds else "  (not reached)"
                            print(
                                f"{module.path}:{fault.old.lineno} {fault.name}{note}", flush=True
                            )
                    count[key in killed] += 1
                self.save()
            print(f"{module.path}: {count.total()} faults, {count[False]} survive", flush=True)
        return True


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    add = parser.add_argument
    add("files", nargs="+", help="source files, from the top of the repository")
    add("--tests", nargs="+", required=True, help="test files or folders")
    add("-k", default="", help="choose among the tests, as for pytest")
    add("--only", nargs="+", default=["*"], help="patterns of the functions to mutate")
    add("--skip", nargs="+", default=[], help="patterns of the functions to leave alone")
    add("--seconds", type=float, default=1, help="of tests for one fault (default: 1)")
    add("--memory", type=Path, help="a file of what was killed: a rerun tries only the rest")
    options = parser.parse_args()
    arguments = ["-q", "-p", "no:cacheprovider", "--capture=sys", "-k", options.k, *options.tests]
    return pytest.main(arguments, plugins=[Run(options)])


if __name__ == "__main__":
    sys.exit(main())
