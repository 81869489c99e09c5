"""The exact verdict for very large runs (``guided``), found sooner modulo a prime."""
