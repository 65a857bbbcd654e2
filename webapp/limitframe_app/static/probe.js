import * as link from "../shell/link.js";

export function render({ model }) {
  window.probe = { model, link, received: [] };
  model.on("msg:custom", (message) => {
    window.probe.received.push(message);
    if (message.echo === "hello") window.dispatchEvent(new Event("limitframe:ready"));
    // Sent while Python's patch is being applied.
    if (message.echo === "ping") model.send_msg("pong");
  });
  model.send_msg("hello");
}
