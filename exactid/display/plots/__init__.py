"""Pictures. Each function draws on ``ax``, or on a new figure, and returns the axes."""

from .grids import plot_hankel, plot_map
from .model import plot_model
from .plane import plot_input_plane
from .samples import plot_counterexample, plot_lengths, plot_ranks, plot_signals

__all__ = [
    "plot_counterexample",
    "plot_hankel",
    "plot_input_plane",
    "plot_lengths",
    "plot_map",
    "plot_model",
    "plot_ranks",
    "plot_signals",
]
