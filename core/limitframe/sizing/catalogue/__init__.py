"""Design from the steel catalogue: the lightest rolled section for each group."""

from typing import Any

from limitframe.model.frame import Frame
from limitframe.model.parts import INTERACTIONS
from limitframe.progress import Steps
from limitframe.sizing.methods import Option
from limitframe.sizing.result import Design
from limitframe.steel.grades import GRADES

OPTIONS = (
    Option("families", "Families, such as IPE,HEA", "auto"),
    Option("column_families", "Families for columns", "auto"),
    Option("grade", "Steel grade", "auto", ("auto", *GRADES)),
    Option("interaction", "Axial interaction", "keep", ("keep", *INTERACTIONS)),
    Option("time_limit", "Time limit in seconds", 10.0),
)


def design(frame: Frame, **options: Any) -> Steps[Design]:
    from limitframe.sizing.catalogue.method import lightest_sections

    return lightest_sections(frame, **options)
