"""The exact interval for a share, which compares two Poisson counts given their sum."""

from scipy import special


def share_interval(some: float, others: float, tail: float) -> tuple[float, float]:
    """Clopper and Pearson's bounds on the chance of being among `some`, each cutting off `tail`.

    The counts need not be whole, so they may first be divided by their scatter.
    """
    low = special.betaincinv(some, others + 1, tail) if some else 0.0
    high = 1 - special.betaincinv(others, some + 1, tail) if others else 1.0
    return low, high
