"""Proofs about the sum of squared errors: ``floors`` from below, and ``misfits`` from above."""
