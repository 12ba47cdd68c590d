import dataclasses
import pickle

import numpy as np
import pytest

import srel
from srel import DataError, FailureCounts, FailureTimes, SeedingLog


def test_gaps_and_times_describe_the_same_record():
    record = FailureTimes.from_gaps([3, 0, 4], end=10)
    assert record == FailureTimes([3, 3, 7], 10) == pickle.loads(pickle.dumps(record))
    assert (record.n, record.end, record.gaps.tolist()) == (3, 10, [3, 0, 4])
    assert record.first(2) == FailureTimes([3, 3]) != record


def test_an_end_that_differs_from_the_last_failure_by_rounding_is_that_failure():
    for gaps, end in [([0.1, 0.2], 0.3), ([0.1] * 10, 1.0)]:
        record = FailureTimes.from_gaps(gaps, end)
        assert record.end == record.times[-1]


def test_a_record_cannot_be_changed_even_through_the_array_it_came_from():
    times = np.array([1.0, 2.0])
    record = FailureTimes(times)
    times[0] = 0
    assert record.times[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        record.times[0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        record.end = 5


def test_tied_detections_give_one_record_in_any_row_order():
    one = SeedingLog([True, False, False], seeded=5, times=[2, 2, 1])
    assert one == SeedingLog([False, False, True], seeded=5, times=[1, 2, 2])
    assert (one.n, one.real_found, one.seeded_found) == (3, 2, 1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: FailureTimes([1, 5, 3]), "Failure time 3 is 3"),
        (lambda: FailureTimes([1, np.nan]), "Failure time 2 is nan"),
        (lambda: FailureTimes([1, 5], end=4), "before the last failure"),
        (lambda: FailureTimes([]), "no failures"),
        (lambda: FailureTimes([[1, 2]]), "flat list"),
        (lambda: FailureTimes(["soon"]), "plain number"),
        (lambda: FailureTimes(np.array(["2024-01-01"], dtype="datetime64[D]")), "srel.read"),
        (lambda: FailureTimes.from_gaps([1, -2]), "Gap 2 is -2"),
        (lambda: FailureCounts([1, 1], [2, 3]), "Interval end 2"),
        (lambda: FailureCounts([0, 1], [2, 3]), "Interval end 1 is 0"),
        (lambda: FailureCounts([1, 2], [2, 0.5]), "Count 2 is 0.5"),
        (lambda: FailureCounts([1, 2], [2]), "2 interval ends and 1 counts"),
        (lambda: SeedingLog([1, 0, 1], seeded=1), "Detection 3 is seeded fault number 2"),
        (lambda: SeedingLog(["real"], seeded=1), "Detection 1 is 'real'"),
        (lambda: SeedingLog([True], seeded=0), "seeded is 0"),
        (lambda: SeedingLog([True], seeded=1, times=[1, 2]), "2 times"),
        (lambda: srel.load("sys9"), "Choose from nlr"),
    ],
)
def test_bad_observations_are_refused_with_their_place(make, words):
    with pytest.raises(DataError, match=words):
        make()


def test_sys1_has_the_size_and_total_that_its_paper_states():
    sys1 = srel.load("sys1")
    assert (sys1.n, sys1.end, int(np.sum(sys1.gaps == 0)), sys1.unit) == (136, 88_682, 3, "seconds")
