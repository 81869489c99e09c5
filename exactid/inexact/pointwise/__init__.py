"""Proofs for data whose errors have a stated bound."""
