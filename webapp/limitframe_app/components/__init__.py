"""Controls: Panel's own, dressed alike, and the few that it lacks."""
