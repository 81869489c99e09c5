"""Section 7.1: the 14-sample experiment. section_7_1.csv is as printed."""

from figures import HERE, compare

import exactid as ei

true = ei.read_model(HERE / "system.json")
printed = ei.read_trajectory(HERE / "section_7_1.csv")

experiment, plant = ei.OnlineExperiment(m=2, p=2, max_lag=4, max_states=4), true.plant()
for u in printed.u:
    if not experiment.done:
        experiment.tell(u, plant(u))
data, report = experiment.data, experiment.report
model = ei.identify(data, max_lag=4, max_states=4)
ranks = {(1, 3): 2, (1, 8): 7, (2, 9): 7, (2, 11): 9, (3, 12): 9, (3, 14): 11}

print(model, end="\n\n")
figures = [
    ("outputs as printed", True, data == printed),
    *[(f"rank H_{k},{t}", rank, ei.rank_H(data[:t], k)) for (k, t), rank in ranks.items()],
    ("lag, states, depth", (2, 3, 3), (report.lag, report.states, report.depth)),
    ("stops at T", 14, len(data) if experiment.done else None),
    ("T for L = 3, N = 6", 14, ei.first_informative(data, max_lag=3, max_states=6)),
    ("isomorphic to the true system", True, ei.isomorphism(model, true).isomorphic),
]
raise SystemExit(compare(figures))
