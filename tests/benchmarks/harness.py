"""Declare a benchmark. `python -m tests.benchmarks [WORD ...]` finds and runs them.

A benchmark is a function in a `bench_*.py` file. It takes a size, does its set-up, and returns
its contenders as {label: function of no arguments}: ours first, then each peer or baseline.
Every contender is timed in a fresh process, which also gives its peak memory.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Benchmark:
    title: str
    sizes: Sequence[int]
    target: str
    prepare: Callable


def benchmark(title, *, sizes, target):
    return lambda prepare: Benchmark(title, sizes, target, prepare)


def heading(title, *columns):
    """Open one of a study's Markdown tables."""
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
