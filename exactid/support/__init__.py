"""What every layer uses, and no mathematics: limits, progress, extras, and hooks for display."""
