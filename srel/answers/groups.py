"""A release decision for each component, version or severity of a tracker's export."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from srel import release
from srel.answers import decision as words
from srel.answers.answer import Answer
from srel.answers.release import horizon_of
from srel.errors import DataError
from srel.records import Defects
from srel.release.groups import decide_each
from srel.wording import count, listed, number, plain_duration, plain_rate, quoted, span

_NO_VALUE = "(none)"
_OPENINGS = {"ship": "Ship", "no target": "There is no target", **words.OPENINGS}


def by_group(
    whole: Defects,
    heading: str,
    groups: Mapping[str, Defects],
    *,
    horizon: float | str | None,
    target_date: float | str | None,
    test_cost: float | None,
    field_cost: float | None,
    fix_cost: float,
    replications: int,
    **rules: Any,
) -> Answer:
    """The worst group's verdict, and each group's figures. The options are the notebook's."""
    if target_date or test_cost or field_cost or fix_cost:
        raise DataError("--by judges each group by target_rate. Leave out target_date and costs.")
    data, overall = whole.failures, release.decide(whole, **rules)
    length, level = horizon_of(data, horizon), overall.confidence_level
    decisions = decide_each(groups or {"": whole}, **rules)
    rows = [
        {
            "group": name,
            **words.figures(groups.get(name, whole), each, each.model.forecast(length, level)),
        }
        for name, each in decisions.items()
    ]
    verdict, stopped = rows[0]["verdict"], [row for row in rows if row["verdict"] != "ship"]
    of = f"{count(len(rows), 'group')} by {quoted(heading)}"
    if overall.target_rate is None:
        said = f"set target_rate to decide on the {of}"
    elif stopped:
        names = listed((quoted(row["group"] or _NO_VALUE) for row in stopped), 4)
        said = f"the gate is closed for {number(len(stopped))} of the {of}, namely {names}"
    else:
        said = f"each of the {of} meets the target, and fails no check"
    facts = {"As of": words.as_of(data)}
    if overall.target_rate:
        facts["Target, for each group"] = plain_rate(overall.target_rate, data)
    forecast = overall.model.forecast(length, level)
    results = words.figures(whole, overall, forecast)
    results |= {"verdict": verdict, "chance": rows[0]["chance"], "by": heading, "groups": rows}
    results["checks"] = rows[0]["checks"]
    return Answer(
        f"{_OPENINGS[verdict]}: {said}.",
        [f"Over all the groups: {words.expect(forecast, data)}"],
        words.staleness(data),
        results,
        basis=SimpleNamespace(rows=[_row(row, decisions[row["group"]]) for row in rows]),
        facts=facts,
    ).about(whole)


def _row(figures: Mapping[str, Any], decision: release.Decision) -> dict[str, str]:
    data, chance = decision.model.data, decision.chance
    forecast = figures["forecast_lower_bound"], figures["forecast_upper_bound"]
    return {
        "Group": figures["group"] or _NO_VALUE,
        "Verdict": decision.verdict,
        "Chance": "" if chance is None else words.chance(chance),
        "Defects": number(figures["n"]),
        "Open": "" if figures["open"] is None else number(figures["open"]),
        "Rate at worst": plain_rate(figures["failure_rate_upper_bound"], data),
        f"Next {plain_duration(figures['horizon'], data)}": span(forecast),
        "Failed checks": ", ".join(check.name for check in decision.failed),
    }
