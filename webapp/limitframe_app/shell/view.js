// The page's copy of the Bokeh document, kept in step with Python's.
import { Outbox } from "./outbox.js";

/** Downloads scripts in parallel and runs them in order. */
export function loadScripts(urls) {
  // Panel imports components through es-module-shims unless importShim exists. Native imports
  // need no download, and share index.html's import map and the shell's own modules.
  globalThis.importShim = Object.assign((url) => import(url), {
    addImportMap(map) {
      if (Object.keys(map.imports ?? {}).length) throw new Error("use index.html's import map");
    },
  });
  const load = (src) =>
    new Promise((onload, reject) => {
      const onerror = () => reject(new Error(`Could not download ${src}. Check the connection and retry.`));
      const script = document.createElement("script");
      document.head.append(Object.assign(script, { src, async: false, onload, onerror }));
    });
  return Promise.all(urls.map(load));
}

export class View {
  #document = null;
  #early = []; // patches that came before the document was drawn
  #outbox;
  #roots = [];

  /** `send` takes a list of JSON patches to Python. */
  constructor(send) {
    this.#outbox = new Outbox((events) => send(events.flatMap((event) => this.#encode(event))));
  }

  async show(json, buffers, element) {
    const { Document } = Bokeh.require("document");
    const events = [];
    this.#document = Document.from_json(JSON.parse(json), events, buffers);
    // Listening starts before drawing, because components send messages as they first render.
    const forward = (event) => event.sync && this.#outbox.add(event);
    events.flatMap((event) => event.events ?? [event]).forEach(forward);
    this.#document.on_change(forward);
    this.#roots = [...(await Bokeh.embed.add_document_standalone(this.#document, element))];
    const early = this.#early;
    this.#early = null;
    for (const patch of early) this.apply(...patch);
    this.release();
  }

  apply(json, buffers) {
    if (this.#early) {
      this.#early.push([json, buffers]);
      return;
    }
    const patch = JSON.parse(json);
    const { Deserializer } = Bokeh.require("core/serialization/deserializer");
    new Deserializer(this.#document.resolver).decode(patch.defs, buffers);
    const unsent = this.#outbox.changes;
    layOutOnce(this.#roots, () => this.#document.apply_json_patch(patch, buffers));
    // Python wrote this patch without knowing of these changes, and is about to adopt them.
    const latest = new Map(this.#outbox.changes.map((change) => [key(change), change]));
    for (const change of unsent) {
      if (latest.get(key(change)) !== change) continue;
      change.model.setv({ [change.attr]: change.value }, { sync: false });
    }
  }

  release() {
    this.#outbox.release();
  }

  /** One patch per event, so that one that fails does not take the others with it. */
  #encode(event) {
    try {
      const inline = (_, value) => (value?.to_base64 ? value.to_base64() : value);
      return [JSON.stringify(this.#document.create_json_patch([event]), inline)];
    } catch (error) {
      console.error(error);
      return [];
    }
  }
}

/** Bokeh would lay the whole page out again, and paint each chart, for every change in a patch. */
function layOutOnce(roots, change) {
  const stale = new Set();
  for (const root of roots) root.invalidate_layout = () => stale.add(root);
  try {
    change();
  } finally {
    for (const root of roots) delete root.invalidate_layout;
    for (const root of stale) root.invalidate_layout();
  }
}

const key = (change) => `${change.model.id} ${change.attr}`;
