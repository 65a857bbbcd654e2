"""The contents of the side panel."""
