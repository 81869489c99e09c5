"""Certificates: JSON proofs of results. ``check.py`` checks them, and shares no code with the rest.

``certificate.py`` writes them, with one module for each kind of result. ``verification.py`` runs
the checker.
"""
