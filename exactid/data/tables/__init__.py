"""From a grid of cells to runs of samples: headers, columns and time."""
