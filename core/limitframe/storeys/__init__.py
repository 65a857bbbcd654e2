"""Analysis of a building frame one storey at a time."""

from limitframe.storeys.analysis import StoreyEstimate, estimate

__all__ = ["StoreyEstimate", "estimate"]
