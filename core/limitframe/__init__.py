"""Proven plastic collapse analysis of plane frames.

The names below are the public interface; the modules they come from are not.
"""

from limitframe.analysis import collapse
from limitframe.buckling.analysis import stability
from limitframe.buckling.result import Stability
from limitframe.builders import continuous_beam, gable, multi_storey, portal
from limitframe.elasticity.analysis import Elastic, elastic
from limitframe.enveloping import envelope
from limitframe.errors import (
    ConstantLoadError,
    InputError,
    InputWarning,
    LimitframeError,
    NeverCollapsesError,
    NoAnswerError,
    ProofError,
    UnstableError,
)
from limitframe.estimation import estimate
from limitframe.events.analysis import history
from limitframe.events.result import History
from limitframe.formats.files import dumps, load, loads, save
from limitframe.formats.links import from_link, to_link
from limitframe.formats.reading import from_dict
from limitframe.formats.writing import to_dict
from limitframe.melan.analysis import shakedown
from limitframe.melan.result import Shakedown
from limitframe.model.brief import Brief, GroupBrief
from limitframe.model.frame import Frame
from limitframe.model.loads import Combination, DistributedLoad, NodeLoad, PointLoad
from limitframe.model.parts import Member, Section, Support
from limitframe.model.ranges import Ranges
from limitframe.model.service import Service
from limitframe.model.units import Units
from limitframe.reports.cautions import cautions_of as cautions
from limitframe.results.collapse import Collapse
from limitframe.results.envelope import Envelope
from limitframe.results.estimate import Estimate
from limitframe.sizing import Design, InfeasibleError, design
from limitframe.sizing.five_sets.builder import five_sets
from limitframe.steel.sections import steel_section

__version__ = "0.1.0"

__all__ = [
    "Brief",
    "Collapse",
    "Combination",
    "ConstantLoadError",
    "Design",
    "DistributedLoad",
    "Elastic",
    "Envelope",
    "Estimate",
    "Frame",
    "GroupBrief",
    "History",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "LimitframeError",
    "Member",
    "NeverCollapsesError",
    "NoAnswerError",
    "NodeLoad",
    "PointLoad",
    "ProofError",
    "Ranges",
    "Section",
    "Service",
    "Shakedown",
    "Stability",
    "Support",
    "Units",
    "UnstableError",
    "cautions",
    "collapse",
    "continuous_beam",
    "design",
    "dumps",
    "elastic",
    "envelope",
    "estimate",
    "five_sets",
    "from_dict",
    "from_link",
    "gable",
    "history",
    "load",
    "loads",
    "multi_storey",
    "portal",
    "save",
    "shakedown",
    "stability",
    "steel_section",
    "to_dict",
    "to_link",
]
