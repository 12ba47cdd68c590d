"""Take the cells of a pandas DataFrame or Series, without importing pandas."""

from typing import Any

from srel.reading import limits
from srel.reading.files.grid import Grid, as_text, is_date
from srel.reading.vocabulary import DATES, TIMES, role


def frame_grid(source: Any) -> Grid:
    frame = source.to_frame() if source.ndim == 1 else source
    limits.require_rows(len(frame))
    names = [name[-1] if isinstance(name, tuple) else name for name in frame.columns]
    headings = [""] * len(names) if names == list(range(len(names))) else list(map(as_text, names))
    columns = [frame.iloc[:, i] for i in range(len(names))]
    if source.ndim == 1 and len(source) > 1 and source.isna().iloc[0]:
        is_diff = source.dtype.kind == "m" or role(headings[0]) in DATES
        headings = ["gap"] if is_diff and source.dtype.kind in "mf" else headings  # dates.diff()
    if _is_tally(frame, headings):
        headings[-1] = "count"
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if (
            str(getattr(index, "freqstr", "")).lstrip("0123456789")[:2] == "W-"
            and index.dtype.kind == "M"
        ):
            name = "week ending"  # resample names a week by its last day
        if (name is not None or _is_dated(index)) and as_text(name) not in filter(None, headings):
            headings.append("date" if name is None else as_text(name))
            columns.append(index)
    cells = [
        ["" if gone else as_text(v) for v, gone in zip(c.tolist(), c.isna().tolist(), strict=True)]
        for c in columns
    ]
    return Grid.of(list(zip(*cells, strict=True)), None, "row", headings=tuple(headings))


def _is_dated(index: Any) -> bool:
    is_typed = index.dtype.kind == "M" or hasattr(index, "to_timestamp")
    return is_typed or any(is_date(as_text(value)) for value in index[:2])


def _is_tally(frame: Any, headings: list[str]) -> bool:
    """Whether the last column is what size() or count() gives for each period."""
    if not headings or frame.iloc[:, -1].dtype.kind not in "iu":
        return False
    if len(headings) == 2:  # after reset_index
        return headings[1] in ("0", "size") and role(headings[0]) in (*DATES, "period")
    index = frame.index
    if (
        len(headings) > 1
        or not index.is_unique
        or role(headings[0]) in (*TIMES, "count", "cumulative")
    ):
        return False
    if getattr(index, "freq", None) is not None:
        return True
    by_day = _is_dated(index) and not (
        index.dtype.kind == "M" and (index != index.normalize()).any()
    )
    keys = frame.iloc[:, 0]  # count() keeps their heading
    is_counted = role(headings[0]) in ("id", "title") and not (
        keys.is_unique and keys.is_monotonic_increasing
    )
    return (is_counted or not headings[0]) and (by_day or role(as_text(index.name)) == "period")
