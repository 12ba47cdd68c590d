"""Totals among the rows, text that changes a number's meaning, and the files of old tools."""

import pytest

import srel
from srel import FailureCounts, FailureTimes


@pytest.mark.parametrize(
    "text",
    [
        "Week,Defects\n1,9\n2,4\nJanuary total,13\n3,6\n4,1\nFebruary total,7\nGrand total,20",
        "Week,Defects\n1,9\n2,4\n,13\n3,6\n4,1\n,7",
        "Week,Defects\n1,9\n2,4\nJan,13\n3,6\n4,1\nFeb,7",
        "Month,Defects\n2023,13\nNov,9\nDec,4\n2024,7\nJan,6\nFeb,1\nGrand Total,20",
        "Month,Defects\nFeb,9\nMar,4\nQ1,13\nApr,6\nMay,1\nQ2,7",
        "Week,Defects\nTotal,20\n1,9\n2,4\n3,6\n4,1",
        "Week,Defects\n,20\n1,9\n2,4\n3,6\n4,1",
        "Woche;Fehler\n1;9\n2;4\nZwischensumme;13\n3;6\n4;1\nSumme;20",
        "Week,Module,Defects\n1,a,5\n1,b,4\n1,Total,9\n2,a,4\n2,Total,4\n"
        "3,a,5\n3,b,1\n3,Total,6\n4,a,1\n4,Total,1",
        "Week,Module,Defects\n1,a,5\n1,b,4\n1 Total,,9\n2,a,4\n2 Total,,4\n"
        "3,a,6\n3 Total,,6\n4,a,1",
        "Week,Defects\n,(cumulative)\n1,9\n2,13\n3,19\n4,20",
        "Week,Defects\n,running total\n1,9\n2,13\n3,19\n4,20",
        ",Cumulative\nWeek,Defects\n1,9\n2,13\n3,19\n4,20",
        "Week,Cumulative\nnumber,defects\n1,9\n2,13\n3,19\n4,20",
        "Week,Defects,Defects\n,new,to date\n1,9,9\n2,4,13\n3,6,19\n4,1,20",
        "Week,Defects (to date)\n1,9\n2,13\n3,19\n4,20",
        "Week   Failures\n       (cumulative)\n1   9\n2   13\n3   19\n4   20",
        "T(i)  C(i) Faults so far\nRig time\nin weeks\n----\n1 9\n2 13\n3 19\n4 20",
        "Week  Failures\n1  9\n2  4\n\nTable 2 (continued)\nWeek  Failures\n3  6\n4  1",
        "Week,Failures\n1,9\n2,4\nTable 2 (cont.)\n3,6\n4,1",
        "Hours\n1 4\t1 1\n1 5\t1 2\n2 4\t1 1\n3 6\t1 3\n4 1\t1 1",
    ],
)
def test_totals_and_captions_are_no_intervals(read, cautions, text):
    record = read(text + "\n")
    assert record == FailureCounts([1, 2, 3, 4], [9, 4, 6, 1]) and not cautions(record)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("failures\n9\n4\n6\n1\n20", "Line 6 has the sum"),
        ("Week,Defects\n1,9\n2,4\n3,6\n4,1\n5,20", "Line 6 has the sum"),
        ("Week,Defects\n1,9\n2,4\n3,6\nAll,19", "total of other rows"),
        ("gap\n7\n11\n8\n26", "Line 5 has the sum"),
        ("Week,Bugs\n1,10\n2,17\n3,22\n4,21\n5,24\n6,25", "running totals with a correction"),
        (
            "Date,Bugs\n"
            + "".join(
                f"2024-01-{d:02},{n}\n" for d, n in enumerate([3, 7, 12, 11, 18, 25, 29, 36], 1)
            ),
            "correction",
        ),
        ("No,TBF\n1,7\n2,11\nSystem B\nNo,TBF\n3,8\n4,10", "between parts of the table"),
        ("No,TBF,Note\n1,150,\n2,1,200,\n3,80,ok", '"1,200" may be one number'),
        ("TBF,Module\n150,db\n2,500\n80,ui", '"2,500" may be one number'),
        ("Week,Defects,Remark\n1,1,204\n2,830,\n3,410,", '"1,204" may be one number'),
        ("TBF\n1:30\n1:02:10\n0:45", "h:mm or m:ss"),
        ("TBF,Note\n7,\n30,min\n8,", "another unit"),
        ("Error,Time\n3,1.5\n1,2\n3,4.5\n2,9", "codes or counts"),
        ("Errors,Time\n500,1.5\n404,2\n500,4.5", "seems to hold codes"),
        ("Defect,Time\n12,1.5\n7,2\n9,4.5\n4,9", "taken to name the failures"),
        ("Created,ID\n2024-01-07,2\n2024-01-14,0\n2024-01-21,1\n2024-01-28,2", "may count"),
        ("Errors,Time\n1001,1.5\n2004,2\n1001,4\n1001,9", "seems to hold codes"),
        ("gap\n7\n(11)\n8", "Line 3"),
    ],
)
def test_a_number_that_may_mean_something_else_is_flagged(doubt, text, words):
    assert words in doubt(text + "\n")


@pytest.mark.parametrize(
    "counts",
    [[2, 1, 6, 5, 14, 20], [3, 8, 15, 22, 17, 9, 4, 1], [1, 2, 2, 1, 2, 3], [120, 130, 120, 130]],
)
def test_counts_that_worsen_or_peak_are_not_taken_for_totals(read, cautions, counts):
    rows = "".join(f"{week},{n}\n" for week, n in enumerate(counts, 1))
    record = read(f"Week,Defects\n{rows}")
    assert record.counts.tolist() == counts and not cautions(record)


@pytest.mark.parametrize(
    ("text", "gaps", "unit"),
    [
        ("TBF,Unit\n2,h\n30,min\n1,day", [120, 30, 1440], "minutes"),
        ("TBF (h),Note\n2,\n30,minutes\n24,slow", [2, 0.5, 24], "hours"),
        ("TBF (h)\n1h 30m\n2d 4h\n3", [1.5, 52, 3], "hours"),
        ('TBF (h)\n"1 day, 7:00:00"\n2:00:00\n0 days 03:00:00', [31, 2, 3], "hours"),
        ("TBF\n45 s\n1:30\n2 min", [45, 90, 120], "seconds"),
        ("TBF (min)\n45\n1:30\n1:00:00", [45, 1.5, 60], "minutes"),
        ("TBF (h)\n4\n1:30\n31:00", [4, 1.5, 31], "hours"),
        ("TBF (h),TBF (min)\n0.5,30\n1.33,80\n0.2,12", [30, 80, 12], "minutes"),
        ("TBF,HTTP status\n7,404\n11,500\n8,404", [7, 11, 8], None),
        ("Fault,Time\n017,7\n004,18\n112,26", [7, 11, 8], None),
        ("Error,Hours\n1001,7\n2002,18\n1001,26\n1001,30", [7, 11, 8, 4], "hours"),
        ("FN IF\tFT\n1 7\t7\n2\t11 18\n3 8 26", [7, 11, 8], None),
        ("Hours\n1 700\t1\n2 110\t2\n3 800\t1", [700, 110, 800], "hours"),
        ("No\tTBF\n1\t1 200\n2\t880\n3\t2 500", [1200, 880, 2500], None),
        ("Failures,Time\n1,7\n1,18\n1,18\n1,30", [7, 11, 0, 12], None),
        ("gap,note\n7,\n5,no failure\n6,\n8,", [7, 11, 8], None),
    ],
)
def test_what_stands_beside_a_number_is_heeded(read, cautions, text, gaps, unit):
    record = read(text + "\n")
    assert (record.gaps.tolist(), record.unit) == (pytest.approx(gaps), unit)
    assert not cautions(record)


@pytest.mark.parametrize(
    "text",
    [
        *(f"gap\n7\n11\n8\n{last}" for last in ("(4)", "[4]", "4+", ">4")),
        "gap (h)\n7\n11\n8\n(4 h)",
        "failure time\n7\n18\n26\n(30)",
        "FN,IF,FT\n1,7,7\n2,11,18\n3,8,26\n,(4),(30)",
        "No  TBF\n1  7\n2  11\n3  8\n4  (4)",
        "7 11 8 (4)",
    ],
)
def test_a_marked_remainder_is_failure_free(read, text):
    assert read(text + "\n") == FailureTimes([7, 18, 26], 30)


@pytest.mark.parametrize(
    "state", ["not yet found", "Undiscovered", "to be found", "never detected"]
)
@pytest.mark.parametrize("heading", ["Status", "Result", "Found"])
def test_a_planted_fault_that_is_still_hidden_is_no_detection(write, heading, state):
    log = srel.read_seeding(write(f"kind,{heading}\nseeded,found\nreal,found\nseeded,{state}\n"), 5)
    assert (log.real_found, log.seeded_found) == (1, 1)
