"""How often `release.decide` says "ship" of simulated projects, whose target rate is 1.

python -m tests.benchmarks.study_release
"""

from dataclasses import replace

import numpy as np

from srel import release
from srel.release.stretch import latest
from tests.benchmarks.harness import heading, row
from tests.forecasting.projects import fading, growth, relapse, steady, step

# At or above the target for long enough to expect ten failures.
BAD = {
    "Steady, for 10": steady(1, 10),
    "Steady, for 100": steady(1, 100),
    "Growth from 30, then 10 at the target": growth(30, 30, 1, 10),
    "Growth from 100 that has just reached it": growth(100, 20, 1, 0),
    "A relapse to the target, for 10": relapse(1, 10),
    "A relapse to twice the target, for 5": relapse(2, 5),
    "Steady, for 40, in swings": steady(1, 40, swing=0.5),
    "Steady, for 10, in clusters of 2": steady(1, 10, cluster=2),
    "Steady, for 40, in clusters of 3": steady(1, 40, cluster=3),
    "Growth, then 10, in swings": growth(30, 30, 1, 10, swing=0.5),
    "Growth, then 10, in clusters of 3": growth(30, 30, 1, 10, cluster=3),
    "A relapse for 10, in swings": relapse(1, 10, swing=0.5),
    "A relapse for 10, in clusters of 3": relapse(1, 10, cluster=3),
    "Effort fades to 2%": steady(1, 60, effort=fading(0.02, 20, 45)),
    "Effort fades to 60%": steady(1, 60, effort=fading(0.6, 20, 45)),
    "Effort fades from the start, at twice the target": steady(2, 60, effort=fading(0.05, 0, 30)),
}
# At a fifth of the target for long enough to expect twenty failures at the target rate.
GOOD = {
    "Steady, for 20": steady(0.2, 20),
    "Steady, for 200": steady(0.2, 200),
    "Growth from 5": growth(5, 30, 0.2, 20),
    "Steep growth from 200": growth(200, 10, 0.2, 20),
    "A drop from 10": step(10, 100, 0.2, 20),
    "A drop from 2": step(2, 40, 0.2, 20),
    "A drop after 300 at the target": step(1, 300, 0.2, 20),
    "Steady, for 20, in swings": steady(0.2, 20, swing=0.5),
    "Steady, for 20, in clusters of 2": steady(0.2, 20, cluster=2),
    "Steady, for 60, in clusters of 3": steady(0.2, 60, cluster=3),
    "Growth from 30, in swings": growth(30, 30, 0.2, 20, swing=0.5),
    "Growth from 30, in clusters of 3": growth(30, 30, 0.2, 20, cluster=3),
    "Growth from 30, effort kept up": growth(30, 30, 0.2, 20, effort=fading(1, 0, 1)),
    "Growth from 30, effort fades to 70%": growth(30, 30, 0.2, 20, effort=fading(0.7, 20, 40)),
}
INTERVALS = {"Times": None, "Counts, 1 to an interval": 1, "Counts, 5 to an interval": 5}


def ships(data):
    """Most bad projects fail the latest stretch, which is far quicker to ask than the decision."""
    borne_out = latest(data, 1, 0.95).bears_out(1, 0.95)
    return borne_out and release.decide(data, 1).verdict == "ship"


def shipped(project, runs, seed=0):
    """The share of `runs` such projects that are told to ship."""
    random = np.random.default_rng(seed)
    return np.mean([ships(project.draw(random)) for _ in range(runs)])


def table(title, projects, runs):
    heading(title, "Project", *INTERVALS)
    for name, project in projects.items():
        forms = [replace(project, interval=interval) for interval in INTERVALS.values()]
        row(name, *(f"{shipped(x, runs):.1%}" if x.interval or not x.effort else "" for x in forms))


def recent_relapses(runs):
    """A relapse to so many times the target, by the failures expected since it began."""
    expected = (1, 2, 3, 5, 7, 10)
    heading("Shipped after a relapse, by the failures expected since", "Rate", *expected)
    for rate in (1, 2, 10):
        projects = (relapse(rate, failures / rate, interval=0.1) for failures in expected)
        row(rate, *(f"{shipped(project, runs):.0%}" for project in projects))


if __name__ == "__main__":
    table("Shipped, though at or above the target", BAD, 600)
    table("Shipped, at a fifth of the target", GOOD, 150)
    recent_relapses(100)
