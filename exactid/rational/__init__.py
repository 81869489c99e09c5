"""Exact numbers, matrices and polynomials over the rationals, and their residues modulo a prime.

They are FLINT's own types. This folder converts to and from them, and adds what they lack.
"""
