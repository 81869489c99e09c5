"""All about rounded or noisy data: proofs under an error bound, and searches for models."""
