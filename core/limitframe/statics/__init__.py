"""The assembled statics that all methods share."""
