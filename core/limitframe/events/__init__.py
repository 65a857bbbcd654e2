"""The hinge-by-hinge history, from first yield to collapse."""
