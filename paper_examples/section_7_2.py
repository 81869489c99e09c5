"""Section 7.2: persistently exciting, yet not informative. section_7_2.csv is as printed."""

from figures import HERE, compare

import exactid as ei

printed = ei.read_trajectory(HERE / "section_7_2.csv")
data = ei.read_model(HERE / "system.json").simulate(printed.u)
report = ei.certify(data, max_lag=4, max_states=4)

print(ei.counterexample(data, max_lag=4, max_states=4), end="\n\n")
figures = [
    ("outputs as printed", True, data == printed),
    ("exciting of order L^a + 1 = 4", True, ei.is_persistently_exciting(data, 4)),
    ("rank H_3,14", 10, report.rank),
    ("rank needed", 11, report.required_rank),
    ("verdict", "not_informative", report.verdict),
]
raise SystemExit(compare(figures))
