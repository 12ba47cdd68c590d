"""Seeding logs."""

import pandas as pd
import pytest

import srel


@pytest.fixture
def log(write):
    return lambda text, seeded=5, **options: srel.read_seeding(write(text), seeded, **options)


@pytest.mark.parametrize(
    "text",
    [
        "kind\nreal\nseeded\nseeded\nreal\n",
        "real\nseeded\nseeded\nreal\n",
        "Kind\nNative\nINJECTED\n injected\nnative\n",
        "kind\nR\nS\nS\nR\n",
        "Trial 3\n\nid;Was es war\nF1;real fault\nF2;Seeded fault\nF3;mutant\nF4;indigenous\n",
        "seeded\nno\nyes\nyes\nno\n",
        "seeded\n0\n1\n1\n0\n",
        "id,isSeeded\na,FALSE\nb,TRUE\nc,TRUE\nd,FALSE\n",
        "id,Real?\na,y\nb,n\nc,n\nd,y\n",
        "no,seeded\n1,\n2,x\n3,x\n4,\n",
        "kind,seeded\nreal,no\nseeded,yes\nseeded,yes\nreal,no\n",
        "no,kind\n2,seeded\n1,real\n4,real\n3,seeded\n",
        "time,kind\n9,real\n1,real\n2.5,seeded\n3,seeded\nTotal,4\n",
        "time kind\n1 real\n2 seeded\n3 seeded\n4 real\n",
        "1 real\n2 seeded\n3 seeded\n4 real\n",
        "test,kind\n31,real\n4,seeded\n9,seeded\n2,real\n",
        "day,kind\n9,real\n4,seeded\n3,seeded\n2,real\n",
        "gap,kind\n9,real\n1,seeded\n5,seeded\n2,real\n",
        "Created,Type\n2024-02-09,real\n2024-02-01,real\n2024-02-02,seeded\n2024-02-03,seeded\n",
        '[{"seeded": false}, {"seeded": true}, {"seeded": true}, {"seeded": false}]',
        '["real", "seeded", "seeded", "real"]',
        "real, seeded, seeded, real\n",
    ],
)
def test_each_spelling_gives_the_same_detections(log, text):
    record = log(text)
    assert (record.is_seeded.tolist(), record.seeded) == ([False, True, True, False], 5)


def test_a_data_frame_is_a_log_too():
    frame = pd.DataFrame({"time": [2.0, 1.0], "seeded": [True, False]})
    assert srel.read_seeding(frame, "3") == srel.SeedingLog([False, True], 3, times=[1, 2])


def test_tied_rows_give_one_record_in_any_order(log):
    assert log("time,kind\n1,real\n1,seeded\n2,real\n") == log(
        "time,kind\n2,real\n1,seeded\n1,real\n"
    )


@pytest.mark.parametrize(("kind", "found"), [("real", 0), ("seeded", 3)])
@pytest.mark.parametrize("top", ["", "kind\n"])
def test_a_log_may_hold_one_kind_only(log, top, kind, found):
    record = log(top + f"{kind}\n" * 3, 3)
    assert (record.n, record.seeded_found) == (3, found)


def test_where_and_end_cut_the_log(log):
    text = "team,time,kind\nA,1,real\nB,2,real\nA,3,seeded\nA,9,real\n"
    record = log(text, where="team=A", end="5")
    assert record == srel.SeedingLog([False, True], 5, times=[1, 3])
    assert "Left out 1 detection after end." in record.notes
    dated = "date,kind\n2024-02-01,real\n2024-02-02,seeded\n2024-02-03,real\n"
    assert log(dated, end="2024-02-03").n == 2


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("kind\nreal\nseeded\nmaybe\n", {}, ["Line 4", "maybe"]),
        ("kind\nmaybe\nreal\nseeded\n", {}, ["Line 2", "maybe"]),
        ("id,kind\na,real\nb,seeded\nc,not sure yet\n", {}, ["Line 4", "not sure yet"]),
        ("time,kind\n1,real\n2,\n3,seeded\n", {}, ["Line 3", "nothing"]),
        ("kind\n0\n1\n", {}, ["Line 2", '"seeded"']),
        ("seeded\nyes\nno\n2\n", {}, ["Line 4", "yes or no"]),
        ("kind,seeded\nreal,no\nreal,yes\n", {}, ["Line 3", "contradicts"]),
        ("kind\nseeded\nreal\nseeded\n", {"seeded": 1}, ["Line 4", "seeded is 1"]),
        ("time,kind\n1,real\n,seeded\n", {}, ["Line 3", "time"]),
        ("time,kind\n1,real\n-2,seeded\n", {}, ["Line 3", "negative"]),
        ("FN,IF\n1,7\n2,11\n", {}, ["srel.read", "jelinski-moranda"]),
        ("kind\nreal\n", {"seeded": None}, ["seeded"]),
        ("kind\nreal\n", {"seeded": 2.5}, ["seeded", "whole"]),
        ("kind\nreal\n", {"layout": "gaps"}, ["layout"]),
        ("kind\nreal\n", {"start": 1}, ["start"]),
        ("kind\nreal\n", {"end": 1}, ["end", "no times"]),
    ],
)
def test_a_faulty_log_is_refused_with_place_and_cure(log, text, options, words):
    with pytest.raises(srel.DataError) as error:
        log(text, **options)
    assert all(word in str(error.value) for word in words), error.value


def test_read_sends_a_log_to_read_seeding_unless_told_which_rows_to_take(read, refusal):
    text = "time,kind\n1,real\n4,seeded\n9,real\n"
    assert "read_seeding" in refusal(text)
    assert read(text, where="kind=real").times.tolist() == [1, 9]
