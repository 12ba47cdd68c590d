"""Is the software better, or did we test less?"""

import math
import re
from types import SimpleNamespace
from typing import Any

from srel import covariates, forecasting, release
from srel.answers.answer import Answer
from srel.answers.decision import headline as decision_headline
from srel.covariates import Change, Comparison, Luck
from srel.covariates.columns import chosen, complete, named
from srel.errors import Caution, DataError, cautions_in, require_whole
from srel.records import FailureCounts, Floats
from srel.records.cuts import since, until
from srel.records.units import as_rate
from srel.results import Forecast
from srel.wording import (
    count,
    listing,
    number,
    one_unit,
    percent,
    quoted,
    rounded,
    span,
)

_LEADING = 10  # models in the results
_FAR_LESS = 2 / 3  # effort under this share of what it was has fallen
_FORECASTS = {
    "clock_forecast": "Forecast with effort as the clock",
    "forecast": "Forecast by the covariate models",
    "calendar_forecast": "Forecast that ignores effort",
}
_ASSOCIATION = (
    "The effects are associations, not causes. Hours spent identifying failures, for one, are "
    "partly caused by the failures."
)


def test_effort(
    data: FailureCounts,
    *,
    effort: str | None = None,
    target_rate: float | str | None = None,
    plan: str | None = None,
    ahead: int = 4,
    budget: float | None = None,
    costs: str | None = None,
    use: str | None = None,
    hazards: str | None = None,
    rank_by: str = "aic",
    held_out: int | None = None,
    first_interval: int | None = None,
    last_interval: int | None = None,
    confidence_level: float = 0.95,
) -> Answer:
    """Whether failures fell by more than effort did, which columns they follow, and what is next.

    `target_rate` is per unit of `effort`. `use` and `hazards` are names with commas between, and
    `plan` and `costs` are as in "E=2, F=20". A column that the plan omits stays as it usually is.

    >>> import srel
    >>> project = srel.load("simulated-effort")
    >>> srel.answers.test_effort(project, hazards="geometric").results["change"]
    'tested less'
    """
    if not chosen(data, None):
        raise DataError(
            "The data have no column of effort beside the failures. Add one, such as Test hours, "
            "or use the release-decision notebook."
        )
    record, level = _cut(data, first_interval, last_interval), confidence_level
    ahead, column = require_whole("ahead", ahead), effort or record.effort_name
    chosen(record, column)
    given = _amounts(record, "plan", plan)
    amounts = {name: _usual(x) for name, x in record.covariates.items()} | given
    planned = {name: [x] * ahead for name, x in amounts.items() if math.isfinite(x)}
    if not planned:  # every column has a gap, so name the first
        complete(record, next(iter(amounts)))
    comparison = covariates.compare(
        record, use=_names(record, use), hazards=_names(record, hazards), held_out=held_out
    )
    models = _by_covariates(comparison, planned, rank_by, level)
    clock = _by_clock(record, column, planned, target_rate, level)
    parts = [clock, models, _split(comparison, budget, _amounts(record, "costs", costs), level)]
    length = ahead * record.end / record.counts.size
    forecasts = {
        "clock_forecast": clock.basis.clock_forecast,
        "forecast": models.basis.forecast,
        "calendar_forecast": forecasting.fit(record).forecast(length, confidence_level=level),
    }
    doing = listing(f"{number(amounts[name], 3)} of {quoted(name)}" for name in planned)
    usual = "" if given else ", as has been usual"
    facts = _range(data, first_interval, last_interval)
    facts["Plan"] = f"{count(ahead, 'more interval')}, each with {doing}{usual}"
    facts |= {_FORECASTS[key]: _about(each) for key, each in forecasts.items() if each}

    results: dict[str, Any] = {"n": record.n, "intervals": record.counts.size}
    results |= {"plan": {name: amounts[name] for name in planned}, "ahead": ahead}
    results["confidence_level"] = level
    results |= _bounded(forecasts) | {k: v for part in parts for k, v in part.results.items()}
    basis = {key: value for part in parts for key, value in vars(part.basis).items()}
    return Answer(
        clock.headline or models.headline,
        [sentence for part in parts for sentence in part.details],
        [sentence for part in parts for sentence in part.warnings],
        results,
        [note for part in parts for note in part.notes],
        basis=SimpleNamespace(record=record, plan=planned, **basis),
        facts=facts,
        checks=clock.checks,
    ).about(data)


def _cut(data: Any, first: int | None, last: int | None) -> FailureCounts:
    size = data.counts.size
    if not 1 <= (first or 1) <= (last or size) <= size:
        raise DataError(
            f"The range is from interval {first or 1} to {last or size}, and the data have {size}. "
            f"Give first_interval and last_interval in order, from 1 to {size}."
        )
    if last and last < size:
        data = until(data, data.ends[last - 1])
    if first and first > 1:
        data = since(data, data.ends[first - 2])
    return data


def _usual(values: Floats) -> float:
    """A column's average or, for one that only grows, as a running total does, its latest value."""
    return float(values[-1] if (values[1:] >= values[:-1]).all() else values.mean())


def _names(data: FailureCounts, text: str | None) -> list[str] | None:
    if text is None:
        return None
    return [text] if text in data.covariates else [name.strip() for name in text.split(",")]


def _amounts(data: FailureCounts, parameter: str, text: str | None) -> dict[str, float]:
    """Read "E=2, F=20". A heading may hold commas."""
    pair = r"\s*([^=]+?)\s*=\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?:,|$)"
    if text and not re.fullmatch(f"(?:{pair})+", text):
        raise DataError(f"{parameter} is {text!r}. Give headings and numbers, as in E=2, F=20.")
    amounts = {name: float(amount) for name, amount in re.findall(pair, text or "")}
    chosen(data, amounts)
    return amounts


def _range(data: FailureCounts, first: int | None, last: int | None) -> dict[str, str]:
    if not (first or last):
        return {}
    renumbered = ", numbered below from 1" if first and first > 1 else ""
    return {"Intervals used": f"{first or 1} to {last or data.counts.size}{renumbered}"}


def _bounded(forecasts: dict[str, Forecast | None]) -> dict[str, float | None]:
    ends = {"": "expected", "_lower_bound": "low", "_upper_bound": "high"}
    return {
        key + end: getattr(forecast, field, None)
        for key, forecast in forecasts.items()
        for end, field in ends.items()
    }


def _about(forecast: Forecast) -> str:
    expected, level = forecast.expected, percent(forecast.confidence_level, 6)
    amount = f"about {count(round(expected), 'failure')}" if expected >= 0.5 else "under 1 failure"
    return f"{amount} ({level} interval: {span((forecast.low, forecast.high))})"


def _by_clock(
    data: FailureCounts,
    column: str | None,
    planned: dict[str, list[float]],
    target_rate: float | str | None,
    level: float,
) -> Answer:
    """The part that needs one column to be the effort. Without one, it has no headline."""
    try:
        clock = covariates.by_effort(data, column)
        change = covariates.change(data, column, confidence_level=level)
    except DataError as error:
        return _no_clock(column, target_rate, str(error))
    target = None if target_rate is None else as_rate(clock, "target_rate", target_rate)
    finding, headline = _finding(change, clock)
    details, decision = [_change_in_words(change, clock, level)], None
    if target is not None:
        decision = release.decide(clock, target, confidence_level=level)
        goal = f"the target of {count(float(f'{target:.3g}'), 'failure')} per {one_unit(clock)}"
        headline, details = decision_headline(decision, goal), [headline, *details]
    spent = sum(planned[change.column])
    ahead = forecasting.fit(clock).forecast(spent, confidence_level=level) if spent > 0 else None
    results = {
        "effort": change.column,
        "change": finding,
        "rate_ratio": change.ratio.estimate,
        "rate_ratio_lower_bound": change.ratio.low,
        "rate_ratio_upper_bound": change.ratio.high,
        "target_rate": target,
        "verdict": decision.verdict if decision else "no target",
    }
    # On its own clock effort cannot fall, so that check has nothing to say.
    checks = [each for each in decision.checks if each.name != "test effort"] if decision else []
    basis = SimpleNamespace(clock=clock, change=change, decision=decision, clock_forecast=ahead)
    notes = [*clock.notes, *change.ratio.notes]
    return Answer(headline, details, (), results, notes, basis=basis, checks=checks)


def _no_clock(column: str | None, target_rate: float | str | None, reason: str) -> Answer:
    sentence = f"Effort cannot be the clock. {reason}"
    if column is None:
        sentence = f"{reason[:-1]} in the parameter effort, to see the failures per unit of it."
    if target_rate is not None:
        sentence = f"The target cannot be judged. {sentence}"
    unknown = ("change", "rate_ratio", "rate_ratio_lower_bound", "rate_ratio_upper_bound")
    results = dict.fromkeys([*unknown, "target_rate"])
    results |= {"effort": column, "verdict": "no target" if target_rate is None else "cannot tell"}
    basis = SimpleNamespace(clock=None, change=None, decision=None, clock_forecast=None)
    if column is None and target_rate is None:
        return Answer("", [sentence], (), results, basis=basis)
    return Answer("", (), [sentence], results, basis=basis)


def _finding(change: Change, clock: FailureCounts) -> tuple[str, str]:
    """What changed, as a word for the results and as a sentence."""
    ratio, yields = change.ratio, f"failures per {one_unit(clock)}"
    failures, effort = (
        late / early if early else 1 for early, late in (change.failures, change.effort)
    )
    if ratio.high < 1:
        return "better", f"The software is better: {yields} fell by {_fall(ratio.estimate)}."
    if ratio.low > 1:
        return "worse", f"The software is no better: {yields} have risen."
    if effort < _FAR_LESS and failures < 1:
        fell = f"Failures fell by {_fall(failures)}, but testing fell by {_fall(effort)}"
        return "tested less", f"{fell}: the quiet does not show that the software is better."
    return "unclear", f"The data show no clear change in {yields}."


def _fall(share_left: float) -> str:
    return percent(1 - share_left, 2)


def _change_in_words(change: Change, clock: FailureCounts, level: float) -> str:
    before, lately = (
        f"{count(rounded(failures), 'failure')} in {count(rounded(effort), one_unit(clock))}"
        for failures, effort in zip(change.failures, change.effort, strict=True)
    )
    last = "The last interval had" if change.recent == 1 else f"The last {change.recent} averaged"
    opening = f"An earlier interval had {before}, on average. {last} {lately}."
    if change.ratio.notes:
        return f"{opening} {change.ratio.notes[0]}"
    ratio, low, high = (
        number(rounded(round(x, 3))) for x in (change.ratio.estimate, *change.ratio)
    )
    return (
        f"{opening} Per {one_unit(clock)}, that is {ratio} times as many failures "
        f"({percent(level, 6)} interval: {low} to {high})."
    )


def _by_covariates(
    comparison: Comparison, planned: dict[str, list[float]], rank_by: str, level: float
) -> Answer:
    """The part that weighs every column."""
    ranked, best = comparison.ranked(rank_by), comparison.best
    forecast = comparison.forecast(planned, confidence_level=level)
    # Fewer shuffles of a larger search, so that the report takes seconds.
    runs = 59 if len(comparison) <= 32 else 19
    luck = comparison.luck(runs=runs) if comparison.fullest.use else None
    headline, details = "The data cannot show what any column does.", []
    if luck:
        headline = "No column explains the failures clearly better than luck would."
        if luck.p_value <= 0.05 and best.use:
            headline = (
                f"The failures follow {named(best.use)}, so a quiet spell may be less testing."
            )
        details = [_choice_in_words(comparison, luck), _ASSOCIATION]
    rows = dict(zip(comparison.fits, comparison._table(), strict=True))
    results = {
        "best_model": best.name,
        "faults": best.total_faults,
        "remaining": best.remaining_faults,
        "dispersion": best.dispersion,
        "models": [rows[fit] for fit in ranked[:_LEADING]],
        "effects": [_effect(comparison, name, level) for name in comparison.fullest.use],
        "luck_p_value": luck and luck.p_value,
    }
    notes = [*comparison.notes, *forecast.notes]
    basis = SimpleNamespace(comparison=comparison, forecast=forecast, luck=luck)
    return Answer(headline, details, cautions_in(notes), results, notes, basis=basis)


def _choice_in_words(comparison: Comparison, luck: Luck) -> str:
    best = comparison.best
    columns = f"with {named(best.use)}" if best.use else "with no covariate"
    lead = (
        f"Covariates improve the AIC by {number(luck.lead, 2)}"
        if luck.lead > 0
        else "Covariates do not improve the AIC"
    )
    return (
        f"The best of {len(comparison)} models by AIC is the {best.hazard} hazard {columns}. "
        f"Picking the best of so many overfits. {lead}. Shuffled columns, which mean nothing, "
        f"gain {number(max(luck.high, 0.0), 2)} or more in one search out of twenty."
    )


def _effect(comparison: Comparison, name: str, level: float) -> dict[str, Any]:
    """What one more unit does, or a round number of units if one is far from a usual swing."""
    fit, swing = comparison.fullest, float(comparison.data.covariates[name].std())
    step = 1 if 0.3 < swing < 100 else 10 ** round(math.log10(swing))
    effect = fit.effect(name, step=step, confidence_level=level)
    return {
        "column": name,
        "coefficient": fit.coefficients[name],
        "step": step,
        "ratio": effect.estimate,
        "lower_bound": effect.low,
        "upper_bound": effect.high,
    }


def _split(
    comparison: Comparison, budget: float | None, costs: dict[str, float], level: float
) -> Answer:
    if budget is None:
        return Answer("", results={"allocation": None})
    split = covariates.allocate(comparison.fullest, budget, costs=costs, confidence_level=level)
    shares = listing(f"{number(x, 3)} of {quoted(name)}" for name, x in split.effort.items())
    sentence = (
        f"Of the mixes that the record covers, the best use of a budget of {number(budget)} in the "
        f"next interval is {shares}. It should find {_about(split.forecast)}."
    )
    remarks = [note for note in split.notes[1:] if not isinstance(note, Caution)]
    results = {"allocation": split.effort}
    return Answer("", [sentence, *remarks], cautions_in(split.notes), results, split.notes)
