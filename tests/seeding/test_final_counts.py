import math

import numpy as np
import pytest
from scipy import stats

from srel import DataError, seeding


def test_mills_ratio_by_hand():
    assert seeding.mills(30, 20, 50).faults == 75
    # Half the seeded faults were missed, so a quarter of the real ones, found twice as fast.
    assert seeding.mills(30, 25, 50, theta=2).faults == pytest.approx(40)


@pytest.mark.parametrize("theta", [1, 0.5, 2])
@pytest.mark.parametrize(("real", "found", "seeded"), [(30, 20, 50), (0, 4, 10), (12, 10, 10)])
def test_interval_inverts_both_tails_of_scipys_law(real, found, seeded, theta):
    totals = np.arange(max(real, 1), 320)
    law = stats.nchypergeom_wallenius(totals + seeded, totals, real + found, theta)
    below, at_most = (sum(law.pmf(k) for k in range(top)) for top in (real, real + 1))
    kept = totals[(at_most > 0.05) & (1 - below > 0.05)]
    expected = (kept.min() if real else 0, kept.max())
    assert seeding.mills(real, found, seeded, theta=theta).confidence_interval(0.9) == expected


@pytest.mark.parametrize("faults", [3, 20, 90])
def test_exact_coverage_is_at_least_the_level_under_both_ways_of_stopping(faults):
    def covered(real, found):
        low, high = seeding.mills(real, found, 10).confidence_interval()
        return low <= faults <= high

    after_12_detections = stats.hypergeom(faults + 10, 10, 12)
    at_the_sixth_seeded = stats.nhypergeom(faults + 10, faults, 6)
    assert sum(after_12_detections.pmf(m) * covered(12 - m, m) for m in range(11)) >= 0.95
    assert sum(at_the_sixth_seeded.pmf(u) * covered(u, 6) for u in range(faults + 1)) >= 0.95


def test_both_routes_agree_on_huge_counts():
    exact = seeding.mills(100_000, 3, 50).confidence_interval()
    assert seeding.mills(100_000, 3, 50, theta=1 + 1e-9).confidence_interval() == pytest.approx(
        exact, rel=1e-5
    )


def test_with_no_seeded_fault_found_there_is_a_lower_bound_only():
    result = seeding.mills(12, 0, 10)
    low, high = result.confidence_interval()
    assert result.faults == high == math.inf
    assert (
        stats.hypergeom.pmf(0, low + 9, 10, 12) <= 0.025 < stats.hypergeom.pmf(0, low + 10, 10, 12)
    )
    assert "No seeded fault" in result.notes[0]
    assert seeding.mills(0, 0, 10).confidence_interval() == (0, math.inf)


@pytest.mark.parametrize(
    ("counts", "words"),
    [((3, 11, 10), "seeded_found is 11"), ((-1, 1, 10), "real_found is -1"), ((3, 1.5, 9), "1.5")],
)
def test_impossible_counts_are_named(counts, words):
    with pytest.raises(DataError, match=words):
        seeding.mills(*counts)
