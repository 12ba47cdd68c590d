"""Coverage of the Jelinski-Moranda bounds, and the model check's false alarms, at 95%."""

from functools import partial
from math import log

from srel import jelinski_moranda, montecarlo

RUNS = 2000
SETTINGS = [(30, 0.3), (30, 0.9), (100, 0.6), (100, 0.99), (500, 0.3), (500, 0.9)]


def outcome(faults, stop, rng):
    data = jelinski_moranda.simulate(faults, rng=rng, **stop)
    if data.n < 2:  # no bound, and so no false claim
        return [True] * 4 + [False]
    fit = jelinski_moranda.fit(data)
    return [
        *(fit.upper_bound(method=method) >= faults for method in ("exact", "likelihood", "wald")),
        fit.failure_rate_bound() >= faults - data.n,
        not jelinski_moranda.check_model(data, runs=99, rng=rng).fits,
    ]


def draw(faults, stop, rng, size):
    return {"outcomes": [outcome(faults, stop, rng) for _ in range(size)]}


if __name__ == "__main__":
    print(
        "| Faults | Found | Stop | Exact | Likelihood ratio | Wald | Failure rate | Check rejects |"
    )
    print("|--:|--:|---|--:|--:|--:|--:|--:|")
    for rule in ("count", "time"):
        for seed, (faults, share) in enumerate(SETTINGS):
            stop = (
                {"failures": round(share * faults)} if rule == "count" else {"end": -log(1 - share)}
            )
            study = montecarlo.simulate(
                partial(draw, faults, stop), RUNS, rng=seed, n_jobs=-1, chunk=250
            )
            shares = [f"{montecarlo.mean(column).value:.3f}" for column in study["outcomes"].T]
            print(f"| {faults} | {share:.0%} | {rule} | {' | '.join(shares)} |", flush=True)
