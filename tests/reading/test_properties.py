"""Write a record in a random dress and read it back; damage a file and expect only DataError."""

import contextlib
import csv
import io
import json
from datetime import datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pytest
from babel.dates import format_datetime
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

import srel

many = settings(max_examples=50, suppress_health_check=[HealthCheck.function_scoped_fixture])
one_of = st.sampled_from
REMARKS = one_of(["", "ok", "a, b; c", 'say "x"', "two\nlines", "geprüft", "=1+1", "Total loss"])


@st.composite
def dressed(draw, columns):
    """The bytes of a file that holds these columns. Floats have two decimals."""
    separator = draw(one_of(",;\t|"))
    mark = "." if separator == "," else draw(one_of(".,"))
    group = draw(one_of(["", " ", "," if mark == "." else "."]))
    marks = str.maketrans({".": mark, ",": group})
    size = len(next(iter(columns.values())))
    columns = {
        name: [f"{v:,.2f}".translate(marks) if isinstance(v, float) else str(v) for v in values]
        for name, values in columns.items()
    }
    if draw(st.booleans()):
        columns["Remark"] = draw(st.lists(REMARKS, min_size=size, max_size=size))
    names = draw(st.permutations(list(columns)))
    case = draw(one_of([str, str.upper, str.lower, lambda name: f" {name} ".replace(" ", "_")]))
    rows = [list(map(case, names)), *map(list, zip(*(columns[n] for n in names), strict=True))]
    if draw(st.booleans()):
        rows.insert(draw(st.integers(1, size)), [])
    if draw(st.booleans()):
        rows = [["", *row, ""] for row in rows]
    above = draw(one_of([[], [["Prüfung 4"], []], [["Rig:", "B"], ["Build:", "42"], []]]))
    below = draw(one_of([[], [[], []], [["Generated at noon"]]]))
    csv.writer(
        text := io.StringIO(),
        delimiter=separator,
        lineterminator=draw(one_of(["\n", "\r\n"])),
        quoting=draw(one_of([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows(above + rows + below)
    return text.getvalue().encode(draw(one_of(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


@many
@given(st.lists(st.integers(0, 10**7), min_size=2, max_size=5), st.data())
def test_times_come_back_from_any_dress(read, hundredths, data):
    hundredths[0] %= 10**6  # a very late start is refused, as it looks like dates
    gaps, times = np.array(hundredths) / 100, np.cumsum(hundredths) / 100
    gap = {data.draw(one_of(["IF", "TBF (h)", "time between failures"])): gaps.tolist()}
    time = {data.draw(one_of(["FT", "failure time", "cumulative time"])): times.tolist()}
    index = {"FN": range(1, gaps.size + 1)}
    columns = data.draw(one_of([gap, time, gap | index, time | index, gap | time | index]))
    assert read(data.draw(dressed(columns))).times == pytest.approx(times)


@many
@given(
    st.lists(st.tuples(st.integers(1, 9999), st.integers(0, 40)), min_size=2, max_size=6), st.data()
)
def test_counts_come_back_from_any_dress(read, intervals, data):
    lengths, counts = np.array(intervals).T
    assume(counts[:3].tolist() not in ([1, 2, 3], [1, 1, 1]))  # these may number the failures
    ends = np.cumsum(lengths) / 4
    clock = data.draw(one_of([{"T": ends.tolist()}, {"length": (lengths / 4).tolist()}]))
    plain = {data.draw(one_of(["FC", "failures", "number of defects"])): counts}
    running = {data.draw(one_of(["CFC", "cumulative failures"])): np.cumsum(counts)}
    columns = clock | data.draw(one_of([plain, running, plain | running]))
    assert read(data.draw(dressed(columns))) == srel.FailureCounts(ends, counts)


SPELLINGS = [
    *[("en", "yyyy-MM-dd HH:mm:ss"), ("en", "M/d/yyyy h:mm a"), ("en", "dd/MM/yyyy HH:mm")],
    *[("de", "dd.MM.yy HH:mm"), ("ja", "y年M月d日 H:mm"), ("en", "EEEE, MMMM d, y h:mm a")],
    *[(language, "dd/MMM/yy HH:mm") for language in ("en", "fr", "de", "es", "pt", "ru", "nl")],
    *[(language, "d MMMM y HH:mm") for language in ("it", "sv", "tr", "uk", "pl", "cs")],
]


@many
@given(st.lists(st.integers(0, 500_000), max_size=6), one_of(SPELLINGS), st.data())
def test_dates_come_back_from_any_spelling(read, minutes, spelling, data):
    origin, minutes = datetime(2023, 1, 25), [90, *minutes]  # the 25th cannot be a month
    moments = [origin + timedelta(minutes=m) for m in minutes]
    language, pattern = spelling
    cells = [format_datetime(moment, pattern, locale=language) for moment in moments]
    rows = data.draw(st.permutations([("2025-01-01 10:00", cell) for cell in cells]))
    csv.writer(text := io.StringIO()).writerows([("Updated", "Created"), *rows])
    dayfirst = True if pattern.startswith("dd.") else None  # 25.01.23 could begin with its year
    record = read(text.getvalue(), dayfirst=dayfirst)
    assert record.times == pytest.approx(np.sort(minutes) / 1440)
    assert record.origin == origin


@given(st.lists(st.tuples(st.integers(0, 10**7), st.integers(-48, 56)), max_size=6))
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_the_same_instants_give_the_same_record_in_any_zones(read, instants):
    instants = [(60, 0), *instants]
    origin = datetime.fromisoformat("2024-01-01T00:00Z")
    moments = [
        (origin + timedelta(seconds=s)).astimezone(timezone(timedelta(minutes=15 * quarters)))
        for s, quarters in instants
    ]
    record = read(json.dumps([{"createdAt": moment.isoformat()} for moment in moments]))
    assert record.times == pytest.approx(sorted(s / 86400 for s, _ in instants))


@many
@given(st.lists(st.booleans(), min_size=2, max_size=8), st.data())
def test_a_seeding_log_comes_back_from_any_dress(write, flags, data):
    heading, *words = data.draw(
        one_of(
            [("kind", "real", "seeded"), ("Type", "Native", "Injected"), ("seeded", "no", "yes")]
        )
    )
    columns = {heading: [words[flag] for flag in flags]}
    if data.draw(st.booleans()):
        columns["time"] = [1.25 * i for i in range(len(flags))]
    assert srel.read_seeding(write(data.draw(dressed(columns))), 8).is_seeded.tolist() == flags


SAMPLES = [path.read_bytes() for path in sorted(Path(__file__).with_name("samples").glob("*_*"))]
DEBRIS = [b"", *rb', ; " - . : / # 0 1e9 Total real [ { } 2024-01-01'.split(), b"\n", b" ", b"\xff"]


@settings(many, max_examples=120)
@given(
    one_of(SAMPLES),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), one_of(DEBRIS)), max_size=3),
    one_of([None, "gaps", "times", "counts", "cumulative", "dates"]),
    one_of([None, 1, 2]),
)
def test_a_damaged_file_gives_a_record_or_a_data_error(write, content, edits, layout, column):
    for share, size, debris in edits:
        at = int(share * len(content))
        content = content[:at] + debris + content[at + size :]
    path = write(content)
    with contextlib.suppress(srel.DataError):
        assert srel.read(path, layout=layout, column=column).notes
    with contextlib.suppress(srel.DataError):
        assert srel.read_seeding(path, 50, column=column).notes
