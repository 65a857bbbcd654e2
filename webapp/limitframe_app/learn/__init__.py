"""The tabs of the Learn mode."""
