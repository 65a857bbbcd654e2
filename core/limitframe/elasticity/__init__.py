"""First-order linear elastic analysis."""
