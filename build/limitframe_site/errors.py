"""The one error the builder shows to its user."""


class SiteError(Exception):
    """A failure whose message names the item and the mend."""
