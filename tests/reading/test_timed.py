"""Gaps and failure times, in the many ways that people write them down."""

import pytest

import srel

# Each of these holds failures at 7, 18, 26 and 36.
SAME_RECORD = {
    "prose heading": "Time since last failure\n7\n11\n8\n10\n",
    "camel case": "timeBetweenFailures\n7\n11\n8\n10\n",
    "cumulative hours": "Failure #,Cumulative hours\n1,7\n2,18\n3,26\n4,36\n",
    "cumulative in brackets": "Time (cumulative)\n7\n18\n26\n36\n",
    "vague heading, rising": "time\n7\n18\n26\n36\n",
    "vague heading, not rising": "Hours\n7\n11\n8\n10\n",
    "interval alone": "Failure,Interval\n1,7\n2,11\n3,8\n4,10\n",
    "unknown heading": "x\n7\n11\n8\n10\n",
    "R's row names": '"","gap"\n"1",7\n"2",11\n"3",8\n"4",10\n',
    "pandas index": ",gap\n0,7\n1,11\n2,8\n3,10\n",
    "numpy savetxt": "# gap time\n7.0e+00 7.0e+00\n1.1e+01 1.8e+01\n8.0e+00 2.6e+01\n1e1 3.6e1\n",
    "commented": "# rig 4, hours\n7\n11\n# lunch, then more\n8\n10\n",
    "markdown": "| No | TBF |\n|---|---:|\n| 1 | 7 |\n| 2 | 11 |\n| 3 | 8 |\n| 4 | 10 |\n",
    "aligned": "Failure no   Time between failures\n  1    7\n  2   11\n  3    8\n  4   10\n",
    "single spaces": "FN IF FT\n1 7 7\n2 11 18\n3 8 26\n4 10 36\n",
    "spaces and words": "no gap severity\n1 7 high\n2 11 low\n3 8 low\n4 10 high\n",
    "one line of spaces": "7 11 8 10",
    "one line under a heading": "gaps\n7,11,8,10\n",
    "bare gaps and times": "7,7\n11,18\n8,26\n10,36\n",
    "first gap empty": "gap,time\n,7\n11,18\n8,26\n10,36\n",
    "newest first": "FN,IF\n4,10\n3,8\n2,11\n1,7\n",
    "newest first, both": "gap,time\n10,36\n8,26\n11,18\n7,7\n",
    "sorted by size": "FN,IF\n1,7\n3,8\n4,10\n2,11\n",
    "numbered by day": "Day\tDefect\n7\t1\n18\t2\n26\t3\n36\t4\n",
    "numbered by running total": "T(i) C(i)\n7 1\n18 2\n26 3\n36 4\n",
    "panels": "FN  FT   FN  FT\n1   7    4   36\n2   18\n3   26\n",
    "CASRE": "Hours\n1\t7\t1\n2\t11\t3\n3\t8\t1\n4\t10\t2\n",
    "Rsrat": "time,fault,type\n7,0,1\n11,0,1\n8,0,1\n10,0,1\n",
    "details above": "Project,Pump\nBuild,42\nDate,2024-01-05\n\nNo,TBF\n1,7\n2,11\n3,8\n4,10\n",
    "title that is a heading": "Failures\ngap\n7\n11\n8\n10\n",
    "units row": "No,TBF\n,h\n1,7\n2,11\n3,8\n4,10\n",
    "repeated headings": "No,TBF\n1,7\n2,11\nNo,TBF\n3,8\n4,10\n",
    "summary rows": "No,TBF\n1,7\n2,11\n3,8\n4,10\n\nSum,36\nMean,9\nMax,11\n",
    "subtotal": "No,TBF\n1,7\n2,11\nSubtotal,18\n3,8\n4,10\nTotal hours,36\n",
    "total with a remark": "No,TBF,Note\n1,7,a\n2,11,b\n3,8,c\n4,10,d\nTotal,36,checked\n",
    "unlabelled total": "No,TBF\n1,7\n2,11\n3,8\n4,10\n,36\n",
    "total in one cell": "gap\n7\n11\n8\n10\nTotal: 36\n",
    "footer": "gap\n7\n11\n8\n10\n\nChecked by the test team\n",
    "unfilled template": "No,TBF\n1,7\n2,11\n3,8\n4,10\n5,\n6,\n",
    "a tester named Max": "Tester,gap\nA,7\nB,11\nC,8\nMax,10\n",
    "a total outage": "gap,outage\n7,partial\n11,total\n8,partial\n10,total\n",
    "a title beginning Total": "Summary,gap\nTotal is wrong,7\nb,11\nc,8\nTotal crash,10\n",
    "dates beside gaps": "Date,TBF\n2024-01-01,7\n2024-01-02,11\n2024-01-04,8\n2024-01-09,10\n",
    "MTBF beside gaps": "TBF,Mean time between failures\n7,7\n11,9\n8,8.7\n10,9\n",
    "units in cells": "gap (h)\n7 h\n11h\n480 min\n10 hours\n",
    "durations": "gap (min)\n0:07:00\n0:11:00\n0:08:00\n0:10:00\n",
    "inches in a remark": 'gap,note\n7,"big" crash\n11,5" disk\n8,\n10,\n',
    "Musa's columns": "No  Failure interval length  Day of failure\n1 7 1\n2 11 2\n3 8 9\n4 10 9\n",
    "a year for a title": "2024\ngap\n7\n11\n8\n10\n",
    "across the page": "No,1,2,3,4\ngap,7,11,8,10\n",
    "failure 0": "FN,FT\n0,0\n1,7\n2,18\n3,26\n4,36\n",
    "a flag about something else": "gap,Error,Status\n7,0,1\n11,0,0\n8,1,0\n10,0,1\n",
    "Japanese": "番号,故障間隔(時間)\n1,７\n2,11\n3,8\n4,10\n",
}


@pytest.mark.parametrize("name", SAME_RECORD)
def test_each_dress_gives_the_same_times(read, name):
    record = read(SAME_RECORD[name])
    assert [*record.times, record.end] == pytest.approx([7, 18, 26, 36, 36])


@pytest.mark.parametrize(
    "text",
    [
        "gap\n7\n11\n8\n-4\n",
        "gap\n7\n11\n8\n−4\n",
        "gap,time\n7,7\n11,18\n8,26\n-4,30\n",
        "gap,failure\n7,1\n11,1\n8,1\n4,0\n",
        "time,failure\n7,yes\n18,yes\n26,yes\n30,no\n",
        "time,status\n7,1\n18,1\n26,1\n30,0\n",
        "time,event\n7,F\n18,F\n26,F\n30,End\n",
        "failure time,censored\n7,0\n18,0\n20,1\n26,0\n30,1\n",
        "No,TBF\n1,7\n2,11\n3,8\nend,4\n",
        "gap,remark\n7,\n11,\n8,\n4,No failure\n",
    ],
)
def test_a_failure_free_last_row_sets_the_end(read, text):
    assert read(text) == srel.FailureTimes([7, 18, 26], 30)


@pytest.mark.parametrize(
    ("text", "options", "gaps"),
    [
        ("gap\n7,5\n11\n8,25\n", {}, [7.5, 11, 8.25]),
        ("7,5\n11,5\n8,25\n", {"decimal": ","}, [7.5, 11.5, 8.25]),
        ("Nr TBF\n1 7,5\n2 11,5\n3 8,25\n", {}, [7.5, 11.5, 8.25]),
        ("gap\n1 200\n880\n13 400,5\n", {}, [1200, 880, 13400.5]),
        ("n;gap\n1;1.200,5\n2;880\n3;1.234.567\n", {}, [1200.5, 880, 1234567]),
        ("n;gap\n1;1'200.5\n2;880\n3;2\u00a0000\n", {}, [1200.5, 880, 2000]),
        ("n;gap\n1;1.200\n2;880\n", {"decimal": ","}, [1200, 880]),
        ("n;gap\n1;1.200\n2;880\n", {"decimal": "."}, [1.2, 880]),
        ("n;gap;load\n1;1.200;0,5\n2;880;0,7\n", {}, [1200, 880]),
        ('gap\n880\n"3,430"\n"12,34,567"\n', {}, [880, 3430, 1234567]),
        ("gap\n1.234\n5.678\n2.500\n", {}, [1.234, 5.678, 2.5]),
        ("gap (min),time (h)\n30,0.5\n60,1.5\n20,1.83\n", {}, [0.5, 1, 0.33]),
        ("gap,time\n0.33,0.33\n0.33,0.67\n0.33,1.0\n", {}, [0.33, 0.34, 0.33]),
        ("1,7\n2,11\n3,8\n", {"layout": "gaps"}, [7, 11, 8]),
        ("1 700\n2 1100\n3 80\n", {}, [700, 1100, 80]),
        ("9\n3\n5\n", {"layout": "times"}, [3, 2, 4]),
        ("gap\n3\n5\n9\n", {"layout": "times"}, [3, 2, 4]),
        ("FN,IF,FT\n1,7,7\n2,11,99\n", {"column": "if"}, [7, 11]),
        ("a,b\n1,7\n5,11\n2,3\n", {"column": 2}, [7, 11, 3]),
        ("rig,007\n1,7\n5,11\n2,3\n", {"column": "007"}, [7, 11, 3]),
        ("2023,2024\n1,7\n5,11\n2,3\n", {"column": 2024}, [7, 11, 3]),
        ("gap\n1\n1\n2\n4\n8\n16\n", {}, [1, 1, 2, 4, 8, 16]),
        ("Time-between-failures data\nColumn1: Time-To-Failure\n\n3\n30\n113\n", {}, [3, 30, 113]),
        ("Failure,Time\n1,7\n2,18\n", {}, [7, 11]),
        ("timestamp\n12000\n18000\n", {"layout": "times", "column": 1}, [12000, 6000]),
        ("FT,FN\n1 200,1\n1 500,2\n", {}, [1200, 300]),
        ("gap\n5\n", {}, [5]),
    ],
)
def test_numbers_are_read_as_meant(read, text, options, gaps):
    assert read(text, **options).gaps == pytest.approx(gaps)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("n;gap\n1;1.200\n2;880\n", ["Line 2", "1.200", "decimal"]),
        ("7,5\n11,5\n8,25\n", ["decimal"]),
        ("No,TBF\n1,7,5\n2,11,5\n", ["Line 2", "3 cells"]),
        ("1,7\n2,11\n3,8\n", ["gaps", "counts", "layout"]),
        ("31\n20\n14\n9\n", ["fall", "layout"]),
        ("Time to failure\n3\n5\n9\n", ["rise", "layout"]),
        ("time\n1\n2\n3\n4\n5\n", ["layout"]),
        ("time\n" + "\n".join(map(str, [*range(0, 90, 3), 5, 99])), ["nearly always", "layout"]),
        ("failure time\n7\n18\n12\n36\n", ["Line 4", "out of order"]),
        ("gap\n7\n11\n8\n10\n15\n51\n", ["Line 7", "total"]),
        ("gap\n7\n11\nsee log\n", ["Line 4", "see log"]),
        ("gap\nsee log\n7\n11\n", ["Line 2", "see log"]),
        ("gap\n7\nnan\n8\n", ["Line 3", "nan"]),
        ("gap\n7\n1e999\n8\n", ["Line 3", "too large"]),
        ("gap\n7\n1_000\n8\n", ["Line 3"]),
        ("gap\n7\n#DIV/0!\n8\n", ["Line 3", "#DIV/0!"]),
        ('gap\n7\n""\n8\n', ["Line 3", "nothing"]),
        ("No,gap\n1,7\n2,\n3,8\n", ["Line 3", "nothing"]),
        ("No,gap\n1,\n2,\n", ['"gap" is empty']),
        ("gap\n7 h\n11\n8 min\n", ["Line 3", "unit"]),
        ("gap\n7\n10-12\n8\n", ["Line 3", "10-12"]),
        ('n,gap\n1,"7,5"\n2,8.25\n', ["Line 3"]),
        ("No,TBF\n1,7\n2,11\n3,8\n,4\n", ["Line 5", "may not be a failure"]),
        ("FN,IF\n1,7\n2,11\n1,8\n2,4\n", ["Line 4", "where"]),
        ("gap A,TBF,IF\n1,7,3\n2,11,4\n", ["TBF", "IF", "column"]),
        ("gap,indicator\n7,1\n11,2\n", ["Line 3", "1 or 0"]),
        ("gap,time\n7,8\n11,18\n8,99\n", ["disagree"]),
        ("7 11 8\n10 15 22\n20\n", ["column"]),
        ("c(7, 11, 8)\n", ["column"]),
        ("~7\n11\n8\n12\n", ["Line 1", "~7"]),
        ("n/a\n11\n8\n12\n", ["Line 1", "n/a"]),
        ("gap\n7\n11\n8\nN/A\n", ["Line 5", "N/A"]),
        ("gap,note\n7,a\n11,b\nnot recorded,\n", ["Line 4"]),
        ("time\n1707112800\n1707113800\n1710439200\n", ["Line 2", '"dates"', "start"]),
        ("gap\n1.234.567\n1.5\n", ["Line 3"]),
        ("gap\n1.5\n1.234.567\n", ["Line 3"]),
        ("a few words\nand some more\n", ["data.csv"]),
    ],
)
def test_doubtful_files_are_refused_with_place_and_cure(refusal, text, words):
    message = refusal(text)
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("top", "unit"),
    [
        ("TBF (h)", "hours"),
        ("gap_seconds", "seconds"),
        ("Time between failures in CPU minutes", "minutes"),
        ("(time unit in miliseconds)\n---\ngap", "milliseconds"),
        ("36 months of data\ngap", None),
        ("gap [<script>]", None),
    ],
)
def test_the_unit_is_one_of_our_own_words(read, top, unit):
    assert read(f"{top}\n7\n11\n8\n").unit == unit


def test_filtering_by_severity_keeps_the_time_between_the_failures_kept(read):
    record = read("gap,severity\n7,high\n11,low\n8,high\n10,low\n", where="severity=high")
    assert record == srel.FailureTimes([7, 26], 36)


@pytest.mark.parametrize("heading", ["system", "rig"])
def test_filtering_by_system_starts_its_own_clock(read, heading):
    record = read(f"{heading},gap\nA,7\nA,11\nB,8\nB,10\n", where=f"{heading}=B")
    assert record == srel.FailureTimes([8, 18])


def test_start_and_end_bound_the_observation(read):
    text = "gap\n7\n11\n8\n10\n"
    assert read(text, end="50") == read(text, end=50) == srel.FailureTimes([7, 18, 26, 36], 50)
    record = read(text, start=7, end=30)
    assert record == srel.FailureTimes([11, 19], 23)
    assert {"Left out 1 failure before start.", "Left out 1 failure after end."} <= {*record.notes}
    assert read("gap\n0.1\n0.2\n", end=0.3).n == 2


def test_the_notes_account_for_every_row_set_aside(read):
    text = "Pump log\nNo,TBF\n1,7\n# pause\n2,11\nNo,TBF\n4,8\n5,\nTotal,26\nPrinted on Monday\n"
    notes = " ".join(read(text).notes)
    for words in ("1 line of title", "(line 4)", "(line 6)", "(line 8)", "(line 9)", "(line 10)"):
        assert words in notes
    assert "jump at line 7" in notes


def test_an_empty_row_in_a_single_column_is_noted(read):
    assert "(lines 2 and 5)" in read("gap\n\n7\n11\n\n8\n9\n").notes[0]
