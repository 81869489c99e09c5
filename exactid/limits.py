"""Sizes past which exactid refuses at once, where it would otherwise hang or exhaust memory."""

from .errors import InputError

MAX_EXPONENT = 10_000
MAX_DIGITS = 1_000_000
MAX_NESTING = 20
MAX_FILE_BYTES = 2**30
MAX_BOUND = 10_000
MAX_CHANNELS = 10_000
# About 16 GB while FLINT eliminates; the paper's largest example has 33 million entries.
MAX_MATRIX_ENTRIES = 200_000_000


def check_matrix_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise InputError(
            f"this needs a {rows} x {columns} matrix, past the limit of "
            f"{MAX_MATRIX_ENTRIES:,} entries; use tighter bounds"
        )
