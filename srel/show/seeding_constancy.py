"""The check that θ stays constant, as all three seeding chapters show it."""

from dataclasses import dataclass

import numpy as np

from srel.records import SeedingLog
from srel.seeding.constancy import Constancy, check_constancy
from srel.show.figures import COLOURS, Picture, figure, picture
from srel.show.markup import Text, text, warning
from srel.wording import number, percent


@dataclass(frozen=True)
class Verdict:
    """A check, with what it adds to a report's answer, and its own sentence and figure."""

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

    @property
    def picture(self) -> Picture | None:
        """The excess of real detections inside its band; None if the log could not be checked."""
        check = self.check
        if not check.checked:
            return None
        verb = "leaves" if check.alarm else "stays inside"
        title = f"The log {verb} the band allowed by {_claim(check)}"
        ax = figure(title, "Detections so far", "Excess of real detections", height=3.4)
        band = f"Holds {percent(1 - check.false_alarm)} of the logs that have {_claim(check)}"
        ax.axhspan(-check.limit, check.limit, color=COLOURS["sky"], alpha=0.2, label=band)
        ax.axhline(0, color=COLOURS["grey"], linewidth=1)
        ax.margins(x=0.02, y=0.15)
        ax.plot(np.r_[0, check.detections], np.r_[0, check.excess], ".-", label="This log")
        return picture(ax, f"The running excess of real detections. {title}.")


def verdict(log: SeedingLog, theta: float | None = None) -> Verdict:
    """Check the `theta` that a report assumes, or any constant θ if it assumes none."""
    check = check_constancy(log, theta=theta)
    if not check.checked:
        return Verdict(check, check.notes[0])
    evidence = f"{_claim(check)} (p = {number(check.p_value, 2)})"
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


def _claim(check: Constancy) -> str:
    return "a constant θ" + ("" if check.theta is None else f" of {number(check.theta, 3)}")
