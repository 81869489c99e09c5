"""Not built yet."""


class Audit:
    pass


def audit() -> None:
    raise NotImplementedError
