"""Users' text and numbers, worded for notes and messages."""

from collections.abc import Iterable, Sequence


class Caution(str):
    """A note that may overturn the answer. A report shows it as a warning, beside the headline."""


def quoted(text: object) -> str:
    """`text` as typed, on one line and cut short if it is very long."""
    text = str(text)
    shown = "".join(c if c.isprintable() or c == "\u3000" else " " for c in text[:100])
    return f'"{shown}…"' if len(text) > 100 else f'"{shown}"'


def listed(items: Iterable[object], most: int = 12) -> str:
    """Join items as "a, b and c", as "a, b and 7 more", or as "none"."""
    words = [str(item) for item in items] or ["none"]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def counted(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def places(noun: str, numbers: Sequence[int]) -> str:
    """Say "line 4" or "lines 4, 9 and 12"."""
    return f"{noun}{'' if len(numbers) == 1 else 's'} {listed(numbers, 6)}"


def figure(value: float) -> str:
    return f"{value:,.10g}"
