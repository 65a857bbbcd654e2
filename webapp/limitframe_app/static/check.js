// A checkbox inside its label. Bokeh's own has no name for a screen reader.
import { element, follow } from "./dom.js";

export function render({ model }) {
  const box = element("input", { type: "checkbox", onchange: () => (model.value = box.checked) });
  follow(model, ["value"], () => (box.checked = model.value));
  return element("label", {}, box, " ", model.caption);
}
