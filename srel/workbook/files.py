"""Write files so that none is ever left half-written, and CSV that no spreadsheet runs."""

import csv
import io
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path

from srel.errors import DataError


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DataError(
            f"Cannot make the folder {folder}: {error.strerror}. Choose another place."
        ) from None


def write(files: Mapping[Path, str]) -> None:
    """Write every file beside its place, and only then move them all in, in the order given."""
    drafts = {path: path.with_name(f".{uuid.uuid4().hex}.part") for path in files}
    try:
        for path, draft in drafts.items():
            make_folder(path.parent)
            draft.write_bytes(files[path].encode("utf-8", "backslashreplace"))
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


def as_csv(rows: Sequence[Mapping[str, object]]) -> str:
    """A table for a spreadsheet. Text that one would take for a formula gets a leading quote."""
    out = io.StringIO()
    out.write("\ufeff")  # tells Excel that this is UTF-8
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(headings)
    writer.writerows([_inert(row.get(heading)) for heading in headings] for row in rows)
    return out.getvalue()


def _inert(value: object) -> object:
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
