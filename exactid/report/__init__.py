"""Results as text, LaTeX and pictures."""
