"""Effort and covariates beside counts, and roles that the user names outright."""

import numpy as np
import pytest

WEEKS = """Week ending,Defects,Tests run,Test hours,Churn
2024-01-07,2,400,80,5200
2024-01-14,1,410,70,
2024-01-21,6,390,60,5100
"""


def test_counts_keep_their_other_numbers_and_hours_are_the_effort(read):
    record = read(WEEKS)
    assert (record.counts.tolist(), record.ends.tolist()) == ([2, 1, 6], [7, 14, 21])
    assert (record.effort.tolist(), record.effort_name) == ([80, 70, 60], "Test hours")
    assert list(record.covariates) == ["Tests run", "Test hours", "Churn"]
    np.testing.assert_array_equal(record.covariates["Churn"], [5200, np.nan, 5100])


def test_effort_follows_its_intervals_through_start_and_end(read):
    record = read(WEEKS, start="2024-01-08", end="2024-02-01")
    assert record.effort.tolist() == [70, 60, 0]
    np.testing.assert_array_equal(record.covariates["Tests run"], [410, 390, np.nan])


@pytest.mark.parametrize(
    "columns",
    [{"count": "B", "effort": "A, net"}, "count=B, effort=A, net", ["count=B", "effort = a net"]],
)
def test_roles_may_be_named_in_each_spelling(read, columns):
    record = read('Week,"A, net",B\n1,5,3\n2,8,0\n3,2,1\n', columns=columns)
    assert (record.counts.tolist(), record.effort.tolist()) == ([3, 0, 1], [5, 8, 2])


def test_effort_may_be_named_as_the_clock(read):
    record = read("interval,failures,F\n1,3,4\n2,1,20\n3,2,1\n", columns="length=F")
    assert (record.ends.tolist(), record.counts.tolist()) == ([4, 24, 25], [3, 1, 2])


@pytest.mark.parametrize("columns", ["Defects", "bugs=Defects", "count=Nope", {"count": ""}])
def test_a_faulty_columns_option_is_named(refusal, columns):
    assert "columns" in refusal(WEEKS, columns=columns)
