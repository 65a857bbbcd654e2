"""Everything that should stand beside a load factor."""

from limitframe.results.collapse import Collapse


def cautions_of(result: Collapse) -> list[str]:
    return list(result.warnings)
