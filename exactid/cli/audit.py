"""Not built yet."""

from argparse import ArgumentParser, Namespace

EXAMPLE = ""


def add_flags(parser: ArgumentParser) -> None:
    pass


def run(args: Namespace) -> int:
    raise NotImplementedError
