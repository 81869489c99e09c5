"""Small certificates written by hand, and the definitions that the checker's parts must meet."""

from fractions import Fraction

from exactid.certificates import check

TINY = Fraction(1, 10**9)


def written(value):
    """Numbers as a certificate has them: strings, in nested lists."""
    return [written(x) for x in value] if isinstance(value, (list, tuple)) else str(value)


def system(A, B, C, D, **more):
    given = {"A": A, "B": B, "C": C, "D": D, **more}
    return {name: written(value) for name, value in given.items()}


def about_data(claim, u, y, L, N, witness, sizes=None, **assumed):
    m, p = sizes or (len(u[0]), len(y[0]))
    return {
        "format": check.FORMAT,
        "version": 3,
        "claim": claim,
        "bounds": {"max_lag": L, "max_states": N},
        "assumptions": {"at_rest": False, "offset": False, **assumed},
        "sizes": {"m": m, "p": p},
        "data": {"u": written(u), "y": written(y)},
        "witness": witness,
    }


def about_systems(claim, first, second, witness):
    header = {"format": check.FORMAT, "version": 1, "claim": claim}
    return {**header, "first": first, "second": second, "witness": witness}


def answer(proof):
    """What the checker says: "proved: ..." or "fails: ..."."""
    try:
        return f"proved: {check.check(proof)}"
    except check.Fails as failure:
        return f"fails: {failure}"


def holds(proof):
    return answer(proof).startswith("proved")


def small_data(draw):
    """A few short runs of small fractions, under any assumption."""
    m, p = draw.randint(1, 2), draw.randint(1, 2)
    values = draw.choice([[0, 1], [1], [-2, 0, 1, 3, Fraction(1, 2), Fraction(-2, 3)]])
    lengths = draw.choice([[6], [3], [1, 5], [2, 4, 3]])
    runs = [[draw.choices(values, k=m + p) for _ in range(length)] for length in lengths]
    at_rest, offset = draw.choice([(False, False), (True, False), (False, True)])
    return check.Data(m, p, runs, at_rest, offset)


def labelled_hankel(data, k):
    """Each row of H_k with its channel: None for the ones, then the outputs, then the inputs."""
    zeros = [[0] * (data.m + data.p)] * (k if data.at_rest else 0)
    runs = [zeros + run for run in data.runs]
    windows = [run[t : t + k + 1] for run in runs for t in range(len(run) - k)]
    rows = [(None, [1] * len(windows))] if data.offset else []
    for channels in (range(data.m, data.m + data.p), range(data.m)):
        rows += [(c, [w[shift][c] for w in windows]) for shift in range(k + 1) for c in channels]
    return rows


def simulate(A, B, C, D, x0, u, constants=None):
    """The outputs, on fractions. ``constants`` are added to the next state and to the output."""
    x, outputs = list(x0), []
    for sample in u:
        rows = zip(A + C, B + D, constants or [0] * len(A + C))
        both = [sum(g * v for g, v in zip(a + b, x + list(sample))) + e for a, b, e in rows]
        x = both[: len(A)]
        outputs.append(both[len(A) :])
    return outputs
