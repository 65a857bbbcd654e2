// The Web Worker that runs Python. session.py is the other end of these messages.
import { startInterpreter } from "./interpreter.js";
import { download, unpack } from "./packs.js";

let python, session, site, sitePackages;
const placed = new Set();
const arrivals = new Map();

/** The promise of a pack's bytes from the page, and the function that fulfils it. */
function arrival(name) {
  if (!arrivals.has(name)) {
    let resolve;
    arrivals.set(name, { bytes: new Promise((done) => (resolve = done)), resolve });
  }
  return arrivals.get(name);
}

const url = (path) => new URL(path, site.base);

function place(name, zip) {
  if (placed.has(name)) return;
  // Bytecode names its source by a relative path.
  unpack(zip, python, name === "sources" ? python.FS.cwd() : sitePackages);
  placed.add(name);
  python.runPython("import importlib; importlib.invalidate_caches()");
}

/** For packs.py and finder.py. */
const SERVICES = {
  has: (name) => placed.has(name),
  /** Resolves to what went wrong, or to "". */
  async install(name) {
    try {
      if (!placed.has(name)) place(name, await download(url(site.packs[name].url), "high"));
      return "";
    } catch (error) {
      return error.message;
    }
  },
  /** An import cannot wait for a promise. Empty if the download fails. */
  fetchNow(name) {
    const request = new XMLHttpRequest();
    request.open("GET", url(site.packs[name].url), false);
    request.responseType = "arraybuffer";
    try {
      request.send();
    } catch {
      return new ArrayBuffer(0);
    }
    return request.response;
  },
  placeBytes: (name, bytes) => place(name, bytes.toJs()),
};

async function start({ manifest, base, fragment }) {
  site = { base, packs: manifest.packs };
  const stage = (name) => postMessage({ type: "stage", name });
  const [[wasm, stdlib], numerics, core, solver, rest] = manifest.turns;
  const placeAll = async (names) => {
    for (const name of names) place(name, await arrival(name).bytes);
  };
  const env = {
    PANEL_CDN_ROOT: url(manifest.panelRoot).href,
    LIMITFRAME_STATIC_URL: url(`${manifest.app}static/`).href,
    PYTHONDONTWRITEBYTECODE: "1",
  };
  stage("python");
  const folder = url(manifest.pyodide).href;
  const bytes = { wasm: arrival(wasm).bytes, stdlib: arrival(stdlib).bytes };
  python = await startInterpreter({ folder, abi: manifest.abi, env, ...bytes });
  sitePackages = python.runPython("import site; site.getsitepackages()[0]");
  python.registerJsModule("limitframe_worker", SERVICES);
  await placeAll(numerics);
  // Imports make many objects and almost no garbage. startup.py turns collection on again.
  python.runPython("import gc; gc.disable(); import numpy");
  await placeAll(core);
  const startup = python.pyimport("limitframe_app.startup");
  startup.prepare();
  await placeAll(solver);

  stage("solver");
  const markup = startup.answer(fragment);
  if (markup) postMessage({ type: "answer", markup });
  await placeAll(rest);
  arrivals.clear();
  stage("packages");
  session = startup.start(post, stage);
}

// For benchmarks/imports.py.
globalThis.imported = () => JSON.parse(python.pyimport("limitframe_app.shell.finder").imported());

/** Called by Python. `buffers` maps ids to the bytes of the arrays that `json` refers to. */
function post(type, json, buffers) {
  if (type === "exception") {
    postMessage({ type, text: json });
    return;
  }
  const arrays = Object.entries(buffers.toJs({ dict_converter: Object.fromEntries }));
  const copies = new Map(arrays.map(([id, bytes]) => [id, bytes.buffer]));
  postMessage({ type, json, buffers: copies }, [...copies.values()]);
}

function receive({ patches }) {
  session.receive(`[${patches.join(",")}]`);
  postMessage({ type: "idle" });
}

/** Calls into Python, which throws if the interpreter died while running a task. */
function ping() {
  python.runPython("pass");
  postMessage({ type: "pong" });
}

const HANDLERS = {
  start,
  pack: ({ name, bytes }) => arrival(name).resolve(bytes),
  // If a download fails, the first import that needs it tries again.
  async rest() {
    await SERVICES.install("features");
    ["later", "sources"].forEach(SERVICES.install);
  },
  patches: receive,
  ping,
};

onmessage = async ({ data }) => {
  try {
    await HANDLERS[data.type](data);
  } catch (error) {
    // The session reports a callback's exceptions itself, so this is the end of the worker.
    const text = String(error?.message ?? error).trim();
    postMessage({ type: "exception", text });
    // A traceback ends with the line that says what went wrong.
    const last = text.split("\n").pop();
    const own = error?.constructor === Error && !error.pyodide_fatal_error;
    const full = /MemoryError|bad_alloc|out of memory|\bOOM\b|enlarge memory/i.test(last);
    const reason = full ? "There is not enough memory for this" : `Python stopped: ${last}`;
    postMessage({ type: "failed", reason: own && !full ? last : reason });
  }
};
