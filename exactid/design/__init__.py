"""Choosing inputs online. The paper's algorithm is ``shortest.py``, and ``online.py`` runs it.

``earlier``, ``several_runs`` and ``conditioned`` are the other designs, and ``settings`` picks one.
"""
