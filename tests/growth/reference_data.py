"""Read the public failure data and reference fits, which are not part of the project."""

import csv

import numpy as np

from srel import FailureCounts, FailureTimes


def records(folder):
    """Every reference data set by name, failure-free last row included."""
    found = {}
    for path in sorted((folder / "datasets").glob("*.csv")):
        rows = np.genfromtxt(path, delimiter=",", names=True)
        if "count" in rows.dtype.names:
            found[path.stem] = FailureCounts(rows["time"], rows["count"])
        else:
            found[path.stem] = FailureTimes(rows["time"][rows["failure"] == 1], rows["time"][-1])
    return found


def fits(folder):
    with (folder / "growth_fits.csv").open(newline="") as lines:
        return list(csv.DictReader(lines))
