"""Searches along a monotone property whose test gets dearer as the argument grows."""

from bisect import bisect_left
from collections.abc import Callable


def first_true(holds: Callable[[int], bool], low: int, high: int) -> int:
    """The least value in [low, high] at which ``holds``, or high + 1.

    Steps double from below, so nothing far past the answer is ever tested.

    >>> first_true(lambda t: t * t > 50, 0, 1000)
    8
    """
    step = 1
    while low <= high:
        probe = min(low + step - 1, high)
        if holds(probe):
            return bisect_left(range(probe), True, lo=low, key=holds)
        low, step = probe + 1, 2 * step
    return high + 1
