"""The page that ``exactid playground`` opens, and the two ways in which it reaches the library.

The page draws and words things, and computes nothing. It asks ``answers.answer``: through
``server`` on this machine, or in the browser's own Python after ``export``.
"""
