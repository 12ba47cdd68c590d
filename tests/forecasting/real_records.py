"""The real records of the reference folder, in the half that tuned the forecast and the rest."""

import numpy as np

from srel import FailureCounts
from tests.growth.reference_data import records


def project(name):
    """A Musa system's times and counts are one project, and so are all of Hadoop's versions."""
    return "hadoop" if name.startswith("hadoop") else name.removesuffix("g")


def all_records(folder):
    found = records(folder)
    for path in sorted((folder / "weekly").glob("*.csv")):
        counts = np.genfromtxt(path, delimiter=",", names=True)["count"]
        found[path.stem] = FailureCounts(np.arange(1, counts.size + 1), counts)
    return found


def halves(folder):
    """The projects in alphabetical order, dealt out in turn."""
    found = all_records(folder)
    tuning = sorted(set(map(project, found)))[::2]
    return {
        "tuning": {name: data for name, data in found.items() if project(name) in tuning},
        "held out": {name: data for name, data in found.items() if project(name) not in tuning},
    }
