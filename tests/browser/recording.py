"""A site's server that counts what it sends, and can be cut off.

Playwright's own offline mode and request events miss some of a service worker's traffic.
"""

import threading
from collections import Counter
from contextlib import contextmanager

from browser.harness import SUB_PATH
from limitframe_site.server import SiteServer


class RecordingServer(SiteServer):
    def __init__(self, folder):
        super().__init__(folder, prefix=SUB_PATH)
        self.sent = Counter()  # bytes by path
        self._reachable = True
        server = self

        class Handler(self.RequestHandlerClass):
            def copyfile(self, source, output):
                data = source.read()
                path = self.path.removeprefix(SUB_PATH).partition("?")[0] or "index.html"
                server.sent[path] += len(data)
                output.write(data)

        self.RequestHandlerClass = Handler

    def verify_request(self, request, client_address):
        return self._reachable

    @contextmanager
    def unreachable(self):
        self._reachable = False
        try:
            yield
        finally:
            self._reachable = True


@contextmanager
def recording(folder):
    with RecordingServer(folder) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
