"""The batches of inputs in data/mutation, and the script that measured them."""

import pytest

from srel import DataError, datasets
from srel.course import chapter9
from tests.test_mutation_experiment import FOLDER, posix, python


def test_each_mutants_first_batch_holds_the_first_failure_that_was_measured_apart():
    mutants, batches = (datasets.table(f"mutation/{name}.csv") for name in ("mutants", "batches"))
    for mutant, row in zip(mutants, batches, strict=True):
        assert (row["module"], row["line"], row["change"]) == (
            mutant["module"],
            mutant["line"],
            mutant["change"],
        )
        first = mutant["first_failure"] or 10**6
        assert row["found_by"].find("x") == ((first - 1) // 10 if first <= 2000 else -1)


@posix
def test_a_batch_finds_a_mutant_exactly_when_one_of_its_inputs_does():
    script = """
from batches import *
impose_limits()
for mutant in choose(2, seed=2):
    print(marks(mutant, 120, 1, "a"), marks(mutant, 12, 10, "a"))
"""
    singly, in_tens = zip(*map(str.split, python("-c", script).splitlines()), strict=True)
    for single, tens in zip(singly, in_tens, strict=True):
        assert [mark == "x" for mark in tens] == [
            "x" in single[i : i + 10] for i in range(0, 120, 10)
        ]
    assert len(set(in_tens)) > 2


@posix
def test_the_bundled_findings_are_those_that_the_script_draws_from_the_measurements(tmp_path):
    script = """
import sys
from batches import *
write(Path(sys.argv[1]), example_findings(list(csv.DictReader(open("batches.csv"))), seed=1))
"""
    python("-c", script, tmp_path / "findings.csv")
    assert (tmp_path / "findings.csv").read_text() == (FOLDER / "mutant_findings.csv").read_text()


def test_a_contest_needs_whole_rounds_of_the_measured_batches():
    with pytest.raises(DataError, match="100, 200"):
        chapter9.load_batches().contest(150, 1)
