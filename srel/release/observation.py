"""Was the quiet really observed? Checks of the test effort, the reading and the record's end."""

from datetime import date, datetime, timedelta

import numpy as np

from srel.errors import DataError, Overcount, cautions_in
from srel.forecasting import Drift
from srel.records import Defects, FailureCounts, Failures, FailureTimes, Floats
from srel.records.defects import failures_of
from srel.records.quiet import appended_quiet
from srel.release import stretch
from srel.release.check import Check
from srel.wording import count, moment, percent, plain_duration, quoted

_KEPT_UP, _COLLAPSED = 0.95, 0.5  # shares of full effort
_TIME_ZONES = 0.6  # days by which a record's clock may be ahead of this computer's


def check_effort(data: Failures, target_rate: float | None, level: float) -> Check:
    """If effort has fallen, the target must hold with time counted by the testing done in it."""
    name = "test effort"
    if not isinstance(data, FailureCounts) or data.effort is None:
        return Check(name, None, f"The data do not say how much testing was done{_hint(data)}.")
    if not data.effort.any():
        return Check(name, False, f"No testing was done, by {quoted(data.effort_name)}.")
    worth = data.effort / _full_effort(data, data.effort)  # each interval, as time at full effort
    if target_rate is None:
        recent = stretch.last(data, data.end / 4)
    else:
        recent = stretch.latest(data, target_rate, level)
    share = _mean_since(data, worth, recent.start)
    said = (
        f"In the last {plain_duration(recent.length, data)}, test effort "
        f"({quoted(data.effort_name)}) was {percent(share, 2)} of its full level"
    )
    if share >= _KEPT_UP:
        return Check(name, True, f"{said}.")
    if target_rate is None or not recent.bears_out(target_rate, level):
        if share >= _COLLAPSED:
            return Check(name, True, f"{said}.")
    elif _meets(_by_effort(data, worth), target_rate, level):
        return Check(name, True, f"{said}, and the target is met even allowing for that.")
    return Check(name, False, f"{said}, so fewer failures may only mean less testing.")


def _hint(data: Failures) -> str:
    """A column that has collapsed may be the effort, under a heading that does not say so."""
    if isinstance(data, FailureCounts):
        for heading, values in data.covariates.items():
            amounts = np.nan_to_num(values)
            if amounts.any() and (amounts >= 0).all():
                worth = amounts / _full_effort(data, amounts)
                if (share := _mean_since(data, worth, 0.75 * data.end)) < _COLLAPSED:
                    return (
                        f", but {quoted(heading)} has fallen to {percent(share, 2)} of its full "
                        "level: if that is the effort, name it so with columns"
                    )
    return ""


def _mean_since(data: FailureCounts, amounts: Floats, start: float) -> float:
    totals = np.append(0, np.cumsum(amounts))
    since = totals[-1] - np.interp(start, np.append(0, data.ends), totals)
    return float(since / (data.end - start))


def _full_effort(data: FailureCounts, effort: Floats) -> float:
    """Per unit of time: the busiest quarter's or, if higher, that which found the failures."""
    ends, totals = np.append(0, data.ends), np.append(0, np.cumsum(effort))
    quarter = data.end / 4
    busiest = np.max(np.interp(ends + quarter, ends, totals) - totals) / quarter
    # Over the testing around each failure, so that days off count as they do in a quarter.
    around = max(data.end / 20, 7 if data.origin else 0)
    middles = (ends[:-1] + ends[1:]) / 2
    low, high = np.maximum(middles - around / 2, 0), np.minimum(middles + around / 2, data.end)
    levels = (np.interp(high, ends, totals) - np.interp(low, ends, totals)) / (high - low)
    return float(max(busiest, levels @ data.counts / max(data.n, 1)))


def _by_effort(data: FailureCounts, worth: Floats) -> FailureCounts:
    """The record on a clock that runs only with testing. Idle intervals join the one before."""
    worked = worth > 1e-9 * worth.sum()
    owner = np.maximum(np.cumsum(worked) - 1, 0)
    return FailureCounts(np.cumsum(worth[worked]), np.bincount(owner, data.counts))


def _meets(data: FailureCounts, target_rate: float, level: float) -> bool:
    borne_out = stretch.latest(data, target_rate, level).bears_out(target_rate, level)
    return borne_out and Drift(data).chance_below(target_rate) >= level


def check_reading(data: Failures) -> Check:
    """No caution from the reading may suggest that failures are missing or out of order."""
    cautions = cautions_in(data.notes)
    doubts = [note for note in cautions if not isinstance(note, Overcount)]
    if doubts:
        first = doubts[0].split(". ")[0].removesuffix(".")
        others = f" (and {count(len(doubts) - 1, 'more warning')})" * (len(doubts) > 1)
        reason = f"The reading warns that failures may be missing or misplaced: {first}{others}."
    elif cautions:
        reason = "The reading warns only of what would make the failure rate look too high."
    else:
        reason = "The data were read without a warning."
    return Check("reading", not doubts, reason)


def check_end(data: Failures | Defects, today: date | str | None, end_checked: bool) -> Check:
    """The end must be neither in the future nor implausibly far past the last row."""
    name, record = "end of observation", failures_of(data)
    midnight = _midnight_after(today)
    if record.origin is not None:
        until_now = (midnight - record.origin.replace(tzinfo=None)) / timedelta(days=1)
        if record.end > until_now + _TIME_ZONES:
            end = moment(record.end, record)
            return Check(name, False, f"The record runs to {end}, which is in the future.")
    silence = appended_quiet(record)
    if not silence and not isinstance(data, Defects):
        silence = _after_last_row(record)
    if not silence:
        return Check(name, True, "The record ends with its last row.")
    if silence >= record.end:
        return Check(name, None, "There is no row by which to judge the end.")
    said = f"The record ends {plain_duration(silence, record)} after its last row"
    if not _implausible(record, silence):
        return Check(name, True, f"{said}, which is plausible.")
    if end_checked:
        return Check(name, True, f"{said}, and end_checked says that testing went on so long.")
    rows = plain_duration(record.end - silence, record)
    cure = "correct end or, if testing did go on so long, set end_checked"
    return Check(name, False, f"{said}, though the rows span only {rows}: {cure}.")


def _midnight_after(today: date | str | None) -> datetime:
    try:
        day = datetime.fromisoformat(str(today or date.today())).date()
    except ValueError:
        raise DataError(f"today is {today!r}, which is no date. Write it as 2024-03-31.") from None
    return datetime(day.year, day.month, day.day) + timedelta(days=1)


def _after_last_row(data: Failures) -> float:
    """For counts, an empty last interval longer than any other is taken to come from `end`."""
    if isinstance(data, FailureTimes):
        return data.end - float(data.times.max(initial=0))
    widths = np.diff(data.ends, prepend=0)
    odd = widths.size > 1 and not data.counts[-1] and widths[-1] > 1.5 * widths[:-1].max()
    return float(widths[-1]) if odd else 0.0


def _implausible(data: Failures, silence: float) -> bool:
    """Whether the silence dwarfs both the span of the rows and the longest step between them."""
    span = data.end - silence
    rows = data.times if isinstance(data, FailureTimes) else data.ends
    step = np.diff(rows[rows < span], prepend=0, append=span).max()
    return bool(silence > max(3 * span, 10 * step) or silence > max(span, 100 * step))
