// The page's side of the service worker (sw.js in limitframe_site).

/** Keeps this version's files cached for as long as the tab lives, whatever is deployed. */
export function holdVersion(version) {
  const name = `limitframe ${new URL(".", location.href)} ${version}`;
  navigator.locks?.request(name, { mode: "shared" }, () => new Promise(() => {})).catch(() => {});
}

/** Called once the app is ready, so that the cache is filled from files already downloaded. */
export async function keepOffline(version) {
  try {
    const workers = navigator.serviceWorker;
    workers.onmessage = ({ data }) => {
      if (data.version === version) document.body.dataset.offline = "ready";
      else offerUpdate();
    };
    workers.oncontrollerchange = () => workers.controller.postMessage("opened");
    const own = await workers.getRegistration();
    if (own?.active && own.scope === new URL(".", location.href).href) own.active.postMessage("opened");
    else await workers.register("sw.js", { updateViaCache: "none" });
  } catch (error) {
    // Plain HTTP, some private windows and sandboxed frames have no service workers.
    console.info(`limitframe will need the network at each visit: ${error.message}`);
  }
}

function offerUpdate() {
  if (new URLSearchParams(location.search).has("embed")) return;
  const notice = document.getElementById("shell-update");
  const [reload, later] = notice.querySelectorAll("button");
  reload.onclick = () => location.reload();
  later.onclick = () => (notice.hidden = true);
  notice.hidden = false;
}
