"""Chapter 4's experiment on mutants: the ways to seed them, and how each method then fares."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srel import datasets, jelinski_moranda, montecarlo, seeding
from srel.course.exercises import check
from srel.errors import DataError, require_probability, require_whole
from srel.markup import Text, table
from srel.montecarlo import Seed, generator
from srel.records import FailureTimes, Floats, SeedingLog
from srel.show.figures import (
    COLOURS,
    Picture,
    mark_infinite,
    panels,
    picture,
)
from srel.workbook import Report

__all__ = ["Report", "check", "estimates", "load_mutants", "scores"]

TRUTH = 400
METHODS = ("Mills", "θ = 1", "θ estimated", "Jelinski-Moranda")
Trial = dict[str, NDArray[Any]]


@dataclass(frozen=True, repr=False, eq=False)
class Mutants:
    """The columns of data/mutation/mutants.csv. A failure that never came is at time inf."""

    kind: NDArray[np.str_]
    outcome: NDArray[np.str_]
    first_failure: Floats
    pilot_failure: Floats

    @property
    def fails(self) -> NDArray[np.bool_]:
        return np.isfinite(self.first_failure)

    def split(self, can_seed: ArrayLike, **design: Any) -> SeedingLog:
        """One log. Unless `design` says otherwise: 400 real faults, 100 seeded, stop at 80%."""
        return split(self.first_failure, can_seed, **design)

    def trial(self, can_seed: ArrayLike, splits: int, *, share: float = 0.8, rng: int = 0) -> Trial:
        """For each of `METHODS`, a row a split: its estimate, and whether its 95% claim held."""

        def draw(generator: np.random.Generator, size: int) -> dict[str, ArrayLike]:
            logs = [self.split(can_seed, share=share, rng=generator) for _ in range(size)]
            outcomes: dict[str, ArrayLike] = {"Mills": [_mills(log) for log in logs]}
            for name, theta in (("θ = 1", 1.0), ("θ estimated", None)):
                fits = seeding.estimate_many(logs, theta=theta)
                low, high = fits.confidence_interval()
                outcomes[name] = np.column_stack([fits.faults, (low <= TRUTH) & (high >= TRUTH)])
            return outcomes | {"Jelinski-Moranda": [_jelinski_moranda(log) for log in logs]}

        return montecarlo.simulate(draw, splits, rng=rng, chunk=100)


def load_mutants() -> Mutants:
    """The measurements that ship with srel."""
    rows = datasets.table("mutation/mutants.csv")
    words = (np.array([row[name] for row in rows]) for name in ("kind", "outcome"))
    times = (
        np.array([row[name] or np.inf for row in rows], dtype=float)
        for name in ("first_failure", "pilot_failure")
    )
    return Mutants(*words, *times)


def split(
    times: ArrayLike,
    can_seed: ArrayLike,
    *,
    faults: int = 400,
    seeded: int = 100,
    share: float = 0.8,
    rng: Seed = None,
) -> SeedingLog:
    """Draw the real faults, then the seeded ones, and log them until `share` of those are found.

    `times` holds the time at which each fault first fails, or inf if it never does. Any fault
    that fails can be real; the seeded ones come from the others that `can_seed` marks. If too few
    of them ever fail, testing runs to the end.
    """
    faults, seeded = require_whole("faults", faults), require_whole("seeded", seeded)
    clock, free = np.asarray(times, float), np.array(can_seed)
    if free.dtype != bool or free.ndim != 1 or free.shape != clock.shape:
        raise DataError(f"Give can_seed as one True or False for each of the {clock.size} times.")
    draw, failing = generator(rng), np.flatnonzero(np.isfinite(clock))
    real = draw.permutation(failing)[:faults]
    free[real] = False
    if real.size < faults or free.sum() < seeded:
        raise DataError(
            f"There are {real.size} faults to call real and then {free.sum()} to seed, but "
            f"{faults} and {seeded} are needed. Ask for fewer, or let more be seeded."
        )
    chosen = clock[np.r_[draw.choice(np.flatnonzero(free), seeded, replace=False), real]]
    last = max(math.ceil(require_probability("share", share) * seeded - 1e-9), 1)
    seen = np.isfinite(chosen) & (chosen <= np.sort(chosen[:seeded])[last - 1])
    return SeedingLog((np.arange(chosen.size) < seeded)[seen], seeded, times=chosen[seen])


def _mills(log: SeedingLog) -> tuple[float, bool]:
    fit = seeding.mills(log.real_found, log.seeded_found, log.seeded)
    low, high = fit.confidence_interval()
    return fit.faults, low <= TRUTH <= high


def _jelinski_moranda(log: SeedingLog) -> tuple[float, bool]:
    """It sees the real detections and the end of testing. Its claim is a one-sided bound."""
    assert log.times is not None
    fit = jelinski_moranda.fit(FailureTimes(log.times[~log.is_seeded], log.times[-1]))
    return fit.faults, fit.confidence_in(TRUTH - 1) < 0.95


def scores(trials: Mapping[str, Trial]) -> Text:
    """The median error and the coverage of each method, under each way of seeding."""
    rows = []
    for way, trial in trials.items():
        for method in METHODS:
            estimates, covered = trial[method].T
            median, coverage = montecarlo.quantile(estimates), montecarlo.mean(100 * covered)
            bias = montecarlo.Summary(100 * (median.value / TRUTH - 1), 100 * median.error / TRUTH)
            rows.append(
                {
                    "Seeded": way if method == METHODS[0] else "",
                    "Method": method,
                    "Median estimate": f"{median.value:.0f}",
                    "Bias (%)": f"{bias:.1f}".replace("-", "−").replace("inf", "∞"),
                    "Coverage (%)": f"{coverage:.1f}",
                }
            )
    return table(rows, caption=f"The truth is {TRUTH}. After ± comes the Monte Carlo error.")


def estimates(trials: Mapping[str, Trial], title: str) -> Picture:
    """Every split's estimate as a dot, in one panel for each way of seeding."""
    axes = np.ravel(panels(title, 1, len(trials), sharey=True))
    top = 2 * TRUTH
    for ax, (way, trial) in zip(axes, trials.items(), strict=True):
        ax.axhline(TRUTH, color=COLOURS["black"], linewidth=1, label="The truth")
        for place, method in enumerate(METHODS):
            faults, covered = trial[method].T
            x = place + np.linspace(-0.3, 0.3, faults.size)
            for held, marker, colour, label in (
                (1, ".", "blue", "95% claim holds"),
                (0, "x", "red", "95% claim fails"),
            ):
                dots = (covered == held) & (faults <= top)
                ax.plot(x[dots], faults[dots], marker, ms=3, color=COLOURS[colour], label=label)
            if (above := x[faults > top]).size:
                mark_infinite(ax, above, colour=COLOURS["grey"], label="Higher, or infinite")
        names = [name.replace("-", "-\n").replace("θ est", "θ\nest") for name in METHODS]
        ax.set_xticks(range(len(METHODS)), names)
        ax.set(xlabel=f"Seeded: {way}", ylim=(0, top))
    axes[0].set_ylabel("Estimated real faults")
    return picture(axes, f"One dot a split for each of four methods. {title}.")
