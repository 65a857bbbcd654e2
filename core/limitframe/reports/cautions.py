"""Everything that should stand beside a load factor."""

from limitframe.results.collapse import Collapse
from limitframe.steel.warnings import steel_warnings


def cautions_of(result: Collapse) -> list[str]:
    return [*result.warnings, *steel_warnings(result)]
