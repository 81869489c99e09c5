"""Choosing inputs."""
