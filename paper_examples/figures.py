"""Shared by the scripts: set computed figures beside printed ones."""

from pathlib import Path

HERE = Path(__file__).parent


def compare(figures: list[tuple[str, object, object]]) -> int:
    """Print (name, printed, computed) rows, and return the exit status."""
    print(f"{'figure':<38}{'printed':>16}{'computed':>16}")
    for name, printed, computed in figures:
        mark = "" if printed == computed else "  DIFFERS"
        print(f"{name:<38}{printed!s:>16}{computed!s:>16}{mark}")
    return int(any(printed != computed for _, printed, computed in figures))
