"""Layers for loads and reactions."""

from collections import defaultdict
from collections.abc import Collection, Mapping

import numpy as np

from limitframe.arrays import Floats, largest
from limitframe.drawing.camera import flipped
from limitframe.drawing.markup import arrows, curved_arrow, path, polylines
from limitframe.drawing.sheet import Layer, Sheet
from limitframe.drawing.style import CASE_COLOURS
from limitframe.model.loads import DistributedLoad, at_ends
from limitframe.results.records import Reaction
from limitframe.statics.loading import Loading
from limitframe.wording import number

_UP = np.array([0.0, -1.0])


def loads(active: Collection[str] | None = None) -> Layer:
    """The frame's loads, coloured by case. Cases not among `active` are dimmed."""

    def draw(sheet: Sheet) -> None:
        loading = Loading.of(sheet.frame, sheet.geometry)
        colours = {
            case: f"case{i % len(CASE_COLOURS)}"
            + ("" if active is None or case in active else " idle")
            for i, case in enumerate(sheet.frame.cases)
        }
        css = [colours[case] for case in loading.cases]
        stacked = _line_loads(sheet, loading, css)
        _concentrated_loads(sheet, loading, css, stacked)

    return draw


def reactions(forces: Mapping[str, Reaction]) -> Layer:
    def draw(sheet: Sheet) -> None:
        zoom = sheet.zoom
        for node, reaction in forces.items():
            at = sheet.nodes[sheet.geometry.node_index[node]]
            inward = sheet.inward[sheet.geometry.node_index[node]]
            outward = -1.0 if at[0] <= sheet.nodes[:, 0].mean() else 1.0
            sides = np.array([[outward, 0.0], [0.0, -1.0 if inward[1] > 0.8 else 1.0]])
            for value, side, axis in zip(
                (reaction.fx, reaction.fy), sides, flipped(np.eye(2)), strict=True
            ):
                if value:
                    near, far = (at + side * reach * zoom for reach in (30, 66))
                    tail, tip = (near, far) if value * axis @ side > 0 else (far, near)
                    sheet.add(path(arrows(tail[None], tip[None], 9 * zoom), "load accent"))
                    text = sheet.amount(abs(value), "force")
                    sheet.label(text, far, _UP if side[0] else side, "accent strong", 6, rank=3)
            if reaction.mz:
                _couple(sheet, at, reaction.mz, "accent", 24, np.array([-0.8 * outward, -0.6]))

    return draw


def _couple(sheet: Sheet, at: Floats, moment: float, css: str, size: float, side: Floats) -> None:
    radius = size * sheet.zoom
    sheet.add(curved_arrow((at[0], at[1]), radius, moment > 0, f"load {css}"))
    sheet.label(sheet.amount(abs(moment), "moment"), at, side, f"strong {css}", radius + 3, rank=2)


def _concentrated_loads(sheet: Sheet, loading: Loading, css: list[str], stacked: Floats) -> None:
    nodal, points, zoom = loading.nodal, loading.points, sheet.zoom
    load, force = np.append(nodal.load, points.load), np.vstack([nodal.force, points.force])
    places = np.vstack([sheet.nodes[nodal.node], sheet.along(points.member, points.at)])
    for row in np.flatnonzero(force[:, 2]).tolist():
        _couple(sheet, places[row], force[row, 2], css[load[row]], 16, _UP)

    size = np.hypot(force[:, 0], force[:, 1])
    pushed = np.flatnonzero(size)
    load, size, places = load[pushed], size[pushed], places[pushed]
    way = flipped(force[pushed, :2]) / size[:, None]
    length = (26 + 26 * size / largest(size)) * zoom
    length += np.append(np.zeros(len(nodal.load)), 0.7 * stacked[points.member])[pushed]
    # An arrow that would lie along the members is drawn pulling from the other side.
    inward = np.vstack([sheet.inward[nodal.node], np.zeros((len(points.load), 2))])[pushed]
    side = np.where(((way * inward).sum(axis=1) < -0.5)[:, None], way, -way)
    gap = np.zeros(len(load))
    used: dict[tuple[float, ...], float] = defaultdict(lambda: 4 * zoom)
    for row, key in enumerate(map(tuple, np.hstack([places, 5 * side]).round().tolist())):
        gap[row] = used[key]
        used[key] += length[row] + 3
    near, far = places + side * gap[:, None], places + side * (gap + length)[:, None]
    pulls = ((side * way).sum(axis=1) > 0)[:, None]
    tails, tips = np.where(pulls, near, far), np.where(pulls, far, near)
    styles = np.array(css, dtype=object)[load]
    for style in dict.fromkeys(styles):
        own = styles == style
        sheet.add(path(arrows(tails[own], tips[own], 9 * zoom), f"load {style}"))
    if sheet.has_text:
        for row, style in enumerate(styles):
            text = sheet.amount(size[row], "force")
            level = abs(side[row, 1]) < 0.3
            at = (near[row] + 3 * far[row]) / 4 if level else far[row]
            sheet.label(text, at, _UP if level else side[row], f"strong {style}", rank=2)


def _line_loads(sheet: Sheet, loading: Loading, css: list[str]) -> Floats:
    """Bands of arrows, stacked where they share a member. Returns each member's stack height."""
    lines, zoom = loading.lines, sheet.zoom
    strongest = largest(np.linalg.norm(lines.intensity, axis=2))
    stacked = np.zeros(len(sheet.normal))
    below: dict[int, list[tuple[float, float, float]]] = defaultdict(list)
    starts, ends = sheet.along(lines.member, lines.start), sheet.along(lines.member, lines.end)
    for row, member in enumerate(lines.member.tolist()):
        intensity = flipped(lines.intensity[row])
        sizes = np.hypot(*intensity.T)
        if not sizes.any():
            continue
        height = (10 + 14 * sizes.max() / strongest) * zoom
        reach = intensity * (height / sizes.max())
        normal = sheet.normal[member]
        across = float(reach[sizes.argmax()] @ normal)
        side = -normal if across > 0 else normal
        start, end = lines.start[row], lines.end[row]
        lift = max((top for a, b, top in below[member] if a < end and start < b), default=3 * zoom)
        axial = abs(across) < 0.2 * height
        lift += 4 * zoom * axial
        below[member].append((start, end, lift + abs(across) + 3 * zoom))
        stacked[member] = max(stacked[member], lift + abs(across))

        base = np.array([starts[row], ends[row]]) + side * lift
        style = css[lines.load[row]]
        outline = np.vstack([base, (base - reach)[::-1], base[:1]])
        sheet.add(path(polylines(outline, np.zeros(5, dtype=int)), f"band {style}"))
        if zoom > 0.3:
            count = np.clip(np.hypot(*(base[1] - base[0])) // (30 if axial else 20), 1, 80)
            share = np.linspace(0, 1, int(count) + 1)[:, None]
            tips, shafts = ((1 - share) * pair[0] + share * pair[1] for pair in (base, reach))
            shown = np.hypot(*shafts.T) > 3
            sheet.add(path(arrows((tips - shafts)[shown], tips[shown], 5), f"load thin {style}"))
        if sheet.has_text:
            load = sheet.frame.loads[lines.load[row]]
            assert isinstance(load, DistributedLoad)
            share_along = 0.25 + 0.5 * (len(below[member]) % 2)
            at = base[0] + share_along * (base[1] - base[0]) + side * abs(across)
            sheet.label(_intensity_text(sheet, load, sizes), at, side, f"strong {style}", rank=1)
    return stacked


def _intensity_text(sheet: Sheet, load: DistributedLoad, sizes: Floats) -> str:
    if load.per == "plan":
        sizes = np.hypot(at_ends(load.wx), at_ends(load.wy))
    start = f"{number(sizes[0])} to " if number(sizes[0]) != number(sizes[1]) else ""
    return f"{start}{sheet.amount(sizes[1], 'intensity')}{' on plan' * (load.per == 'plan')}"
