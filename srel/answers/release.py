"""Can we ship: the manager's first screen, and the results behind it."""

import math
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from srel import growth
from srel.answers.answer import Answer
from srel.growth import Comparison, Demonstration, Estimate, Forecast, Trend, assessment
from srel.growth.assessment import FAR, Trends
from srel.records import FailureCounts, Failures
from srel.wording import (
    count,
    duration,
    moment,
    number,
    one_unit,
    percent,
    plain_wait,
    rate,
    rounded,
    wait_in_words,
)

# From tests/benchmarks/study_backtest.py; a test holds these two figures to it.
BACKTEST_HELD, BACKTEST_SETS = 32, 33
_FEW = 20  # failures
_FROM_THE_CURVE = (
    *("forecast", "failure_rate", "mttf", "faults", "lower_bound", "upper_bound"),
    *("remaining", "time_to_target", "cheapest_release"),
)


@dataclass(frozen=True)
class _Evidence:
    data: Failures
    now: Estimate  # the failure rate
    trends: Trends
    level: str

    def until(self, wait: float) -> str:
        data = self.data
        return f", to {moment(data.end + plain_wait(wait, data), data)}" if data.origin else ""

    def span(self, wait: Estimate) -> str:
        low, high = (wait_in_words(x, self.data) for x in wait)
        if math.isinf(wait.high):
            return f"at least {low}, with no upper limit"
        return f"between {low} and {high}" if wait.low else f"anything up to {high}"

    def decide(self, wait: Estimate, goal: str) -> tuple[str, str]:
        """The verdict and its sentence, for a wait until the failure rate is down to `goal`."""
        verdict = assessment.verdict(wait, self.trends)
        if verdict == "ship":
            return "ship", f"Ship: with {self.level} confidence the failure rate meets {goal}."
        if wait.estimate == 0:
            more = f" Up to {wait_in_words(wait.high, self.data)} more testing may be needed."
            return "cannot tell", (
                f"These data cannot tell yet: the failure rate probably meets {goal}, but not "
                f"with {self.level} confidence.{more if wait.high <= FAR * self.data.end else ''}"
            )
        if verdict == "test longer":
            return "test longer", (
                f"Test about {wait_in_words(wait.estimate, self.data)} longer"
                f"{self.until(wait.estimate)}, to reach {goal} "
                f"({self.level} interval: {self.span(wait)})."
            )
        if verdict == "do not ship":
            return "do not ship", (
                f"Do not ship yet: the failure rate is above {goal}, and these data cannot tell "
                "when, or whether, it will fall that far."
            )
        near = wait.estimate <= FAR * self.data.end and self.trends.show("improving")
        guess = f" The best guess is {wait_in_words(wait.estimate, self.data)} more of testing."
        return "cannot tell", (
            f"These data cannot tell whether the failure rate meets {goal}, or when it will."
            f"{guess if near else ''}"
        )


def _trend(whole: Trend, recent: Trend) -> str:
    if whole.notes:
        return "Trend: there are too few failures or intervals to show one."
    opening = {
        "improving": "failures have become rarer",
        "worsening": "failures have become more frequent",
        "no trend": "over the whole test, failures have not clearly become rarer or more frequent",
    }[whole.verdict]
    if recent.verdict in (whole.verdict, "no trend"):
        return f"Trend: {opening}."
    turn = "rarer" if recent.verdict == "improving" else "more frequent"
    return f"Trend: {opening}, but within the second half they have become {turn}."


def _expect(forecast: Forecast, evidence: _Evidence) -> str:
    expected = forecast.expected
    if math.isinf(expected):
        amount = "ever more failures"
    elif expected < 0.5:
        amount = "less than one failure"
    else:
        plain = (
            rounded(expected) if forecast.low <= rounded(expected) <= forecast.high else expected
        )
        amount = f"about {count(round(plain), 'failure')}"
    high = (
        f"to {number(forecast.high)}" if math.isfinite(forecast.high) else "or more, with no limit"
    )
    data = evidence.data
    until = f", to {moment(data.end + forecast.horizon, data)}" if data.origin else ""
    return (
        f"Expect {amount} in the next {duration(forecast.horizon, data)} of testing{until} "
        f"({evidence.level} interval: {number(forecast.low)} {high})."
    )


def _present(evidence: _Evidence) -> str:
    now, data = evidence.now, evidence.data
    worst = rate(now.high, data) if math.isfinite(now.high) else "without limit"
    if now.high * data.end < 1e-3:
        return "The failure rate now is too small to measure."
    if now.estimate * data.end < 1e-3:
        return f"The failure rate now is close to 0, and at worst {worst}."
    best = rate(now.low, data) if now.low * data.end > 1e-3 else "close to 0"
    middle = rate(now.estimate, data)
    return f"The failure rate now is about {middle}: at best {best}, at worst {worst}."


def _remaining(remaining: Estimate) -> str:
    low, middle, high = (
        number(round(rounded(x))) if math.isfinite(x) else ""
        for x in (remaining.low, remaining.estimate, remaining.high)
    )
    if high == "0":
        return "Probably no fault remains that this kind of testing can find."
    if high:
        return f"Faults remaining that such testing can find: about {middle} ({low} to {high})."
    at_least = f": at least {low}, and no upper limit" if low not in ("", "0") else ""
    return f"These data cannot tell how many faults remain{at_least}."


def _warnings(comparison: Comparison, misfit: bool, rising: bool, horizon: float) -> list[str]:
    data = comparison.data
    seen = f"only {count(data.n, 'failure')}" if data.n else "no failure yet"
    cautions = {
        f"With {seen}, every figure here is rough.": data.n < _FEW,
        "Failures are becoming more frequent. Find out why (new code, more testers?) before you "
        "rely on any forecast.": rising,
        "Even the best model does not describe these data well, as happens when failures come in "
        "bursts or the testing changes. If you know when it changed, set fit_from.": misfit,
        "The horizon is longer than the testing so far, so the forecast is largely guesswork.": (
            horizon > data.end
        ),
    }
    return [sentence for sentence, applies in cautions.items() if applies]


def _crowded(data: Failures, cut: float) -> list[str]:
    """A headline and a cure, if the rate has clearly changed but no curve could be fitted to it."""
    if (last := assessment.crowded_at(data)) is None:
        return []
    where = "interval" if isinstance(data, FailureCounts) else "instant"
    headline = (
        f"These data cannot tell: all {count(data.n, 'failure')} came in one {where}, "
        "so no growth curve can be fitted."
    )
    ignore = "The forecasts and rates below assume a constant rate, which these data rule out."
    if growth.laplace(data).verdict == "worsening":
        return [headline, "They came late, so the failure rate may be rising. Test on.", ignore]
    return [
        headline,
        f"The last {duration(data.end - last, data)} had no failure. To judge by that quiet spell "
        f"alone, set fit_from to {cut + max(last, 1e-9 * data.end):.10g}.",
        ignore,
    ]


def _demonstrated(chart: Demonstration) -> str:
    after = f"{count(chart.failures, 'failure')} in {duration(chart.time, chart.data)}"
    said = {
        "accept": "accepts the program: its failure rate is not twice the target",
        "reject": "rejects the program: its failure rate is above the target",
        "continue": "has no verdict yet",
    }[chart.verdict]
    return f"Since the code was frozen, after {after}, the demonstration test {said}."


def _figures(name: str, value: Estimate | None) -> dict[str, float | None]:
    if value is None:
        return {}
    return {
        name: value.estimate,
        f"{name}_lower_bound": value.low,
        f"{name}_upper_bound": value.high,
    }


def release_decision(
    data: Failures, *, fit_from: str | None = None, replications: int = 199, **options: Any
) -> Answer:
    """Whether to ship, and what to expect. The options are the notebook's parameters.

    >>> import srel
    >>> srel.answers.release_decision(srel.load("sys1"), target_rate=1 / 500).results["verdict"]
    'ship'
    """
    comparison = growth.compare(growth.since(data, fit_from or 0))
    return of_comparison(comparison, whole=data, runs=replications, **options).about(data)


def of_comparison(
    comparison: Comparison,
    *,
    whole: Failures | None = None,
    target_rate: float | None = None,
    horizon: float | None = None,
    test_cost: float | None = None,
    field_cost: float | None = None,
    fix_cost: float = 0.0,
    frozen_from: str | None = None,
    confidence_level: float = 0.95,
    runs: int = 199,
) -> Answer:
    """The trend, what to expect, whether to ship, and the main caveat.

    `whole` is the full record, if the comparison was made on its later part only.
    """
    data, level, best = comparison.data, confidence_level, comparison.best
    n, horizon = (whole or data).n, horizon or assessment.default_horizon(data)
    cheapest = assessment.cheapest_release(comparison, level, test_cost, field_cost, fix_cost)
    wait = comparison.time_to_target(target_rate, confidence_level=level) if target_rate else None
    trends = Trends.of(comparison, level)
    trend, recent, rising = trends.whole, trends.recent, trends.show("worsening")
    now = comparison.confidence_interval("failure_rate", confidence_level=level)
    remaining = comparison.confidence_interval("remaining_faults", confidence_level=level)
    forecast = comparison.forecast(horizon, confidence_level=level)
    goodness = growth.goodness_of_fit(best, runs=runs)
    evidence = _Evidence(data, now, trends, percent(level, 6))

    decisions = []
    if wait and target_rate:
        decisions.append(evidence.decide(wait, f"the target of {rate(target_rate, data)}"))
    if cheapest and test_cost and field_cost:
        if field_cost <= fix_cost:
            verdict, sentence = "ship", f"Ship. {cheapest.notes[0]}"
        else:
            even = rate(test_cost / (field_cost - fix_cost), data)
            verdict, sentence = evidence.decide(cheapest, f"the break-even rate of {even}")
        decisions.append((verdict, f"On cost alone. {sentence}" if decisions else sentence))
    sentences = [*(sentence for _, sentence in decisions), _expect(forecast, evidence)]
    details = [_trend(trend, recent), *sentences[1:], _present(evidence), _remaining(remaining)]
    warnings = _warnings(comparison, not goodness.fits, rising, horizon)
    if crowded := _crowded(data, (whole or data).end - data.end):
        decisions, (sentences[0], *details), warnings = [("cannot tell", "")], crowded, []
    shown = assessment.demonstrate(whole or data, target_rate, frozen_from)
    if shown:
        details.append(_demonstrated(shown))
    if not decisions:
        unit = one_unit(data)
        details.append(f"To decide whether to ship, set target_rate, in failures per {unit}.")
    if whole is not None and whole.end > data.end:
        details.append(
            f"Only the last {duration(data.end, data)} of the record are used, with "
            f"{number(data.n)} of its {count(n, 'failure')}."
        )
    details.append(
        "Main caveat: all this assumes that testing goes on as before, on the same code, and that "
        "users will do what the tests do. Real projects change, so trust the interval and not "
        f"the single figure. In a backtest on {BACKTEST_SETS} real records, the 95% interval held "
        f"the count of the last third {BACKTEST_HELD} times."
    )
    results = {
        "n": n,
        "n_fitted": data.n,
        "verdict": decisions[0][0] if decisions else "no target",
        "trend": trend.verdict,
        "recent_trend": recent.verdict,
        "laplace": trend.statistic,
        "confidence_level": level,
        "horizon": horizon,
        "forecast": forecast.expected,
        "forecast_lower_bound": forecast.low,
        "forecast_upper_bound": forecast.high,
        **_figures("failure_rate", now),
        "mttf": 1 / now.estimate if now.estimate else math.inf,
        "faults": n + remaining.estimate,
        "lower_bound": n + remaining.low,
        "upper_bound": n + remaining.high,
        **_figures("remaining", remaining),
        "target_rate": target_rate,
        **_figures("time_to_target", wait),
        **_figures("cheapest_release", cheapest),
        "demonstration": shown and shown.verdict,
        "best_model": best.model,
        "model_fits": goodness.fits,
        "model_p_value": goodness.p_value,
        "dispersion": comparison.dispersion,
        "models": comparison._table(),
        "skipped": comparison.skipped,
    }
    if crowded:  # these would describe only the constant rate, which the data rule out
        results |= {key: None for key in results if key.startswith(_FROM_THE_CURVE)}
    noted = (data, comparison, best, forecast, remaining, wait, cheapest)
    notes = [note for each in noted if each is not None for note in each.notes]
    basis = SimpleNamespace(comparison=comparison, trend=trend)
    return Answer(sentences[0], details, warnings, results, notes, basis=basis)
