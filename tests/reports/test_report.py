"""A report is a plain value, and its words claim no more than is proven."""

import copy
import dataclasses
import io
import pickle
from pathlib import Path

import pytest

import exactid as ei
from exactid.cli.main import main

from ..cases import BAD, BOUNDS, GOOD
from ..inexact.pointwise.test_bounded import NOISY


@pytest.mark.parametrize("options", [{}, {"error": "5e-4", "horizon": 5}])
def test_a_report_is_rebuilt_from_its_fields(options):
    report = ei.certify(NOISY, **BOUNDS, **options)
    values = [getattr(report, field.name) for field in dataclasses.fields(report)]
    copies = ei.Report(*values), dataclasses.replace(report), pickle.loads(pickle.dumps(report))
    for other in (*copies, copy.copy(report)):
        assert (other, hash(other), str(other)) == (report, hash(report), str(report))
        assert other.as_dict() == report.as_dict()
    assert dataclasses.asdict(report)["reason"] == report.reason


def test_given_fields_are_kept():
    report = ei.Report(ei.Verdict.INCONSISTENT, "because", 14, 4, 4, NOISY)
    assert (report.reason, report.looks_rounded, report.first_unexplained) == (
        "because",
        False,
        None,
    )
    assert dataclasses.replace(report, first_unexplained=3) != report
    with pytest.raises(dataclasses.FrozenInstanceError):
        report.reason = "or not"


def test_a_caution_is_its_code_and_its_text():
    (caution,) = ei.certify(GOOD, **BOUNDS).cautions
    assert dataclasses.asdict(caution) == caution.as_dict()
    assert pickle.dumps(caution) == pickle.dumps(ei.Caution(caution.code, caution.text))


def test_no_sample_is_called_spare_while_rank_is_lacking(cli):
    assert "samples 14 (needs 14), rank 10 (needs 11)\n" in str(ei.certify(BAD, **BOUNDS))
    assert cli("certify bad.csv -N 4 --json").json["spare_samples"] == 1


def test_too_few_samples_say_nothing_of_data_that_no_system_explains():
    report = ei.certify(NOISY[:6], max_states=3, error="5e-4")
    assert "If any system within the bounds fits, its exact data fail" in report.reason
    assert "all data" not in report.explain()


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("certify bad.csv -N 4 --steps --certificate p.json --plot p.svg", "p.json p.svg"),
        ("certify good.csv -N 4 --latex --certificate p.json", "p.json"),
        ("identify good.csv -N 4 -o m.json --certificate p.json", "m.json p.json"),
        ("map good.csv --plot p.svg", "p.svg"),
    ],
)
def test_files_are_written_before_anything_is_printed(cli, monkeypatch, line, files):
    present = []

    class Watching(io.StringIO):
        def write(self, text):
            present.append(all(Path(name).exists() for name in files.split()))

    monkeypatch.setattr("sys.stdout", Watching())
    main(line.split())
    assert set(present) == {True}


def test_the_proof_after_the_steps_is_a_paragraph_of_its_own(cli):
    proof = cli("certify good.csv -N 4 --latex").out
    table = cli("certify good.csv -N 4 --latex --steps").out.removesuffix(proof)
    assert table.endswith("\n\n") and "Claim" not in table and "&" in table
