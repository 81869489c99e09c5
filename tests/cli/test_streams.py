"""Standard streams that are redirected, closed or full, and several runs through simulate."""

import subprocess
import sys
from pathlib import Path

import pytest

import exactid as ei

linux = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


def shell(line):
    start = f"import sys; sys.path[:0] = [{str(Path(ei.__file__).parents[1])!r}]; "
    start += "from exactid.cli.main import main; sys.exit(main())"
    command = ["sh", "-c", f'"$0" -c "$1" {line}', sys.executable, start]
    return subprocess.run(command, capture_output=True, text=True)


@linux
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_a_log_is_appended_to(name, cli):
    Path("log.txt").write_text("earlier\n")
    assert shell(f"simulate plant.json good.csv -o {name} >> log.txt").returncode == 0
    assert Path("log.txt").read_text() == "earlier\n" + cli("simulate plant.json good.csv").out


@linux
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("identify - -N 4 -o good.csv < good.csv", "would overwrite"),
        ("identify good.csv -N 4 -o /dev/stdout >> good.csv", "would overwrite"),
        ("identify bad.csv -N 4 -o good.csv >> good.csv", "would overwrite"),
        ("certify good.csv -N 4 >&-", "standard output is closed"),
        ("certify - -N 4 <&-", "standard input: it is closed"),
        ("certify good.csv -N 4 > /dev/full", "No space"),
        ("--help > /dev/full", "No space"),
        ("identify good.csv -N 4 -o /dev/full", "No space"),
    ],
)
def test_nothing_is_lost(line, words, cli):
    before, done = Path("good.csv").read_text(), shell(line)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert words in done.stderr
    assert Path("good.csv").read_text() == before


@linux
@pytest.mark.parametrize("redirection", ["2>&-", "2> /dev/full"])
def test_notes_that_cannot_be_shown_change_nothing(redirection, cli):
    done = shell(f"simulate plant.json good.csv {redirection}")
    assert (done.returncode, done.stdout) == (0, cli("simulate plant.json good.csv").out)


def test_simulate_starts_each_run_from_its_own_state(cli):
    system = ei.System("1/2", 1, 1)
    model = ei.Model(system, initial_states=[[4], [0]], state_offset=[1], output_offset=[10])
    ei.write_system("two.json", model)
    ei.write_system("one.json", ei.Model(system, [4]))
    Path("u.csv").write_text("u\n1\n0\n")
    Path("gap.csv").write_text("u\n1\n\n0\n")
    expected = "run,u1,y1\n1,1,14\n1,0,14\n2,1,10\n2,0,12\n"
    assert cli("simulate two.json u.csv u.csv").out == expected
    assert cli("simulate two.json u.csv u.csv --json").json["runs"][1]["y"] == [["10"], ["12"]]
    assert cli("simulate one.json u.csv u.csv").out == "run,u1,y1\n1,1,4\n1,0,3\n2,1,4\n2,0,3\n"
    assert "2 of the 3 runs" in cli("simulate two.json u.csv u.csv u.csv").err
    assert "after a gap" in cli("simulate one.json gap.csv --gaps split").err
