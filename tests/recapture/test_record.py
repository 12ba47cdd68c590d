import numpy as np
import pytest

from srel import DataError, Findings


def test_a_row_that_nobody_found_is_left_out_with_a_note_and_an_idle_reviewer_stays():
    findings = Findings([[1, 0, 0], [0, 0, 0], [1, 1, 0], [0, 0, 0]])
    assert (findings.n, findings.occasions, findings.reports) == (2, 3, 3)
    assert findings.found_by.tolist() == [[True, False, False], [True, True, False]]
    assert findings.notes == ("2 rows were found by nobody, and left out.",)


def test_the_record_is_a_frozen_copy():
    marks = np.ones((2, 2), dtype=bool)
    findings = Findings(marks)
    marks[0] = False
    assert findings == Findings([[1, 1], [1, 1]]) != Findings([[1, 1], [1, 0]])
    with pytest.raises(ValueError, match="read-only"):
        findings.found_by[0, 0] = False


def test_frequencies_are_padded_or_trimmed_to_the_reviewers():
    assert Findings.from_frequencies([4, 2], occasions=3).frequencies.tolist() == [4, 2, 0]
    assert Findings.from_frequencies([4, 2, 0, 0], occasions=2).reports == 8


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Findings([1, 0, 1]), "from_frequencies"),
        (lambda: Findings([[1, 0], [1]]), "in every row"),
        (lambda: Findings([[1, 0], [2, 1]]), "Row 2, column 1 of found_by is 2"),
        (lambda: Findings([[1, np.nan]]), "Row 1, column 2 of found_by is nan"),
        (lambda: Findings([[1, None]]), "column 2 of found_by is None"),
        (lambda: Findings([["x", ""]]), "read_findings"),
        (lambda: Findings([[1, 0]], reviewers=["A"]), "2 columns and 1 reviewers"),
        (lambda: Findings.from_frequencies([3, 1.5], occasions=2), "Frequency 2 is 1.5"),
        (lambda: Findings.from_frequencies([3, -1], occasions=2), "Frequency 2 is -1"),
        (lambda: Findings.from_frequencies([3, 2, 1], occasions=2), "found 3 times"),
        (lambda: Findings.from_frequencies([3], occasions=10**9), "batches"),
    ],
)
def test_bad_input_names_its_place(make, message):
    with pytest.raises(DataError, match=message):
        make()
