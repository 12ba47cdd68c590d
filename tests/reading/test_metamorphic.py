"""Change a clean table in ways that leave its meaning alone.

The result must be the same record, a caution about that very change, or a refusal. Another record
in silence is the one failure. The tables are simulated, from fixed seeds.
"""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
import pytest

import srel

SEEDS = range(25)


@dataclass(frozen=True)
class Sheet:
    """Columns by heading. `scale` turns the record's lengths of time into those of the original."""

    columns: dict
    scale: float = 1.0

    def text(self):
        rows = [self.columns, *zip(*self.columns.values(), strict=True)]
        return "".join(",".join(map(str, row)) + "\n" for row in rows)


def mondays(rng, size):
    first = date(2023, 1, 2) + timedelta(weeks=int(rng.integers(0, 60)))
    return [first + timedelta(weeks=week) for week in range(size)]


def clean_counts(rng):
    """Weekly counts of a project that improves, peaks or worsens, with enough noise to show it."""
    size = int(rng.integers(8, 16))
    weeks = np.linspace(0, 1, size)
    shape = [np.exp(-2 * weeks), np.sin(0.2 + 2.7 * weeks), 0.5 + weeks / 2][rng.integers(3)]
    counts = rng.poisson(12 * shape) + 5 * (np.arange(size) % 3 == 1)
    return Sheet({"Week": range(1, size + 1), "Defects": counts.tolist()})


def clean_gaps(rng):
    size = int(rng.integers(8, 20))
    gaps = np.ceil(rng.exponential(np.linspace(20, 200, size))).astype(int) + 1
    return Sheet({"No": range(1, size + 1), "TBF (h)": gaps.tolist()})


def with_first(sheet, heading, cells, scale=1.0):
    return Sheet({heading: cells} | dict(list(sheet.columns.items())[1:]), sheet.scale * scale)


def reverse(sheet, rng):
    return replace(
        sheet, columns={name: list(cells)[::-1] for name, cells in sheet.columns.items()}
    )


def relabel(sheet, rng):
    size = len(next(iter(sheet.columns.values())))
    days, steps, first = mondays(rng, size), range(size), int(rng.integers(2, 35))
    if "No" in sheet.columns:
        choices = [
            ("Date", days),
            ("Failure", range(1, size + 1)),
            ("Key", [f"A-{3 * i + first}" for i in steps]),
        ]
        return with_first(sheet, *choices[rng.integers(len(choices))])
    choices = [
        ("Week", [first + i for i in steps]),
        ("Week", [day.isocalendar().week for day in days]),
        ("Week", [f"{day:%G-W%V}" for day in days], 1 / 7),
        ("Week", [f"{day:%G%V}" for day in days]),
        ("Week", [f"{day:%Y%m%d}" for day in days], 1 / 7),
        ("Week", [f"{day:%b} {day.day}" for day in days]),
        ("Week", [f"{day:%d.%m.}" for day in days]),
        ("Week", [first + 2 * i for i in steps], 1 / 2),
        ("Week ending", days, 1 / 7),
        ("Period", [f"{day} - {day + timedelta(6)}" for day in days], 1 / 7),
        ("Period", [f"{day:%d %b} - {day + timedelta(6):%d %b}" for day in days]),
        ("Sprint", [f"{24 + (i + first) // 40}.{(i + first) % 40 + 1}" for i in steps]),
        ("Build", np.cumsum(rng.integers(1, 30, size)) + 1000),
        ("Month", [f"{date(2023, (first + i) % 12 + 1, 1):%b}" for i in steps]),
    ]
    return with_first(sheet, *choices[rng.integers(len(choices))])


def add_column(sheet, rng):
    size = len(next(iter(sheet.columns.values())))
    heading = rng.choice(
        ["Test hours", "Hours", "Tests run", "Churn", "Open", "Testers", "Days left", "Run"]
    )
    cells = (np.cumsum(rng.integers(1, 9, size)) + rng.integers(50)).tolist()[
        :: rng.choice([1, -1])
    ]
    items = list(sheet.columns.items())
    items.insert(rng.integers(len(items) + 1), (str(heading), cells))
    return replace(sheet, columns=dict(items))


def add_subtotals(sheet, rng):
    first = next(iter(sheet.columns))
    summed = [name for name in sheet.columns if name in ("Defects", "Test hours") or "TBF" in name]
    label = rng.choice(["Subtotal", "Part {} total", "Total {}", "H{}", ""])
    rows = [
        dict(zip(sheet.columns, row, strict=True))
        for row in zip(*sheet.columns.values(), strict=True)
    ]
    cut, result = int(rng.integers(3, len(rows) - 2)), []
    for part, block in enumerate((rows[:cut], rows[cut:]), 1):
        sums = {name: sum(row[name] for row in block) for name in summed}
        result += [*block, {first: label.format(part)} | sums]
    return replace(
        sheet, columns={name: [row.get(name, "") for row in result] for name in sheet.columns}
    )


def change_unit(sheet, rng):
    if "TBF (h)" not in sheet.columns:
        return sheet
    heading, spell, scale = [
        ("TBF (min)", lambda hours: 60 * hours, 1 / 60),
        ("TBF (s)", lambda hours: 3600 * hours, 1 / 3600),
        ("TBF (d)", lambda hours: hours / 24, 24),
    ][rng.integers(3)]
    columns = {
        heading if name == "TBF (h)" else name: list(map(spell, cells))
        if name == "TBF (h)"
        else cells
        for name, cells in sheet.columns.items()
    }
    return Sheet(columns, scale)


def spell_units(sheet, rng):
    spellings = ["{0} h", "{0}:00:00", "{1} min", "{2}d {3}h", "PT{0}H00M00S"]
    if "TBF (h)" not in sheet.columns:
        return sheet
    cells = [
        rng.choice(spellings).format(h, 60 * h, h // 24, h % 24) for h in sheet.columns["TBF (h)"]
    ]
    return replace(sheet, columns=sheet.columns | {"TBF (h)": cells})


CHANGES = [
    (reverse,),
    (relabel,),
    (add_column,),
    (add_subtotals,),
    (change_unit,),
    (spell_units, reverse),
    (relabel, reverse),
    (relabel, add_column),
    (relabel, add_subtotals),
    (relabel, add_column, reverse),
    (relabel, change_unit, reverse, add_subtotals, add_column),
]
# What a caution must speak of, to excuse another record.
ABOUT = {add_column: '"Run"', add_subtotals: "total"}


def lengths(record):
    return record.ends if isinstance(record, srel.FailureCounts) else record.times


@pytest.mark.parametrize("clean", [clean_counts, clean_gaps])
def test_clean_tables_are_read_as_written_and_without_a_caution(read, cautions, clean):
    for seed in range(100):
        sheet = clean(np.random.default_rng(seed))
        record, values = read(sheet.text()), list(sheet.columns.values())[1]
        assert (record.counts if clean is clean_counts else record.gaps).tolist() == values
        assert not cautions(record), sheet.text()


@pytest.mark.parametrize("changes", CHANGES, ids=lambda c: "-".join(f.__name__ for f in c))
@pytest.mark.parametrize("clean", [clean_counts, clean_gaps])
def test_no_change_gives_another_record_in_silence(read, cautions, clean, changes):
    same = 0
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        sheet = clean(rng)
        original = read(sheet.text())
        for change in changes:
            sheet = change(sheet, rng)
        try:
            record = read(sheet.text())
        except srel.DataError:
            continue
        is_same = (
            type(record) is type(original)
            and lengths(record) * sheet.scale == pytest.approx(lengths(original))
            and np.array_equal(getattr(record, "counts", 0), getattr(original, "counts", 0))
        )
        excuses = [ABOUT[change] for change in changes if change in ABOUT]
        assert is_same or any(word in cautions(record) for word in excuses), sheet.text()
        same += is_same
    assert same > len(SEEDS) / 2  # refusing everything is no way to pass
