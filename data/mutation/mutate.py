"""Record the first random input on which each mutant fails. README.md describes the experiment."""

import argparse
import csv
import platform
import random
import resource
import signal
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from types import FrameType, ModuleType

from inputs import MAKERS, Call, stream
from slips import KINDS, Mutant, build, mutants

CPU_SECONDS = 0.5  # for one input; the originals need a few milliseconds at most
MEMORY_BYTES = 2**29
PILOT_INPUTS = 1000
REAL, SEEDED, STOP_AT = 400, 100, 80  # the design of the example log


class OutOfTime(BaseException):
    """Not an Exception, so that the code under test does not catch it."""


def impose_limits() -> None:
    def interrupt(*_: object) -> None:
        raise OutOfTime

    signal.signal(signal.SIGPROF, interrupt)
    with suppress(ValueError):  # macOS refuses this limit, and there the clock alone must do
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


def observe(call: Call, module: ModuleType, seconds: float | None = None) -> tuple[str, str]:
    """What a call does: ("answer", its repr), ("exception", its type) or ("limit", "")."""
    try:
        # The clock counts CPU time, so that a busy machine gives the same results as an idle one.
        signal.setitimer(signal.ITIMER_PROF, seconds or CPU_SECONDS)
        try:
            return "answer", repr(call(module))
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except (OutOfTime, MemoryError):
        return "limit", ""
    except Exception as error:
        return "exception", type(error).__name__


@cache
def baseline(name: str, count: int, seed: str) -> tuple[dict, dict[int, set[int]]]:
    """Each input's call and right outcome, by its number; and the inputs that reach each line."""
    original, cases, reach = build(name), {}, defaultdict(set)

    def trace(frame: FrameType, *_: object) -> object:
        if frame.f_code.co_filename != original.__name__:
            return None
        reach[frame.f_lineno].add(number)
        return trace

    for number, (module, call) in enumerate(stream(count, seed), start=1):
        if module == name:
            sys.settrace(trace)
            cases[number] = call, observe(call, original)
            sys.settrace(None)
            if cases[number][1][0] == "limit":
                raise RuntimeError(f"{name} itself ran into a limit on input {number}.")
    return cases, reach


def first_failure(mutant: Mutant, count: int, seed: str, *, skip: bool = True) -> tuple[str, str]:
    """The number of the first input that tells mutant from original, or ""; and how it did."""
    cases, reach = baseline(mutant.module, count, seed)
    # An input that never runs the changed statement cannot fail, so it need not be tried.
    numbers = set().union(*(reach[line] for line in mutant.statement)) if skip else cases
    if not numbers:
        return "", "never reached"
    module = build(mutant.module, mutant.number)
    for number in sorted(numbers):
        call, right = cases[number]
        if (seen := observe(call, module)) != right:
            return str(number), "wrong answer" if seen[0] == "answer" else seen[0]
    return "", "never failed"


def measure(mutant: Mutant, inputs: int, seed: int) -> dict[str, object]:
    first, outcome = first_failure(mutant, inputs, f"main {seed}")
    pilot, _ = first_failure(mutant, min(inputs, PILOT_INPUTS), f"pilot {seed}")
    return {
        **{name: getattr(mutant, name) for name in ("module", "line", "kind", "change")},
        "first_failure": first,
        "outcome": outcome,
        "pilot_failure": pilot,
        "inputs": inputs,
        "seed": seed,
        "python": platform.python_version(),
    }


def choose(each: int, seed: int) -> list[Mutant]:
    """A random sample of `each` mutants of every kind, or all there are."""
    rng, every = random.Random(seed), [m for name in MAKERS for m in mutants(name)]
    kinds = [[m for m in every if m.kind == kind] for kind in KINDS]
    chosen = [m for group in kinds for m in rng.sample(group, min(each, len(group)))]
    return sorted(chosen, key=lambda m: (m.module, m.line, m.number))


def example_log(rows: list[dict], seed: int) -> list[dict[str, object]]:
    """One random split of the mutants that fail, up to the input that finds seeded fault 80."""
    times = [int(row["first_failure"]) for row in rows if row["first_failure"]]
    if len(times) < REAL + SEEDED:
        return []
    drawn = random.Random(seed).sample(times, REAL + SEEDED)
    end = sorted(drawn[:SEEDED])[STOP_AT - 1]
    found = sorted((time, "seeded" if i < SEEDED else "real") for i, time in enumerate(drawn))
    return [{"kind": kind, "time": time} for time, kind in found if time <= end]


def write(path: Path, rows: list[dict]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    print(f"{path}: {len(rows)} rows")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each", type=int, default=400, help="mutants of each kind of slip")
    parser.add_argument("--inputs", type=int, default=20_000, help="length of the input stream")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1, help="worker processes")
    parser.add_argument("--output", type=Path, default=Path(__file__).parent, help="a folder")
    options = parser.parse_args()
    if min(options.each, options.inputs, options.jobs) < 1:
        parser.error("--each, --inputs and --jobs must be 1 or more")
    options.output.mkdir(parents=True, exist_ok=True)
    task = partial(measure, inputs=options.inputs, seed=options.seed)
    with ProcessPoolExecutor(options.jobs, initializer=impose_limits) as workers:
        rows = list(workers.map(task, choose(options.each, options.seed)))
    write(options.output / "mutants.csv", rows)
    if log := example_log(rows, options.seed):
        write(options.output / "mutant_log.csv", log)


if __name__ == "__main__":
    main()
