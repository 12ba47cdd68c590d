"""What every report concludes with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from types import SimpleNamespace
from typing import Any, Self

from srel.errors import cautions_in
from srel.markup import Text, boxed, stack, text, warning
from srel.records import Defects, Record

STATES = {True: "Passed", False: "FAILED", None: "Not shown"}
_COLOURS = {True: "#00694d", False: "#b34700", None: "#595959"}


@dataclass(frozen=True)
class Answer:
    """What a notebook concludes from the user's data.

    The `headline` is one sentence for a manager. `warnings` come before it if `warn_first` is
    set, and straight after it otherwise; `details` follow. `results` and `notes` go to the JSON.
    `facts`, such as the as-of date, and a decision's `checks` stand between those and the details.
    `basis` holds the methods' results that all this rests on, for drawing.
    """

    headline: str
    details: Sequence[str] = ()
    warnings: Sequence[str] = ()
    results: Mapping[str, Any] = field(default_factory=dict)
    notes: Sequence[str] = ()
    warn_first: bool = False
    basis: SimpleNamespace = field(default_factory=SimpleNamespace, repr=False, compare=False)
    facts: Mapping[str, str] = field(default_factory=dict)
    checks: Sequence[Any] = ()

    def about(self, record: Record | Defects | None) -> Self:
        """The same answer with the record's own notes, and its cautions as the first warnings."""
        read = record.notes if record else ()
        cautions = cautions_in(read)
        warnings, notes = dict.fromkeys([*cautions, *self.warnings]), [*read, *self.notes]
        return replace(self, warnings=list(warnings), notes=list(dict.fromkeys(notes)))

    @property
    def text(self) -> Text:
        return boxed(stack(*self._parts()), "#0072B2")

    @property
    def lines(self) -> list[str]:
        """The plain text, a sentence or fact at a time."""
        return [part.plain for part in self._parts() if part.plain]

    def _parts(self) -> list[Text]:
        style = "font-size:1.25em;font-weight:bold"
        headline = Text(f'<p style="{style}">{escape(self.headline)}</p>', self.headline)
        cautions = [warning(sentence) for sentence in self.warnings]
        return [
            *([*cautions, headline] if self.warn_first else [headline, *cautions]),
            *(_labelled(f"{name}:", fact) for name, fact in self.facts.items()),
            *(
                _labelled(f"{STATES[c.passed]}: {c.name}.", c.reason, _COLOURS[c.passed])
                for c in self.checks
            ),
            *map(text, self.details),
        ]

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/html": self.text._repr_html_(), "text/plain": self.text.plain}


def _labelled(label: str, words: str, colour: str = "inherit") -> Text:
    html = f'<strong style="color:{colour}">{escape(label)}</strong> {escape(words)}'
    return Text(f'<div style="margin:0.25em 0">{html}</div>', f"{label} {words}")
