"""Every printed cell of the papers' three tables, against simulation."""

import math

import numpy as np
import pytest

from srel import montecarlo, seeding
from srel.course import paper_tables

# The cells that do not follow from the 1995 paper's own formulas, as (trial, weights): figures.
MISPRINTS_1995 = {
    **{(trial, "unit"): {"mean_se", "coverage"} for trial in (1, 2, 3, 5)},
    (2, "optimal"): {"coverage"},
    (3, "optimal"): {"mean_se"},
    (7, "optimal"): {"mean", "sd", "mean_se"},
}
# The printed Wald coverages of the optimal estimator run high; these two are on the borderline.
BORDERLINE_1995 = {(1, "optimal"): {"coverage"}, (6, "optimal"): {"coverage"}}


def mismatches(row):
    return {figure for figure in row.ours if figure in row.printed and not row.agrees(figure)}


@pytest.fixture(scope="module")
def rows_1995():
    return paper_tables.table_1995(1000)


def test_1995_agrees_except_in_the_known_cells(rows_1995):
    assert len(rows_1995) == 14
    for row in rows_1995:
        key = row.printed["trial"], row.printed["weights"]
        found = mismatches(row) - BORDERLINE_1995.get(key, set())
        assert found == MISPRINTS_1995.get(key, set()) | {"rmse"}, key


def test_the_printed_rmse_adds_the_standard_error_and_not_the_bias(rows_1995):
    for row in rows_1995:
        cells = row.printed
        assert cells["rmse"] == pytest.approx(math.hypot(cells["sd"], cells["mean_se"]), rel=0.08)


def test_equation_7_matches_the_true_spread_where_the_printed_errors_do_not(rows_1995):
    for row in rows_1995[::2]:
        assert row.ours["sd"].agrees_with(np.sqrt(np.mean(row.study.standard_error**2)))


def test_1999_table_1_agrees_except_in_one_mean():
    rows = paper_tables.table_1999(1, 1000)
    wrong = [(row.printed["mean"], mismatches(row)) for row in rows if mismatches(row)]
    assert (len(rows), wrong) == (30, [(360.7, {"mean"})])


def test_1999_table_2_agrees_except_where_the_cut_off_decides():
    rows = paper_tables.table_1999(2, 600)
    assert len(rows) == 12
    for row in rows:
        often_cut_off = row.printed["share"] == 0.7 and row.printed.get("failed", 0) > 0
        allowed = {"mean", "sd", "mean_se", "failed"} if often_cut_off else set()
        assert mismatches(row) <= allowed, row.printed


def test_a_mismatch_is_marked_and_two_replications_are_enough_to_draw_a_table(rows_1995):
    lines = paper_tables.side_by_side(rows_1995, "mean").plain.splitlines()
    assert [line.split()[0] for line in lines[2:] if "✗" in line] == ["7"]
    tiny = paper_tables.table_1999(2, 2)
    assert "nan" not in paper_tables.side_by_side(tiny, "mean", "sd", "median", "failed").plain


def test_the_1999_figures_come_from_stopping_at_a_time_and_not_at_a_count():
    spreads = {
        stop: montecarlo.sd(
            seeding.study(
                1000, 400, 100, theta=1.5, assumed=0.5, share=0.9, stop=stop, intervals=[]
            ).faults
        )
        for stop in ("time", "count")
    }
    assert spreads["time"].agrees_with(37.5)
    assert not spreads["count"].agrees_with(37.5)
