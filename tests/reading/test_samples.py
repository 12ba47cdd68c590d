"""Small invented files in the shapes that users bring, and other tools' own example inputs."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import srel
from srel.datasets import shipped

SAMPLES = Path(__file__).with_name("samples")
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", [name for name in EXPECTED if "error" not in EXPECTED[name]])
def test_sample_reads_as_expected(name):
    expected = EXPECTED[name]
    record = srel.read(SAMPLES / name, **expected.get("options", {}))
    assert (record.n, record.end) == (expected["n"], pytest.approx(expected["end"]))
    if expected["kind"] == "times":
        assert record.times[-1] == pytest.approx(expected["last"])
    else:
        assert record.counts.size == expected["intervals"]


@pytest.mark.parametrize("name", [name for name in EXPECTED if "error" in EXPECTED[name]])
def test_faulty_sample_is_refused_with_its_cause(name):
    with pytest.raises(srel.DataError) as refusal:
        srel.read(SAMPLES / name, **EXPECTED[name].get("options", {}))
    assert str(refusal.value).startswith(name)
    for words in EXPECTED[name]["mentions"]:
        assert words in str(refusal.value).removeprefix(name)


@pytest.mark.parametrize("name", ["nlr", "sys1"])
def test_bundled_data_read_the_same_as_files(name):
    record = srel.read(shipped("data") / f"{name}.csv")
    assert record == srel.load(name)
    assert record.unit == "seconds"


@pytest.mark.parametrize(
    ("name", "n", "end", "intervals"),
    [
        ("sfrat_times.csv", 136, 88_682, None),
        ("sfrat_sheet.xlsx", 100, None, None),
        ("sfrat_counts.csv", 136, 88_682, 28),
        ("csfrat_counts.csv", 54, 17, 17),
        ("pysrat_times.csv", 136, 91_208, None),
        ("pysrat_counts.csv", 136, 96, 96),
    ],
)
def test_other_tools_files_read_unchanged(reference, name, n, end, intervals):
    record = srel.read(reference / "peer_files" / name)
    assert record.n == n
    assert end is None or record.end == end
    assert record.counts.size == intervals if intervals else record.times.size == n


def test_every_public_data_set_reads_cell_for_cell(reference):
    paths = sorted((reference / "datasets").glob("*.csv"))
    assert len(paths) == 33
    for path in paths:
        rows = list(csv.DictReader(path.read_text().splitlines()))
        times = np.array([float(row["time"]) for row in rows])
        if "count" in rows[0]:
            expected = srel.FailureCounts(times, [int(row["count"]) for row in rows])
        else:
            expected = srel.FailureTimes(times[[row["failure"] == "1" for row in rows]], times[-1])
        assert srel.read(path) == expected, path.name
