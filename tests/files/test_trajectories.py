"""The same samples give the same result however they were saved."""

import io
import os
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest

import exactid as ei
from exactid.support import limits

ROWS = [["1", "0", "2.5", "-0.125"], ["0", "1", "0.1", "3"], ["-2", "0.5", "1000", "0.22"]]
DATA = ei.Trajectory([row[:2] for row in ROWS], [row[2:] for row in ROWS])
NAMES = ["u1", "u2", "y1", "y2"]


def table(separator=",", names=NAMES, rows=ROWS, end="\n"):
    return "".join(separator.join(row) + end for row in ([names] if names else []) + rows)


def with_column(name, values):
    return table(names=[name, *NAMES], rows=[[str(x), *row] for x, row in zip(values, ROWS * 9)])


@pytest.fixture
def read(tmp_path):
    """Returns the data, and keeps what was noted and warned of."""

    def read(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            data = ei.read_trajectory(path, **options)
        read.notes, read.warnings = (
            " ".join(str(w.message) for w in caught if w.category is kind)
            for kind in (ei.ExactidNote, ei.ExactidWarning)
        )
        return data

    return read


UNITS = ["U1 [V]", "input 2 (°C)", "output 1 [m s]", "y_2"]
FORMS = {
    "comma": table(),
    "comma and space": table(", "),
    "semicolon": table(";"),
    "decimal commas": table(";").replace(".", ","),
    "tab and decimal commas": table("\t").replace(".", ","),
    "spaces and decimal commas": table(" ").replace(".", ","),
    "quoted decimal commas": table('","', end='"\n"').replace(".", ",").join('" ')[:-2],
    "tab": table("\t"),
    "runs of spaces": "  " + table("   ", end=" \n  "),
    "trailing separators": table(end=",,\n"),
    "crlf": table(end="\r\n"),
    "cr": table(end="\r"),
    "doubled cr": table(end="\r\r\n"),
    "no last line end": table().strip(),
    "excel's sep line": "sep=;\n" + table(";"),
    "titles": "Tank test, input and output\nRate,10\n\n" + table(),
    "comments": "# u and y\n% more\n"
    + table().replace("3\n", "3 # peak\n# valve 2 open\n")
    + "# end",
    "empty rows around": "\n,,,\n" + table() + ",,,\n\n",
    "header behind #": "# made today\n# " + table(),
    "header behind # and spaces": "# input and output data\n# " + table(" "),
    "a row of units": table(rows=[["[V]", "[V]", "(m)", ""], *ROWS]),
    "a row of bare units": table(rows=[["V", "-", "1/min", "°C"], *ROWS]),
    "units": table(names=UNITS),
    "units and spaces": table("  ", names=UNITS),
    "subscripts": table(names=["u1_k", "u2_k", "y1(t)", "y2[k]"]),
    "savetxt's header as typed": "# u1,u2,y1,y2\n" + table(" ", names=None),
    "the same with spaces": "# u1, u2, y1, y2\n" + table(" ", names=None),
    "the other way round": "# u1 u2 y1 y2\n" + table(names=None),
    "brackets": table(names=["u[0]", "u[1]", "Y(1)", "Y(2)"]),
    "reversed": table(names=NAMES[::-1], rows=[row[::-1] for row in ROWS]),
    "spellings": table(rows=[["+1", "0/5", "25D-1", "−1/8"], ["-0", "1.", ".1", "3E0"], ROWS[2]]),
    "pandas index": with_column("", [0, 1, 2]),
    "jitter": with_column("Time (s)", [0, 0.104, 0.197]),
    "dates": with_column("timestamp", [f"2024-01-0{x}" for x in ("1 23:59", "2 00:00", "2 00:01")]),
    "one run": with_column("run", [7, 7, 7]),
    **{
        encoding: table(names=UNITS).encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "cp1251": ("Опыт\n" + table()).encode("cp1251"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_samples(form, read):
    assert read(FORMS[form]) == DATA
    assert not read.warnings


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table(names=None), {"inputs": "1,2", "outputs": "3,4"}),
        ("Title\n" + table(" ", names=None), {"inputs": [1, 2], "outputs": [3, 4]}),
        (
            "Rate,5\n" + table(names=["a", "b", "Level [m]", "d"]),
            {"inputs": "a,B", "outputs": "level,4"},
        ),
        ("# " + table(names=list("abcd")), {"inputs": ["a", "b"], "outputs": ["c", "d"]}),
        (table(names=["u1", "u2", "c", "d"]), {"outputs": "c,d"}),
        (
            with_column("", [0, 1, 2]).replace(",".join(NAMES), "0,1,2,3"),
            {"inputs": "2,3", "outputs": "4,5"},
        ),
        (table("\t").replace("1000", "1,000"), {"decimal": "point"}),
        (table(";").replace(".", ",").replace("1000", "1.000,0"), {"decimal": "comma"}),
        (table(":"), {"delimiter": ":"}),
        (table().encode("cp037"), {"encoding": "cp037"}),
    ],
)
def test_options_settle_the_rest(text, options, read):
    assert read(text, **options) == DATA


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *[
            (
                table(separator).replace("0.1" + separator, cell + separator),
                r"row 3, column 3 \('y1'\)",
            )
            for cell in (
                "",
                "NaN",
                "inf",
                "1/0",
                "1 2",
                "0x1",
                "1e999999999999",
                "__import__('os')",
            )
            for separator in ",;\t"
        ],
        (table().replace("\n0,1", "\n#N/A,1"), "row 3, column 1"),
        (table().replace("1,0,2.5,-0.125", "NaN,NaN,NaN,NaN"), "row 2, column 1"),
        (table().replace("1,0,2.5,-0.125", "1x,2x,3x,4x"), "row 2, column 1"),
        (table().replace("1,0,2.5", "u,0,2.5"), "row 2, column 1"),
        (table().replace("2.5", '"2".5'), "row 2, column 3"),
        (table().replace("2.5", "2,5"), "row 2, column 5"),
        (table()[:-6], "row 4, column 4"),
        (table() + table(), "row 5: a new run"),
        ("# " + table() + "# " + table(), "row 5: a new run"),
        (table() + "# run 2\n" + table(names=None), "row 5: a new run"),
        (with_column("trial", [1, 1, 2]), "row 4.*several runs"),
        (with_column("t", [0, 1, 2, 0, 1, 2]), "row 5.*several runs"),
        (with_column("t", [0, 1, 2, "mean"]), "row 5.*no sample"),
        (with_column("t", [0, 1, 2, ""]), "row 5.*no sample"),
        (table(names=None), "inputs="),
        (table(names=list("abcd")), "inputs="),
        (table(names=["u", "U", "y1", "y2"]), "not numbered apart"),
        ("u\ty\n1\t1,234\n", "decimal="),
        ("u;y\n1;1.234\n", "decimal="),
        ("u;y\n1,5;2.5\n", "decimal="),
        ("u,y\n1," + "1" * 1_000_001, "limit"),
        ("", "neither a header"),
        (b"\0\0\0\1\2" * 9, "text|encoding"),
    ],
    ids=lambda value: repr(value)[-40:],
)
def test_nothing_is_misread_in_silence(text, words, read):
    with pytest.raises(ei.InputError, match=words):
        read(text)


@pytest.mark.parametrize("columns", ["flow", "9", "0", "y1", "u1,u1"])
def test_bad_choices_of_columns(columns, read):
    with pytest.raises(ei.InputError, match="column"):
        read(table(), inputs=columns, outputs="y1")


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ([0, 1, 2, 4, 5], "row 5: time ('t') has a gap"),
        ([0, 1, 1, 2, 3], "row 4: time ('t') repeats"),
        ([0, 1, 2, 1, 2], "row 5: time ('t') steps back"),
        (["10:00:00", "10:00:01", "10:00:05", "10:00:06"], "row 4: time ('t') has a gap"),
    ],
)
def test_uneven_time_is_warned_of(times, words, read):
    assert len(read(with_column("t", times))) == len(times)
    assert words in read.warnings


@pytest.mark.parametrize("name", ["t", "created_at", "entry"])
@pytest.mark.parametrize("form", ["{}", "2026-03-01 10:00:0{}"])
def test_a_log_with_the_newest_sample_first_is_warned_of(name, form, read):
    times = [form.format(t) for t in (7, 6, 5, 4, 3, 2)]
    assert len(read(with_column(name, times))) == len(times)
    assert read.warnings.count("oldest sample first") == 1
    assert "steps back" not in read.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,1\n1,2\n3,3\n", "pandas"),
        ("1,2\n#3,3\n4,5\n", "row 2: skipped a comment that looks like a sample"),
        ("1 2 3 4 5 6\n1 2 3 4 5 6\n", "transposed"),
    ],
)
def test_doubtful_rows_are_warned_of(text, words, read):
    read(text, inputs="1", outputs="2")
    assert words in read.warnings


def test_what_is_left_out_is_named(read):
    assert read(with_column("operator", "abc").replace("3\n", "3\n\n")) == DATA
    assert "'operator'" in read.notes
    assert "row 4: skipped an empty row" in read.warnings


@pytest.mark.parametrize("digits", ["%.18e", "%.17g", "%.16e", "%.20f"])
def test_doubles_at_full_length(digits, read):
    text = io.StringIO()
    np.savetxt(text, np.array(ROWS, float), digits, header=" ".join(NAMES))
    assert read(text.getvalue()) == DATA
    assert "full length" in read.notes
    assert read(text.getvalue(), floats="literal") != DATA
    assert read(text.getvalue(), floats="binary").y[1][0] == Fraction(0.1)


@pytest.mark.parametrize(
    "values",
    [
        [Fraction(1, 2**24), 2**70],
        ["0.10000000000000001", 1],
        ["0.10000000000000001", "0.1"],
        [Fraction(10**6000 + 1, 7), Fraction(-1, 10**6000)],
    ],
    ids=range(4),
)
def test_what_we_write_reads_back_exactly(values, tmp_path):
    data = ei.Trajectory([1, 2], values)
    ei.write_trajectory(tmp_path / "data.csv", data)
    assert ei.read_trajectory(tmp_path / "data.csv") == data


def test_a_header_alone_is_an_empty_log(read):
    for header in ("u1,u2,y1\n", "# u1 u2 y1", "t;u1;u2;y"):
        assert read(header) == ei.Trajectory([], [], m=2, p=1)
    assert read("a,b\n", inputs="a", outputs="b") == ei.Trajectory([], [], m=1, p=1)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(table().encode("utf-16"))))
    assert ei.read_trajectory("-") == DATA


def test_a_failed_read_names_its_source(monkeypatch):
    class Failing(io.BytesIO):
        def read(self, size=-1):
            raise OSError(5, "Input/output error")

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Failing()))
    with pytest.raises(ei.InputError, match="cannot read standard input: Input/output error"):
        ei.read_trajectory("-")


def test_a_file_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    with pytest.raises(ei.InputError, match="limit of 10 bytes"):
        read(table())


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "data.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ei.InputError, match="No space"):
        ei.write_trajectory(tmp_path / "data.csv", DATA)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
