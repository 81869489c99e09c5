"""Searches for models. They prove nothing: only a simulation says how well a model does."""
