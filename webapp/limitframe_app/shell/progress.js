// The loading screen's bar: the first half counts bytes, the second half counts stages.

const STAGES = {
  python: "Starting Python",
  solver: "Solving",
  packages: "Loading the interface",
  app: "Setting up the analysis",
  frame: "Opening the frame",
  view: "Drawing",
};

// A bar that moved smoothly would take the processor from Python's start.
const REDRAW_MS = 250;

let drawnAt = -Infinity;
let downloaded = 0;
let stage = null;

export function showBytes(loaded, total) {
  if (loaded < total && performance.now() < drawnAt + REDRAW_MS) return;
  drawnAt = performance.now();
  downloaded = Math.min(1, loaded / total);
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  const text = `${megabytes(downloaded * total)} of ${megabytes(total)} MB`;
  document.getElementById("shell-bytes").textContent = text;
  redraw();
}

export function showStage(name) {
  stage = name;
  // For profilers and benchmarks.
  performance.mark(`limitframe:${name}`);
  redraw();
}

function redraw() {
  const names = Object.keys(STAGES);
  const staged = (names.indexOf(stage) + 1) / (names.length + 0.5);
  document.querySelector("#shell-progress progress").value = (downloaded + staged) / 2;
  // Python starts while the packages are still on their way, and they are the wait.
  const text = downloaded < 1 ? "Downloading" : (STAGES[stage] ?? STAGES.python);
  const label = document.getElementById("shell-stage");
  if (label.textContent !== text) label.textContent = text;
}
