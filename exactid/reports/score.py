"""Not built yet."""


class Score:
    pass


def score() -> None:
    raise NotImplementedError
