"""Whether a planned input will do: for every plant within the bounds, or for a family."""
