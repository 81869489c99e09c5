"""Recorded samples, and the Hankel matrices made of them."""
