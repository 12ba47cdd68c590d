"""A notebook's link to its parameters and data."""

import pytest

from srel import DataError, growth
from srel.workbook import Report
from tests.gate.exports import export


def test_a_date_typed_without_quotation_marks_is_refused_even_with_no_dates_in_the_data(tmp_path):
    (tmp_path / "gaps.csv").write_text("gap\n300\n400\n500\n")
    given = {"data": str(tmp_path / "gaps.csv"), "end": 1994}
    with pytest.raises(DataError, match='end = "2026-12-20"'):
        Report("release-decision", given | {"In": ["end: str = 2026-12-20  # When it ended"]})
    assert Report("release-decision", given | {"In": ["end = 1994"]}).record.end == 1994


@pytest.mark.parametrize(("blocker", "verdict"), [(False, "ship"), (True, "do not ship")])
def test_a_released_copy_of_the_notebook_sees_an_open_blocker(
    tmp_path, monkeypatch, blocker, verdict
):
    from srel.show import growth as shown

    monkeypatch.chdir(tmp_path)
    record = Report("release-decision", {"data": export(blocker=blocker)}).record
    comparison = growth.compare(record, models=["constant"])
    assert shown.answer(comparison, whole=record, target_rate=1).results["verdict"] == verdict
