"""One decision for each part of a product."""

from collections.abc import Mapping
from typing import Any

from srel.records import Defects
from srel.records.cuts import on_clock
from srel.release.decision import BEST_FIRST, Decision, decide


def decide_each(groups: Mapping[str, Defects], **rules: Any) -> dict[str, Decision]:
    """Each group's decision, the worst first. `rules` are the options of `decide`."""
    decisions = {name: decide(group, **_own(group, rules)) for name, group in groups.items()}

    def gravity(name: str) -> tuple[int, float]:
        decision = decisions[name]
        rank = 0 if decision.verdict == "no target" else BEST_FIRST.index(decision.verdict)
        return rank, decision.model.failure_rate

    return {name: decisions[name] for name in sorted(decisions, key=gravity, reverse=True)}


def _own(group: Defects, rules: dict[str, Any]) -> dict[str, Any]:
    """A date before a group's first defect leaves all of that group in."""
    cuts = {name: rules[name] for name in ("fit_from", "frozen_from") if rules.get(name)}
    return rules | {name: max(on_clock(group.failures, cut), 0) for name, cut in cuts.items()}
