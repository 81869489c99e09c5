"""Exact numbers and matrices: the one place that converts numbers and wraps FLINT."""
