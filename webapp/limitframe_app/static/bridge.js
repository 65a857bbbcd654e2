// Connects Python to the address bar, storage, files and the keyboard shortcuts.
import { follow } from "./dom.js";
import { download, readFile } from "./files.js";
import { restore, save, takePaused } from "./storage.js";

const SHORTCUTS = { z: "undo", y: "redo", s: "save" };
const SAVE_DELAY_MS = 250;

export function render({ model }) {
  const embedded = new URLSearchParams(location.search).has("embed");
  const notify = (text, error = true) => model.send_msg({ type: "notice", text, error });
  let work = null;
  let timer = null;
  let warned = false;

  const keep = (left) => {
    clearTimeout(timer);
    timer = null;
    if (embedded || !work || save(work, left) || warned) return;
    warned = true;
    notify("This browser's storage is full or off, so your work is not autosaved. Use Save.");
  };
  follow(model, ["frame", "session"], (changed) => {
    const session = JSON.parse(model.session);
    if (!session) return;
    if (!work) requestAnimationFrame(() => dispatchEvent(new Event("limitframe:ready")));
    // An edit is kept at once; only a slider's many small changes can wait.
    if (timer && (changed.has("frame") || session.slot !== work.slot)) keep(false);
    const rest = session.settings === "{}" ? "}" : `, ${session.settings.slice(1)}`;
    work = { ...session, state: `{"frame": ${model.frame}${rest}` };
    if (changed.has("frame")) keep(false);
    else timer ??= setTimeout(keep, SAVE_DELAY_MS, false);
    document.title = session.title ? `${session.title} · limitframe` : "limitframe";
    // Left in the address, the link would pass for the changed frame, and win on reload.
    if (!session.linked && !embedded && location.hash) {
      history.replaceState(null, "", location.pathname + location.search);
    }
  });
  addEventListener("pagehide", () => keep(true));
  addEventListener("pageshow", () => keep(false));
  addEventListener("hashchange", () => {
    if (location.hash) model.send_msg({ type: "link", hash: location.hash });
  });
  addEventListener("limitframe:notice", ({ detail }) => notify(detail.text, detail.error));

  const open = (file) =>
    readFile(file).then(
      (base64) => model.send_msg({ type: "file", name: file.name, base64 }),
      (error) => notify(error.message),
    );
  addEventListener("input", (event) => {
    const [field] = event.composedPath();
    if (field.type !== "file" || !field.files.length) return;
    open(field.files[0]);
    field.value = "";
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    if (!embedded) open(event.dataTransfer.files[0]);
  });
  model.on("msg:custom", ({ suffix, text }) => download(work.title, suffix, text));

  addEventListener("keydown", (event) => {
    let command = (event.ctrlKey || event.metaKey) && SHORTCUTS[event.key?.toLowerCase()];
    if (!command || embedded || (command !== "save" && isTyping(event.composedPath()[0]))) return;
    if (command === "undo" && event.shiftKey) command = "redo";
    event.preventDefault();
    model.send_msg({ type: "command", command });
  });

  model.send_msg({
    type: "hello",
    site: location.origin + location.pathname,
    hash: location.hash,
    embedded,
    paused: takePaused(),
    ...(embedded ? { state: "", slot: null } : restore()),
  });
}

/** A field keeps its own undo while it holds text that has not been entered yet. */
const edited = new WeakSet();
addEventListener("input", (event) => edited.add(event.composedPath()[0]));
addEventListener("focusout", (event) => edited.delete(event.composedPath()[0]));
addEventListener("keyup", (event) => event.key === "Enter" && edited.delete(event.composedPath()[0]));
const isTyping = (field) => field.type === "text" && edited.has(field);
