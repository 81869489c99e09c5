"""Not built yet."""


def plot_fit() -> None:
    raise NotImplementedError


def plot_score() -> None:
    raise NotImplementedError
