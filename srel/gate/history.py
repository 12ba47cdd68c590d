"""The history file: JSON Lines, with one line for each as-of date and rule."""

import json
import os
from pathlib import Path
from typing import Any

from srel.errors import DataError, RunError
from srel.workbook import files

FORMAT = 1
_PATIENCE = 60  # seconds to wait for another run's lock
_KINDS = {
    "rule": dict,
    "as_of": str | float | int,
    "verdict": str,
    "n": int,
    "horizon": float | int,
}
_FIGURES = ("chance", "failure_rate", "open", "forecast_lower_bound", "forecast_upper_bound")
Line = dict[str, Any]


def line(rule: dict[str, Any], results: dict[str, Any]) -> Line:
    """What is kept of one run."""
    kept = {key: results.get(key) for key in ("as_of", "verdict", "n", "horizon", *_FIGURES)}
    groups = {group["group"]: group["verdict"] for group in results.get("groups", ())}
    failed = [check["name"] for check in results["checks"] if check["passed"] is False]
    return {"format": FORMAT, "rule": rule, **kept, "failed_checks": failed, "groups": groups}


def add(path: Path, new: Line) -> list[Line]:
    """Put `new` in the file, in place of any line of its date and rule.

    Return that rule's lines of earlier dates, oldest first. The lock keeps two runs from losing
    each other's line, and the file is replaced whole, so that an interruption leaves the old one.
    """
    from filelock import FileLock, Timeout

    path = Path(os.path.realpath(path.expanduser()))
    files.require_room(path.parent)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(path.with_name(f".{path.name}.lock"), timeout=_PATIENCE):
            lines = [old for old in _read(path) if _key(old) != _key(new)]
            texts = (json.dumps(each, ensure_ascii=False) + "\n" for each in [*lines, new])
            files.write({path: "".join(texts)})
    except Timeout:
        raise RunError(f"Another run has kept {path} locked for a minute. Try again.") from None
    rule, dated, day = _key(new)
    earlier = [old for old in lines if _key(old)[:2] == (rule, dated) and _key(old)[2] < day]
    return sorted(earlier, key=lambda old: _key(old)[2])


def _key(each: Line) -> tuple[dict[str, Any], bool, Any]:
    """A record with no dates stands as of its time on test."""
    dated = isinstance(each["as_of"], str)
    return each["rule"], dated, each["as_of"][:10] if dated else each["as_of"]


def _read(path: Path) -> list[Line]:
    if not path.exists():
        return []
    if not path.is_file():
        raise DataError(f"The history {path} is not a file. Name one, such as history.jsonl.")
    texts = path.read_text(encoding="utf-8-sig", errors="surrogateescape").split("\n")
    return [_parsed(path, number, text) for number, text in enumerate(texts, 1) if text.strip()]


def _parsed(path: Path, number: int, text: str) -> Line:
    place = f"{path.name}, line {number},"
    try:
        each = json.loads(text)
        version = each["format"]
    except (ValueError, KeyError, TypeError):
        each, version = {}, None
    if isinstance(version, int) and version > FORMAT:
        raise DataError(f"{place} is in format {version}, from a later srel. Upgrade srel.")
    kinds = _KINDS | dict.fromkeys(_FIGURES, float | int | None)
    if version != FORMAT or not all(isinstance(each.get(k), kind) for k, kind in kinds.items()):
        raise DataError(
            f"{place} is not a line of a srel history, so the file is left as it is. "
            "Mend or remove that line, or give --history another file."
        )
    return each
