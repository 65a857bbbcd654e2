"""Shakedown under loads that vary, by the theorems of Melan and Koiter."""
