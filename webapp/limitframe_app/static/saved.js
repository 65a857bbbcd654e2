// The list of work saved in this browser.
import { element, follow } from "./dom.js";
import { forget, savedWork } from "./storage.js";

export function render({ model }) {
  const root = element("div", { className: "content" });
  const list = () => {
    const note = "Frames that you change are saved here, in this browser only.";
    root.replaceChildren(element("p", { className: "muted" }, note), ...savedWork().map(entry));
  };
  const entry = ({ key, title, saved, state }) => {
    const name = String(title || "Untitled frame");
    const when = new Date(saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const open = element(
      "button",
      { type: "button", className: "card", onclick: () => model.send_msg(state) },
      element("span", {}, element("b", {}, name), element("small", {}, when)),
    );
    const remove = element("button", { type: "button", className: "quiet" }, "Delete");
    remove.ariaLabel = `Delete ${name}`;
    remove.onclick = () => {
      if (!confirm(`Delete “${name}” from this browser for good?`)) return;
      forget(key);
      list();
    };
    return element("div", { className: "titled" }, open, remove);
  };
  follow(model, ["shown"], list);
  return root;
}
