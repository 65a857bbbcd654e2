"""One verdict on a frame, over all its combinations. Each check is a module, listed in CHECKS."""

from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, findings_of
from limitframe.checks.verdict.judging import (
    CHECKS,
    analysed_verdict_steps,
    judging_steps,
    trial_verdict,
    verdict,
    verdict_steps,
)
from limitframe.checks.verdict.result import (
    FAILED,
    NOT_CHECKED,
    PASSED,
    Finding,
    Verdict,
    finding_of,
    is_quiet,
    prevents_pass,
)

__all__ = [
    "CHECKS",
    "FAILED",
    "NOT_CHECKED",
    "PASSED",
    "Analyses",
    "Check",
    "Finding",
    "Verdict",
    "analysed_verdict_steps",
    "finding_of",
    "findings_of",
    "is_quiet",
    "judging_steps",
    "prevents_pass",
    "trial_verdict",
    "verdict",
    "verdict_steps",
]
