"""The two ways a pinned file reaches this machine: a web server, or pip."""

import http.client
import importlib.util
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Sequence
from pathlib import Path

from limitframe_site.errors import SiteError
from limitframe_site.files import Files
from limitframe_site.lock import Pin

TIMEOUT_SECONDS = 8  # short, because a blocked CDN often drops packets rather than refusing


class UnreachableError(SiteError):
    """A server did not deliver, so the next source may be tried."""


def from_server(url: str) -> bytes:
    try:
        with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            data: bytes = response.read()
    except (OSError, http.client.HTTPException) as error:
        raise UnreachableError(
            f"Could not download {url} ({getattr(error, 'reason', error)}). "
            "Check the network, or use --source pypi."
        ) from error
    return data


def from_pypi(pins: Sequence[Pin], python: str) -> Files:
    """Download wheels without installing them. pip knows the user's index and proxy."""
    with tempfile.TemporaryDirectory() as scratch:
        requirements = Path(scratch, "requirements.txt")
        requirements.write_text(
            "".join(f"{pin.project}=={pin.version} --hash=sha256:{pin.sha256}\n" for pin in pins)
        )
        command = [*_pip(), "download", "--no-deps", "--only-binary=:all:", "--no-input"]
        # Any one platform will do: only the pure-Python part of a binary wheel is used.
        command += ["--python-version", python, "--platform", "manylinux_2_28_x86_64"]
        command += ["--disable-pip-version-check", "--dest", scratch, "-r", str(requirements)]
        run = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if run.returncode:
            reason = "\n".join(run.stderr.strip().splitlines()[-6:])
            raise SiteError(
                f"pip could not download {', '.join(pin.project for pin in pins)}. Check the "
                f"network, or put the files in a folder named by --runtime-dir.\n{reason}"
            )
        return {pin.name: pin.verify(Path(scratch, pin.name).read_bytes(), "pip") for pin in pins}


def _pip() -> list[str]:
    if importlib.util.find_spec("pip"):
        return [sys.executable, "-m", "pip"]
    if program := shutil.which("pip3") or shutil.which("pip"):
        return [program]
    raise SiteError(f"The first build needs pip. Install it with: {sys.executable} -m ensurepip")
