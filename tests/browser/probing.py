"""Builds and drives the app in probe/, which stands in for the real page in the shell's tests."""

from pathlib import Path

from limitframe_site.application import read_sources
from limitframe_site.files import read_tree, under


def probe_sources():
    return read_sources() | under("limitframe_app", read_tree(Path(__file__).with_name("probe")))


def echoes(page, script, last):
    """Run a script with the probe's `model`, and return Python's replies up to `last`."""
    page.evaluate(f"() => {{ probe.received.length = 0; const {{ model }} = probe; {script} }}")
    page.wait_for_function("last => probe.received.some((m) => m.echo === last)", arg=last)
    return page.evaluate("probe.received")
