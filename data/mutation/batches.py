"""Record which batches of random inputs find each mutant. README.md describes the experiment."""

import argparse
import csv
import random
from pathlib import Path

from mutate import REAL, baseline, choose, impose_limits, observe, write
from slips import Mutant, build

# A mutant that loops for ever meets this limit in many batches, so it is lower than mutate.py's.
CPU_SECONDS = 0.1
ROUNDS, PER_ROUND = 10, 3  # the design of the example findings


def marks(mutant: Mutant, batches: int, size: int, seed: str) -> str:
    """One character a batch: "x" if any of its inputs tells mutant from original, else "."."""
    cases, reach = baseline(mutant.module, batches * size, seed)
    numbers = set().union(*(reach[line] for line in mutant.statement))
    if not numbers:  # no input runs the changed statement
        return "." * batches
    module, found = build(mutant.module, mutant.number), ["."] * batches
    for number in sorted(numbers):
        batch, (call, right) = (number - 1) // size, cases[number]
        if found[batch] == "." and observe(call, module, CPU_SECONDS) != right:
            found[batch] = "x"
    return "".join(found)


def example_findings(rows: list[dict], seed: int) -> list[dict[str, object]]:
    """Mutants drawn from those that fail in mutants.csv, by rounds of several batches each."""
    with (Path(__file__).parent / "mutants.csv").open(encoding="utf-8") as file:
        failing = [i for i, row in enumerate(csv.DictReader(file)) if row["first_failure"]]
    table = []
    for index in sorted(random.Random(seed).sample(failing, REAL)):
        found = rows[index]["found_by"]
        rounds = {
            f"round {i + 1}": int("x" in found[i * PER_ROUND : (i + 1) * PER_ROUND])
            for i in range(ROUNDS)
        }
        table.append({"mutant": index + 1, **rounds})
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each", type=int, default=400, help="mutants of each kind of slip")
    parser.add_argument("--batches", type=int, default=200)
    parser.add_argument("--size", type=int, default=10, help="inputs in a batch")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--output", type=Path, default=Path(__file__).parent, help="a folder")
    options = parser.parse_args()
    if min(options.each, options.batches, options.size) < 1:
        parser.error("--each, --batches and --size must be 1 or more")
    options.output.mkdir(parents=True, exist_ok=True)
    impose_limits()
    rows = [
        {
            "module": mutant.module,
            "line": mutant.line,
            "change": mutant.change,
            "found_by": marks(mutant, options.batches, options.size, f"main {options.seed}"),
        }
        for mutant in choose(options.each, options.seed)
    ]
    write(options.output / "batches.csv", rows)
    if all(
        value == parser.get_default(name)
        for name, value in vars(options).items()
        if name != "output"
    ):
        write(options.output / "mutant_findings.csv", example_findings(rows, options.seed))


if __name__ == "__main__":
    main()
