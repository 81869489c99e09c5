"""Not built yet."""


class FitResult:
    pass


def fit() -> None:
    raise NotImplementedError
