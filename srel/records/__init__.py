"""What was observed: validated, immutable records that every method takes."""

from srel.records.base import Floats
from srel.records.defects import Defects
from srel.records.failures import (
    FailureCounts,
    Failures,
    FailureTimes,
    require_failures,
    require_times,
)
from srel.records.findings import Findings, require_findings
from srel.records.seeding_log import SeedingLog, require_log

Record = FailureTimes | FailureCounts | SeedingLog | Findings
