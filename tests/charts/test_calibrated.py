import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import srel
from srel import DataError, FailureCounts, FailureTimes, growth
from srel.charts import calibrated_chart
from srel.course.chapter5 import healthy, with_burst

SYS1 = srel.load("sys1")


def steady(n, seed=0):
    """Gaps with mean 1 at the quantiles of the exponential law, shuffled: none is extreme."""
    return np.random.default_rng(seed).permutation(-np.log1p(-(np.arange(n) + 0.5) / n))


@pytest.mark.parametrize("model", ["exponential", "weibull"])
def test_sys1_has_one_signal_at_failures_101_to_104(model):
    chart = calibrated_chart(SYS1, model=model)
    assert (chart.worse, chart.better, chart.signals) == ((26,), (), (26,))
    (signal,) = chart.details
    assert (signal.kind, signal.first_failure, signal.last_failure) == ("worse", 101, 104)
    assert (signal.start, signal.end, signal.ongoing) == (42015, 42296, False)
    rises = np.diff(growth.fit(SYS1, model).mean(SYS1.times[3::4]), prepend=0)
    assert chart.values == pytest.approx(rises, rel=1e-9)
    assert signal.probability == pytest.approx(stats.poisson.sf(3, rises[25]))


@pytest.mark.parametrize(("order", "false_alarm"), [(1, 0.0027), (4, 0.0027), (5, 0.05)])
def test_the_limits_are_gamma_quantiles(order, false_alarm):
    chart = calibrated_chart(SYS1, order=order, false_alarm=false_alarm)
    expected = stats.gamma.ppf([false_alarm / 2, 0.5, 1 - false_alarm / 2], order)
    assert [chart.lower, chart.center, chart.upper] == pytest.approx(expected)


def test_the_constant_model_charts_the_time_for_r_failures_times_the_rate():
    gaps = 30 * steady(100)
    chart = calibrated_chart(FailureTimes.from_gaps(gaps), order=5, model="constant")
    assert chart.values == pytest.approx(gaps.reshape(-1, 5).sum(axis=1) / gaps.mean())


def test_a_point_held_inside_by_its_own_pull_gets_its_exact_beta_probability():
    gaps = steady(40)
    gaps[8:12] = gaps[8:12] / gaps[8:12].sum() * 0.43 * (gaps.sum() - gaps[8:12].sum())
    chart = calibrated_chart(FailureTimes.from_gaps(gaps), model="constant")
    share = gaps[8:12].sum() / gaps.sum()
    assert 40 * share < chart.upper
    assert chart.better == (3,)
    assert chart.details[0].probability == pytest.approx(stats.beta.sf(share, 4, 36))


@pytest.mark.parametrize("unit", [1e-9, 1 / 86400, 1e9])
@pytest.mark.parametrize("baseline", [None, 60])
def test_the_chart_is_the_same_in_any_unit_of_time(unit, baseline):
    chart, scaled = (
        calibrated_chart(FailureTimes(SYS1.times * x), order=1, baseline=baseline)
        for x in (1, unit)
    )
    assert scaled.values == pytest.approx(chart.values, rel=1e-4)
    assert scaled.resolution == pytest.approx(unit)


def test_an_incomplete_last_group_is_reported():
    chart = calibrated_chart(SYS1, order=7)
    assert (chart.values.size, chart.left_over) == (19, 3)
    assert "3 failures left over (failures 134 to 136)" in chart.notes[-1]


def test_a_chart_can_be_pickled_and_not_changed():
    chart = calibrated_chart(SYS1)
    assert repr(pickle.loads(pickle.dumps(chart))) == repr(chart)
    assert "worse: 26; better: none" in repr(chart)
    with pytest.raises(ValueError, match="read-only"):
        chart.values[0] = 0


class TestBaseline:
    @pytest.mark.parametrize("model", ["constant", "exponential", "weibull"])
    def test_later_failures_change_neither_the_limits_nor_earlier_points(self, model):
        data = healthy(400, shape=None, rng=1)
        alone = calibrated_chart(data.first(200), model=model)
        calm = calibrated_chart(data, model=model, baseline=200)
        burst = calibrated_chart(with_burst(data, first=241), model=model, baseline=200)
        for chart in (calm, burst):
            assert (chart.lower, chart.upper) == (alone.lower, alone.upper)
            assert chart.fit.parameters == alone.fit.parameters
            assert chart.values[:50] == pytest.approx(alone.values)
        assert burst.values[:60] == pytest.approx(calm.values[:60])
        assert set(burst.worse) & set(range(61, 66))

    def test_a_constant_rate_gives_the_exact_f_test(self):
        gaps = np.concatenate([steady(20), [0.01] * 4, [1] * 4, [400] * 4])
        chart = calibrated_chart(FailureTimes.from_gaps(gaps), model="constant", baseline=20)
        assert (chart.worse, chart.better, chart.first_judged, chart.judged) == ((6,), (8,), 6, 3)
        mean = gaps[:20].mean()
        exact = stats.f.cdf(0.01 / mean, 8, 40), stats.f.sf(400 / mean, 8, 40)
        assert [s.probability for s in chart.details] == pytest.approx(exact, rel=1e-8, abs=0)

    def test_a_fitted_shape_is_averaged_over_its_likelihood(self):
        # For m = a·t^b the likelihood of b is a Gamma density, so quadrature gives the average.
        past = np.cumsum(steady(40)) ** 1.5
        start, stop = past[-1], 1.003 * past[-1]
        data = FailureTimes([*past, *np.linspace(start, stop, 5)[1:]])
        law = stats.gamma(40, scale=1 / np.log(start / past).sum())
        exact, _ = integrate.quad(
            lambda b: law.pdf(b) * stats.nbinom.sf(3, 40, (start / stop) ** b), 0, 5, epsabs=0
        )
        (signal,) = calibrated_chart(data, model="power_law", baseline=40).details
        assert signal.probability == pytest.approx(exact, rel=1e-3)

    def test_points_of_the_baseline_are_noted_and_never_signal(self):
        chart = calibrated_chart(SYS1, baseline=120)
        assert chart.values[25] < chart.lower
        assert 26 not in chart.signals
        assert any("outside the limits: 26" in note for note in chart.notes)

    def test_a_lasting_change_keeps_signalling(self):
        gaps = np.append(steady(200), steady(200, seed=1) / 10)
        chart = calibrated_chart(FailureTimes.from_gaps(gaps), baseline=200)
        assert chart.fit_check.fits
        assert sum(point > 75 for point in chart.worse) >= 8  # of 25, each with a chance near 0.6

    def test_a_far_extrapolation_says_that_it_is_blunt(self):
        data = healthy(600, rng=2)
        notes = [" ".join(calibrated_chart(data, baseline=k).notes) for k in (30, 560)]
        assert ["only a gross change" in note for note in notes] == [True, False]

    def test_no_new_group_is_no_error(self):
        chart = calibrated_chart(SYS1.first(102), baseline=100)
        assert (chart.judged, chart.signals) == (0, ())
        assert any("nothing is judged yet" in note for note in chart.notes)


class TestQuietSpells:
    @pytest.mark.parametrize("model", ["constant", "exponential", "weibull"])
    @pytest.mark.parametrize("baseline", [None, 160, 202])
    def test_a_long_wait_after_the_last_failure_is_better_and_moves_nothing(self, model, baseline):
        times = np.cumsum(steady(202))
        chart = calibrated_chart(FailureTimes(times, 5000), model=model, baseline=baseline)
        assert (chart.worse, chart.better) == ((), (51,))
        assert (chart.details[0].ongoing, chart.details[0].end) == (True, 5000)
        if baseline != 202:
            before = calibrated_chart(FailureTimes(times), model=model, baseline=baseline)
            assert chart.values[:-1] == pytest.approx(before.values)

    def test_an_ordinary_wait_enters_the_fit_and_adds_no_point(self):
        data = FailureTimes(SYS1.times, 91208)
        chart = calibrated_chart(data)
        assert chart.fit.log_likelihood == pytest.approx(growth.fit(data, "weibull").log_likelihood)
        assert (chart.values.size, chart.better) == (34, ())

    @pytest.mark.parametrize("model", ["constant", "weibull"])
    @pytest.mark.parametrize("pause", [60, 5000])
    def test_a_pause_is_better_and_makes_nothing_else_worse(self, model, pause):
        gaps = steady(200)
        gaps[101] = pause
        chart = calibrated_chart(FailureTimes.from_gaps(gaps), model=model)
        assert (chart.worse, chart.better, chart.fit_check.fits) == ((), (26,), True)


class TestFitCheck:
    def test_a_wrong_curve_is_the_first_thing_said_and_its_signals_are_kept(self):
        chart = calibrated_chart(SYS1, model="rayleigh")
        assert not chart.fit_check.fits
        assert chart.notes[0].startswith("The rayleigh model does not fit")
        assert "DOES NOT FIT" in repr(chart)
        assert chart.worse
        assert calibrated_chart(SYS1).fit_check.fits

    def test_setting_stretches_aside_does_not_patch_a_wrong_curve(self):
        for seed in range(5):
            check = calibrated_chart(healthy(150, rng=seed), model="constant").fit_check
            assert (check.fits, check.set_aside) == (False, ())
            assert check.rival in ("log_linear", "weibull")

    def test_failures_in_clusters_fail_the_check(self):
        gaps = np.random.default_rng(0).gamma(0.4, size=600)
        chart = calibrated_chart(FailureTimes.from_gaps(gaps), model="constant")
        assert not chart.fit_check.fits
        assert "cluster" in chart.notes[0]

    @pytest.mark.parametrize("bursts", [[101], [181], [41, 141]])
    def test_bursts_are_set_aside_and_do_not_discredit_the_model(self, bursts):
        data = FailureTimes.from_gaps(steady(200))
        for first in bursts:
            data = with_burst(data, first=first)
        chart = calibrated_chart(data)
        assert chart.fit_check.fits
        for first, stretch in zip(bursts, chart.fit_check.set_aside, strict=True):
            assert stretch == pytest.approx((first, first + 19), abs=4)
            assert any(first <= s.first_failure < first + 20 for s in chart.details)


class TestCoarseClocks:
    def test_the_three_zero_gaps_of_sys1_are_no_alarms(self):
        chart = calibrated_chart(SYS1, order=1)
        assert chart.resolution == 1
        assert not {33, 61, 104} & set(chart.worse)

    @pytest.mark.parametrize("order", [1, 4])
    @pytest.mark.parametrize("per_tick", [0.2, 1, 8])
    @pytest.mark.parametrize("rounding", [np.floor, np.round, np.ceil])
    def test_rounded_times_raise_no_more_alarms_than_promised(self, order, per_tick, rounding):
        gaps = np.random.default_rng(0).exponential(1 / per_tick, 2000)
        chart = calibrated_chart(FailureTimes(rounding(gaps.cumsum())), order=order)
        assert chart.resolution == 1
        assert len(chart.signals) <= stats.binom.isf(1e-4, chart.judged, 0.0027)
        assert chart.fit_check.p_value > 1e-4

    @pytest.mark.parametrize("order", [1, 4])
    @pytest.mark.parametrize("rounding", [np.floor, np.round])
    def test_gaps_rounded_one_by_one_do_not_either(self, order, rounding):
        gaps = rounding(np.random.default_rng(0).exponential(2, 2000))
        chart = calibrated_chart(FailureTimes.from_gaps(gaps), order=order, model="constant")
        assert len(chart.worse) <= stats.binom.isf(1e-4, chart.judged, 0.00135)

    @pytest.mark.parametrize("digits", [6, 17])
    def test_minutes_written_as_days_give_the_chart_of_the_minutes(self, digits):
        minutes = np.ceil(np.cumsum(2 * steady(1000)))
        minutes[500:530] = minutes[500]
        days = np.round(45000 + minutes / 1440, digits) - 45000
        whole, chart = (calibrated_chart(FailureTimes(times)) for times in (minutes, days))
        assert chart.resolution == pytest.approx(1 / 1440, rel=0.002)
        assert chart.signals == whole.signals != ()

    @pytest.mark.parametrize("baseline", [None, 300])
    @pytest.mark.parametrize("order", [1, 4])
    @pytest.mark.parametrize(("per_tick", "pile"), [(0.001, 8), (0.5, 20), (5, 40)])
    def test_a_pile_up_too_big_for_one_tick_signals(self, per_tick, pile, order, baseline):
        times = np.ceil(np.cumsum(steady(400)) / per_tick)
        data = FailureTimes(np.insert(times, 320, [times[319]] * pile))
        chart = calibrated_chart(data, order=order, baseline=baseline)
        assert set(range(320 // order + 1, (320 + pile) // order + 1)) <= set(chart.worse)
        assert all(0 < signal.probability < 0.00135 for signal in chart.details)

    def test_a_stated_resolution_overrules_the_inferred_one(self):
        gaps = steady(200)
        gaps[100:104] = 0
        data = FailureTimes.from_gaps(gaps)
        assert calibrated_chart(data).worse == (26,)
        assert calibrated_chart(data, resolution=1).worse == ()

    def test_a_record_that_starts_with_its_first_failure_can_be_charted(self):
        times = np.cumsum(steady(200))
        chart = calibrated_chart(FailureTimes(times - times[0]), order=1)
        assert (chart.worse, chart.fit_check.fits) == ((), True)


@given(
    gaps=st.lists(st.sampled_from([0, 0, 1e-9, 1, 2, 3.7, 1e6]), min_size=3, max_size=60),
    wait=st.sampled_from([0, 1, 1e9]),
    order=st.integers(1, 4),
    model=st.sampled_from(sorted(growth.MODELS)),
    baseline=st.sampled_from([None, 10, 21]),
)
def test_wild_data_give_a_consistent_chart_or_a_data_error(gaps, wait, order, model, baseline):
    data = FailureTimes.from_gaps(gaps, end=sum(gaps) + wait)
    try:
        chart = calibrated_chart(data, order=order, model=model, baseline=baseline)
    except DataError:
        return
    assert np.isfinite(chart.values).all()
    assert 0 <= chart.fit_check.p_value <= 1
    assert all(chart.values[point - 1] < chart.lower for point in chart.worse)
    assert all(chart.values[point - 1] > chart.upper for point in chart.better)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (SYS1, {"order": 0}, "order is 0"),
        (SYS1, {"order": "4"}, "order is '4'"),
        (SYS1, {"order": 28}, "lower order to 27"),
        (SYS1, {"model": "wiebull"}, "Choose from"),
        (SYS1, {"false_alarm": 0}, "false_alarm is 0"),
        (SYS1, {"baseline": 3}, "10 or more"),
        (SYS1, {"baseline": 136}, "nothing to judge"),
        (SYS1, {"baseline": 500}, "nothing to judge"),
        (SYS1, {"resolution": -1}, "resolution is -1"),
        (SYS1, {"resolution": 1e6}, "data's unit"),
        (FailureTimes([], end=5), {}, "Too few groups"),
        (FailureTimes([0] * 40), {}, "all at time 0"),
        (FailureTimes([0] * 20 + [1] * 20), {"baseline": 20}, "longer baseline"),
        (FailureCounts([1, 2], [90, 90]), {}, "counts per interval"),
        ([1, 2, 3], {}, "not a list"),
    ],
)
def test_bad_input_is_refused_with_its_cause(data, options, message):
    with pytest.raises(DataError, match=message):
        calibrated_chart(data, **options)
