"""Addresses of the files in limitframe_app/static, which differ with every deployment."""

import os


def static_url(name: str) -> str:
    """The URL of a static file, for a component's `stylesheets` for instance.

    Scripts need no URL: the page's import map resolves "static/<name>" and "shell/<name>".
    """
    return os.environ.get("LIMITFRAME_STATIC_URL", "static/") + name
