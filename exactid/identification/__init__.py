"""The paper's theory for exact data: from a record to its laws, its verdict and its model.

Read ``shortest_laws.py`` (Proposition 3) and ``informativity.py`` (Theorem 4) first. A *law* is a
difference equation that the data obey: a vector in the left kernel of a Hankel matrix.
"""
