"""Time that the user's `end` adds after a file's last row: asserted to be quiet, not recorded."""

from srel.records.failures import Failures


class QuietTime(str):
    """The note that says so. `length` is the time added, in the record's unit."""

    length = 0.0

    @classmethod
    def of(cls, length: float, note: str) -> "QuietTime":
        made = cls(note)
        made.length = float(length)
        return made


def appended_quiet(data: Failures) -> float:
    """How much of the end of the record lies past the last row of its file."""
    return min(sum(note.length for note in data.notes if isinstance(note, QuietTime)), data.end)
