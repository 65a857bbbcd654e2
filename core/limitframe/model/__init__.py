"""The immutable description of a frame."""
