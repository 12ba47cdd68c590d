"""Counts per interval: plain or cumulative, by number or by date."""

from datetime import datetime

import pytest

from srel import FailureCounts

SAME_RECORD = {
    "prose headings": "Test week,Number of defects found\n1,6\n2,4\n3,0\n4,5\n",
    "hash": "Day,# of failures\n1,6\n2,4\n3,0\n4,5\n",
    "labels": "Week,Bugs\nWeek 1,6\nWeek 2,4\nWeek 3,0\nWeek 4,5\nTotal,15\n",
    "unknown labels": "Phase,Bugs\nalpha,6\nbeta,4\nrc,0\nfinal,5\n",
    "calendar weeks": "KW;Fehler\n14;6\n15;4\n16;0\n17;5\n",
    "from zero": "week,failures\n0,6\n1,4\n2,0\n3,5\n",
    "a row for time zero": "T,CFC\n0,0\n1,6\n2,10\n3,10\n4,15\n",
    "both counts": "Week,New bugs,Total bugs\n1,6,6\n2,4,10\n3,0,10\n4,5,15\n",
    "cumulative in brackets": "Week,Failures (cumulative)\n1,6\n2,10\n3,10\n4,15\n",
    "found and fixed": "Week,Found,Fixed\n1,6,1\n2,4,7\n3,0,2\n4,5,3\n",
    "opened and closed": "Sprint,Reported,Closed\n1,6,1\n2,4,7\n3,0,2\n4,5,3\n",
    "counts alone": "failures\n6\n4\n0\n5\n",
    "newest first": "week,count\n4,5\n3,0\n2,4\n1,6\n",
    "weeks to come": "Week,Defects\n1,6\n2,4\n3,0\n4,5\n5,\n6,\n",
    "unlabelled total": "Week,Defects\n1,6\n2,4\n3,0\n4,5\n,15\n",
    "from and to": "start,end,count\n0,1,6\n1,2,4\n2,3,0\n3,4,5\n",
    "equal lengths": "time,faults\n1,6\n1,4\n1,0\n1,5\n",
    "Rsrat's headings on ends": "time,fault\n1,6\n2,4\n3,0\n4,5\n",
    "Rsrat, mixed": "time,fault,indicator\n1,5,1\n1,3,0\n0,0,1\n1,0,0\n1,5,0\n",
    "over the new year": "Year,Week,Defects\n2023,51,6\n2023,52,4\n2024,1,0\n2024,2,5\n",
    "across the page": "Week,1,2,3,4\nDefects,6,4,0,5\n",
    "ends and lengths": "T,length,FC\n1,1,6\n2,1,4\n3,1,0\n4,1,5\n",
    "described": "Failure-count data\n\n1 6\n2 4\n3 0\n4 5\n",
    "panels": "---\n T(i) C(i)  T(i) C(i)\n Days   Days\n---\n 1 6   4 15\n 2 10\n 3 10\n",
    "long heading": "T(i)  C(i)\n(Calendar time\n in days)\n---\n1 6\n2 10\n3 10\n4 15\n",
}


@pytest.mark.parametrize("name", SAME_RECORD)
def test_each_dress_gives_the_same_counts(read, name):
    assert read(SAME_RECORD[name]) == FailureCounts([1, 2, 3, 4], [6, 4, 0, 5])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Hours\n1\t6\t2\t1\n2\t4\t0.5\t1\n3\t0\t3\t0\n4\t5\t1\t1\n", {}),
        ("Interval length,Failures\n2,6\n0.5,4\n3,0\n1,5\n", {}),
        ("Test hours,Failures\n2,6\n0.5,4\n3,0\n1,5\n", {"column": "Test hours"}),
        ("Week,Test hours,Failures\n1,2,6\n2,0.5,4\n3,3,0\n4,1,5\n", {"column": "Test hours"}),
        ("2 6\n2.5 4\n5.5 0\n6.5 5\n", {"layout": "counts"}),
        ("2 6\n2.5 10\n5.5 10\n6.5 15\n", {"layout": "cumulative"}),
        ("Laufzeit,Failures\n2,6\n2.5,4\n5.5,0\n6.5,5\n", {}),
        ("T,A,B\n2,1,6\n2.5,1,4\n5.5,1,0\n6.5,1,5\n", {"layout": "counts", "column": "B"}),
    ],
)
def test_unequal_intervals(read, text, options):
    assert read(text, **options) == FailureCounts([2, 2.5, 5.5, 6.5], [6, 4, 0, 5])


def test_counts_that_never_fall_may_be_running_totals(read, refusal):
    totals = [1, 3, 15, 35, 50, 66, 66, 77]
    text = "Time\tNo. of Failures\n" + "".join(f"{i}\t{n}\n" for i, n in enumerate(totals, 1))
    assert "cumulative" in refusal(text)
    assert read(text, layout="cumulative").n == 77
    assert read(text, layout="counts").n == sum(totals)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T,FC,CFC\n1,4,4\n2,3,8\n", ["disagree", "line 3"]),
        ("T,length,FC\n2,2,6\n5,3,4\n9,1,0\n", ["disagree", "line 4"]),
        ("Date,Failures\n2024-01-01,\n2024-01-08,\n", ['"Failures" is empty']),
        ("T,CFC\n1,4\n2,3\n", ["Line 3", "cannot fall"]),
        ("T,FC\n1,4\n2,2.5\n", ["Line 3", "whole number"]),
        ("T,FC\n1,4\n2,-1\n", ["Line 3", "whole number"]),
        ("T,FC\n1,4\n2,\n3,1\n", ["Line 3", "nothing"]),
        ("T,FC\n1,4\n2,1\n2,3\n3,1\n", ["Line 4"]),
        ("Week,Bugs,Crashes\n1,4,1\n2,3,0\n", ["Bugs", "Crashes", "column"]),
        ("Week,Alpha\n1,4\n2,3\n3,5\n", ["Alpha", "layout"]),
        ("Date,Alpha\n2024-01-01,4\n2024-01-02,3\n2024-01-03,5\n2024-01-04,1\n", ["layout"]),
    ],
)
def test_doubtful_counts_are_refused_with_place_and_cure(refusal, text, words):
    message = refusal(text)
    assert all(word in message for word in words), message


def test_bounds_keep_whole_intervals(read):
    text = "T,FC\n10,6\n20,4\n30,0\n40,5\n"
    assert read(text, end=55) == FailureCounts([10, 20, 30, 40, 55], [6, 4, 0, 5, 0])
    record = read(text, start=5, end=35)
    assert record == FailureCounts([10, 20], [4, 0])
    assert "1, with 6 failures" in record.notes[-2]
    assert "1, with 5 failures" in record.notes[-1]


@pytest.mark.parametrize(
    ("heading", "dates", "origin", "ends", "counts"),
    [
        ("Date", "2024-02-01 2024-02-02 2024-02-05", (2, 1), [1, 2, 3, 4, 5], [6, 4, 0, 0, 5]),
        ("Week", "2024-02-05 2024-02-12 2024-02-26", (2, 5), [7, 14, 21, 28], [6, 4, 0, 5]),
        ("Week ending", "2024-02-11 2024-02-18 2024-02-25", (2, 5), [7, 14, 21], [6, 4, 5]),
        ("Week", "2024-W06 2024-W07 2024-W08", (2, 5), [7, 14, 21], [6, 4, 5]),
        ("Month", "2024-01 2024-02 2024-03", (1, 1), [31, 60, 91], [6, 4, 5]),
        ("Month", "Jan-2024 Feb-2024 Mar-2024", (1, 1), [31, 60, 91], [6, 4, 5]),
        ("Date", "2024-01-31 2024-02-29 2024-03-31", (1, 1), [31, 60, 91], [6, 4, 5]),
        ("Date", "2024-02-03 2024-02-02 2024-02-01", (2, 1), [1, 2, 3], [5, 4, 6]),
    ],
)
def test_dated_counts_are_measured_in_days(read, heading, dates, origin, ends, counts):
    rows = "".join(f"{day},{n}\n" for day, n in zip(dates.split(), (6, 4, 5), strict=True))
    record = read(f"{heading},Failures\n{rows}")
    assert record == FailureCounts(ends, counts)
    assert (record.unit, record.origin) == ("days", datetime(2024, *origin))


def test_dated_counts_take_dates_as_bounds(read):
    text = "Date,Failures\n2024-02-01,6\n2024-02-02,4\n2024-02-03,5\n"
    record = read(text, start="2024-02-02", end="2024-02-10")
    assert (record, record.origin) == (FailureCounts([1, 2, 8], [4, 5, 0]), datetime(2024, 2, 2))


def test_counts_of_one_two_three_at_even_steps_are_not_failure_numbers(read):
    assert read("Time,Failures\n10,1\n20,2\n30,3\n") == FailureCounts([10, 20, 30], [1, 2, 3])


def test_a_running_total_says_nothing_of_the_days_between_its_dates(read):
    record = read("Date,Cumulative defects\n2024-01-01,2\n2024-01-09,5\n2024-01-20,9\n")
    assert record == FailureCounts([1, 9, 20], [2, 3, 4])


def test_hourly_counts_and_numbered_rows_keep_their_counts(read):
    record = read("Id,Date,Failures\n1,2024-01-01 06:00,2\n2,2024-01-01 12:00,5\n")
    assert (record, record.origin) == (FailureCounts([0.25, 0.5], [2, 5]), datetime(2024, 1, 1, 6))


def test_a_running_total_from_zero_does_not_number_the_failures(read):
    assert read("T,cumulative failures\n3,0\n5,1\n12,2\n") == FailureCounts([3, 5, 12], [0, 1, 1])


def test_a_remark_that_begins_with_total_is_no_total_row(read):
    assert read("Remark,T,FC\n,1,4\n,2,3\nTotal loss,3,1\n").n == 8
    assert read("Phase,Bugs\nalpha,4\nbeta,3\nTotal bugs,7\n").n == 7
