"""The scripts in data/mutation, and the files that they wrote."""

import csv
import platform
import subprocess
import sys
from collections import Counter

import pytest

import srel
from srel import datasets

FOLDER = datasets.shipped("data") / "mutation"
posix = pytest.mark.skipif(sys.platform == "win32", reason="the limits need POSIX")


def python(*arguments):
    """The scripts set limits on their process, so they never run inside the test's own."""
    command = [sys.executable, "-B", *map(str, arguments)]
    return subprocess.run(command, cwd=FOLDER, check=True, capture_output=True, text=True).stdout


@posix
def test_a_small_run_is_the_same_for_one_worker_and_two(tmp_path):
    for jobs in (1, 2):
        folder = tmp_path / str(jobs)
        python("mutate.py", "--each", 2, "--inputs", 150, "--jobs", jobs, "--output", folder)
    one, two = ((tmp_path / jobs / "mutants.csv").read_text() for jobs in "12")
    rows = list(csv.DictReader(one.splitlines()))
    assert one == two
    assert set(Counter(row["kind"] for row in rows).values()) == {2}
    assert len(rows) == 8
    assert any(row["first_failure"] for row in rows)
    assert {(row["python"], row["seed"]) for row in rows} == {(platform.python_version(), "1")}


@posix
def test_skipping_inputs_that_miss_the_fault_changes_no_result():
    script = """
from mutate import *
impose_limits()
for mutant in choose(3, seed=2):
    print(*(first_failure(mutant, 150, "a", skip=skip)[0] or "-" for skip in (True, False)))
"""
    skipping, trying_all = zip(*map(str.split, python("-c", script).splitlines()), strict=True)
    assert skipping == trying_all
    assert len(set(skipping)) > 2


@posix
def test_an_endless_loop_and_a_huge_allocation_meet_the_limits():
    script = """
import itertools, mutate, sys
mutate.CPU_SECONDS = 0.05
mutate.impose_limits()
print(mutate.observe(lambda _: any(x < 0 for x in itertools.count()), None)[0])
print(mutate.observe(lambda _: len(bytes(2**30)), None)[0] if sys.platform == "linux" else "limit")
print(*mutate.observe(lambda _: 1 / 0, None), *mutate.observe(lambda _: 1 + 1, None))
"""
    expected = "limit limit exception ZeroDivisionError answer 2"
    assert " ".join(python("-c", script).split()) == expected


def test_a_mutant_differs_by_its_one_slip_and_leaves_the_original_alone(tmp_path):
    (tmp_path / "tiny.py").write_text("def f(x):\n    return x + 3 if x < 5 else x\n")
    script = """
import sys
sys.path.append(sys.argv[1])
from slips import build, mutants
for m in mutants("tiny"):
    print(m.change, build("tiny", m.number).f(5), build("tiny", m.number).f(4), sep=",")
print("original", build("tiny").f(5), build("tiny").f(4), sep=",")
"""
    lines = python("-c", script, tmp_path).splitlines()
    assert len(lines) == 3 + 5 + 3 + 4 + 1  # condition, comparison, arithmetic, constant, original
    assert {"< to <=,8,7", "+ to *,5,12", "3 to 2,5,6", "negated,8,4", "original,5,7"} < set(lines)


def test_mutants_that_never_fail_are_kept_and_marked():
    rows = datasets.table("mutation/mutants.csv")
    assert set(Counter(row["kind"] for row in rows).values()) == {400}
    unmarked = {row["outcome"] for row in rows if row["first_failure"] == ""}
    assert unmarked == {"never failed", "never reached"}


@posix
def test_the_bundled_log_is_the_split_that_the_script_draws_from_the_measurements(tmp_path):
    script = """
from mutate import *
write(Path(sys.argv[1]), example_log(list(csv.DictReader(open("mutants.csv"))), seed=1))
"""
    python("-c", script, tmp_path / "log.csv")
    assert (tmp_path / "log.csv").read_text() == (FOLDER / "mutant_log.csv").read_text()
    log = srel.load("mutant-log")
    assert (log.seeded, log.seeded_found) == (100, 80)
