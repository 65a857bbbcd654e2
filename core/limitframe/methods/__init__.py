"""Ways to find the collapse load."""
