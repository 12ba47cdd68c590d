"""Is a blocker or critical defect open? Read the severities that trackers use."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srel.records import Defects, Failures
from srel.release.check import Check
from srel.wording import count, listed, quoted

_GRAVE = re.compile(
    r"(?<!\bnon )(?<!\bnot )(?<!\bnot a )\b(blocker|blocking|critical|crit|highest|very high"
    r"|immediate|urgent|show ?stopper|fatal|catastrophic|emergency|unbreak now"
    r"|p 0|(^s|sev|severity|severity s) [01]"
    r"|^block$|^crash$"  # Mantis
    r"|kritisch|blockierend|sofort|dringend|bloquante?|critique|cr[ií]tic[oa]|bloqueante|bloqueador"
    r"|obstáculo|urgente|i[mn]mediat[oa]|immédiate?|krytyczny|blokujący|kritiek|блокирующий"
    r"|критический|критичный|致命的?|緊急|紧急|阻塞|긴급|치명적)\b"
)
# A priority or a label blocks only in so many words: "critical section" and "urgent" do not.
_FLAGGED = re.compile(
    r"(?<!\bnon )(?<!\bnot )(?<!\bnot a )"
    r"\b(blocker|release blocking|critical|show ?stopper|p 0)( (bug|defect|issue|priority))?$"
)
_LESSER = re.compile(
    r"\b(major|high|serious|important|medium|moderate|normal|average|minor|low|lowest|trivial"
    r"|cosmetic|enhancement|tweak|non|not (?!set|prio|tri|spec)|[1-9])\b"
)
_RANK = re.compile(r"(?:(?:p|pri|prio|priority|severity) )*(\d)\b(.*)")


def _words(label: str) -> str:
    """A label as its words and numbers: "Sev-1", "SEV1" and "sev 1" are the same."""
    return " ".join(re.findall(r"\d+|[^\W\d_]+", label.casefold())) or label.strip()


def _usual_meaning(label: str, top_rank: str) -> bool | None:
    """Whether a severity blocks by default; None if its meaning is unknown."""
    if _GRAVE.search(label):
        return True
    if (rank := _RANK.fullmatch(label)) and not rank[2]:
        return rank[1] == top_rank
    return False if _LESSER.search(label) else None


def _named(blocking: str | Iterable[str]) -> list[str]:
    given = blocking.split(",") if isinstance(blocking, str) else blocking
    return [_words(str(severity)) for severity in given]


def _which_block(labels: set[str], chosen: list[str] | None) -> dict[str, bool | None]:
    words = {label: _words(label) for label in labels}
    if chosen is None:  # a scale of numbers starts at 0 or at 1
        ranks = {rank[1] for rank in map(_RANK.fullmatch, words.values()) if rank}
        return {label: _usual_meaning(words[label], min(ranks | {"1"})) for label in labels}
    return {
        label: any(f" {word} " in f" {words[label]} " for word in chosen) if words[label] else None
        for label in labels
    }


def _flag(cell: str, chosen: list[str] | None) -> str:
    """The first of a defect's priorities and labels that makes it a blocker, or ""."""

    def blocks(words: str) -> bool:
        if chosen is None:
            return bool(_FLAGGED.search(words))
        return any(f" {words}".endswith(f" {word}") for word in chosen if not word.isdecimal())

    return next((label for label in cell.split("\n") if label and blocks(_words(label))), "")


class Grades(NamedTuple):
    """For each defect: its gravest label, whether that blocks, and whether its meaning is known."""

    labels: NDArray[np.str_]
    blocks: NDArray[np.bool_]
    known: NDArray[np.bool_]


def graded(defects: Defects, blocking: str | Iterable[str] | None) -> Grades:
    """Go by the severity, unless that does not block and one of the defect's flags does."""
    chosen, blank = None if blocking is None else _named(blocking), [""] * defects.n
    severities, flags = (
        blank if cells is None else cells.tolist() for cells in (defects.severity, defects.flags)
    )
    meanings = _which_block({x for cell in set(severities) for x in cell.split("\n")}, chosen)

    def grade(severity: str, flagged: str) -> tuple[str, bool | None]:
        label = min(severity.split("\n"), key=lambda x: (True, False, None).index(meanings[x]))
        flag = "" if meanings[label] else _flag(flagged, chosen)
        return (flag, True) if flag else (label, meanings[label])

    rows = list(zip(severities, flags, strict=True))
    grades = {row: grade(*row) for row in set(rows)}
    found = [grades[row] for row in rows]
    return Grades(
        np.array([label for label, _ in found], str),
        np.array([blocks is True for _, blocks in found], bool),
        np.array([blocks is not None for _, blocks in found], bool),
    )


def check_blockers(data: Failures | Defects, blocking: str | Iterable[str] | None) -> Check:
    """No open defect may have one of the `blocking` severities."""
    passed, reason = _finding(data, blocking)
    return Check("open blockers", passed, reason, "do not ship")


def _finding(
    data: Failures | Defects, blocking: str | Iterable[str] | None
) -> tuple[bool | None, str]:
    if not isinstance(data, Defects) or not data.shows_status:
        return None, "The data do not show which defects are open."
    if not data.open_count:
        return True, "No defect is open."
    still_open = count(data.open_count, "open defect")
    labels, blocks, known = graded(data, blocking)
    if grave := Counter(labels[data.is_open & blocks].tolist()).most_common():
        kinds = listed((f"{n:,} {quoted(label)}" for label, n in grave), 4)
        return False, f"The release is blocked by {kinds} among the {still_open}."
    if data.severity is None:
        return None, f"The export gives no severity for its {still_open}."
    if blocking is not None and not blocks.any():
        seen = sorted({x for cell in set(data.severity.tolist()) for x in cell.split("\n")})
        names = listed(map(quoted, seen), 6)
        return None, f"No defect has a severity that blocking names; the export has {names}."
    if unknown := labels[data.is_open & ~known].tolist():
        names = listed(map(quoted, sorted(set(unknown))), 4)
        return None, (
            f"No known blocker is open, but {len(unknown):,} of the {still_open} may be: "
            f"the severity {names} is not known."
        )
    return True, f"There is no blocking severity among the {still_open}."
