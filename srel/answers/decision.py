"""The first screen of a release decision: its verdict, its date, and what comes next."""

import math
from datetime import datetime, timedelta
from typing import Any

from srel.records import Defects, FailureCounts, Failures
from srel.records.defects import failures_of
from srel.release import Decision
from srel.results import Forecast
from srel.wording import (
    count,
    moment,
    percent,
    plain_duration,
    plain_rate,
    plain_wait,
    rounded,
    span,
)

_STALE = timedelta(weeks=2)
OPENINGS = {
    "test longer": "Test longer",
    "cannot tell": "These data cannot tell",
    "do not ship": "Do not ship yet",
}


def headline(decision: Decision, goal: str) -> str:
    """The verdict and its cause. `goal` names the target, as in "the target of ..."."""
    verdict, data, wait = decision.verdict, decision.model.data, decision.further_testing
    level = percent(decision.confidence_level, 6)
    if verdict == "ship":
        return f"Ship: with {level} confidence the failure rate meets {goal}, and no check fails."
    if verdict == "test longer" and wait and math.isfinite(wait):
        return (
            f"Test about {ahead(plain_wait(wait, data), data, 'longer')}: by then the failure rate "
            f"is as likely as not to meet {goal}."
        )
    if decision.failed and (cause := decision.failed[0]).verdict == verdict:
        return f"{OPENINGS[verdict]}: {cause.reason[0].lower()}{cause.reason[1:]}"
    if verdict == "do not ship":
        return (
            f"Do not ship yet: the failure rate is above {goal}, and these data cannot tell when, "
            "or whether, it will fall that far."
        )
    return (
        f"These data cannot tell whether the failure rate meets {goal}: the chance that it does "
        f"is {chance(decision.chance)}, short of {level}."
    )


def chance(share: Any) -> str:
    """Rounded down, so that a chance just short of the confidence level never reads as that."""
    return "under 1%" if share < 0.01 else f"{min(math.floor(100 * share), 99)}%"


def ahead(length: float, data: Failures, words: str = "of testing") -> str:
    """A length of further testing, with the date that it reaches."""
    until = f", to {moment(data.end + length, data)}" if data.origin else ""
    return f"{plain_duration(length, data)} {words}{until}"


def expect(forecast: Forecast, data: Failures) -> str:
    expected, level = forecast.expected, percent(forecast.confidence_level, 6)
    if math.isinf(expected):
        amount = "ever more failures"
    elif expected < 0.5:
        amount = "less than one failure"
    else:
        plain = (
            rounded(expected) if forecast.low <= rounded(expected) <= forecast.high else expected
        )
        amount = f"about {count(round(plain), 'failure')}"
    return (
        f"Expect {amount} in the next {ahead(forecast.horizon, data)} "
        f"({level} interval: {span((forecast.low, forecast.high))})."
    )


def next_period(forecast: Forecast, data: Failures) -> dict[str, str]:
    """The forecast's range, as one of the facts at the top."""
    failures, level = span((forecast.low, forecast.high)), percent(forecast.confidence_level, 6)
    return {f"Next {plain_duration(forecast.horizon, data)}": f"{failures} failures ({level})"}


def present(decision: Decision, figures: dict[str, Any]) -> str:
    data = decision.model.data
    low, now, high = (figures[f"failure_rate{end}"] for end in ("_lower_bound", "", "_upper_bound"))
    best = plain_rate(low, data) if low * data.end > 0.1 else "close to 0"
    return (
        f"The failure rate now is about {plain_rate(now, data)}: at best {best}, at worst "
        f"{plain_rate(high, data)}."
    )


def _end(data: Failures) -> datetime | None:
    try:
        return data.origin and data.origin + timedelta(seconds=round(86400 * data.end))
    except OverflowError:  # past the year 9999
        return None


def as_of(data: Failures) -> str:
    """When observation ends. Counts end with a whole day, and so at the next midnight."""
    if (end := _end(data)) is None:
        return f"{plain_duration(data.end, data)} on test; the data have no dates"
    said = f"{end:%Y-%m-%d %H:%M %Z}".strip()
    if isinstance(data, FailureCounts) and not (end.hour or end.minute):
        return f"{said}, the end of {end - timedelta(days=1):%Y-%m-%d}"
    return said


def staleness(data: Failures) -> list[str]:
    if (end := _end(data)) is None or datetime.now(end.tzinfo) - end <= _STALE:
        return []
    return [f"The data end on {end:%Y-%m-%d}, over two weeks ago. The answer is as of that date."]


def figures(record: Failures | Defects, decision: Decision, forecast: Forecast) -> dict[str, Any]:
    """The decision's part of the results JSON."""
    data = failures_of(record)
    level, end = decision.confidence_level, _end(data)
    low, now, high = decision.model.rate_quantiles([(1 - level) / 2, 0.5, (1 + level) / 2]).tolist()
    return {
        "n": data.n,
        "verdict": decision.verdict,
        "chance": decision.chance,
        "checks": [
            {"name": c.name, "passed": c.passed, "reason": c.reason} for c in decision.checks
        ],
        "as_of": end.isoformat() if end else data.end,
        "open": record.open_count if isinstance(record, Defects) and record.shows_status else None,
        "confidence_level": level,
        "target_rate": decision.target_rate,
        "horizon": forecast.horizon,
        "forecast": forecast.expected,
        "forecast_lower_bound": forecast.low,
        "forecast_upper_bound": forecast.high,
        "failure_rate": now,
        "failure_rate_lower_bound": low,
        "failure_rate_upper_bound": high,
        "mttf": 1 / now,
    }
