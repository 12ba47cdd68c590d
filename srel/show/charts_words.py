"""What a control chart says, for a person and for a nightly job."""

from dataclasses import asdict
from datetime import timedelta
from typing import Any

from scipy import special

from srel.charts import CalibratedChart, MeanValueChart, Signal
from srel.charts.groups import failure_range
from srel.errors import Caution
from srel.records import FailureTimes
from srel.show.markup import Answer, Text, stack, table, text, warning
from srel.wording import count, duration, listed, moment, number, percent

_ROWS = 20


def answer(chart: CalibratedChart, paper: MeanValueChart, data: FailureTimes) -> Answer:
    """The verdict of the calibrated chart. A model that does not fit is reported before it."""
    check, expected = chart.fit_check, chart.judged * chart.false_alarm / 2
    worse = [signal for signal in chart.details if signal.kind == "worse"]
    rest = f", fitted to the first {count(chart.baseline, 'failure')}" if chart.baseline else ""
    details = [
        f"Testing saw {count(data.n, 'failure')} in {duration(data.end, data)}. The chart judges "
        f"{count(chart.judged, 'point')} of {count(chart.order, 'failure')} against the "
        f"{chart.model} model{rest}."
    ]
    for kind in ("worse", "better"):
        if same := [signal for signal in chart.details if signal.kind == kind]:
            strongest = min(same, key=lambda signal: signal.probability)
            most = f", the most strongly of {number(len(same))}" * (len(same) > 1)
            details.append(
                f"Point {strongest.point} signals {kind}{most}: {_described(strongest, data)}"
            )
    if chart.judged:
        details.append(
            f"If the model is right, chance alone gives {number(expected, 2)} signals of each "
            f"kind on a chart this long. {_latest_sentence(chart, data)}"
        )
    results = {
        "n": data.n,
        "status": _status(chart),
        "latest": _latest(chart),
        "worse_count": len(chart.worse),
        "better_count": len(chart.better),
        "expected_worse_count": expected,
        "worse_beyond_chance": _beyond_chance(chart),
        "worse_p_value": _chance_of_so_much_worse(chart),
        "failures_since_worse": data.n - worse[-1].last_failure if worse else None,
        "rising": chart.rising,
        "working_hours": chart.working_hours,
        "model": chart.model,
        "model_fits": check.fits,
        "model_p_value": check.p_value,
        "order": chart.order,
        "baseline": chart.baseline,
        "false_alarm": chart.false_alarm,
        "resolution": chart.resolution,
        "lower": chart.lower,
        "upper": chart.upper,
        "points": chart.values.size,
        "judged": chart.judged,
        "left_over": chart.left_over,
        "signals": chart.signals,
        "worse": chart.worse,
        "better": chart.better,
        "details": [asdict(signal) | _dates(signal, data) for signal in chart.details],
        "set_aside": check.set_aside,
        "paper_signals": paper.signals,
    }
    warnings = [note for note in chart.notes if isinstance(note, Caution)]
    details += [note for note in chart.notes if note not in warnings]
    return Answer(_headline(chart), details, warnings, results, chart.notes, warn_first=True)


def _status(chart: CalibratedChart) -> str:
    if not chart.judged:
        return "not_judged"
    return "worse" if chart.worse else "better" if chart.better else "in_control"


def _latest(chart: CalibratedChart) -> str:
    if chart.details and chart.details[-1].point == chart.values.size:
        return chart.details[-1].kind
    return "in_control" if chart.judged else "not_judged"


def _latest_sentence(chart: CalibratedChart, data: FailureTimes) -> str:
    if _latest(chart) != "in_control":
        return f"The latest point signals {_latest(chart)}."
    since = data.n - chart.worse[-1] * chart.order if chart.worse else 0
    after = f", {count(since, 'failure')} after the last bunching" if since else ""
    return f"The latest point is within the limits{after}."


def _chance_of_so_much_worse(chart: CalibratedChart) -> float:
    """The chance that a healthy chart has as many worse signals, or as strong a one."""
    chances = [signal.probability for signal in chart.details if signal.kind == "worse"]
    if not chances:
        return 1.0
    as_many = special.bdtrc(len(chances) - 1, chart.judged, chart.false_alarm / 2)
    return float(min(1, 2 * as_many, 2 * chart.judged * min(chances)))


def _beyond_chance(chart: CalibratedChart) -> bool:
    """On a long chart, a burst stands out as a run of short gaps more than by its few signals."""
    return _chance_of_so_much_worse(chart) <= 0.05 or any(
        first <= point * chart.order <= last
        for first, last in chart.fit_check.set_aside
        for point in chart.worse
    )


def _headline(chart: CalibratedChart) -> str:
    if not chart.judged:
        return "There is nothing to judge yet: no group has been completed since the baseline."
    of, aside = f"of {number(chart.judged)}", chart.fit_check.set_aside
    bunched = f"failures bunched at {count(len(chart.worse), 'point')} {of}"
    if chart.worse and not _beyond_chance(chart):
        said = f"there is no clear sign of worsening: {bunched}, which chance alone could explain"
    elif _latest(chart) == "worse":
        said = f"the process is worse now: {bunched}, the latest included"
    elif chart.worse:
        last = min(chart.worse, key=lambda point: chart.values[point - 1]) * chart.order
        where = "most of all " * (len(chart.worse) > 1)
        where += failure_range(last - chart.order + 1, last)
        said = f"the process got worse: {bunched} ({where})"
    elif chart.better:
        said = f"no point signals worse, and {number(len(chart.better))} {of} signalled better"
    else:
        said = f"no point {of} signals that the process got worse, or better"
        if aside and not chart.baseline:
            said += f", though the pace of {failure_range(*aside[-1])} stands out"
    if chart.rising and not chart.baseline and chart.model != "constant":
        said = f"failures have become more frequent, and against that trend {said}"
    if not chart.fit_check.fits:
        return f"The {chart.model} model does not fit, so treat this with care: {said}."
    return f"{said[0].upper()}{said[1:]}."


def _described(signal: Signal, data: FailureTimes) -> str:
    took = "has lasted" if signal.ongoing else "took"
    return (
        f"{'the wait for ' * signal.ongoing}"
        f"{failure_range(signal.first_failure, signal.last_failure)} {took} "
        f"{_took(signal, data)}, up to {moment(signal.end, data)}. "
        f"The chance of that is {_chance(signal.probability)}."
    )


def _took(signal: Signal, data: FailureTimes) -> str:
    """A signal's length. Dated records count in days, but a burst may take minutes."""
    length = signal.end - signal.start
    if data.origin is None or length >= 1:
        return duration(length, data)
    hours = 24 * length
    return count(hours, "hour") if hours >= 1 else count(60 * hours, "minute")


def _chance(probability: float) -> str:
    if probability < 1e-9:
        return "under 1 in a billion"
    return f"1 in {number(float(f'{1 / probability:.2g}'))}"


def _dates(signal: Signal, data: FailureTimes) -> dict[str, Any]:
    def date(days: float) -> str | None:
        if data.origin is None:
            return None
        return (data.origin + timedelta(seconds=round(86400 * days))).isoformat()

    return {"start_date": date(signal.start), "end_date": date(signal.end)}


def signal_table(chart: CalibratedChart, data: FailureTimes) -> Text:
    """The signals, or the strongest of them if there are many."""
    if not chart.details:
        return text("No point that was judged lies outside the limits.")
    strongest = sorted(chart.details, key=lambda signal: signal.probability)[:_ROWS]
    rows = [
        {
            "Point": signal.point,
            "Signal": signal.kind + ", ongoing" * signal.ongoing,
            "Failures": failure_range(signal.first_failure, signal.last_failure).split(" ", 1)[1],
            "Took": _took(signal, data),
            "Up to": moment(signal.end, data),
            "Value": signal.value,
            "Tail probability": _chance(signal.probability),
        }
        for signal in sorted(strongest, key=lambda signal: signal.point)
    ]
    caption = f"The {_ROWS} strongest of {number(len(chart.details))} signals; the JSON has all:"
    return table(rows, caption=caption if len(chart.details) > _ROWS else "")


def verdict(chart: CalibratedChart) -> Text:
    """The check of the model in words."""
    check = chart.fit_check
    aside = listed(failure_range(*stretch) for stretch in check.set_aside)
    subject = "The baseline's failures" if chart.baseline else "The failures"
    subject += f", apart from {aside}," if check.set_aside else ""
    rows = [
        {"Test": name, "p-value": number(p, 2) if p >= 1e-6 else "under 0.000001"}
        for name, p in [
            ("Trend", check.trend_p_value),
            ("Spread", check.spread_p_value),
            ("Both together", check.p_value),
        ]
    ]
    if check.fits:
        said = text(
            f"{subject} stray from the {chart.model} model no more than chance explains. That is "
            "no proof of the model, and a short record can pass with a wrong one."
        )
    else:
        said = warning(f"{subject} stray from the {chart.model} model more than chance explains.")
    return stack(said, table(rows))


def compared(paper: MeanValueChart) -> Text:
    """What the paper's chart says of the same data, and why not to act on it."""
    if not paper.b:
        return text("The paper's chart has no limits here: its likelihood has no maximum.")
    share = percent(len(paper.signals) / paper.values.size, 2)
    return text(
        f"The paper's chart signals at {share} of its points: {listed(paper.signals)}."
        if paper.signals
        else "The paper's chart signals at none of its points.",
        "Its point i spans the failures of the calibrated chart's point i + 1.",
    )
