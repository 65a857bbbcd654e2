"""Collapse by way of mechanisms: independent ones, their combinations, and a student's guess."""

from limitframe.mechanisms.evolution import genetic
from limitframe.mechanisms.neal_symonds import combine

__all__ = ["combine", "genetic"]
