"""Run the benchmarks whose names hold any of the given words, and print Markdown tables."""

import json
import os
import platform
import resource
import subprocess
import sys
import time
from importlib import import_module
from pathlib import Path

from tests.benchmarks.harness import Benchmark

PATIENCE = 900  # seconds for one contender


def find():
    for path in sorted(Path(__file__).parent.glob("bench_*.py")):
        yield from (
            (f"{path.stem}.{name}", value)
            for name, value in vars(import_module(f"tests.benchmarks.{path.stem}")).items()
            if isinstance(value, Benchmark)
        )


def measure(name, size, index):
    """Time one contender here: the best of up to seven calls, as many as fit in six seconds."""
    module, function = name.split(".")
    contenders = getattr(import_module(f"tests.benchmarks.{module}"), function).prepare(size)
    label, call = list(contenders.items())[index]
    seconds = []
    while len(seconds) < 7 and sum(seconds) < 6:
        start = time.perf_counter()
        call()
        seconds.append(time.perf_counter() - start)
    peak = max(
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print("\n" + json.dumps([label, min(seconds), megabytes, len(contenders)]))


def race(name, size):
    index, count = 0, 1
    while index < count:
        command = [sys.executable, "-m", "tests.benchmarks", "--one", name, str(size), str(index)]
        done = subprocess.run(
            command, stdout=subprocess.PIPE, text=True, check=True, timeout=PATIENCE
        )
        label, seconds, megabytes, count = json.loads(done.stdout.splitlines()[-1])
        yield label, seconds, megabytes
        index += 1


def main(words):
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for name, case in find():
        if words and not any(word in name for word in words):
            continue
        print(f"\n### {case.title}\n\nTarget: {case.target}.\n")
        print("| Size | What | Seconds | Against the first | Peak MB |\n|--:|---|--:|--:|--:|")
        for size in case.sizes:
            ours = None
            for label, seconds, megabytes in race(name, size):
                ratio = f"{seconds / ours:.2f}×" if ours else ""
                ours = ours or seconds
                print(
                    f"| {size:,} | {label} | {seconds:.3g} | {ratio} | {megabytes:.0f} |",
                    flush=True,
                )


if sys.argv[1:2] == ["--one"]:
    measure(sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
else:
    main(sys.argv[1:])
