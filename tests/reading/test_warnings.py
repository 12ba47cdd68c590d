"""Notes that may overturn the answer are warnings. Routine ones are not."""

import json

import pytest

from srel.errors import Caution

DAYS = ["2024-02-05", "2024-02-07", "2024-02-08"]


def issues(*labels):
    return [{"createdAt": day, "labels": [name]} for day, name in zip(DAYS, labels, strict=True)]


def warnings(record):
    return [note for note in record.notes if isinstance(note, Caution)]


DOUBTFUL = {
    "3 of the 312": json.dumps({"total": 312, "issues": issues("bug", "bug", "bug")}),
    "default limit": "Created\n" + "".join(f"2024-01-{d:02}\n" for d in range(1, 31)),
    "2 of 3 are labelled": json.dumps(issues("bug", "bug", "not a bug")),
    '"labels=type: bug"': json.dumps(issues("type: bug", "type: bug", "docs")),
    '"Type=Defect"': "Type,Created\nDefect,2024-02-05\nStory,2024-02-07\n",
    "as duplicate": "Created,Resolution\n2024-02-05,Fixed\n2024-02-07,Duplicate\n",
    "bulk import": "Created\n" + "2024-02-05 09:30\n" * 6,
    "Check its year": "Created\n2014-02-05\n" + "\n".join(DAYS),
    "running totals": "Week,Failures\n1,9\n2,16\n3,24\n4,24\n",
    "no row is missing": "No,TBF\n1,7\n2,3\n5,9\n",
    "with no date": "Key,Created\nA-1,2024-02-05\nA-2,\nA-3,2024-02-07\n",
}


@pytest.mark.parametrize("words", DOUBTFUL)
def test_a_doubt_is_a_warning(read, words):
    (warning,) = warnings(read(DOUBTFUL[words]))
    assert words in warning


def test_a_date_of_another_kind_is_a_warning(read):
    (warning,) = warnings(read("Resolved\n" + "\n".join(DAYS), column="Resolved"))
    assert '"Resolved" does not look like' in warning


@pytest.mark.parametrize(
    "text",
    [
        "7\n3\n9\n",
        "failures\n6\n4\n5\n",
        "Week,Bugs\n1,6\n2,4\nTotal,10\n",
        json.dumps(issues(*["bug"] * 3)),
    ],
)
def test_routine_notes_are_not_warnings(read, text):
    assert not warnings(read(text))


def test_minutes_and_seconds_are_called_so(read):
    record = read("TBF (mm:ss)\n0:30\n2:15\n")
    assert record.end == 165 and "(m:ss)" in record.notes[0]
