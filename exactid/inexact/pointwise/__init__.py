"""Proofs for data whose errors have a stated bound: docs/theory/error-bounds.md.

Start at ``verdict.py``. It rests on ``counts.py``, which bounds the rank of H from below.
"""
