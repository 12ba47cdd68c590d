"""What has changed since the last run of the same rule, and whether its forecast held."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from srel.errors import DataError
from srel.records import Defects, Failures
from srel.records.cuts import count_between, on_clock
from srel.records.defects import failures_of
from srel.wording import count, listed, number, percent, plain_duration, quoted, span

Line = Mapping[str, Any]


def since_last_time(record: Failures | Defects, now: Line, earlier: Sequence[Line]) -> list[str]:
    """Sentences on the history's `earlier` lines, oldest first, and the line for `now`."""
    if not earlier:
        return ["The history has no earlier run of this rule to compare with."]
    data, last = failures_of(record), earlier[-1]
    sentences = [_changes(data, last, now), _forecast(data, last)]
    if not _has_run_out(data, last):
        older = [line for line in earlier if _has_run_out(data, line)]
        sentences += [_forecast(data, line) for line in older[-1:]]
    return sentences


def _when(data: Failures, line: Line) -> str:
    as_of = line["as_of"]
    return f"on {as_of[:10]}" if isinstance(as_of, str) else f"at {plain_duration(as_of, data)}"


def _changes(data: Failures, last: Line, now: Line) -> str:
    def change(name: str, key: str, word: Any = number) -> list[str]:
        if last.get(key) is None or now.get(key) is None:
            return []
        old, new = word(last[key]), word(now[key])
        return [f"{name} is still {new}" if old == new else f"{name} went from {old} to {new}"]

    parts = [
        *change("the verdict", "verdict", quoted),
        *change("the chance of meeting the target", "chance", lambda share: percent(share, 2)),
        *change("the count of failures", "n"),
        *change("the count of open defects", "open"),
    ]
    failed, fail = last.get("failed_checks", []), now["failed_checks"]
    parts += [f"the check {quoted(name)} now fails" for name in fail if name not in failed]
    parts += [f"the check {quoted(name)} no longer fails" for name in failed if name not in fail]
    before = last.get("groups", {})
    moved = [
        f"{quoted(name)} is now {quoted(verdict)}"
        for name, verdict in now["groups"].items()
        if before.get(name) != verdict
    ]
    return f"Since the run {_when(data, last)}, {'; '.join(parts + [listed(moved)] * bool(moved))}."


def _start(data: Failures, line: Line) -> float:
    """The line's as-of date on today's clock; NaN if today's record does not reach back to it."""
    try:
        start = on_clock(data, line["as_of"])
    except DataError:
        return math.nan
    return start if start >= 0 else math.nan


def _has_run_out(data: Failures, line: Line) -> bool:
    return _start(data, line) + line["horizon"] <= data.end * (1 + 1e-9)


def _forecast(data: Failures, line: Line) -> str:
    start, low = _start(data, line), line["forecast_lower_bound"]
    opening = f"The forecast {_when(data, line)}"
    if low is None or math.isnan(start):
        return f"{opening} cannot be checked against this record."
    high = math.inf if line["forecast_upper_bound"] is None else line["forecast_upper_bound"]
    stop = start + line["horizon"]
    least, most = count_between(data, start, stop)
    came = count(least, "failure") if least == most else f"{span((least, most))} failures"
    opening += f" was {span((low, high))} failures in {plain_duration(line['horizon'], data)}."
    if least > high:
        return f"{opening} It missed: {came} came, which is more."
    if not _has_run_out(data, line):
        return f"{opening} So far {came} came, with {plain_duration(stop - data.end, data)} to go."
    if most < low:
        return f"{opening} It missed: {came} came, which is fewer."
    if low <= least and most <= high:
        return f"{opening} It held: {came} came."
    return f"{opening} The intervals of the record are too long to tell if it held: {came} came."
