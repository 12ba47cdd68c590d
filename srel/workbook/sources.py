"""Which files a run is about, and a name for each one's report that takes no other's place."""

import glob
import hashlib
import json
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from srel.workbook import inputs

KEY = "source"  # in the results JSON
_DATA_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".json", ".jsonl", ".ndjson", ".xlsx", ".xlsm"}


def _at_home(name: str) -> Path:
    return Path(os.path.expanduser(name))  # noqa: PTH111 (Path's own raises on "~$log.csv")


def is_many(source: str) -> bool:
    """Whether it is a folder or a pattern. A file of that very name is neither."""
    path = _at_home(source)
    if not source or inputs.is_bundled(source):
        return False
    return path.is_dir() or (glob.has_magic(source) and not os.path.lexists(path))


def expand(source: str, reports: Path) -> list[str]:
    """The data files directly in a folder, or the files that match a pattern, but no report."""
    if not is_many(source):
        return [source]
    source = str(_at_home(source))
    if Path(source).is_dir():
        found = [p for p in Path(source).iterdir() if p.suffix.lower() in _DATA_SUFFIXES]
    else:
        found = [Path(name) for name in glob.glob(source, recursive=True)]  # noqa: PTH207
    kept = sorted(
        str(path)
        for path in found
        # Spreadsheets keep their locks in files with such names.
        if path.is_file()
        and not path.name.startswith((".", "~$"))
        and not _is_report(path, reports)
    )
    return [f"./{name}" if inputs.is_bundled(name) else name for name in kept]


def _is_report(path: Path, reports: Path) -> bool:
    """Reports lie one folder down, each beside its page."""
    return path.resolve().parent.parent == reports.resolve() and path.with_suffix(".html").exists()


def identity(name: str | None, folder: Path) -> str:
    """A digest of where the file lies, as seen from its report, so that both can move together."""
    if name is None or inputs.is_bundled(name):
        return _digest(f"bundled {name}")
    # Only the folder is resolved: a link such as latest.csv stays itself when it is repointed.
    path = _at_home(name)
    place = path.parent.resolve() / path.name
    if place.drive == folder.resolve().drive:
        place = Path(os.path.relpath(place, folder.resolve()))
    return _digest(os.path.normcase(place))


def _digest(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:16]


def stems(names: Sequence[str | None], folder: Path) -> dict[str | None, str]:
    """A file keeps the report that it has. A name that would clash gains its folder and a digest.

    Case is ignored, as it is by the usual disks of Windows and macOS.
    """
    plain = {name: Path(name or "plan").stem for name in names}
    uses = Counter(stem.casefold() for stem in [*plain.values(), "summary"])
    made = {path.stem: _made_from(path) for path in sorted(folder.glob("*.json"))}
    owned = {source: stem for stem, source in made.items()}
    taken, chosen = {stem.casefold() for stem, source in made.items() if source}, {}
    for name, stem in plain.items():
        source, label = identity(name, folder), name or "plan"
        digests = (_digest(label)[:6], source)
        longer = ["-".join(filter(None, [stem, Path(label).parent.name, d])) for d in digests]
        options = [stem] * (uses[stem.casefold()] == 1) + longer
        free = next((option for option in options if option.casefold() not in taken), longer[-1])
        chosen[name] = owned.get(source, free)
        taken.add(chosen[name].casefold())
    return chosen


def _made_from(report: Path) -> str | None:
    """The identity of a report's input. An older report gives only the path as it was typed."""
    try:
        stored = json.loads(report.read_bytes())
        return str(stored.get(KEY) or identity(stored["parameters"]["data"], report.parent))
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None
