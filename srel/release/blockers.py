"""Is a blocker or critical defect open? Read the severities that trackers use."""

import re
from collections import Counter
from collections.abc import Iterable

from srel.records import Defects, Failures
from srel.release.check import Check
from srel.wording import count, listed, quoted

_GRAVE = re.compile(
    r"(?<!\bnon )(?<!\bnot )(?<!\bnot a )\b(blocker|blocking|critical|crit|highest|very high"
    r"|immediate|urgent|show ?stopper|fatal|catastrophic|emergency|unbreak now"
    r"|p 0|(^s|sev|severity|severity s) [01])\b"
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


def which_block(labels: set[str], blocking: str | Iterable[str] | None) -> dict[str, bool | None]:
    words = {label: _words(label) for label in labels}
    if blocking is None:  # a scale of numbers starts at 0 or at 1
        ranks = {rank[1] for rank in map(_RANK.fullmatch, words.values()) if rank}
        return {label: _usual_meaning(words[label], min(ranks | {"1"})) for label in labels}
    given = blocking.split(",") if isinstance(blocking, str) else blocking
    chosen = [_words(str(severity)) for severity in given]
    return {
        label: any(f" {word} " in f" {words[label]} " for word in chosen) if words[label] else None
        for label in labels
    }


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
    if data.severity is None:
        return None, f"The export gives no severity for its {still_open}."
    labels = {cell: cell.split("\n") for cell in set(data.severity.tolist())}  # one to a line
    blocks = which_block({label for cell in labels.values() for label in cell}, blocking)
    tally = Counter(
        min(labels[cell], key=lambda label: (True, False, None).index(blocks[label]))
        for cell in data.severity[data.is_open].tolist()
    )
    if grave := {label: n for label, n in tally.most_common() if blocks[label]}:
        kinds = listed((f"{n:,} {quoted(label)}" for label, n in grave.items()), 4)
        return False, f"The release is blocked by {kinds} among the {still_open}."
    if blocking is not None and not any(blocks.values()):
        known = listed(map(quoted, sorted(blocks)), 6)
        return None, f"No defect has a severity that blocking names; the export has {known}."
    if unknown := sorted(label for label in tally if blocks[label] is None):
        return None, (
            f"No known blocker is open, but {sum(tally[label] for label in unknown):,} of the "
            f"{still_open} may be: the severity {listed(map(quoted, unknown), 4)} is not known."
        )
    return True, f"There is no blocking severity among the {still_open}."
