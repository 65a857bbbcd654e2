"""Frames to and from files and links."""
