"""Proven plastic collapse analysis of plane frames.

The names below are the public interface; the modules they come from are not.
"""

from limitframe.analysis import collapse
from limitframe.builders import continuous_beam, gable, multi_storey, portal
from limitframe.errors import (
    ConstantLoadError,
    InputError,
    LimitframeError,
    NeverCollapsesError,
    NoAnswerError,
    ProofError,
    UnstableError,
)
from limitframe.estimation import estimate
from limitframe.formats.files import dumps, load, loads, save
from limitframe.formats.links import from_link, to_link
from limitframe.formats.reading import from_dict
from limitframe.formats.writing import to_dict
from limitframe.model.frame import Frame
from limitframe.model.loads import Combination, DistributedLoad, NodeLoad, PointLoad
from limitframe.model.parts import Member, Section, Support
from limitframe.model.units import Units
from limitframe.results.collapse import Collapse
from limitframe.results.estimate import Estimate

__version__ = "0.1.0"

__all__ = [
    "Collapse",
    "Combination",
    "ConstantLoadError",
    "DistributedLoad",
    "Estimate",
    "Frame",
    "InputError",
    "LimitframeError",
    "Member",
    "NeverCollapsesError",
    "NoAnswerError",
    "NodeLoad",
    "PointLoad",
    "ProofError",
    "Section",
    "Support",
    "Units",
    "UnstableError",
    "collapse",
    "continuous_beam",
    "dumps",
    "estimate",
    "from_dict",
    "from_link",
    "gable",
    "load",
    "loads",
    "multi_storey",
    "portal",
    "save",
    "to_dict",
    "to_link",
]
