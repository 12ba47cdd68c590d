"""Simulate the open count: defects keep coming, and each closes as others of its age have.

The hazard of closing at each age comes from the Kaplan-Meier curve. A team's *pace* multiplies it,
and moves from one month to the next, so each simulated future draws a pace of its own.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from srel.backlog.lives import Lives
from srel.backlog.survival import kaplan_meier
from srel.charts.periods import pooled
from srel.forecasting import Drift
from srel.records import FailureTimes, Floats

_DRAWS = 10_000
_GROUPS = 24  # of defects with like chances, which are drawn together
_STRETCHES = 8  # of the past, in which the pace is measured
_BORROWED = 1  # ordinary defects that are counted among a few others, at every age
_LEAST_SPREAD = 0.15  # of the log of the pace
_DEVIATIONS = np.linspace(-3.6, 3.6, 13)


@dataclass(frozen=True)
class Hazard:
    """The `shares` of open defects that close at each of `ages`."""

    ages: Floats
    shares: Floats

    def _total(self, steps: Floats, ages: Floats) -> Floats:
        return np.append(0, steps.cumsum())[np.searchsorted(self.ages, ages + 1e-8, side="right")]

    def __call__(self, ages: Floats) -> Floats:
        """The cumulative hazard: minus the log of the chance of staying open to each age."""
        return self._total(-np.log1p(-self.shares), ages)

    def due(self, ages: Floats) -> Floats:
        """The closures to expect of a defect seen up to each age. With ties, this is less."""
        return self._total(self.shares, ages)


def hazard_of(lives: Lives) -> Hazard:
    if lives.is_open.all():
        return Hazard(np.empty(0), np.empty(0))
    curve = kaplan_meier(lives)
    # A curve that reaches 0 would make it certain that nothing outlasts the slowest fix so far.
    still_open = np.append(1, np.maximum(curve.probabilities, 0.5 / lives.created.size))
    return Hazard(curve.quantiles, 1 - still_open[1:] / still_open[:-1])


def hazard_of_some(some: Lives, everyone: Lives) -> Hazard:
    """The hazard of a few defects. At ages that hardly any of them reached, it is everyone's."""
    usual, own = hazard_of(everyone), np.round(some.ages, 9)
    fixed = np.bincount(np.searchsorted(usual.ages, own[~some.is_open]), minlength=usual.ages.size)
    at_risk = own.size - np.searchsorted(np.sort(own), usual.ages)
    return Hazard(usual.ages, (fixed + _BORROWED * usual.shares) / (at_risk + _BORROWED))


def _pace(lives: Lives, hazard: Hazard, horizon: float) -> tuple[float, float]:
    """The mean and standard deviation of the log of the coming pace."""
    length = min(max(horizon, 14), lives.now / 4)
    edges = lives.now - length * np.arange(min(_STRETCHES, int(lives.now / length)), -1, -1)
    ages = np.minimum(edges[:, None] - lives.created, lives.ages)
    due = np.diff(np.where(ages < 0, 0, hazard.due(ages)).sum(axis=1)) + 1
    seen = np.diff(np.searchsorted(np.sort(lives.resolved), edges, side="right")) + 1
    logs = np.log(seen / due)
    # Some of a recent change of pace lasts, and some is luck: the forecast takes half.
    recent = np.log((seen[-3:].sum() + 5) / (due[-3:].sum() + 5))
    beyond_chance = max(np.average(logs**2 - 1 / due, weights=due), _LEAST_SPREAD**2)
    return float(recent / 2), float(np.sqrt(beyond_chance + 1 / due.sum()))


def _arrivals(lives: Lives, horizon: float, random: np.random.Generator) -> Floats:
    """Draws from the forecast of arrivals. Whole weeks keep a weekend from looking like a lull."""
    weeks = pooled(FailureTimes(lives.created, lives.now), 7.0 if lives.now >= 28 else 1.0)
    counts = np.minimum(Drift(weeks).quantiles(horizon, special.ndtr(_DEVIATIONS)), 2.0**50)
    return np.interp(random.standard_normal(_DRAWS), _DEVIATIONS, counts).round()


def _survivors(hazards: Floats, paces: Floats, random: np.random.Generator) -> Floats:
    groups = np.array_split(np.sort(hazards), _GROUPS)
    typical = [-np.log(np.exp(-group).mean()) if group.size else 0.0 for group in groups]
    chances = np.exp(-np.outer(paces, np.maximum(typical, 0)))
    return random.binomial([group.size for group in groups], chances).sum(axis=1)


def open_counts(
    lives: Lives, hazard: Hazard, horizon: float, random: np.random.Generator
) -> Floats:
    """The number open `horizon` days after `lives.now`, in each of many simulated futures."""
    paces = random.lognormal(*_pace(lives, hazard, horizon), _DRAWS)
    # Resolutions after `now` are known already, and so is the lack of any other until the last.
    then = lives.now + horizon
    known_until = min(lives.resolved[np.isfinite(lives.resolved)].max(initial=lives.now), then)
    created = lives.created[lives.resolved > then]
    to_come = hazard(then - created) - hazard(known_until - created)
    ages = horizon * (np.arange(32) + 0.5) / 32  # that the new defects will have by then
    staying = np.exp(-np.outer(paces, hazard(ages))).mean(axis=1)
    new = random.binomial(_arrivals(lives, horizon, random).astype(np.int64), staying)
    return _survivors(to_come, paces, random) + new
