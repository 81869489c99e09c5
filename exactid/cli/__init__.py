"""The command line: parse arguments, call the library, choose an exit code."""
