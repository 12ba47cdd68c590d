"""The headings, labels and marks that are met in a table of findings."""

import re

from srel.reading.tables import Table
from srel.reading.vocabulary import WORDS, key, role

Rule = re.Pattern[str]

_FAULT = "fault|defect|bug|issue|error|finding|problem|anomaly|mutant|crash|warning|vulnerability"
_FINDER = (
    "reviewer|inspector|tester|finder|reader|checker|analy[sz]er|tool|fuzzer|team|person|subject"
    "|round|occasion|session|batch|run"
)
_NAMED = "( (id|no|nr|num|number|key|name))?"

# Each is matched against the whole of a heading or label, as `words` gives it.
FAULT = re.compile(rf"({_FAULT}|fehler|defaut|animal|species|path){_NAMED}")
ID = re.compile(r"id|key|no|nr|number|item|ref|index")
FINDER = re.compile(rf"((test|review) )?({_FINDER}|reporter|prufer)s?{_NAMED}|(\w+ )?by|who")
A_FAULT = re.compile(rf"({_FAULT}|d|def|f) ?\d+")
A_FINDER = re.compile(rf"(test )?(({_FINDER}) \w+|({_FINDER}|r|rev) ?\d+)")
FOUND = re.compile(r"(was |is )?(found|detected|killed|caught|seen|hit|reported)")
REFUTED = re.compile(r"(is )?(false (positive|alarm)|rejected|duplicate)")
UPHELD = re.compile(r"(is )?(confirmed|valid|accepted|true positive)")
OUTCOME = re.compile(r"status|result|outcome")
TIMES = re.compile(
    rf"(found )?(times|k)( found| seen)?|(found|seen)( by| exactly)?|frequency|multiplicity"
    rf"|((n|no|number|count)( of)? )?({_FINDER}|detection|find|time)s( who found it)?( found)?"
)
AMOUNT = re.compile(
    rf"((n|no|number|count)( of)? )?({_FAULT})s( found)?|count|number|n|f ?k?"
    r"|freq|frequency|frequencies|found exactly k times"
)
# What a column may say about a fault, even in yes and no, without being a reviewer.
_ATTRIBUTE = re.compile(
    r"(is |was )?(severity|priority|major|minor|critical|severe|blocker|blocking|type|class"
    r"|category|kind|status|fixed|resolved|closed|open|confirmed|verified|valid|accepted|rejected"
    r"|duplicate|false (positive|alarm)|true positive|real|seeded|known|new|security|regression"
    r"|description|title|summary|name|(\w+ )?(note|comment|remark)s?|location|page|line"
    r"|section|file|module|component|date|weight|difficulty|experience|count|unique|overlap"
    r"|both|all|any|anyone|union|found( by (any\w*|all|both|no\w*))?|missed|master( list)?)"
)
_SUMMARY = WORDS["total"] | (WORDS["statistic"] - {"max", "min", "n", "sd"})

TICKS = {"✓", "✔", "☑", "✅"}
_YES = TICKS | {"1", "1.0", "1,0", "x", "×", "☒", "*", "+", "•", "●", "○"}
_YES |= {"found", "detected", "killed"}
_NO = {"", "0", "0.0", "0,0", "-", "–", "—", ".", "☐", "missed", "not found", "survived"}
# A cross such as ✗ means found to some and missed to others, so it is no mark.
MARKS = dict.fromkeys(_YES | {"yes", "y", "true", "t", "ja", "oui", "sí", "wahr", "vrai"}, True)
MARKS |= dict.fromkeys(_NO | {"no", "n", "false", "f", "nein", "non", "falsch", "faux"}, False)


def words(text: str) -> str:
    """`text` for matching: "FoundBy" gives "found by", and "Defect #" gives "defect no"."""
    return key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100]).replace("#", " no "))


def mark(cell: str) -> bool | None:
    """True for a mark of found, False for one of missed, and None for anything else."""
    return MARKS.get(cell.casefold().removesuffix("\ufe0f"))


def is_summary(text: str) -> bool:
    """Whether a heading or label has a word such as Total. Max and Min are people."""
    return "%" in text or not _SUMMARY.isdisjoint(words(text).split())


def is_attribute(heading: str) -> bool:
    """Whether the heading is one that no reviewer has."""
    name = words(heading)
    known = any(rule.fullmatch(name) for rule in (_ATTRIBUTE, FAULT, ID))
    counts = " " in name and TIMES.fullmatch(name)
    return bool(known or counts or is_summary(heading) or role(heading) in ("id", "severity"))


def told(table: Table, wanted: str) -> list[int]:
    """The columns to which the `columns` option gives this role."""
    named = (name for given, name in table.options.columns if given == wanted)
    return [column for name in named for column in table.find(name, "columns")]


def headed(table: Table, rule: Rule) -> list[int]:
    """The columns whose heading fits the rule, but for any that the user said to ignore."""
    fitting = (i for i in table.columns if rule.fullmatch(words(table.headings[i])))
    return [i for i in fitting if i not in told(table, "ignore")]


def fault_column(table: Table) -> int | None:
    """The column that names the fault. "Defect ID" goes before "Defect", and that before "ID"."""
    named = sorted(headed(table, FAULT), key=lambda i: " " not in words(table.headings[i]))
    return next(iter(told(table, "id") + named + headed(table, ID)), None)
