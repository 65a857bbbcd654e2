"""Proven plastic collapse analysis of plane frames.

The names below are the public interface; the modules they come from are not. `help()` gives the
details of each. Their examples assume `import limitframe as lf` and
`from dataclasses import replace`.
"""

from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from limitframe.analyses.collapse import Collapse, Estimate, collapse
from limitframe.errors import (
    ConstantLoadError,
    InfeasibleError,
    InputError,
    InputWarning,
    LimitframeError,
    NeverCollapsesError,
    NoAnswerError,
    ProofError,
    UnstableError,
)
from limitframe.files.links import from_link, to_link
from limitframe.files.reading import from_dict
from limitframe.files.storage import dumps, guess_mapping, load, loads, save
from limitframe.files.writing import to_dict
from limitframe.model.actions import LackOfFit, SelfWeight, Settlement, Temperature
from limitframe.model.brief import Brief, GroupBrief
from limitframe.model.builders import continuous_beam, gable, multi_storey, portal
from limitframe.model.design_code import DesignCode
from limitframe.model.ends import Haunch, Joint
from limitframe.model.frame import Frame
from limitframe.model.imperfections import Imperfections
from limitframe.model.loads import (
    Combination,
    DistributedLoad,
    MovingLoad,
    NodeLoad,
    PointLoad,
    Wheel,
)
from limitframe.model.parts import Member, Section, Support
from limitframe.model.ranges import Ranges
from limitframe.model.restraints import Restraint
from limitframe.model.rolled import steel_section, steel_sections
from limitframe.model.service import Service
from limitframe.model.shapes import Shape
from limitframe.model.symbols import Symbols
from limitframe.model.title_block import TitleBlock
from limitframe.model.units import Units

if TYPE_CHECKING:
    from limitframe.analyses.elastic import Elastic, elastic
    from limitframe.analyses.envelope import Envelope, envelope
    from limitframe.analyses.estimate import estimate
    from limitframe.analyses.exact import exact_factor
    from limitframe.analyses.failure import Failure, failure, second_order
    from limitframe.analyses.history import History, history
    from limitframe.analyses.moving import arrange, force_envelope, influence_line
    from limitframe.analyses.shakedown import Shakedown, shakedown
    from limitframe.analyses.stability import Stability, stability
    from limitframe.checks.design_check import DesignCheck, check
    from limitframe.checks.staying import StayLayout, place_stays
    from limitframe.checks.verdict import Verdict, verdict
    from limitframe.checks.warnings import cautions_of as cautions
    from limitframe.model.codes import code_combinations
    from limitframe.model.section_properties import section_properties
    from limitframe.model.shed import shed
    from limitframe.presentation.notation import answer_of
    from limitframe.presentation.notebook import draw
    from limitframe.presentation.report import report
    from limitframe.sizing import Design, design
    from limitframe.sizing.five_sets.builder import five_sets

__version__ = "0.2.0"

__all__ = [
    "Brief",
    "Collapse",
    "Combination",
    "ConstantLoadError",
    "Design",
    "DesignCheck",
    "DesignCode",
    "DistributedLoad",
    "Elastic",
    "Envelope",
    "Estimate",
    "Failure",
    "Frame",
    "GroupBrief",
    "Haunch",
    "History",
    "Imperfections",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Joint",
    "LackOfFit",
    "LimitframeError",
    "Member",
    "MovingLoad",
    "NeverCollapsesError",
    "NoAnswerError",
    "NodeLoad",
    "PointLoad",
    "ProofError",
    "Ranges",
    "Restraint",
    "Section",
    "SelfWeight",
    "Service",
    "Settlement",
    "Shakedown",
    "Shape",
    "Stability",
    "StayLayout",
    "Support",
    "Symbols",
    "Temperature",
    "TitleBlock",
    "Units",
    "UnstableError",
    "Verdict",
    "Wheel",
    "answer_of",
    "arrange",
    "cautions",
    "check",
    "code_combinations",
    "collapse",
    "continuous_beam",
    "design",
    "draw",
    "dumps",
    "elastic",
    "envelope",
    "estimate",
    "exact_factor",
    "failure",
    "five_sets",
    "force_envelope",
    "from_dict",
    "from_link",
    "gable",
    "guess_mapping",
    "history",
    "influence_line",
    "load",
    "loads",
    "multi_storey",
    "place_stays",
    "portal",
    "report",
    "save",
    "second_order",
    "section_properties",
    "shakedown",
    "shed",
    "stability",
    "steel_section",
    "steel_sections",
    "to_dict",
    "to_link",
    "verdict",
]

# Imported on first use, as the page's first answer needs none of them.
_LATER = {
    **dict.fromkeys(("Design", "design"), "sizing"),
    **dict.fromkeys(("Elastic", "elastic"), "analyses.elastic"),
    **dict.fromkeys(("Stability", "stability"), "analyses.stability"),
    **dict.fromkeys(("Envelope", "envelope"), "analyses.envelope"),
    **dict.fromkeys(("History", "history"), "analyses.history"),
    **dict.fromkeys(("Shakedown", "shakedown"), "analyses.shakedown"),
    **dict.fromkeys(("arrange", "force_envelope", "influence_line"), "analyses.moving"),
    "estimate": "analyses.estimate",
    "five_sets": "sizing.five_sets.builder",
    **dict.fromkeys(("Failure", "failure", "second_order"), "analyses.failure"),
    **dict.fromkeys(("DesignCheck", "check"), "checks.design_check"),
    **dict.fromkeys(("StayLayout", "place_stays"), "checks.staying"),
    "cautions": "checks.warnings:cautions_of",
    "Verdict": "checks.verdict",
    "verdict": "checks.verdict",
    "answer_of": "presentation.notation",
    "exact_factor": "analyses.exact",
    "code_combinations": "model.codes",
    "section_properties": "model.section_properties",
    "shed": "model.shed",
    "draw": "presentation.notebook",
    "report": "presentation.report",
}


def __getattr__(name: str) -> Any:
    if name not in _LATER:
        raise AttributeError(f"module 'limitframe' has no attribute {name!r}")
    module, _, defined_as = _LATER[name].partition(":")
    return resolve_name(f"limitframe.{module}:{defined_as or name}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_LATER})
