"""Design under limits on stress (S) and movement (D) in service, and against collapse (U).

Ishikawa, Mihara, Katsuki and Furukawa (1984). See stage.py for the formulation.
"""

from limitframe.model.frame import Frame
from limitframe.progress import Steps
from limitframe.sizing.methods import Option
from limitframe.sizing.result import Design

OPTIONS = (
    Option(
        "limits",
        "Limits to meet (stress, deflection, collapse)",
        "all",
        ("all", "S+D+U", "S+U", "D+U", "S+D", "S", "D", "U"),
    ),
    Option("form", "Form of each LP", "primal", ("primal", "dual")),
    Option("compare", "Also find the envelope design and the effective range", True),
)


def design(frame: Frame, limits: str, form: str, compare: bool) -> Steps[Design]:
    # Imported here, because the command line loads this package for its options alone.
    from limitframe.sizing.elastic_plastic.method import design_steps

    return design_steps(frame, limits, form, compare)
