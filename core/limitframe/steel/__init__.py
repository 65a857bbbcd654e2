"""Rolled steel sections: the catalogue, the grades, and what simple plastic theory overlooks."""
