"""What all results have in common: pictures, tables and the way to ask for an interval."""

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import srel
from srel import DataError, charts, growth, jelinski_moranda, seeding, show

NLR, LOG = srel.load("nlr"), srel.load("simulated-log")
RESULTS = {
    "jelinski_moranda": lambda: jelinski_moranda.fit(NLR),
    "estimate": lambda: seeding.estimate(LOG),
    "sensitivity": lambda: seeding.sensitivity(LOG),
    "constancy": lambda: seeding.check_constancy(LOG),
    "plan": lambda: seeding.plan(60),
    "calibrated": lambda: charts.calibrated_chart(NLR),
    "mean_value": lambda: charts.mean_value_chart(NLR),
    "fit": lambda: growth.fit(NLR, "exponential"),
    "comparison": lambda: growth.compare(NLR, models=["constant", "exponential"]),
    "trend": lambda: growth.laplace(NLR),
    "prequential": lambda: growth.prequential(NLR, "exponential"),
    "demonstration": lambda: growth.demonstration(NLR, 1e-4),
    "estimates": lambda: seeding.estimate_many([LOG, LOG]),
    "study": lambda: seeding.study(7, 40, 20),
    "mills": lambda: seeding.mills(50, 25, 40),
}


@pytest.mark.parametrize("name", list(RESULTS)[:12])
def test_a_result_draws_on_the_axes_given_and_leaves_the_rest_alone(name):
    mine, other = Figure().subplots(1, 2)
    assert RESULTS[name]().plot(mine) is mine
    assert mine.lines and mine.get_title() and mine.get_xlabel() and mine.get_ylabel()
    assert not other.lines and not mine.figure.legends and not mine.figure.texts


def test_without_axes_a_result_draws_a_pyplot_figure_of_the_kind_asked_for():
    fit = RESULTS["jelinski_moranda"]()
    ax = fit.plot(kind="confidence", confidence_level=0.7)
    assert ax.figure is pyplot.gcf() and "70% at 10 remaining" in ax.get_title()  # Spreij's 50
    pyplot.close(ax.figure)
    with pytest.raises(DataError, match="Choose from progress, confidence"):
        fit.plot(kind="pie")
    with pytest.raises(DataError, match="no figure"):
        show.plot(NLR)


@pytest.mark.parametrize(
    ("name", "rows", "column"),
    [
        ("sensitivity", 25, "theta"),
        ("constancy", 100, "excess"),
        ("calibrated", 10, "signal"),
        ("mean_value", 9, "signal"),
        ("comparison", 2, "aic"),
        ("trend", 40, "running"),
        ("prequential", 26, "u"),
        ("estimates", 2, "faults"),
        ("study", 7, "status"),
    ],
)
def test_a_table_becomes_a_data_frame(name, rows, column):
    assert len(RESULTS[name]().to_frame()[column]) == rows


def test_a_charts_frame_numbers_its_points_from_1():
    frame = charts.calibrated_chart(srel.load("sys1")).to_frame()
    assert frame[frame.signal == "worse"].point.tolist() == [26]


@pytest.mark.parametrize("name", ["estimate", "estimates", "mills", "fit", "comparison"])
def test_a_level_given_by_position_means_the_same_everywhere(name):
    interval = RESULTS[name]().confidence_interval
    assert np.array_equal([*interval(0.6)], [*interval(confidence_level=0.6)])
    assert not np.array_equal([*interval(0.6)], [*interval()])
    with pytest.raises(DataError, match=r"Write 0\.95"):
        interval(95)


def test_a_growth_interval_takes_a_level_after_its_quantity():
    interval = RESULTS["fit"]().confidence_interval
    assert interval("mttf", 0.6) == interval("mttf", confidence_level=0.6) != interval("mttf")
