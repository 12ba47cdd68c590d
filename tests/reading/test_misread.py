"""Small invented files, each of a kind that is easily misread without a word."""

import json
from pathlib import Path

import numpy as np
import pytest

import srel

FOLDER = Path(__file__).with_name("misread")
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
# What the caution or the refusal must speak of.
ABOUT = {
    "autofiltered.xlsx": "hides 6 rows",
    "azure_duplicates.csv": "Reason!=Duplicate",
    "formulas_without_values.xlsx": "no stored value",
    "github_rest.json": "labelled as bugs",
    "gitlab_type_column.csv": "20 of 60 are labelled",
    "jira_not_last_page.json": "isLast",
    "redmine_open_only.csv": "Every issue is open",
    "seeding_unlabelled_total.csv": "Line 5 has the sum",
    "totals_with_a_dip.csv": "running totals with a correction",
    "two_sheets_one_across.xlsx": "Several sheets",
    "unquoted_thousands.csv": '"1,200" may be one number',
}


def load(name):
    expected = EXPECTED[name]
    if "seeded" in expected:
        return srel.read_seeding(FOLDER / name, expected["seeded"])
    return srel.read(FOLDER / name, **expected.get("options", {}))


@pytest.mark.parametrize("name", [name for name in EXPECTED if "flagged" in EXPECTED[name]])
def test_a_doubtful_file_is_flagged_for_that_very_thing(name, cautions):
    try:
        said = cautions(load(name))
    except srel.DataError as error:
        said = str(error)
    assert ABOUT[name] in said


@pytest.mark.parametrize("name", [name for name in EXPECTED if "flagged" not in EXPECTED[name]])
def test_any_other_is_read_rightly_and_without_a_caution(name, cautions):
    expected, record = EXPECTED[name], load(name)
    for field in expected.keys() & {"counts", "effort", "n", "end", "real_found", "seeded_found"}:
        assert getattr(record, field) == pytest.approx(expected[field])
    for field, place in (("first", 0), ("last", -1)):
        assert field not in expected or record.times[place] == pytest.approx(expected[field])
    if "even" in expected:
        assert np.ptp(np.diff(record.ends, prepend=0)) == 0
    if like := expected.get("times_like"):
        assert record.gaps[1:] / np.ptp(record.times) == pytest.approx(np.diff(like) / np.ptp(like))
    assert not cautions(record) or name == "github_slurp.json"  # which mixes types
