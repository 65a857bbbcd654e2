"""Drawings of an elastic or elastic-plastic state."""

import numpy as np

from limitframe.arrays import Floats, Ints, largest
from limitframe.drawing.camera import flipped
from limitframe.drawing.figures import Panel
from limitframe.drawing.markup import path, polylines
from limitframe.drawing.sheet import Layer, Sheet
from limitframe.drawing.structure import names, structure
from limitframe.elasticity.shape import Shape
from limitframe.elasticity.state import Arrays

_POINTS = 17


def deflected(shape: Shape, reference: Shape) -> Layer:
    """The deflected shape, magnified. The `reference` holds the scale as `shape` grows."""

    def draw(sheet: Sheet) -> None:
        member, at = _samples(shape)
        shift = flipped(shape.motion(member, at)) * magnification(sheet, reference)
        sheet.add(path(polylines(sheet.along(member, at) + shift, member), "moved"))

    return draw


def magnification(sheet: Sheet, reference: Shape) -> float:
    """Pixels to a unit of movement."""
    reach = largest(reference.motion(*_samples(reference)))
    depth = min(0.2 * sheet.span, 0.11 * min(sheet.camera.width, sheet.camera.height))
    return depth / reach if reach else 0.0


def shape_panel(arrays: Arrays, reference: Arrays | None = None) -> Panel:
    layers = [structure(faint=True), deflected(arrays.shape, (reference or arrays).shape)]
    return "Deflected shape, magnified.", [*layers, names(members=False)]


def _samples(shape: Shape) -> tuple[Ints, Floats]:
    """Evenly along each member, and at its kinks."""
    length = shape.geometry.length
    count = _POINTS if len(length) < 200 else 5
    member = np.repeat(np.arange(len(length)), count)
    at = np.outer(length, np.linspace(0.0, 1.0, count)).ravel()
    if shape.kinks is not None:
        kinks = np.unique(np.column_stack([shape.kinks.member, shape.kinks.at]), axis=0)
        member, at = np.append(member, kinks[:, 0].astype(int)), np.append(at, kinks[:, 1])
    order = np.lexsort((at, member))
    return member[order], at[order]
