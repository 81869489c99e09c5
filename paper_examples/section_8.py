"""Section 8: the lengths of the three methods. large_run.py really runs the 5850 samples."""

from figures import HERE, compare

import exactid as ei

L, N = 100, 150
system = ei.read_system(HERE / "section_8.json")
m, n = system.m, system.n
lengths = ei.experiment_lengths(m=m, lag=system.lag, states=n, max_lag=L, max_states=N)

figures = [
    ("m, p", (80, 10), (m, system.p)),
    ("lag, n", (20, 100), (system.lag, n)),
    ("shortest experiment", 5850, lengths.shortest),
    ("fixed depth, by the paper's formula", L + (L + 1) * 80 + 100, lengths.fixed_depth),
    ("persistently exciting", 20330, lengths.persistent),
]
raise SystemExit(compare(figures))
