"""Is the software better, or did we test less?"""

import math
import re
from types import SimpleNamespace
from typing import Any

from srel import covariates, forecasting, release
from srel.answers.answer import Answer
from srel.covariates import Change, Comparison, Luck
from srel.covariates.columns import chosen, named
from srel.errors import Caution, DataError, require_whole
from srel.records import FailureCounts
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
    wait_in_words,
)

_LEADING = 10  # models in the results
_FAR_LESS = 2 / 3  # effort under this share of what it was has fallen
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
    `plan` and `costs` are as in "E=2, F=20". A column that the plan omits stays at its average.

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
    amounts = {name: float(x.mean()) for name, x in record.covariates.items()} | given
    planned = {name: [x] * ahead for name, x in amounts.items() if math.isfinite(x)}
    comparison = covariates.compare(
        record, use=_names(record, use), hazards=_names(record, hazards), held_out=held_out
    )
    models = _by_covariates(comparison, planned, rank_by, level)
    clock = _by_clock(record, column, planned, target_rate, level)
    parts = [clock, models, _split(comparison, budget, _amounts(record, "costs", costs), level)]
    span_ahead = ahead * record.end / record.counts.size
    blind = forecasting.fit(record).forecast(span_ahead, confidence_level=level)
    doing = listing(f"{number(amounts[name], 3)} of {quoted(name)}" for name in planned)
    details = [
        *clock.details,
        f"The forecasts are for {count(ahead, 'more interval')}, each with {doing}"
        f"{'' if given else ', as in an average one so far'}. {_forecasts(clock, models, level)} "
        f"A forecast that ignores effort gives {_about(blind, level)}.",
        *(sentence for part in parts[1:] for sentence in part.details),
    ]
    if record is not data:
        first, last = first_interval or 1, last_interval or data.counts.size
        renumbered = f" Interval {first} is counted as the first." if first > 1 else ""
        details.append(f"Only intervals {first} to {last} are used.{renumbered}")
    results = {"n": record.n, "intervals": record.counts.size, "confidence_level": level}
    results |= {key: value for part in parts for key, value in part.results.items()}
    results |= _keyed("calendar_forecast", blind)
    basis = {key: value for part in parts for key, value in vars(part.basis).items()}
    return Answer(
        clock.headline or models.headline,
        details,
        [sentence for part in parts for sentence in part.warnings],
        results | {"plan": {name: amounts[name] for name in planned}, "ahead": ahead},
        [note for part in parts for note in part.notes],
        basis=SimpleNamespace(record=record, plan=planned, **basis),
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


def _cautions(*notes: str) -> list[str]:
    return [note for note in notes if isinstance(note, Caution)]


def _keyed(key: str, forecast: Forecast | None) -> dict[str, float | None]:
    values = (forecast.expected, *forecast) if forecast else (None, None, None)
    return dict(zip((key, f"{key}_lower_bound", f"{key}_upper_bound"), values, strict=True))


def _about(forecast: Forecast, level: float) -> str:
    expected = count(rounded(forecast.expected), "failure")
    return f"about {expected} ({percent(level, 6)} interval: {span((forecast.low, forecast.high))})"


def _forecasts(clock: Answer, models: Answer, level: float) -> str:
    combined = f"The covariate models together expect {_about(models.basis.forecast, level)}."
    if not (ahead := clock.basis.clock_forecast):
        return combined
    other = models.basis.forecast
    if not (
        other.low <= ahead.expected <= other.high and ahead.low <= other.expected <= ahead.high
    ):
        combined += " They disagree. If effort has varied widely, the clock is the safer guide."
    return f"With effort as the clock, expect {_about(ahead, level)}. {combined}"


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
    decision = None
    finding, headline = _finding(change, clock)
    details = [_change_in_words(change, clock, level)]
    if target is not None:
        decision = release.decide(clock, target_rate=target, confidence_level=level)
        goal = f"the target of {number(target, 3)} failures per {one_unit(clock)}"
        headline = f"{decision.verdict.capitalize()}, against {goal}. {headline}"
        details.insert(0, _decision_in_words(decision, clock))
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
        **_keyed("clock_forecast", ahead),
    }
    basis = SimpleNamespace(clock=clock, change=change, decision=decision, clock_forecast=ahead)
    return Answer(headline, details, (), results, [*clock.notes, *change.ratio.notes], basis=basis)


def _decision_in_words(decision: release.Decision, clock: FailureCounts) -> str:
    now = number(rounded(decision.model.failure_rate))
    sentences = [
        f"The rate is now about {now} per {one_unit(clock)}, and the chance that it is under the "
        f"target is {percent(decision.chance or 0, 2)}.",
        *(check.reason for check in decision.failed[:1]),
    ]
    if decision.verdict == "test longer" and 0 < (wait := decision.further_testing or 0) < math.inf:
        sentences.append(f"Reaching the target may take another {wait_in_words(wait, clock)}.")
    return " ".join(sentences)


def _no_clock(column: str | None, target_rate: float | str | None, reason: str) -> Answer:
    sentence = f"Effort cannot be the clock. {reason}"
    if column is None:
        sentence = f"{reason} The parameter effort takes it, and gives the failures per unit of it."
    if target_rate is not None:
        sentence = f"The target cannot be judged. {sentence}"
    unknown = ("change", "rate_ratio", "rate_ratio_lower_bound", "rate_ratio_upper_bound")
    results = dict.fromkeys([*unknown, "target_rate"]) | _keyed("clock_forecast", None)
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
    ratio, low, high = (number(rounded(x)) for x in (change.ratio.estimate, *change.ratio))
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
        **_keyed("forecast", forecast),
    }
    notes = [*comparison.notes, *forecast.notes]
    basis = SimpleNamespace(comparison=comparison, forecast=forecast, luck=luck)
    return Answer(headline, details, _cautions(*notes), results, notes, basis=basis)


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
        f"next interval is {shares}. It should find {_about(split.forecast, level)}."
    )
    remarks = [note for note in split.notes[1:] if not isinstance(note, Caution)]
    results = {"allocation": split.effort}
    return Answer("", [sentence, *remarks], _cautions(*split.notes), results, split.notes)
