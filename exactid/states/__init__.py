"""Informativity for control, from measured states. The paper's own method does not need this.

The criteria are those of van Waarde, Eising, Trentelman and Camlibel (arXiv:1908.00468), and
docs/theory/states.md has the proofs. Start at ``purposes.py``.
"""
