// Starts the worker and its downloads, shows the first picture and answer,
// and hands the page to the app when it is ready.
import { savedWork } from "../static/storage.js";
import { dropAnswer, pace, removeAnswer, showAnswer } from "./answer.js";
import { keepOffline, holdVersion } from "./offline.js";
import { download } from "./packs.js";
import { showPreview } from "./preview.js";
import { showBytes, showStage } from "./progress.js";
import { Watchdog, isPaused } from "./recovery.js";
import { View, loadScripts } from "./view.js";

const STATES = ["loading", "preview", "solved"];
// A turn is asked for when so little of the last is left, so that the line is never idle.
const OVERLAP_BYTES = 150_000;

/** `fail(reason)` puts up the error screen. */
export async function start(fail) {
  const manifest = JSON.parse(document.getElementById("shell-manifest").textContent);
  const state = document.body.dataset;
  if (!globalThis.WebAssembly || !globalThis.DecompressionStream) {
    fail("This browser is too old, or has WebAssembly turned off. Update it, or try another.");
    return;
  }

  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const base = new URL(".", location.href).href;
  worker.postMessage({ type: "start", manifest, base, fragment: isPaused() ? "" : location.hash });
  holdVersion(manifest.version);
  const watchdog = new Watchdog(worker);
  const stop = (reason) => {
    watchdog.end();
    fail(reason);
  };
  const view = new View((patches) => worker.postMessage({ type: "patches", patches }));
  const enter = (name) => {
    if (!STATES.slice(0, STATES.indexOf(name)).includes(state.state)) return;
    performance.mark(`limitframe:${name}`);
    state.state = name;
  };
  const preview = showPreview(location.hash);
  fetchInTurn(manifest, base, worker).catch((error) => stop(error.message));
  let scripts;

  const handlers = {
    answer({ markup }) {
      if (state.state === "error") return;
      showAnswer(markup);
      enter("solved");
    },
    stage({ name }) {
      showStage(name);
      // Any sooner, Bokeh's scripts would take the line or the processor from the first answer.
      if (name === "packages") {
        scripts = loadScripts(manifest.scripts);
        scripts.catch((error) => stop(error.message));
      }
      if (name === "frame") watchdog.begin();
    },
    pong: () => watchdog.answered(),
    async document({ json, buffers }) {
      showStage("view");
      try {
        await scripts;
        dropAnswer();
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
    removeAnswer();
    worker.postMessage({ type: "rest" });
    keepOffline(manifest.version);
  };
  addEventListener("limitframe:ready", ready, { once: true });

  if ((await preview) || !location.hash) enter("preview");
  if (location.hash) return;
  pace();
  // Saved work will open in place of the example, whose answer is then not the visitor's.
  if (!savedWork().length) handlers.answer({});
}

/** Each turn has the whole line, so Python starts, and then answers, while the rest arrives. */
async function fetchInTurn({ turns, packs }, base, worker) {
  const sizeOf = (names) => names.reduce((sum, name) => sum + packs[name].size, 0);
  const total = sizeOf(turns.flat());
  let asked = 0;
  let loaded = 0;
  let nearlyIn;
  const count = (bytes) => {
    showBytes((loaded += bytes), total);
    if (asked - loaded < OVERLAP_BYTES) nearlyIn();
  };
  const deliver = async (name) => {
    const bytes = await download(new URL(packs[name].url, base), "high", count);
    worker.postMessage({ type: "pack", name, bytes }, [bytes.buffer]);
  };
  let delivered;
  for (const turn of turns) {
    asked += sizeOf(turn);
    delivered = Promise.all([delivered, ...turn.map(deliver)]);
    await Promise.race([delivered, new Promise((resolve) => (nearlyIn = resolve))]);
  }
  await delivered;
}
