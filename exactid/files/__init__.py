"""Reading and writing data and systems."""
