"""The examples in docs/input-files.md read as that page says."""

import re
from pathlib import Path

import srel

PAGE = (Path(__file__).parents[2] / "docs" / "input-files.md").read_text(encoding="utf-8")


def test_each_example_holds_what_the_page_says(read):
    pattern = r"This is (\d+) failures in ([\d.]+) ([a-z ]+):\s+```csv\n(.*?)```"
    examples = re.findall(pattern, PAGE, re.DOTALL)
    assert len(examples) == 4
    for n, end, unit, text in examples:
        record = read(text)
        assert (record.n, record.end, record.unit or "time units") == (int(n), float(end), unit)


def test_the_seeding_example_is_a_log(write):
    log = srel.read_seeding(write(re.findall(r"```csv\n(.*?)```", PAGE, re.DOTALL)[-1]), seeded=50)
    assert (log.real_found, log.seeded_found) == (2, 1)
