"""A static file server for this machine only."""

import sys
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from limitframe_site.errors import SiteError


class SiteServer(ThreadingHTTPServer):
    """Serves a folder on loopback below `prefix`. Port 0 takes any free port."""

    request_queue_size = 64  # a page asks for many files at once
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use

    def __init__(self, folder: Path, port: int = 0, prefix: str = "/") -> None:
        self.folder, self.prefix = folder, prefix
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except (OSError, OverflowError) as error:
            raise SiteError(
                f"Could not listen on port {port} ({error}). Choose another with --port."
            ) from error

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}{self.prefix}"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a tab closed mid-download
            super().handle_error(request, client_address)


class _Handler(SimpleHTTPRequestHandler):
    server: SiteServer
    # The system's own table is not to be trusted: on Windows it may call .js plain text.
    extensions_map = {  # noqa: RUF012
        ".css": "text/css",
        ".html": "text/html; charset=utf-8",
        ".js": "text/javascript",
        ".pack": "application/octet-stream",
        ".png": "image/png",
        ".svg": "image/svg+xml",
        ".txt": "text/plain; charset=utf-8",
        ".webmanifest": "application/manifest+json",
    }

    def send_head(self) -> Any:
        if not self.path.startswith(self.server.prefix):
            self.send_error(HTTPStatus.NOT_FOUND)
            return None
        # Dates have a resolution of one second, too coarse to tell two builds apart.
        del self.headers["If-Modified-Since"]
        return super().send_head()

    def translate_path(self, path: str) -> str:
        self.directory = str(self.server.folder)
        return super().translate_path("/" + path.removeprefix(self.server.prefix))

    def send_response(self, code: int, message: str | None = None) -> None:
        super().send_response(code, message)
        hashed = code == HTTPStatus.OK and self.path.startswith(f"{self.server.prefix}assets/")
        self.send_header("Cache-Control", "max-age=31536000, immutable" if hashed else "no-cache")

    def log_message(self, format: str, *args: Any) -> None:
        """A line per request would bury the address the user is looking for."""
