"""Cells keep what they hold."""

import re
import tracemalloc
from datetime import date, datetime, time, timedelta

import pytest

import exactid as ei

from .samples import DATA, HALVES, Read, U, Y, repacked, workbook

ROWS = [["u", "y"], *zip(U, Y)]


def test_numbers_keep_their_values_beside_text():
    content = workbook(data=[["u", "y"], [True, 1.125], [False, "2,25"]])
    for options in ({}, {"decimal": "comma"}):
        assert Read(content, **options).runs == (ei.Trajectory([1, 0], ["9/8", "9/4"]),)


@pytest.mark.parametrize(
    ("names", "times", "form"),
    [
        (["time"], [[timedelta(hours=h)] for h in range(21, 29)], None),
        (["time"], [[h / 24] for h in range(21, 29)], "h:mm:ss"),
        (["time"], [[datetime(2024, 1, 1) + timedelta(seconds=s / 10)] for s in range(8)], None),
        (["date", "time"], [[date(2024, 1, 1 + h // 24), time(h % 24)] for h in range(21, 29)], ""),
    ],
    ids=["durations", "durations shown as times", "stamps", "date and time"],
)
def test_times(names, times, form):
    def saved(rows):
        def change(page):
            for (cell,) in page.iter_rows(min_row=2, max_col=1) if form else ():
                cell.number_format = form

        return workbook(change, data=rows)

    rows = [[*first, *row] for first, row in zip([names, *times], ROWS)]
    read = Read(saved(rows))
    assert (read.runs, read.warnings) == ((DATA,), "")
    assert Read(saved(rows[:4] + rows[5:]), gaps="split").runs == (DATA[:3], DATA[4:])


def test_formulas_that_give_empty_text():
    def computed(name, xml):
        return re.sub(rb"><f>(.*?)</f><v ?/?>(</v>)?", rb' t="str"><f>\1</f><v></v>', xml)

    content = workbook(data=[*ROWS, *[['=IF(TRUE,"",1)'] * 2] * 3])
    assert Read(repacked(content, computed)).runs == (DATA,)
    with pytest.raises(ei.InputError, match="not yet computed"):
        Read(content)


def test_far_cells_cost_nothing():
    def change(page):
        page["XFD1"].number_format = page["A20000"].number_format = "0.0"

    content = workbook(change, data=ROWS + ROWS[1:] * 200)
    tracemalloc.start()
    (run,) = Read(content).runs
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(run), run[:8]) == (8 * 201, DATA)
    assert peak < 20e6


@pytest.mark.parametrize("options", [{}, {"inputs": "1", "outputs": "2"}], ids=str)
def test_the_one_sheet_that_holds_data(options):
    notes = [["Tank test"], ["Operator", "me"], ["Rate", 10]]
    read = Read(workbook(notes=notes, empty=[], log=ROWS, words=[["a", "b"]]), **options)
    assert read.runs == (DATA,)
    assert "sheet 'log'" in read.notes


def test_what_lies_around_the_table():
    rows = [["Tank test"], [], *([None, *row] for row in ROWS)]
    rows[4] += [None, "mean", 1.5]
    assert Read(workbook(data=rows)).runs == (DATA,)
    assert Read(workbook(data=[*ROWS[:4], [], [], *ROWS[4:]]), gaps="split").runs == HALVES
