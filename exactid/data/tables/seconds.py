"""The type that marks a time as being in seconds. Pickles name it, so it stays in this module."""

from fractions import Fraction


class Seconds(Fraction):
    """A time that is known to be in seconds. A plain ``Fraction`` is in its source's own unit."""
