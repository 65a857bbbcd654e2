"""Elastic buckling in the plane of the frame, and its effect on the collapse load."""
