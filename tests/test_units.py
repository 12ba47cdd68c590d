from datetime import date, datetime

import pytest

from srel import DataError, FailureTimes
from srel.records.units import as_length, as_rate
from srel.wording import plain_duration, plain_rate


def record(unit, end=100):
    return FailureTimes([1], end, unit=unit)


DATED = FailureTimes([1], 10.5, unit="days", origin=datetime(2024, 1, 1))


@pytest.mark.parametrize(
    ("unit", "text", "length"),
    [
        ("days", "4 weeks", 28),
        ("days", "4w", 28),
        ("days", " 12 Hours ", 0.5),
        ("weeks", "1 year", 365.25 / 7),
        ("seconds", "1.5 h", 5400),
        ("hours", "1,200 mins", 20),
        ("sprints", "2 sprints", 2),
        ("test hours", "30 minutes", 0.5),
        (None, "1e3", 1000),
        (None, 7, 7),
    ],
)
def test_a_length_is_turned_into_the_records_unit(unit, text, length):
    assert as_length(record(unit), "horizon", text) == pytest.approx(length)


def test_a_date_is_the_time_from_the_end_of_the_record_to_its_midnight():
    assert as_length(DATED, "horizon", "2024-02-01") == 20.5
    assert as_length(DATED, "horizon", date(2024, 2, 1)) == 20.5


@pytest.mark.parametrize(
    ("unit", "text", "rate"),
    [
        ("days", "1/week", 1 / 7),
        ("days", "2 per month", 24 / 365.25),
        ("days", "3 failures a week", 3 / 7),
        ("weeks", "0.5 defects/day", 3.5),
        ("hours", "1 in 1,000 hours", 0.001),
        ("hours", "1/4 weeks", 1 / 672),
        ("seconds", "6 an hour", 1 / 600),
        ("hours", "MTBF 200 hours", 0.005),
        ("hours", "mttf=2d", 1 / 48),
        ("hours", "200 hours MTBF", 0.005),
        ("days", "2 weeks", 1 / 14),
        ("test hours", "0.1 failures a test hour", 0.1),
        (None, "1/1000", 0.001),
        (None, "MTBF 200", 0.005),
        (None, "0.25", 0.25),
    ],
)
def test_a_rate_or_a_mean_time_is_turned_into_the_records_unit(unit, text, rate):
    assert as_rate(record(unit), "target_rate", text) == pytest.approx(rate)


@pytest.mark.parametrize(
    ("convert", "data", "text", "words"),
    [
        (as_length, record(None), "4 weeks", "do not say what unit"),
        (as_rate, record(None), "1/week", "do not say what unit"),
        (as_rate, record("sprints"), "1/week", "Give it in sprints"),
        (as_rate, record("test hours"), "1/week", "Give it in test hours"),
        (as_rate, record("days"), "1/m", "cannot be turned"),
        (as_rate, record("days"), "0,5/week", "such as 1/week"),
        (as_rate, record("days"), "0,500/week", "such as 1/week"),
        (as_rate, record("days"), "0/week", "above 0"),
        (as_rate, record("days"), "weekly", "such as 1/week"),
        (as_rate, record("days"), "-1", "such as 1/week"),
        (as_length, record("days"), "soon", "such as 4 weeks"),
        (as_length, record("days"), "2024-02-01", "no dates"),
        (as_length, DATED, "2024-01-05", "not after the data end"),
        (as_length, DATED, "2024-02-31", "no date"),
    ],
)
def test_what_cannot_be_turned_is_refused_with_its_cure(convert, data, text, words):
    with pytest.raises(DataError, match=words):
        convert(data, "the value", text)


def test_figures_are_said_in_a_unit_that_suits_them():
    seconds = record("seconds", 88_682)
    assert plain_duration(22_000, seconds) == "6.11 hours"
    assert plain_duration(90, seconds) == "90 seconds"
    assert plain_duration(88.38055556, DATED) == "88.4 days"
    assert plain_duration(0.25, DATED) == "6 hours"
    assert plain_duration(1234.5678, record(None)) == "1,235 time units"
    assert plain_rate(1 / 1800, seconds) == "2 failures per hour"
    assert plain_rate(1 / 18_000, seconds) == "one failure in 5 hours"
    assert plain_rate(1 / 7, DATED) == "one failure in 7 days"
