"""Not built yet."""


class Family:
    pass
