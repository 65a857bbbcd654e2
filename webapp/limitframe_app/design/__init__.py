"""The tabs of the Design mode."""
