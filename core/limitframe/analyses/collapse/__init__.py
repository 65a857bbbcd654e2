"""The proven collapse load, by the static, kinematic or force method."""

from limitframe.analyses.collapse.analysis import METHODS, Memory, collapse, collapse_steps
from limitframe.analyses.collapse.chords import by_chord
from limitframe.analyses.collapse.estimate import Estimate, mechanism_behind
from limitframe.analyses.collapse.records import Hinge
from limitframe.analyses.collapse.result import Collapse, evidence_behind, mechanism_kind

__all__ = [
    "METHODS",
    "Collapse",
    "Estimate",
    "Hinge",
    "Memory",
    "by_chord",
    "collapse",
    "collapse_steps",
    "evidence_behind",
    "mechanism_behind",
    "mechanism_kind",
]
