// Autosave. Each piece of work has a slot of its own, which only the tab that made it writes to.
//
// localStorage "limitframe.work.<slot>": {"autosave": 1, "saved": ms, "title", "state"}
// `state` is a link's JSON as text, since parsing would reorder numbered nodes.

const PREFIX = "limitframe.work.";
const TAB = "limitframe.tab";

/** Storage may be switched off, or blocked in an iframe. */
function attempt(use, otherwise = null) {
  try {
    return use();
  } catch {
    return otherwise;
  }
}

/** The saved work, newest first. */
export function savedWork() {
  const keys = attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(PREFIX));
  return keys
    .map((key) => ({ ...attempt(() => JSON.parse(localStorage.getItem(key))), key }))
    .filter(({ state }) => typeof state === "string")
    .sort((a, b) => b.saved - a.saved);
}

export function forget(key) {
  attempt(() => localStorage.removeItem(key));
}

/** What this tab showed before a reload, or else a copy of the latest work. */
export function restore() {
  const tab = attempt(() => JSON.parse(sessionStorage.getItem(TAB)));
  if (typeof tab?.state !== "string") return { state: savedWork()[0]?.state ?? "", slot: null };
  // A duplicated tab inherits this record too, but only a page that has left gave up its slot.
  return { state: tab.state, slot: tab.left ? tab.slot : null };
}

/** Returns false if changed work could not be kept. */
export function save({ state, slot, title }, left = false) {
  attempt(() => sessionStorage.setItem(TAB, JSON.stringify({ state, slot, left })));
  if (!slot) return true;
  const record = JSON.stringify({ autosave: 1, saved: Date.now(), title, state });
  return attempt(() => (localStorage.setItem(PREFIX + slot, record), true), false);
}

/** Whether the shell stopped a run, in which case the frame must open unsolved. */
export function takePaused() {
  const paused = attempt(() => sessionStorage.getItem("limitframe.paused")) === "1";
  attempt(() => sessionStorage.removeItem("limitframe.paused"));
  return paused;
}
