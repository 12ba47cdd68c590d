from srel import jelinski_moranda
from tests.benchmarks.harness import benchmark
from tests.jelinski_moranda import exact


@benchmark(
    "Jelinski-Moranda fit and 95% bound",
    sizes=(136, 1360, 10_000, 100_000),
    target="20 ms at 136 failures, 2 s at 10,000, at most 20 times that at 100,000, under 1 GB",
)
def fit_and_bound(size):
    data = jelinski_moranda.simulate(round(1.25 * size), failures=size, rng=0)
    contenders = {"srel": lambda: jelinski_moranda.fit(data).upper_bound()}
    if size <= 136:
        fit = jelinski_moranda.fit(data)
        contenders["one value of (3.4) in exact fractions"] = lambda: exact.cdf(
            fit.zeta, size, fit.faults
        )
    return contenders
