"""The release decision: the chance of meeting the target, and the checks that may overrule it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from scipy import special

from srel import growth
from srel.errors import DataError, require_probability
from srel.forecasting import Drift
from srel.growth import Demonstration
from srel.growth.assessment import FAR
from srel.records import Defects, Failures
from srel.records.cuts import Moment, since
from srel.records.defects import failures_of
from srel.records.units import as_rate
from srel.release.blockers import check_blockers
from srel.release.check import Check, Verdict
from srel.release.observation import check_effort, check_end, check_reading
from srel.release.stretch import Stretch, check_stretch, latest
from srel.search import bisect
from srel.wording import count, percent, plain_duration

BEST_FIRST: tuple[Verdict, ...] = ("ship", "test longer", "cannot tell", "do not ship")


@dataclass(frozen=True, repr=False, eq=False)
class Decision:
    """The `verdict`, and all that it rests on.

    `chance` is that of a present failure rate under `target_rate`, by `model`. `further_testing`
    is the time after which the rate is as likely under the target as over. It is 0 if that is so
    already, and infinite if the record shows no fall that gets there within three times its length.
    Without a target these are None, and so is `demonstration`.
    """

    verdict: Verdict
    checks: tuple[Check, ...]
    model: Drift
    confidence_level: float
    target_rate: float | None = None
    chance: float | None = None
    further_testing: float | None = None
    demonstration: Demonstration | None = None

    @property
    def failed(self) -> tuple[Check, ...]:
        """The checks that failed, the gravest first."""
        failed = (check for check in self.checks if check.passed is False)
        return tuple(sorted(failed, key=lambda check: -BEST_FIRST.index(check.verdict)))

    def __repr__(self) -> str:
        chance = "" if self.chance is None else f", chance {percent(self.chance, 2)}"
        failed = "".join(f", {check.name} failed" for check in self.failed)
        return f"Decision({self.verdict}{chance}{failed})"


def decide(
    data: Failures | Defects,
    target_rate: float | str | None = None,
    *,
    confidence_level: float = 0.95,
    fit_from: Moment | None = None,
    frozen_from: Moment | None = None,
    discrimination: float = 2.0,
    supplier_risk: float = 0.1,
    consumer_risk: float = 0.1,
    blocking: str | Iterable[str] | None = None,
    end_checked: bool = False,
    today: date | str | None = None,
) -> Decision:
    """Say "ship" if the rate is under the target with `confidence_level`, and no check fails.

    The target is in failures per unit of the data, or text such as "1/week". `fit_from` leaves out
    the record before it. The demonstration test runs from `frozen_from`, with `discrimination` and
    the two risks. `blocking` names the severities that must not be open, by default the usual
    words for blocker and critical. `end_checked` vouches for a very long quiet after the last row.

    >>> import srel
    >>> weeks = [50, 30, 20, 10, 5, 3, 1] + [0] * 20
    >>> srel.release.decide(srel.FailureCounts(range(1, 28), weeks), target_rate=1).verdict
    'ship'
    >>> srel.release.decide(srel.FailureCounts(range(1, 29), [*weeks, 6]), target_rate=1).verdict
    'do not ship'
    """
    level, whole = require_probability("confidence_level", confidence_level), failures_of(data)
    target = None if target_rate is None else as_rate(whole, "target_rate", target_rate)
    record = whole if fit_from is None else since(whole, fit_from)
    model = Drift(record)
    # These look at the whole record: fit_from must not hide how much testing there used to be.
    others = (
        check_effort(whole, target, level),
        check_blockers(data, blocking),
        check_reading(whole),
        check_end(data, today, end_checked),
    )
    if target is None:
        if frozen_from is not None:
            raise DataError(
                "frozen_from asks for a demonstration of a target. Set target_rate too."
            )
        names = ("latest stretch", "demonstration")
        idle = (Check(name, None, "There is no target to judge by.") for name in names)
        return Decision("no target", (*idle, *others), model, level)

    chance, wait = model.chance_below(target), _further_testing(model, target)
    if_over: Verdict = "test longer" if 0 < wait < math.inf else "do not ship"
    stretch = latest(record, target, level)
    chart = growth.demonstration(
        _steady_part(stretch) if frozen_from is None else since(whole, frozen_from),
        target,
        discrimination=discrimination,
        supplier_risk=supplier_risk,
        consumer_risk=consumer_risk,
    )
    checks = (
        check_stretch(stretch, target, level, if_over),
        _check_demonstration(chart, frozen_from is not None, if_over),
        *others,
    )
    if chance >= level:
        by_chance: Verdict = "ship"
    else:
        by_chance = if_over if if_over == "test longer" or chance <= 1 - level else "cannot tell"
    limits = [check.verdict for check in checks if check.passed is False]
    verdict = max([by_chance, *limits], key=BEST_FIRST.index)
    return Decision(verdict, checks, model, level, target, chance, wait, chart)


def _further_testing(model: Drift, target_rate: float) -> float:
    def reached(wait: float) -> bool:
        return model.chance_below(target_rate, wait) >= 0.5

    if reached(0.0):
        return 0.0
    # The model expects every rate to fall some day. A plan needs a fall that this record shows.
    if not (_has_fallen(model) and reached(longest := FAR * model.data.end)):
        return math.inf
    return float(bisect(reached, 0.0, longest, steps=14))


def _has_fallen(model: Drift) -> bool:
    """Whether the rate is now clearly lower than at some time in the record's last two thirds."""
    trend = growth.laplace(model.data, confidence_level=0.99)
    # Without a trend over the whole record, as after a late peak, the fall must be far clearer.
    history = model.history(0.95 if trend.verdict == "improving" else 0.9999)
    return bool(history.estimate[-1] < history.low[history.times >= model.data.end / 3].max())


def _steady_part(stretch: Stretch) -> Failures:
    """What may be taken as frozen: the whole record, unless it shows growth; then the stretch."""
    data = stretch.data
    as_few = special.bdtr(stretch.failures, data.n, stretch.length / data.end)
    if as_few > 0.05 and growth.laplace(data).verdict != "improving":
        return data
    return stretch.record()


def _check_demonstration(chart: Demonstration, frozen: bool, if_over: Verdict) -> Check:
    length = plain_duration(chart.data.end, chart.data)
    part = f"On the {length} since the code was frozen" if frozen else f"On the last {length}"
    said = {"accept": "accepts", "reject": "rejects", "continue": "has no verdict yet"}
    after = f"{count(chart.failures, 'failure')} in {plain_duration(chart.time, chart.data)}"
    reason = f"{part}, the demonstration test {said[chart.verdict]}, after {after}."
    verdict = "do not ship" if frozen else if_over  # frozen code gets no better by testing
    return Check("demonstration", chart.verdict != "reject", reason, verdict)
