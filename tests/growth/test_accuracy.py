"""Coverage and error rates by simulation. Each allows four Monte Carlo errors."""

import math
from pathlib import Path

import pytest

from srel.wording import rounded
from tests.benchmarks.study_backtest import CUTS, summary
from tests.growth import experiments, reference_data


def within(share, low, high, runs):
    slack = [4 * math.sqrt(p * (1 - p) / runs) for p in (low, high)]
    return low - slack[0] <= share.value <= high + slack[1]


@pytest.mark.parametrize(
    ("model", "runs", "intervals"),
    [
        ("power_law", 150, None),
        pytest.param("exponential", 2000, None, marks=pytest.mark.slow),
        pytest.param("musa_okumoto", 1000, None, marks=pytest.mark.slow),
        pytest.param("delayed_s", 1000, 20, marks=pytest.mark.slow),
        pytest.param("weibull", 600, None, marks=pytest.mark.slow),
    ],
)
def test_a_forecast_covers_93_to_98_percent_when_the_model_is_right(model, runs, intervals):
    shares = experiments.one_model(model, 100, runs, intervals=intervals, bounds=False)
    assert within(shares["forecast"], 0.93, 0.98, runs)


@pytest.mark.slow
def test_every_interval_of_a_fit_covers_about_95_percent():
    shares = experiments.one_model("exponential", 200, 600)
    for name in ("total", "remaining", "rate", "reliability", "time to target"):
        assert within(shares[name], 0.95, 0.95, 600), name


@pytest.mark.slow
def test_the_combination_keeps_its_coverage_when_failures_come_in_bursts():
    assert within(experiments.combination("bursts", 80)["combined"], 0.95, 1, 80)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"intervals": 20}, {"tick": 1 / 64}])
def test_a_true_model_is_rejected_one_time_in_twenty(options):
    shares = experiments.rejections("exponential", "exponential", 100, 300, **options)
    assert within(shares["goodness of fit"], 0.05, 0.05, 300)
    assert within(shares["u-plot"], 0.05, 0.05, 300)


@pytest.mark.slow
def test_a_model_that_often_runs_off_keeps_its_coverage_over_the_whole_family():
    shares = experiments.one_model("truncated_gumbel_min", 100, 800, bounds=False)
    assert within(shares["whole family"], 0.95, 0.95, 800)


@pytest.mark.parametrize(("rate", "wrong", "least"), [(1, "reject", 0.05), (2, "accept", 0.1)])
def test_the_demonstrations_two_risks_are_within_walds_bounds(rate, wrong, least):
    """A failure overshoots the reject line by a factor of 2 at most; time meets its line."""
    assert within(experiments.demonstrations(rate, 2000)[wrong], least, 0.1 / 0.9, 2000)


@pytest.mark.slow
def test_the_backtest_is_as_the_docs_say(reference):
    sets = reference_data.records(reference).values()
    tables = {cut: summary(sets, share) for cut, share in CUTS.items()}
    root = Path(__file__).parents[2]
    docs = "".join(page.read_text(encoding="utf-8") for page in (root / "docs").glob("*.md"))
    for cut, table in tables.items():
        assert min(table, key=lambda name: table[name]["mean"]) == "Combined"
        for name, row in table.items():
            figures = f"| {row['held']} of 33 | {rounded(row['mean']):g} |"
            assert f"| {cut} | {name} {figures}" in docs
