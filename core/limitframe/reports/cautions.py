"""Everything that should stand beside a load factor."""

from limitframe.results.collapse import Collapse
from limitframe.steel.warnings import steel_warnings


def cautions_of(result: Collapse) -> list[str]:
    """The result's own warnings, and those on stability, axial force and slender sections."""
    return [*result.warnings, *steel_warnings(result)]
