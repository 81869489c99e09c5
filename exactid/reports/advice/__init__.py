"""Diagnoses and cautions, as values. They are worked out on demand, and change no verdict."""
