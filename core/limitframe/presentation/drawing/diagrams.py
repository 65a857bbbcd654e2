"""Layers for diagrams of N, V and M."""

import numpy as np

from limitframe.model.haunches import growth
from limitframe.model.symbols import Symbols, written
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Floats, Ints, counted, largest
from limitframe.presentation.drawing.markup import path, polylines, segments
from limitframe.presentation.drawing.sheet import Layer, Sheet
from limitframe.statics.field import ForceField, Pieces

CONVENTIONS = {
    "moment": "Bending moment, drawn on the tension side. Dashed: ±Mp.",
    "shear": "Shear force V = dM/ds: positive turns an element clockwise.",
    "axial": "Axial force: tension is positive.",
}
_CURVE_POINTS = 17


def diagram(field: ForceField, quantity: str, *, reference: ForceField | None = None) -> Layer:
    """`quantity` is a key of CONVENTIONS. A `reference` field holds the scale as `field` grows."""

    def draw(sheet: Sheet) -> None:
        curves: Floats = getattr(field, quantity)
        pieces = field.pieces
        greatest = max(_greatest(curves), _greatest(getattr(reference or field, quantity)))
        # What is left of a force that is zero throughout is rounding, not a diagram.
        arm = 1.0 if quantity == "moment" else sheet.geometry.typical_length
        whole = max(_greatest(field.moment), sheet.geometry.typical_length * _greatest(field.axial))
        if greatest * arm <= 1e-9 * whole:
            return
        depth = min(0.2 * sheet.span, 0.13 * min(sheet.camera.width, sheet.camera.height))
        scale = depth / greatest
        if quantity == "moment":
            scale = _capacity_envelope(sheet, depth, greatest)
        # Shear and axial force go on the left, above a beam, as textbooks draw them.
        offset = sheet.normal * (-scale if quantity == "moment" else scale)

        piece, t = _samples(curves, curved_points=_CURVE_POINTS if sheet.span > 30 else 5)
        values, member = cubics.value(curves[piece], t), pieces.member[piece]
        axis = sheet.along(member, pieces.at(piece, t))
        tips = axis + offset[member] * values[:, None]
        first, last = (np.flatnonzero(np.diff(member, **{k: -1})) for k in ("prepend", "append"))
        line = np.concatenate([member[first], member, member[last]])
        order = np.argsort(line, kind="stable")
        outline, line = np.vstack([axis[first], tips, axis[last]])[order], line[order]
        compressed = (np.bincount(member, values) < 0)[line] & (quantity == "axial")
        for chosen, css in ((~compressed, "diagram"), (compressed, "diagram negative")):
            sheet.add(path(polylines(outline[chosen], line[chosen]), css))
        if sheet.has_text:
            _values(sheet, field, curves, offset, greatest, signed=quantity != "moment")

    return draw


def _greatest(curves: Floats) -> float:
    return largest(cubics.peak(np.vstack([curves, -curves]))[1])


def _capacity_envelope(sheet: Sheet, depth: float, greatest: float) -> float:
    """Draw ±Mp, and return the scale. A far stronger member is left out: it would dwarf all."""
    geometry, sections = sheet.geometry, list(map(sheet.frame.section, sheet.frame.members))
    mp = np.array([(section.mp or 0.0, section.hogging or 0.0) for section in sections])
    strong = mp.max(axis=1)
    shown = (strong > 0) & (
        strong <= 3 * max(greatest, float(strong[strong > 0].min(initial=np.inf)))
    )
    scale = depth / max(greatest, largest(mp[shown]))
    if sheet.span <= 20:
        return scale
    every, (haunched, steps) = np.arange(len(mp)), geometry.haunches.stations()
    parts = Pieces.between(
        np.concatenate([every, every, haunched]),
        np.concatenate([0.0 * every, geometry.length, steps]),
    )
    member, start, end = (
        column[shown[parts.member]] for column in (parts.member, parts.start, parts.end)
    )

    def edge(at: Floats, sense: int) -> Floats:
        places = zip(member.tolist(), geometry.haunches.depth(member, at).tolist(), strict=True)
        deeper = np.array([growth(sections[i].profile, ratio)[2] for i, ratio in places])
        reach = sense * mp[member, 1 * (sense == geometry.sagging[member])] * deeper * scale
        return sheet.along(member, at) + sheet.normal[member] * reach[:, None]

    sheet.add(path("".join(segments(edge(start, s), edge(end, s)) for s in (1, -1)), "capacity"))
    return scale


def _samples(curves: Floats, curved_points: int) -> tuple[Ints, Floats]:
    counts = np.where(curves[:, 2:].any(axis=1), curved_points, 2)
    piece, step = counted(counts)
    return piece, step / (counts[piece] - 1)


def _labelled(field: ForceField, curves: Floats, greatest: float) -> Floats:
    """Per piece, the t of its labels or NaN: ends and peaks, or the middle of a level stretch.

    Where pieces meet with no jump or kink, as a second-order field's do, there is nothing to read.
    """
    pieces, every = field.pieces, np.arange(len(curves))
    level = np.abs(curves[:, 1:]).sum(axis=1) < 1e-6 * greatest
    peaks = np.column_stack([cubics.summit(curves), cubics.summit(-curves)])
    peaks = np.where((peaks > 0.02) & (peaks < 0.98), peaks, np.nan)
    places = np.hstack([np.where(level[:, None], (0.5, np.nan), (0.0, 1.0)), peaks])
    length = pieces.at(every, np.ones(len(every))) - pieces.at(every, np.zeros(len(every)))
    slopes = cubics.derivative(curves) / length[:, None]
    # Each of these has an entry for where a piece meets the next.
    meeting, middle = curves[1:, 0], cubics.value(curves, 0.5)
    jump = np.abs(curves[:-1].sum(axis=1) - meeting)
    kink = np.abs(slopes[:-1].sum(axis=1) - slopes[1:, 0]) * (length[:-1] + length[1:])
    plain = np.isnan(peaks).all(axis=1)
    crest = ((meeting - middle[:-1]) * (meeting - middle[1:]) > 0) & plain[:-1] & plain[1:]
    smooth = (np.diff(pieces.member) == 0) & (jump < 2e-3 * greatest) & (kink < 0.02 * greatest)
    places[:-1][smooth & ~level[:-1], 1] = np.nan
    places[1:][smooth & (level[1:] & level[:-1] | ~level[1:] & ~crest), 0] = np.nan
    return places


def _values(
    sheet: Sheet, field: ForceField, curves: Floats, offset: Floats, greatest: float, signed: bool
) -> None:
    pieces, places = field.pieces, _labelled(field, curves, greatest)
    piece, column = np.nonzero(~np.isnan(places))
    t = places[piece, column]
    values, member = cubics.value(curves[piece], t), pieces.member[piece]
    at = pieces.at(piece, t)
    axis = sheet.along(member, at)
    inward = ((at == 0) * 1.0 - (at == sheet.geometry.length[member]))[:, None]
    reach = offset[member] * values[:, None]
    tips = axis + reach + 14 * sheet.zoom * inward * sheet.tangent[member]
    seen, powers = set(), (sheet.frame.symbols or Symbols()).powers("force" if signed else "moment")
    notable = ~sheet.geometry.haunches.between_steps(member, at)
    # In a crowded picture, as on a phone, the lesser values would cover the diagram.
    least = (2e-3 if sheet.is_roomy else 0.8) * greatest
    for i in np.flatnonzero(notable & (np.abs(values) > least)).tolist():
        text = written(float(values[i] if signed else abs(values[i])), powers).replace("-", "−")
        if (key := (text, *axis[i].round().tolist())) not in seen:
            seen.add(key)
            rank = 2 + abs(values[i]) / greatest
            sheet.label(text, tips[i], reach[i] / np.hypot(*reach[i]), "value", gap=2, rank=rank)
