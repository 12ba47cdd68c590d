"""The released names whose successors take other arguments."""

from srel.answers import constancy as wording
from srel.answers import planning
from srel.charts import MeanValueChart
from srel.records import SeedingLog
from srel.seeding import Plan
from srel.seeding.theta_range import Analysis
from srel.show import Picture, plot


class Verdict(wording.Verdict):
    @property
    def picture(self) -> Picture | None:
        return plot(self.check)


def verdict(log: SeedingLog, theta: float | None = None) -> Verdict:
    return Verdict(**vars(wording.verdict(log, theta)))


def constancy(plan: Plan, log: SeedingLog | None) -> Verdict | None:
    found = planning.constancy(plan, log)
    return Verdict(**vars(found)) if found else None


def curve(analysis: Analysis) -> Picture | None:
    return plot(analysis.across)


def mean_value(paper: MeanValueChart, *, title: str) -> Picture | None:
    return plot(paper, title=title)
