"""Mutation testing: plant one small fault at a time, and list those that no test notices."""
