"""Writing proofs, and checking them."""
