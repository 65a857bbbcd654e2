// The frame as the pointer meets it: what is under it, and the forces there.
import { shortNumber } from "./dom.js";

export const REACH_PIXELS = 11;

export const rounded = (value) => Number(value.toPrecision(12)) + 0;
export const snapped = (value, step) => rounded(Math.round(value / step) * step);

export class Shape {
  constructor({ nodes, members } = { nodes: [], members: [] }) {
    this.nodes = nodes.map(([name, x, y]) => ({ place: ["node", name], name, xy: [x, y] }));
    this.members = members.map(([name, from, to], index) => {
      const [start, end] = [this.nodes[from], this.nodes[to]];
      const chord = [end.xy[0] - start.xy[0], end.xy[1] - start.xy[1]];
      const length = Math.hypot(...chord);
      const tangent = chord.map((part) => part / length);
      return { place: ["member", name], name, index, start, end, length, tangent };
    });
    this.items = new Map([...this.nodes, ...this.members].map((item) => [`${item.place}`, item]));
  }

  nodeNear([x, y], reach) {
    return nearest(this.nodes, ({ xy }) => Math.hypot(xy[0] - x, xy[1] - y), reach);
  }

  memberNear(point, reach) {
    const distance = (member) => {
      const [x, y] = pointOn(member, along(member, point));
      return Math.hypot(x - point[0], y - point[1]);
    };
    return nearest(this.members, distance, reach);
  }

  /** The nodes in a box, and the members wholly in it. */
  within([x0, y0], [x1, y1]) {
    const inside = ({ xy: [x, y] }) => (x - x0) * (x - x1) <= 0 && (y - y0) * (y - y1) <= 0;
    const members = this.members.filter(({ start, end }) => inside(start) && inside(end));
    return [...this.nodes.filter(inside), ...members];
  }
}

function nearest(items, distanceOf, reach) {
  let best = null;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance <= reach) [best, reach] = [item, distance];
  }
  return best;
}

export function along({ start, tangent, length }, [x, y]) {
  const at = (x - start.xy[0]) * tangent[0] + (y - start.xy[1]) * tangent[1];
  return Math.max(0, Math.min(length, at));
}

export function pointOn({ start, tangent }, at) {
  return start.xy.map((part, axis) => part + at * tangent[axis]);
}

/** The nearest place on a member that is its middle or on a grid line. */
export function snappedAlong(member, point, step, reach) {
  const at = along(member, point);
  if (Math.abs(at - member.length / 2) < reach) return rounded(member.length / 2);
  const axis = Math.abs(member.tangent[0]) > 0.5 ? 0 : 1;
  const line = snapped(pointOn(member, at)[axis], step);
  const onLine = rounded((line - member.start.xy[axis]) / member.tangent[axis]);
  return onLine > 0 && onLine < member.length * (1 - 1e-9) ? onLine : rounded(member.length / 2);
}

/** `pieces` is state/canvas_data.py's forces_json. */
export function forcesText(pieces, member, at, [length, force, moment]) {
  const [, start, end, ...terms] = pieces.findLast(([index, from]) => index === member.index && from <= at);
  const t = (at - start) / (end - start);
  const value = (cubic) => cubic.reduceRight((sum, term) => sum * t + term, 0);
  const [axial, bending] = [terms.slice(0, 4), terms.slice(4)];
  const shear = bending.slice(1).map((term, power) => ((power + 1) * term) / (end - start));
  const sizes = [...bending, ...axial.map((term) => term * member.length)].map(Math.abs);
  const noise = 1e-9 * Math.max(...sizes);
  const amount = (number, arm, unit) =>
    `${Math.abs(number * arm) > noise ? shortNumber(number) : 0} ${unit}`.trim();
  return [
    `${member.name} at ${shortNumber(at)} ${length}`,
    `M = ${amount(value(bending), 1, moment)}`,
    `V = ${amount(value(shear), member.length, force)}`,
    `N = ${amount(value(axial), member.length, force)}`,
  ].join("\n");
}
