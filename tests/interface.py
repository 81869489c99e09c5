"""What programs can be written against: names, arguments, attributes, flags and JSON keys."""

import argparse
import dataclasses
import inspect

import exactid as ei

CALLS = [
    "paper",
    "certify bad.csv -N 4 --counterexample",
    "identify good.csv -N 4",
    "experiment plant.json -N 4",
    "next bad.csv -N 4",
    "next good.csv -N 4",
    "simulate plant.json good.csv",
    "compare plant.json plant.json",
    "verify proof.json",
    "map good.csv",
    "certify good.csv -N 4 --steps --explain",
    "identify good.csv -N 4 --rms 1e-6",
    "orders good.csv -N 1 --pick 1",
    "fit good.csv -N 1",
    "score plant.json good.csv",
    "audit good.csv -N 4 -p 2",
    "audit good.csv -N 4 --plant paper --any-start",
    "states states.csv",
    "states states.csv --for stabilization",
    "experiment heater -N 2 --error 5e-5 --validation auto --horizon 5",
    "audit good.csv -N 4 -p 2 --horizon 12",
]


def arguments(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in parameters
        if not p.name.startswith("_") and p.name != "self"
    ]


def names():
    found = {}
    for name in ei.__all__:
        value = getattr(ei, name)
        found[name] = [] if name == "Verdict" else arguments(value)
        if isinstance(value, type):
            own = [c for c in value.__mro__ if c.__module__.startswith("exactid")]
            members = {key for c in own for key in vars(c)}
            if dataclasses.is_dataclass(value):
                members |= {field.name for field in dataclasses.fields(value)}
            for key in sorted(key for key in members if not key.startswith("_")):
                found[f"{name}.{key}"] = arguments(getattr(value, key, None))
    return found


def flags(parser):
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: sorted(flag for action in command._actions for flag in action.option_strings)
        for name, command in commands.choices.items()
    }


def keys(value, prefix=""):
    if isinstance(value, list):
        return {key for item in value for key in keys(item, prefix)}
    if not isinstance(value, dict):
        return set()
    return {key for k, v in value.items() for key in (prefix + k, *keys(v, f"{prefix}{k}."))}
