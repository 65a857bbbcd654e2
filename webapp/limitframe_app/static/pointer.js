// Gestures on the canvas. Python hears only of finished ones; see state/gestures.py.
import { shortNumber } from "./dom.js";
import { REACH_PIXELS, along, forcesText, pointOn, rounded, snapped, snappedAlong } from "./shape.js";

const DRAG_PIXELS = 4;
const TOOL_KEYS = { v: "select", d: "draw", s: "support", l: "load" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** `canvas` has the camera, shape, settings, forces and the methods used below; see canvas.js. */
export class Pointer {
  ghost = {}; // what the overlay shows of a gesture in progress
  #canvas;
  #press = null;
  #anchor = null; // where the next drawn member starts
  #fingers = new Map();

  constructor(canvas, svg) {
    this.#canvas = canvas;
    const pixel = ({ clientX, clientY }) => {
      const { left, top } = svg.getBoundingClientRect();
      return [clientX - left, clientY - top];
    };
    svg.addEventListener("pointerdown", (event) => {
      svg.setPointerCapture(event.pointerId);
      this.#down(event, pixel(event));
    });
    svg.addEventListener("pointermove", (event) => this.#move(event, pixel(event)));
    svg.addEventListener("pointerup", (event) => this.#up(event, pixel(event)));
    svg.addEventListener("pointercancel", () => this.reset());
    svg.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.#show({}));
    svg.addEventListener("contextmenu", (event) => event.preventDefault());
    svg.addEventListener("keydown", (event) => this.#key(event));
    svg.addEventListener("wheel", (event) => this.#wheel(event, pixel(event)), { passive: false });
  }

  reset() {
    this.#press = this.#anchor = null;
    this.#fingers.clear();
    this.#show({});
  }

  get #tool() {
    return this.#canvas.settings.tool;
  }

  #show(ghost) {
    this.ghost = ghost;
    this.#canvas.paintOverlay();
  }

  #edit(type, more) {
    this.#canvas.send({ type, window: this.#canvas.camera.window, ...more });
  }

  /** What is under the pointer, and the point that it snaps to. Alt turns the grid off. */
  #aim(event, pixel) {
    const { camera, shape, gridStep } = this.#canvas;
    const point = camera.toFrame(pixel);
    const reach = ((event.pointerType === "touch" ? 1.8 : 1) * REACH_PIXELS) / camera.now.scale;
    const step = event.altKey ? gridStep / 100 : gridStep;
    const node = shape.nodeNear(point, reach);
    const member = shape.memberNear(point, this.#tool === "pick" ? 2 * reach : reach);
    const at = member && snappedAlong(member, point, step, event.altKey ? 0 : reach);
    const onGrid = point.map((part) => snapped(part, step));
    const target = node?.xy ?? (member ? pointOn(member, at) : onGrid);
    return { point, reach, node, member, at, onGrid, target, item: node ?? member };
  }

  #down(event, pixel) {
    this.#fingers.set(event.pointerId, pixel);
    const aim = this.#aim(event, pixel);
    const editing = event.button === 0 && event.pointerType !== "touch";
    let drag = "pan";
    if (editing && this.#tool === "draw") drag = "draw";
    if (editing && this.#tool === "select") drag = aim.item ? "move" : "box";
    this.#press = this.#fingers.size > 1 ? null : { aim, pixel, drag, moved: false };
  }

  #move(event, pixel) {
    const before = this.#fingers.get(event.pointerId);
    if (before) this.#fingers.set(event.pointerId, pixel);
    if (before && this.#fingers.size === 2) return this.#pinch(event.pointerId, before, pixel);
    const press = this.#press;
    const aim = this.#aim(event, pixel);
    if (press) press.moved ||= distance(press.pixel, pixel) > DRAG_PIXELS;
    if (!press?.moved) this.#hover(aim, pixel);
    else if (press.drag === "pan") this.#canvas.camera.pan(pixel[0] - before[0], pixel[1] - before[1]);
    else if (press.drag === "box") this.#show({ box: [press.aim.point, aim.point] });
    else if (press.drag === "draw") this.#hover(aim, pixel, press.aim.target);
    else this.#showMove(press, aim, pixel);
  }

  #up(event, pixel) {
    const press = this.#press;
    this.#fingers.delete(event.pointerId);
    this.#press = null;
    if (!press) return;
    const aim = this.#aim(event, pixel);
    if (!press.moved) {
      if (event.button === 0) this.#click(aim, event.shiftKey || event.ctrlKey || event.metaKey);
      else this.#anchor = null;
    } else if (press.drag === "box") {
      const found = this.#canvas.shape.within(press.aim.point, aim.point).map(({ place }) => place);
      this.#canvas.select(event.shiftKey ? [...this.#canvas.settings.selection, ...found] : found);
    } else if (press.drag === "draw") {
      this.#edit("draw", { points: [press.aim.target, aim.target] });
      this.#anchor = null;
    } else if (press.drag === "move") {
      const { nodes, by } = this.#shift(press, aim);
      this.#edit("move", { nodes: nodes.map(({ name }) => name), by });
    }
    this.#hover(aim, pixel);
  }

  #click(aim, adding) {
    const canvas = this.#canvas;
    const { item, member, target } = aim;
    if (this.#tool === "select") {
      const { selection } = canvas.settings;
      const others = selection.filter((place) => `${place}` !== `${item?.place}`);
      const toggled = item && others.length === selection.length ? [...others, item.place] : others;
      canvas.select(adding ? toggled : item ? [item.place] : []);
    } else if (this.#tool === "draw") {
      const again = `${this.#anchor}` === `${target}`;
      if (!again) this.#edit("draw", { points: [this.#anchor ?? target, target] });
      this.#anchor = again ? null : target;
    } else if (this.#tool === "pick" && member) {
      canvas.send({ type: "pick", member: member.name, at: along(member, aim.point), reach: aim.reach });
    } else if ((this.#tool === "support" && aim.node) || (this.#tool === "load" && item)) {
      this.#edit(this.#tool, { place: item.place, at: aim.at ?? 0 });
    }
  }

  #hover(aim, pixel, from = this.#anchor) {
    const { forces, settings } = this.#canvas;
    const { member, target } = aim;
    if (this.#tool === "draw") {
      const length = from ? `\nlength ${shortNumber(distance(from, target))} ${settings.units[0]}` : "";
      const tip = { pixel, text: this.#coordinates(target) + length };
      return this.#show({ dot: target, lines: from ? [[from, target]] : [], tip });
    }
    const hovered = { select: aim.item, support: aim.node, load: aim.item, pick: member }[this.#tool];
    if (!member || !(forces || this.#tool === "pick")) {
      return this.#show({ hovered, dot: this.#tool === "load" && hovered ? target : null });
    }
    const exact = along(member, aim.point);
    const at = [0, member.length, aim.at].find((stop) => Math.abs(stop - exact) < aim.reach / 2) ?? exact;
    const tip = forces && { pixel, text: forcesText(forces, member, at, settings.units) };
    this.#show({ hovered, dot: pointOn(member, at), tip });
  }

  #coordinates(point) {
    return `${point.map(shortNumber).join(", ")} ${this.#canvas.settings.units[0]}`;
  }

  /** The nodes that a drag carries, and how far. A grabbed node lands on the grid or on another. */
  #shift(press, aim) {
    const { item, node, onGrid } = press.aim;
    const { selected } = this.#canvas;
    const nodes = nodesOf(selected.includes(item) ? selected : [item]);
    const to = node && aim.node && !nodes.includes(aim.node) ? aim.node.xy : aim.onGrid;
    return { nodes, by: to.map((part, axis) => rounded(part - (node?.xy ?? onGrid)[axis])) };
  }

  #showMove(press, aim, pixel) {
    const { nodes, by } = this.#shift(press, aim);
    const moving = new Set(nodes);
    const at = (node) => node.xy.map((part, axis) => part + (moving.has(node) ? by[axis] : 0));
    const members = this.#canvas.shape.members.filter((m) => moving.has(m.start) || moving.has(m.end));
    const dot = at(press.aim.node ?? nodes[0]);
    const tip = { pixel, text: this.#coordinates(dot) };
    this.#show({ lines: members.map(({ start, end }) => [at(start), at(end)]), dot, tip });
  }

  #pinch(id, before, pixel) {
    const [, other] = [...this.#fingers].find(([finger]) => finger !== id);
    this.#canvas.camera.zoom(distance(other, pixel) / distance(other, before), other);
  }

  #wheel(event, pixel) {
    // Inside someone's page, the wheel is theirs.
    if (window.parent !== window && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.#canvas.camera.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.008 : 0.0015)), pixel);
  }

  #key(event) {
    const canvas = this.#canvas;
    const { key } = event;
    const editable = !["look", "pick"].includes(this.#tool);
    if (event.ctrlKey || event.metaKey) {
      if (key !== "a" || !editable) return;
      canvas.select([...canvas.shape.items.values()].map(({ place }) => place));
    } else if (key === "f") canvas.camera.fit();
    else if ("+=-".includes(key)) canvas.camera.zoom(key === "-" ? 0.8 : 1.25);
    else if (key in ARROWS) this.#nudge(...ARROWS[key]);
    else if (!editable) return;
    else if (key === "Escape") this.#escape();
    else if (key === "Delete" || key === "Backspace") canvas.send({ type: "delete" });
    else if (key === "n" || key === "p") this.#selectNext(key === "n" ? 1 : -1);
    else if (key in TOOL_KEYS) canvas.send({ type: "tool", tool: TOOL_KEYS[key] });
    else return;
    event.preventDefault();
  }

  #escape() {
    if (this.#anchor || this.#press) this.reset();
    else if (this.#tool !== "select") this.#canvas.send({ type: "tool", tool: "select" });
    else this.#canvas.select([]);
  }

  #nudge(x, y) {
    const { camera, gridStep, selected } = this.#canvas;
    const nodes = nodesOf(selected).map(({ name }) => name);
    if (nodes.length) this.#edit("move", { nodes, by: [x * gridStep, y * gridStep] });
    else camera.pan(-40 * x, 40 * y);
  }

  #selectNext(step) {
    const items = [...this.#canvas.shape.items.values()];
    const next = items.at((items.indexOf(this.#canvas.selected.at(-1)) + step) % items.length);
    if (next) this.#canvas.select([next.place]);
  }
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const nodesOf = (items) => [...new Set(items.flatMap((i) => (i.xy ? [i] : [i.start, i.end])))];
