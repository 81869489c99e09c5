"""Each part of the exact theory on many tiny records, against ranks of whole Hankel matrices.

These tests are quick for what they cover, so the mutation runs use them first.
"""

import random
from dataclasses import replace
from itertools import count, islice

import pytest

import exactid as ei
from exactid.data.bounds import Bounds
from exactid.data.hankel import Hankel
from exactid.data.record import ONES, Record
from exactid.data.trajectory import to_record
from exactid.identification import shortest_laws as search
from exactid.identification.informativity import assess_exact, first_informative_length
from exactid.identification.minimal import InconsistencyMonitor, minimal_degrees
from exactid.identification.modular import order_basis
from exactid.identification.modular.verdict import GuidedSearch, assess_guided
from exactid.identification.residuals import Residuals
from exactid.identification.rivals import _law_sets
from exactid.rational import modular
from exactid.rational.numbers import ZERO, to_number

from .. import definition
from ..cases import BAD, GOOD, OFFSET, STUCK
from .records import arbitrary_record
from .test_guided import facts
from .test_minimal import with_stuck_modes
from .test_stuck import disturbed


def rank(record, k, rows):
    return Hankel(record, k, rows).windows().rank()


def rank_H(record, k):
    return rank(record, k, record.paper_rows(k)) if k >= 0 else int(record.offset)


def rank_G(record, k):
    return rank(record, k, record.paper_rows(k, newest_outputs=False))


def degree(record, output):
    """The first depth at which the newest row of this output depends on the rows above it."""
    for k in range(8):
        rows = record.rows(k, [k + (i <= output) for i in range(record.p)])
        if rank(record, k, rows) == rank(record, k, rows[:-1]):
            return k
    return 99


def is_open(record, k):
    return rank_G(record, k) < record.m + rank_H(record, k - 1)


def tiny_record(seed):
    record, bounds = arbitrary_record(seed)
    return replace(record, runs=tuple(run[:13] for run in record.runs[:3])), bounds


def stuck_case(seed):
    """Runs with a mode that no input moves, and bounds near their fewest states."""
    draw = random.Random(seed)
    runs = with_stuck_modes(draw) if seed % 2 else [disturbed(draw)]
    assumed = {"offset": seed % 3 == 0}
    L, N = draw.randint(2, 4), min(ei.fewest_states(runs) + draw.randint(0, 2), 6)
    return to_record(runs, **assumed), Bounds(L, N), definition.verdict(runs, L, N, **assumed)


RECORDS = [case for case in map(tiny_record, range(80)) if case[0]]
DEGREES = [tuple(degree(record, i) for i in range(record.p)) for record, _ in RECORDS]
STUCK_CASES = list(map(stuck_case, range(120)))
PARTS = pytest.mark.parametrize("part", [slice(i, None, 4) for i in range(4)], ids=range(4))


@PARTS
@pytest.mark.parametrize("idle", [1, 16])
def test_the_degrees_however_the_search_goes(idle, part, monkeypatch):
    monkeypatch.setattr(search, "_IDLE_DEPTHS", idle)
    monkeypatch.setattr(search, "_FAR_DEPTH", idle)
    for (record, bounds), degrees in zip(RECORDS[part], DEGREES[part]):
        earlier = search.shortest_laws(record.prefix(len(record) - 1), bounds)
        for known in (None, earlier):
            laws = search.shortest_laws(record, bounds, known)
            if bounds.admit(max(degrees), sum(degrees)):
                assert laws.degrees == degrees
            else:
                assert not laws.fits(bounds)
                assert all(found <= true for found, true in zip(laws.degrees, degrees))


@PARTS
def test_the_open_depth_and_the_inputs_to_avoid(part):
    for (record, _), degrees in zip(RECORDS[part], DEGREES[part]):
        if max(degrees) < 99:
            laws = search.shortest_laws(record)
            k = next((k for k in range(6) if is_open(record, k)), 6)
            assert [laws.first_open_depth(0, high) for high in (1, 5)] == [min(k, 2), k]
            avoid = search.stalling_inputs(laws, k)
            for u in (record.samples[-1][: record.m], (ZERO,) * record.m):
                longer = record.extended(u + (ZERO,) * record.p)
                assert (u in avoid) == (rank_G(longer, k) == rank_G(record, k))


@PARTS
def test_the_verdict_on_stuck_modes_is_that_of_definition_2(part):
    for record, bounds, verdict in STUCK_CASES[part]:
        found = assess_exact(record, bounds)
        assert found.verdict == verdict
        if found.rank is not None and not found.model:
            k = found.laws.first_open_depth(0, found.depth)
            stuck = InconsistencyMonitor().is_stuck(found.laws, bounds, k)
            assert stuck == (verdict == "inconsistent")


@pytest.mark.parametrize("seed", [3, 120, 138, 167, 270])
def test_the_fewest_states_of_a_minimal_system_where_the_kernel_has_little_to_spare(seed):
    runs, offset = with_stuck_modes(random.Random(seed)), seed % 3 == 0
    laws = search.shortest_laws(to_record(runs, offset=offset))
    n = sum(minimal_degrees(laws, Bounds(6, 9)))
    verdicts = [definition.verdict(runs, 6, N, offset=offset) for N in (n - 1, n)]
    assert [verdict == "inconsistent" for verdict in verdicts] == [True, False]


@pytest.mark.parametrize("offset", [False, True])
def test_a_stuck_part_between_two_that_are_not(offset):
    """The outputs have the degrees 1, 2 and 3, and no input moves the second."""
    u = [1, 0, -2, 3, 1, 1, 0, -1, 2, 4, -3, 0][: 11 + offset]
    y = [
        (u[t - 1] if t else 0, (1, 2, 1, 0)[t % 4] - (not offset), t**3 % 11) for t in range(len(u))
    ]
    data = ei.Trajectory(u, y)
    n = search.shortest_laws(to_record(data, offset=offset)).states
    report = ei.certify(data, max_states=n, offset=offset)
    assert report.verdict == definition.verdict(data, n, n, offset=offset) == "inconsistent"
    assert report._found.stuck.outputs == [0, 1]
    assert ei.verify(ei.certificate(report))


@PARTS
def test_rivals_are_within_the_bounds(part):
    for record, bounds, *_ in RECORDS[part] + STUCK_CASES[part]:
        if (found := assess_exact(record, bounds)).verdict == "not_informative":
            for model in found.rivals[:2]:
                assert bounds.admit(model.space.observable_rows().steps, model.space.n)


def test_no_candidate_for_a_rival_is_past_the_bounds():
    """The first candidates nearly always do, so the later ones are tested on their own."""
    laws, bounds = search.shortest_laws(to_record(BAD)), Bounds(4, 4)
    for candidate in islice(_law_sets(laws, bounds), 40):
        degrees = [law.degree for law in candidate]
        assert bounds.admit(max(degrees), sum(degrees))


def test_the_monitor_looks_again_when_the_record_has_changed():
    monitor, bounds, verdicts = InconsistencyMonitor(), Bounds(2, 3), []
    for length in range(1, len(STUCK) + 1):
        laws = search.shortest_laws(to_record(STUCK[:length]))
        verdicts.append(monitor.is_stuck(laws, bounds, laws.first_open_depth(0, 2)))
    assert verdicts == [definition.verdict(STUCK[:t], 2, 3) == "inconsistent" for t in range(1, 7)]


def test_what_an_assessment_reports():
    record = to_record(ei.examples.paper.simulate(GOOD.u * 2))
    found, past = assess_exact(record, Bounds(4, 4)), assess_exact(record, Bounds(1, 2))
    assert (found.figures, found.spare, found.states_at_least) == ((2, 3, 3, 11), 14, 3)
    assert (past.figures, past.states_at_least, past.fit, past.box) == (None,) * 4
    assert (past.larger.degrees, found.box) == ((1, 2), None)
    assert assess_exact(to_record(OFFSET), Bounds(1, 1)).verdict == "inconsistent"


def test_bounds_of_zero_give_each_coefficient_as_a_point():
    record = replace(to_record(ei.System(2, 3, 1, 5).simulate([1, 0, 2, 1])), errors=(ZERO, ZERO))
    box = assess_exact(record, Bounds(1, 1)).box  # y(t + 1) = -7 u(t) + 2 y(t) + 5 u(t + 1)
    assert (box.rows, box.ends) == ((0, 1, 2), (((-7, -7), (2, 2), (5, 5)),))


@pytest.mark.parametrize(
    ("data", "N", "length"),
    [(GOOD, 4, 14), (GOOD[:13], 4, None), (OFFSET, 1, None), (OFFSET, 0, None), (OFFSET[1:], 0, 1)],
)
def test_the_first_informative_length(data, N, length):
    assert first_informative_length(to_record(data), Bounds(N, N)) == length


@PARTS
def test_residuals_follow_a_record_to_the_first_window_that_breaks_a_law(part):
    for seed, (record, _) in enumerate(RECORDS[part]):
        scales = [to_number(1) / (2 + c) for c in range(record.m + record.p)]
        runs = [[tuple(a * b for a, b in zip(x, scales)) for x in run] for run in record.runs]
        record, start = replace(record, runs=tuple(map(tuple, runs))), len(record) // 2
        laws = search.shortest_laws(record.prefix(start), Bounds(3, 9))
        if laws.fits(Bounds(3, 9)):
            residuals = Residuals(laws.solved(), record.m, start * (seed % 2))
            for length in range(start, len(record) + 1, 1 + seed % 3):
                prefix = record.prefix(length)
                holds = not any(breaks(prefix, law) for law in laws.solved())
                assert residuals.hold(prefix) == holds
                if not holds:
                    break


def test_from_rest_a_law_must_hold_on_the_first_samples_too():
    record = to_record(ei.Trajectory([0, 0, 0, 1, 0], [1, 2, 4, 8, 17]))
    laws = search.shortest_laws(record).solved()
    assert Residuals(laws, 1).hold(record)
    assert not Residuals(laws, 1).hold(replace(record, at_rest=True))


def breaks(record, law):
    H = Hankel(record, law.degree, [*range(len(law.weights)), ONES])
    return H.first_violations([law.shifted(0, law.degree)], H.ends)


FACTS = [facts(assess_exact(*case)) for case in RECORDS]


@PARTS
@pytest.mark.parametrize("prime", [modular.PRIME, 3, 7])
def test_a_guide_changes_nothing(prime, part, monkeypatch):
    monkeypatch.setattr(modular, "PRIME", prime)
    monkeypatch.setattr(order_basis, "_LEAST_BLOCK", 1)
    for case, expected in zip(RECORDS[part], FACTS[part]):
        assert facts(assess_guided(*case)) == expected


@PARTS
@pytest.mark.parametrize("prime", [modular.PRIME, 2])
def test_the_guided_ranks_of_a_growing_record(prime, part, monkeypatch):
    monkeypatch.setattr(modular, "PRIME", prime)
    for record, bounds in RECORDS[part][:8]:
        guided, lengths = GuidedSearch(record, bounds), count(len(record.runs[-1]) // 2, 2)
        while (time := next(lengths)) < len(record.runs[-1]):
            data, sample = record.until(time), record.runs[-1][time]
            laws = guided.laws(data)
            assert laws.degrees == search.shortest_laws(data, bounds).degrees
            for k in range(bounds.max_lag + 2) if laws.fits(bounds) else ():
                ranks = rank_G(data, k), rank_H(data, k)
                assert (laws.G(k).rank(), laws.H(k).rank()) == ranks
                raises = guided.raises_rank_G(laws, k, sample[: record.m])
                assert raises <= (rank_G(data.extended(sample), k) > ranks[0])


def test_columns_that_are_redundant_in_G_need_not_be_in_H():
    """Under a step, G_1 has dependent rows and columns, and the newest output adds to its rank."""
    record, bounds = to_record(ei.Trajectory([1] * 6, [0, 1, 0, 2, 5, 3])), Bounds(4, 4)
    guided = GuidedSearch(record, bounds)
    for _ in range(2):  # The second search knows the redundant columns from the first.
        laws = guided.laws(record)
        assert (laws.degrees, laws.G(1).rank(), laws.H(1).rank()) == ((degree(record, 0),), 2, 3)


def test_an_unlucky_prime_raises_no_degree_when_a_search_resumes(monkeypatch):
    monkeypatch.setattr(modular, "PRIME", 2)
    y = [(0, 0), (1, 0), (0, 0), (1, 0), (0, 1), (1, 0)]
    record, bounds = to_record(ei.Trajectory([1, 0, 0, 1, 1, 0], y)), Bounds(9, 9)
    known = replace(search.shortest_laws(record), laws=(None, None))
    assert GuidedSearch(record, bounds).laws(record, known).degrees == known.degrees


def runs_for_a_guide(seed):
    """Short noise, which keeps breaking laws: in one run, a few, or more than a guide takes in."""
    draw = random.Random(seed)
    lengths = [[12], [7, 6, 5], [2] * 14, [1, 8, 2, 6]][seed % 4]
    levels = draw.choice([[0, 1], [0, 0, 0, 1], range(-2, 3)])
    runs = [[tuple(map(to_number, draw.choices(levels, k=2))) for _ in range(t)] for t in lengths]
    record = Record(1, 1, tuple(map(tuple, runs)), at_rest=seed % 3 == 1, offset=seed % 3 == 2)
    return record, [(rank_G(record, k), rank_H(record, k)) for k in range(7)]


GUIDED = list(map(runs_for_a_guide, range(48)))


@PARTS
@pytest.mark.parametrize("block", [1, 16])
def test_a_guide_has_the_ranks_of_the_samples_that_it_took_in(block, part, monkeypatch):
    monkeypatch.setattr(order_basis, "_LEAST_BLOCK", block)
    for record, ranks in GUIDED[part]:
        guide = order_basis.Guide(record, 6, modular.PRIME)
        guide.follow(record, len(record) - 1)
        assert not any(guide.raises_rank_G(record, k, (to_number(7),)) for k in range(7))
        guide.follow(record)
        profile = guide.profile()
        for k, (G, H) in enumerate(ranks):
            assert profile.rank_G(k) <= G and profile.rank_H(k) <= H
            assert (profile.rank_G(k), profile.rank_H(k)) == (G, H) or len(guide) < len(record)
