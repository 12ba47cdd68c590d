"""How often a 95% upper bound on the faults is later exceeded by the failures themselves.

A record ends before all its faults are found, so these shares can only be too low.

SREL_REFERENCE=FOLDER python -m tests.benchmarks.study_bounds
"""

import math
import os
from pathlib import Path

import numpy as np

from srel import FailureCounts, FailureTimes, forecasting, growth, jelinski_moranda
from srel.records.cuts import until
from tests.benchmarks.harness import heading, row
from tests.forecasting.real_records import all_records

SHARES = (0.4, 0.5, 0.6, 0.7, 0.8)
FEWEST = 5  # failures before a cut


def cuts(records):
    """Each whole record, beside each of its pasts."""
    for data in records:
        for share in SHARES:
            if isinstance(data, FailureCounts):
                past = until(data, data.ends[int(data.ends.size * share) - 1])
            else:
                past = until(data, share * data.end)
            if past.n >= FEWEST:
                yield data, past


def jelinski_moranda_bound(data, past):
    """The most failures that the bound allows in the rest, and whether the model check passes."""
    bound = jelinski_moranda.fit(past).upper_bound(0.95) - past.n
    return bound, math.isfinite(bound) and jelinski_moranda.check_model(past).fits


def growth_bound(data, past):
    """The upper end of the two-sided interval, as reports give it."""
    comparison = growth.compare(past)
    bound = comparison.confidence_interval("remaining_faults").high
    return bound, math.isfinite(bound) and growth.goodness_of_fit(comparison.best, runs=199).fits


def forecast_bound(data, past):
    return forecasting.fit(past).quantiles(data.end - past.end, [0.95])[0], None


def tally(records, bound_of):
    """The cuts, the finite bounds, those exceeded, and those exceeded with the check silent."""
    found = [(*bound_of(data, past), data.n - past.n) for data, past in cuts(records)]
    bounds, silent, came = (np.array(column) for column in zip(*found, strict=True))
    exceeded = came > np.ceil(bounds.astype(float))
    unnoticed = "" if silent[0] is None else int((exceeded & silent).sum())
    return came.size, int(np.isfinite(bounds).sum()), int(exceeded.sum()), unnoticed


def main(folder):
    everything = list(all_records(folder).values())
    timed = [data for data in everything if isinstance(data, FailureTimes)]
    columns = ("Records", "Cuts", "Finite", "Exceeded", "With the model check silent")
    heading("Upper bounds on real records", "Bound", *columns)
    for name, records, bound_of in (
        ("Jelinski-Moranda, faults", timed, jelinski_moranda_bound),
        ("Drift, failures in the rest", timed, forecast_bound),
        ("Growth curves, faults", everything, growth_bound),
        ("Drift, failures in the rest", everything, forecast_bound),
    ):
        row(name, len(records), *tally(records, bound_of))


if __name__ == "__main__":
    if folder := os.environ.get("SREL_REFERENCE"):
        main(Path(folder))
    else:
        print("The bounds are skipped. Set SREL_REFERENCE to the folder of reference data.")
