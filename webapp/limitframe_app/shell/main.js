// Starts the worker, draws the preview, and hands the page to the app when it is ready.
import { keepOffline, holdVersion } from "./offline.js";
import { showPreview } from "./preview.js";
import { showBytes, showStage } from "./progress.js";
import { Watchdog } from "./recovery.js";
import { View, loadScripts } from "./view.js";

/** `fail(reason)` puts up the error screen. */
export async function start(fail) {
  const manifest = JSON.parse(document.getElementById("shell-manifest").textContent);
  const state = document.body.dataset;
  if (!globalThis.WebAssembly || !globalThis.DecompressionStream) {
    fail("This browser is too old, or has WebAssembly turned off. Update it, or try another.");
    return;
  }

  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.postMessage({ type: "start", manifest, base: new URL(".", location.href).href });
  holdVersion(manifest.version);
  const watchdog = new Watchdog(worker);
  const stop = (reason) => {
    watchdog.end();
    fail(reason);
  };
  const view = new View((patches) => worker.postMessage({ type: "patches", patches }));
  // The preview goes first: running Bokeh's scripts would hold it up.
  const preview = showPreview(location.hash);
  const scripts = preview.then(() => loadScripts(manifest.scripts));
  scripts.catch((error) => stop(error.message));

  const handlers = {
    bytes: ({ loaded, total }) => showBytes(loaded, total),
    stage({ name }) {
      showStage(name);
      if (name === "frame") watchdog.begin();
    },
    pong: () => watchdog.answered(),
    async document({ json, buffers }) {
      showStage("view");
      try {
        await scripts;
        await view.show(json, buffers, document.getElementById("app"));
      } catch (error) {
        console.error(error);
        stop(`The interface could not be drawn: ${error.message}`);
      }
    },
    patch: ({ json, buffers }) => view.apply(json, buffers),
    idle: () => view.release(),
    exception: ({ text }) => console.error(text),
    failed: ({ reason }) => stop(reason),
  };
  worker.onmessage = ({ data }) => handlers[data.type](data);
  worker.onerror = (event) => {
    // An error without a message means that the worker's scripts never arrived.
    if (!event.message) stop("The Python worker did not load. Check the connection and retry.");
    else if (state.state !== "ready") stop(`Python could not start: ${event.message}`);
  };

  // A component that throws while first drawing would leave the loading screen up for ever.
  addEventListener("unhandledrejection", ({ reason }) => {
    if (state.state === "ready") return;
    fail(`The interface could not be drawn: ${reason?.message ?? reason}`);
  });
  const ready = () => {
    performance.mark("limitframe:ready");
    state.state = "ready";
    keepOffline(manifest.version);
  };
  addEventListener("limitframe:ready", ready, { once: true });

  if ((await preview) && state.state === "loading") {
    performance.mark("limitframe:preview");
    state.state = "preview";
  }
}
