"""The check that θ stays constant, as all three seeding reports word it."""

from dataclasses import dataclass

from srel.markup import Text, text, warning
from srel.records import SeedingLog
from srel.seeding import Constancy, check_constancy
from srel.wording import number


@dataclass(frozen=True)
class Verdict:
    """A check, with what it adds to a report's answer, and its own sentence."""

    check: Constancy
    sentence: str

    @property
    def warnings(self) -> list[str]:
        return [self.sentence] if self.check.alarm else []

    @property
    def results(self) -> dict[str, object]:
        p_value = self.check.p_value if self.check.checked else None
        return {"constancy_alarm": self.check.alarm, "constancy_p_value": p_value}

    @property
    def text(self) -> Text:
        return warning(self.sentence) if self.check.alarm else text(self.sentence)


def verdict(log: SeedingLog, theta: float | None = None) -> Verdict:
    """Check the `theta` that a report assumes, or any constant θ if it assumes none."""
    check = check_constancy(log, theta=theta)
    if not check.checked:
        return Verdict(check, check.notes[0])
    evidence = f"{check._claim} (p = {number(check.p_value, 2)})"
    if not check.alarm:
        return Verdict(
            check,
            f"The order of the detections is consistent with {evidence}. That is weak comfort: "
            "seeded faults that are easier than the real ones often pass this check.",
        )
    cure = "Real and seeded faults seem to differ in kind, so the interval may miss the truth."
    if theta is not None and (free := check_constancy(log)).checked and not free.alarm:
        cure = "Another constant θ would fit: estimate it, or allow for a range of values."
    return Verdict(check, f"The order of the detections speaks against {evidence}. {cure}")
