"""Sizes past which exactid refuses at once, where it would otherwise hang or exhaust memory."""

import os
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from .options import Either, Option
from .sentences import Aside, plain_text

MAX_EXPONENT = 10_000
MAX_DIGITS = 1_000_000
MAX_NESTING = 20
MAX_FILE_BYTES = 2**30
MAX_BOUND = 10_000
MAX_CHANNELS = 10_000
# The paper's largest example has 33 million entries.
MAX_MATRIX_ENTRIES = 200_000_000

# While FLINT eliminates: what we measured for short entries, and its copies of long ones.
_BYTES_PER_ENTRY, _COPIES = 96, 4
_ALWAYS_THERE = 2**25
ASSUMED_GB = 8  # where the system does not tell, as on Windows


def available_memory() -> int:
    """The bytes that this process may still take. EXACTID_MEMORY_GB overrules the system."""
    with suppress(KeyError, ValueError, OverflowError):
        return int(float(os.environ["EXACTID_MEMORY_GB"]) * 1e9)
    ceilings, virtual, resident = [], 0, 0
    with suppress(OSError, ValueError, AttributeError):
        page = os.sysconf("SC_PAGE_SIZE")
        ceilings.append(os.sysconf("SC_PHYS_PAGES") * page)
        virtual, resident = (
            page * int(x) for x in Path("/proc/self/statm").read_text().split()[:2]
        )
    for name in ("memory.max", "memory/memory.limit_in_bytes"):  # of a container
        with suppress(OSError, ValueError):
            ceilings.append(int(Path("/sys/fs/cgroup", name).read_text()))
    left = [ceiling - resident for ceiling in ceilings if ceiling > 0]
    with suppress(ImportError):
        import resource

        caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
        left += [cap - virtual for cap in caps if cap != resource.RLIM_INFINITY]
    return min(left, default=ASSUMED_GB * 10**9)


def check_matrix_size(rows: int, columns: int, long_bytes: int = 0) -> None:
    """Refuse a matrix that is too large, since FLINT aborts the process when memory runs out.

    ``long_bytes`` is what the long numbers in one column take.
    """
    needed = columns * (rows * _BYTES_PER_ENTRY + long_bytes * _COPIES)
    if rows * columns > MAX_MATRIX_ENTRIES:
        cause = f"past the limit of {MAX_MATRIX_ENTRIES:,} entries"
    elif needed > _ALWAYS_THERE and needed > (left := available_memory()):
        cause = f"but this process may take only {max(left, 0) / 1e9:.2f} GB more"
        overrule = "EXACTID_MEMORY_GB"
        cause += plain_text(
            Aside(" (", Either(shell=overrule, python=overrule), " overrules that)")
        )
    else:
        return
    guided = Aside("; on exact data, ", Option(guided=True), " seldom needs this")
    raise InputError(
        f"this needs a {rows} x {columns} matrix and about {needed / 1e9:.2f} GB of memory, "
        f"{cause}. Use tighter bounds{plain_text(guided)}"
    )
