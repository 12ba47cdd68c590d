"""Users' text and numbers, worded for notes and messages."""

from collections.abc import Iterable, Sequence


def quoted(text: object) -> str:
    """`text` as typed, on one line and cut short if it is very long."""
    text = str(text)
    shown = "".join(c if c.isprintable() or c == "\u3000" else " " for c in text[:100])
    return f'"{shown}…"' if len(text) > 100 else f'"{shown}"'


def listed(items: Iterable[str], most: int = 12) -> str:
    """Join items as "a, b and c", or as "a, b and 7 more"."""
    items = list(items)
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def places(noun: str, numbers: Sequence[int]) -> str:
    """Say "line 4" or "lines 4, 9 and 12"."""
    return f"{noun}{'' if len(numbers) == 1 else 's'} {listed(map(str, numbers), 6)}"


def figure(value: float) -> str:
    return f"{value:,.10g}"
