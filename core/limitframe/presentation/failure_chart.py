"""The chart of a failure: both paths, the hinges, and the plastic and critical loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from itertools import pairwise

import numpy as np

from limitframe.analyses.failure import Comparison, Failure, Trial, trial_of
from limitframe.analyses.incremental.curve import Curve
from limitframe.analyses.incremental.events import Event
from limitframe.checks.forces import resultant
from limitframe.errors import InputError
from limitframe.model.frame import combination_note
from limitframe.model.units import with_unit
from limitframe.numerics.arrays import Floats
from limitframe.presentation.drawing.figures import document
from limitframe.presentation.drawing.markup import circles, path, polylines
from limitframe.presentation.drawing.style import ACCENT, DIAGRAM, HINGE, MUTED
from limitframe.presentation.failure import deflection_heading
from limitframe.presentation.plot import round_steps
from limitframe.wording import number

# A line further above the peak than this would flatten the path, so it is only named, at the top.
_HEADROOM = 2.5
# A falling branch ends by this many times the movement at the peak.
_ROOM_TO_FALL = 2.5


@dataclass(frozen=True)
class Chart:
    """What the page's chart and the report's both show.

    A point is a movement with a load factor, or in a pushover a sway with the base shear.
    """

    heading: str
    second_order: list[tuple[float, float]]
    first_order: list[tuple[float, float]]
    marks: list[tuple[float, float, str]]
    """Where hinges form. The first of a crowd bears the numbers of them all."""
    levels: list[tuple[float, str]]
    lines: list[float]
    """Those of the levels that are within the chart."""
    peak: int
    """Which point of the second-order path."""
    span: tuple[float, float]
    top: float

    bottom: float
    vertical: str
    """What the upright axis shows."""
    load_factors: tuple[float, ...]
    """At each point of the second-order path."""
    is_pushover: bool

    @staticmethod
    def of(
        compared: Comparison,
        node: str | None = None,
        direction: str | None = None,
        *,
        steady: bool = False,
    ) -> "Chart":
        """`steady` axes are set by the peak and the plastic load, so that they hold still while
        the rest is added. They only grow for a falling branch that would leave them."""
        return _chart(compared, compared.curves(node, direction), None, steady)

    @staticmethod
    def pushover(compared: Comparison, node: str | None = None, *, steady: bool = False) -> "Chart":
        """Base shear against the sway of a node: by default the highest.

        Raises InputError if the factored loads do not push the frame sideways.
        """
        result = compared.failure
        if not is_pushed(trial_of(result)):
            raise InputError(
                f"There is no pushover curve{combination_note(result.frame, result.combination)}: "
                "the factored loads add up to no horizontal force. Choose a combination with wind, "
                "or add a horizontal load."
            )
        curves = compared.curves(node or _roof(result), "x")
        return _chart(compared, curves, _base_shears(trial_of(result)), steady)

    @cached_property
    def _gone(self) -> Floats:
        """How far along the second-order path, as it is drawn, each of its points is: 0 to 1."""
        points = np.array(self.second_order) / (self.span[1] - self.span[0], self.top - self.bottom)
        gone = np.append(0.0, np.hypot(*np.diff(points, axis=0).T).cumsum())
        return gone / (gone[-1] or 1.0)

    def position(self, share: float) -> float:
        """From a share of the way along to a position counted in points."""
        return float(np.interp(share, self._gone, np.arange(len(self._gone))))

    def share(self, position: float) -> float:
        return float(np.interp(position, np.arange(len(self._gone)), self._gone))

    def point(self, share: float) -> tuple[float, float]:
        x, y = (float(np.interp(share, self._gone, part)) for part in np.array(self.second_order).T)
        return x, y

    def load_factor(self, share: float) -> float:
        return float(np.interp(share, self._gone, self.load_factors))

    def nearest(self, x: float, y: float) -> float:
        """The share of the way along that is nearest to a place on the chart."""
        shares = np.linspace(0.0, 1.0, 201)
        across, up = (np.interp(shares, self._gone, part) for part in np.array(self.second_order).T)
        apart = np.hypot(
            (across - x) / (self.span[1] - self.span[0]), (up - y) / (self.top - self.bottom)
        )
        return float(shares[apart.argmin()])

    def svg(self, width: float = 760, height: float = 360) -> str:
        (low, high), left, foot = self.span, 56.0, height - 44.0
        floor, top = self.bottom, self.top

        def pixels(points: Sequence[Sequence[float]]) -> Floats:
            shares = (np.array(points).reshape(-1, 2) - (low, floor)) / (high - low, top - floor)
            return (left, foot) + shares * (width - left - 24, 20 - foot)

        def line(points: Sequence[Sequence[float]], style: str) -> str:
            data = polylines(pixels(points), np.zeros(len(points), dtype=int))
            return f'<path d="{data}" {style}/>'

        def text(words: str, x: float, y: float, dx: float, dy: float, style: str = "") -> str:
            across, down = pixels([(x, y)])[0] + (dx, dy)
            return f'<text x="{across:.1f}" y="{down:.1f}" style="{style}">{escape(words)}</text>'

        parts = [line([(low, top), (low, floor), (high, floor)], f'stroke="{MUTED}"')]
        parts += [text(number(x), x, floor, 0, 16) for x in round_steps(low, high)]
        parts += [
            text(number(y), low, y, -6, 4, "text-anchor:end") for y in round_steps(floor, top)
        ]
        parts.append(text(self.heading, (low + high) / 2, floor, 0, 36))
        parts.append(text(self.vertical, low, top, -40, -8, "text-anchor:start"))
        dotted = f'stroke="{MUTED}" stroke-dasharray="2 4"'
        parts += [line([(low, level), (high, level)], dotted) for level in self.lines]
        for level, words in self.levels:
            parts.append(text(words, low, level, 8, -5, f"text-anchor:start;color:{MUTED}"))
        parts.append(
            line(self.first_order, f'stroke="{DIAGRAM}" stroke-width="2" stroke-dasharray="7 5"')
        )
        parts.append(line(self.second_order, f'stroke="{ACCENT}" stroke-width="2.5"'))
        parts.append(path(circles(pixels([mark[:2] for mark in self.marks]), 4.5), "hinge"))
        numbered = f"text-anchor:start;color:{HINGE}"
        parts += [text(words, x, y, 4, 17, numbered) for x, y, words in self.marks if words]
        title = "Base shear against sway" if self.is_pushover else "Load against movement"
        return document(f'<g class="lf">{"".join(parts)}</g>', width, height, title)


def is_pushed(trial: Trial) -> bool:
    """Whether its base shear grows with the load factor."""
    return bool(_base_shears(trial)[1])


def _base_shears(trial: Trial) -> tuple[float, float]:
    """Of the constant loads and of the factored ones, positive the way that the latter push."""
    statics = trial.model.structure.statics
    constant, factored = (
        resultant(statics, statics.loading.weights(by_case)).fx
        for by_case in (trial.weights.constant, trial.weights.factored)
    )
    return constant * math.copysign(1, factored), abs(factored)


def _roof(result: Failure) -> str:
    """Of the highest nodes that move, the one that sways most."""
    nodes, moved = result.frame.nodes, result.peak.displacements
    return max(nodes, key=lambda n: (bool(moved[n][0]), nodes[n][1], abs(moved[n][0])))


def _chart(
    compared: Comparison,
    curves: tuple[Curve, Curve | None],
    shears: tuple[float, float] | None,
    steady: bool,
) -> Chart:
    """The upright axis has the load factor, or the base shear if `shears` are given."""
    result, (curve, simple) = compared.failure, curves
    trial, (constant, factored) = trial_of(result), shears or (0.0, 1.0)

    def height(factor: float) -> float:
        return constant + factor * factored

    heights = [float(s.state.factors[:2] @ (constant, factored)) for s in trial.whole_path]
    second = list(zip(curve.deflections, heights, strict=True))
    first = []
    if simple:
        first = list(zip(simple.deflections, map(height, simple.load_factors), strict=True))
        # A curve does not say how much of the constant loads is on, so it starts once all are.
        first = first[max(simple.load_factors.count(0.0) - 1, 0) :] if constant else first
    named = ((compared.plastic_factor, "plastic λp"), (compared.critical_factor, "critical λcr"))
    levels = [(factor, f"{name} = {number(factor)}") for factor, name in named if factor]
    shown = [height(factor) for factor, _ in levels if factor <= _HEADROOM * result.load_factor]
    bottom = min(0.0, *heights)
    sizing = [y for y in shown if not steady or y == height(compared.plastic_factor or 0.0)]
    top = bottom + 1.2 * (max(heights + sizing) - bottom)
    shown = [y for y in shown if y <= top - 0.075 * (top - bottom)]
    levels = [
        (height(f), text) if height(f) in shown else (top - 0.075 * (top - bottom), f"↑ {text}")
        for f, text in levels
    ]
    if len(levels) == 2 and abs(levels[0][0] - levels[1][0]) < 0.07 * (top - bottom):
        levels = [(max(levels)[0], ", ".join(text for _, text in levels))]
    # A first-order path may creep on long after it has all but reached its plateau.
    plastic = compared.plastic_factor or 0.0
    plateau = min(top, height(0.98 * plastic)) if plastic else top
    moves = [x for x, _ in second] + [x for x, y in first if y <= plateau]
    if steady:
        room = 1.0 if result.cause == "buckling" else _ROOM_TO_FALL
        moves = [x for x, _ in second] + [room * second[trial.path.peak][0]]
    low, high = min(moves), max(moves)
    high = high + 0.04 * (high - low) if high > low else 1.0
    if first and first[-1][1] > height(0.999 * plastic):
        first.append((max(high, first[-1][0]), first[-1][1]))
    at_events = [second[step] for step in trial.log.event_steps]
    units = result.frame.units
    return Chart(
        with_unit(f"Sway of {curve.label}", units, "length")
        if shears
        else deflection_heading(result, curve),
        second,
        _clipped(first, high, top),
        _marks(result.events, at_events, 0.07 * (high - low), 0.05 * (top - bottom)),
        levels,
        shown,
        trial.path.peak,
        (low, high),
        top,
        bottom,
        with_unit("Base shear", units, "force") if shears else "Load factor λ",
        curve.load_factors,
        bool(shears),
    )


def _marks(
    events: Sequence[Event], points: Sequence[tuple[float, float]], width: float, height: float
) -> list[tuple[float, float, str]]:
    crowds: list[list[tuple[float, float, int]]] = []
    for event, (x, y) in zip(events, points, strict=True):
        if event.kind in ("hinge", "yield"):
            near, level, _ = crowds[-1][0] if crowds else (np.inf, 0, 0)
            if abs(x - near) > width or abs(y - level) > height:
                crowds.append([])
            crowds[-1].append((x, y, event.number))
    marks = []
    for crowd in crowds:
        numbers = sorted({hinge for _, _, hinge in crowd})
        label = ", ".join(map(str, numbers)) if len(numbers) < 3 else f"{numbers[0]}…{numbers[-1]}"
        marks += [(x, y, "" if i else label) for i, (x, y, _) in enumerate(crowd)]
    return marks


def _clipped(
    points: list[tuple[float, float]], right: float, top: float
) -> list[tuple[float, float]]:
    """Up to where the line first leaves the chart."""
    for i, ((x0, y0), (x1, y1)) in enumerate(pairwise(points)):
        if x1 > right or y1 > top:
            share = min(
                (right - x0) / (x1 - x0) if x1 > right else 1,
                (top - y0) / (y1 - y0) if y1 > top else 1,
            )
            return [*points[: i + 1], (x0 + share * (x1 - x0), y0 + share * (y1 - y0))]
    return points
