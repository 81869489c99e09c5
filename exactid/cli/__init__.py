"""The command line: parse arguments, call the library, choose an exit code."""

# Each is a module here, with a one-line docstring, EXAMPLE, add_flags(parser) and run(args).
COMMANDS = (
    "paper",
    "certify",
    "identify",
    "states",
    "fit",
    "score",
    "orders",
    "audit",
    "experiment",
    "next",
    "simulate",
    "compare",
    "verify",
    "map",
    "playground",
)
