"""Proofs about the root-mean-square error that a system leaves on a record."""
