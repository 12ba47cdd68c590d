"""An invented Jira export, whose figures can be worked out by hand."""

import csv
from datetime import datetime, timedelta
from pathlib import Path

HOSTILE = "<img src=x onerror=alert(1)> *a* | [b](http://c.example) `d` @e #1 $f$ ~~g~~ &amp;"


def export(*, blocker=False):
    """2024: a ui bug each Monday, two early bugs, and tasks on 11 January and 31 December."""
    start = datetime(2024, 1, 1, 10)
    rows = [("Bug", "ui", start + timedelta(weeks=week)) for week in range(53)]
    rows += [("Bug", HOSTILE, start + timedelta(days=day)) for day in (3, 40)]
    rows += [("Task", "docs", start + timedelta(days=day)) for day in (10, 365)]
    headings = ["Issue key", "Issue Type", "Component", "Priority", "Status", "Created", "Resolved"]
    with Path("jira.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(headings)
        for number, (kind, component, created) in enumerate(sorted(rows, key=lambda r: r[2])):
            is_open = blocker and number == 30
            state = ("Blocker", "Open") if is_open else ("Major", "Done")
            resolved = "" if is_open else created + timedelta(days=33)
            writer.writerow([f"A-{number}", kind, component, *state, created, resolved])
    return "jira.csv"
