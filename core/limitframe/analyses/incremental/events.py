"""Tells the active hinges of each step as numbered hinges that form, travel and unload."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from limitframe.numerics.arrays import Bools, Floats, Ints, largest
from limitframe.statics.assembly import Statics
from limitframe.statics.end_limits import WITHIN

BAR, HINGE, TIE = range(3)
_BEGINS, _ENDS = ("yield", "hinge", "slack"), ("unload", "unload", "taut")
_MEMBER, _AT, _SENSE, _KIND = range(4)
"""Columns of a table of places, which has the fields of `HingePlace`."""


@dataclass(frozen=True)
class Event:
    """Something that happens at distance `at` along a member.

    `kind` is "hinge" (one forms), "yield" (a bar yields), "unload" (either turns elastic again) or
    "mechanism" (a travelling hinge reaches the place that completes one). A tie's kinds are "slack"
    and "taut". Under the constant loads `load_factor` is 0, and
    `constant_share` says how much of them is on.
    """

    load_factor: float
    member: str
    at: float
    kind: str
    number: int
    """Of the hinge or bar, in order of first yield, from 1. In a history, 0 for a slack tie."""
    x: float
    y: float
    constant_share: float = 1.0
    within: str = "member"
    """What yields: the "member", or the "joint" or "support" at its end."""


class HingePlace(NamedTuple):
    member: int
    at: float
    sense: float
    """The sign of the moment; for a bar, of the axial force."""
    kind: int
    within: int


class HingeRecord(NamedTuple):
    """Where a hinge or bar began and ended, and what its flow added up to."""

    number: int
    first: HingePlace
    last: HingePlace
    rotation: float
    """With the sign of the moment."""
    extension: float


@dataclass(frozen=True)
class Conventions:
    """Where the events of `history` and of `failure` are told differently."""

    same_place: float
    """Places of one sense this close, as a share of their member, are one hinge."""
    at_node: float
    """A hinge this close to a node that joins just two members may pass into the other."""
    ends_apart: bool
    """Whether the two ends at such a node are two hinges, unless one takes over from the other."""
    numbers_ties: bool
    order: Mapping[str, int]
    """The rank of each kind among events at one load."""


class EventLog:
    """The arrays here go by each hinge's index. Its number comes with its first event."""

    def __init__(self, statics: Statics, conventions: Conventions) -> None:
        self._geometry, self._conventions = statics.geometry, conventions
        self._names, self._twins = list(statics.frame.members), _twins(statics)
        self.events: list[Event] = []
        self.event_steps: list[int] = []
        """For each event, how many steps came before it."""
        self.event_places: list[HingePlace] = []
        self.crowded = np.zeros(len(self._names), dtype=bool)
        """Per member, whether it has had two hinges that could run into each other."""
        self._first: list[HingePlace] = []
        self._places: Floats = np.zeros((0, len(HingePlace._fields)))
        self._totals: Floats = np.zeros((0, 2))
        """The size of each hinge's rotation, and its extension."""
        self._numbers: dict[int, int] = {}
        self._active: Ints = np.zeros(0, dtype=int)
        self._moves: list[tuple[Ints, Floats]] = []
        """Each step's hinges, and their places."""
        self._travelled_last: int | None = None

    @property
    def hinge_count(self) -> int:
        return len(self._numbers)

    def places(
        self, member: Ints, at: Floats, axial: Floats, bending: Floats, slack: Bools, within: Ints
    ) -> Floats:
        """The table of places on yield planes with these coefficients. A bar yields as a whole."""
        bends = bending != 0
        at = np.where(bends, at, self._geometry.length[member] / 2)
        sense = np.sign(np.where(bends, bending, axial))
        return np.column_stack([member, at, sense, np.where(slack, TIE, bends), within])

    def identify(self, places: Floats) -> Ints:
        """The hinge at each place, which is a new one if none has been near it."""
        found = self._near(places, self._conventions.same_place)
        members_added_to = set()
        for i in np.flatnonzero(found < 0).tolist():
            if (member := places[i, _MEMBER]) in members_added_to:
                found[i] = self._near(places[i : i + 1], self._conventions.same_place)[0]
            if found[i] < 0:
                found[i] = self._across_the_node(places[i], found)
            if found[i] < 0:
                found[i] = len(self._first)
                self._first.append(_place(places[i]))
                self._places = np.concatenate([self._places, places[i : i + 1]])
                self._totals = np.concatenate([self._totals, np.zeros((1, 2))])
                members_added_to.add(member)
        return found

    def may_meet(self, journeys: Floats, new: Floats) -> bool:
        """Whether any moving hinge could be taken for another on its way.

        `journeys` has a table of their places at each time. `new` has the places of the hinges that
        are yet to be identified, moving or not.
        """
        moving, travel = journeys[0], largest(journeys[..., _AT] - journeys[0, :, _AT])
        others, member = np.concatenate([self._places, new]), moving[:, _MEMBER].astype(int)
        length, conventions = self._geometry.length[member], self._conventions
        place, other = np.nonzero(moving[:, _MEMBER, None] == others[:, _MEMBER])
        apart = np.abs(moving[place, _AT] - others[other, _AT]) - 2 * travel
        near = apart < conventions.same_place * length[place]
        to_node = np.minimum(moving[:, _AT], length - moving[:, _AT]) - travel
        # Each is near itself.
        return bool(near.sum() > len(moving) or (to_node < conventions.at_node * length).any())

    def form_in_turn(
        self,
        hinges: Ints,
        places: Floats,
        first_step: Ints,
        moving: Ints,
        journeys: Floats,
        loads: Sequence[tuple[float, float]],
    ) -> None:
        """`note` and `move` for a run of steps, each of which starts with one more active hinge.

        Each hinge has a place, and the step from which it is active; that is negative if it already
        is. One that moves or forms is given only once. For each step, `journeys` has the places of
        the `moving` ones at its end, and `loads` the load factor and the constant loads' share at
        its start.
        """
        forming = hinges[np.argsort(first_step)[-len(loads) :]].tolist()
        places = np.where(first_step[:, None] < 0, self._places[hinges], places)
        for step, hinge in enumerate(forming):
            kind = _BEGINS[int(self._places[hinge, _KIND])]
            self._list(kind, hinge, len(self._moves), *loads[step])
            places[moving], active = journeys[step], np.flatnonzero(first_step <= step)
            if step < len(loads) - 1:
                self._moves.append((hinges[active], places.take(active, 0)))
        self.move(hinges, places)
        self._active = hinges

    def note(self, step: int, active: Ints, factor: float, constant_share: float) -> None:
        """List the events by which these hinges have become the active ones."""
        was, now = np.zeros((2, len(self._first)), dtype=bool)
        was[self._active] = now[active] = True
        changes = [
            (words[int(self._places[hinge, _KIND])], hinge)
            for words, hinges in ((_BEGINS, active[~was[active]]), (_ENDS, self._active))
            for hinge in dict.fromkeys(hinges[was[hinges] != now[hinges]].tolist())
        ]
        for kind, hinge in sorted(changes, key=lambda change: self._conventions.order[change[0]]):
            self._list(kind, hinge, step, factor, constant_share)
        self._active = active

    def move(self, hinges: Ints, places: Floats) -> None:
        """Keep the places of one more step. A hinge with several takes the first, by preference
        one on the member where it was."""
        count, left = len(hinges), places[:, _MEMBER] != self._places[hinges, _MEMBER]
        rank = np.full(len(self._first), 2 * count)
        np.minimum.at(rank, hinges, np.arange(count) + left * count)
        chosen = rank[hinges] % max(count, 1)
        travel = np.abs(places[chosen, _AT] - self._places[hinges, _AT]) * ~left[chosen]
        if travel.any():
            self._travelled_last = int(hinges[travel.argmax()])
        self._places[hinges] = places = places.take(chosen, 0)
        self._moves.append((hinges, places))

    def deform(self, hinges: Ints, rotations: Floats, extensions: Floats | None = None) -> None:
        self._totals[:, 0] += np.bincount(hinges, rotations, len(self._first))
        if extensions is not None:
            self._totals[:, 1] += np.bincount(hinges, extensions, len(self._first))

    def complete_mechanism(self, factor: float) -> None:
        """Where nothing forms at collapse, credit it to the hinge that travelled last."""
        if self._numbers:
            newest = next(event.number for event in reversed(self.events) if event.number)
            hinge = self._travelled_last
            hinge = list(self._numbers)[newest - 1] if hinge is None else hinge
            self._list("mechanism", hinge, len(self._moves), factor, 1.0)

    def records(self) -> list[HingeRecord]:
        """In the order of their numbers."""
        records = []
        for hinge, number in self._numbers.items():
            last, (turned, stretched) = _place(self._places[hinge]), self._totals[hinge].tolist()
            rotation = max(turned, 0.0) * last.sense + 0.0
            records.append(HingeRecord(number, self._first[hinge], last, rotation, stretched))
        return records

    def at_yield(self, step: float) -> dict[int, HingePlace]:
        """By number, the places that `move` kept for a step, or else for the last."""
        hinges, places = self._moves[int(min(step, len(self._moves) - 1))]
        return {self._numbers[h]: _place(p) for h, p in zip(hinges.tolist(), places, strict=True)}

    def so_far(self, step: float) -> dict[int, HingePlace]:
        """`at_yield`, with those that have unloaded by then."""
        past = zip(self.events, self.event_steps, self.event_places, strict=True)
        earlier = {event.number: place for event, when, place in past if when <= step}
        earlier.pop(0, None)
        return earlier | self.at_yield(step)

    def _list(self, kind: str, hinge: int, step: int, factor: float, constant_share: float) -> None:
        place, number = _place(self._places[hinge]), 0
        if place.kind != TIE or self._conventions.numbers_ties:
            number = self._numbers.setdefault(hinge, len(self._numbers) + 1)
        x, y = self._geometry.position(np.array([place.member]), np.array([place.at]))[0].tolist()
        member, within = self._names[place.member], WITHIN[place.within]
        self.events.append(
            Event(factor, member, place.at, kind, number, x, y, constant_share, within)
        )
        self.event_steps.append(step)
        self.event_places.append(place)

    def _near(self, places: Floats, share: float) -> Ints:
        """The first hinge like each place and within this share of its member; -1 if none is."""
        if not (len(places) and self._first):
            return np.full(len(places), -1)
        known, member = self._places, places[:, _MEMBER].astype(int)
        place, hinge = np.nonzero(places[:, _MEMBER, None] == known[:, _MEMBER])
        alike = (places[place, _SENSE : _KIND + 1] == known[hinge, _SENSE : _KIND + 1]).all(axis=1)
        apart = np.abs(places[place, _AT] - known[hinge, _AT])
        near = apart < share * self._geometry.length[member[place]]
        self.crowded[member[place[alike & ~near]]] = True
        found = np.full(len(places), -1)
        found[place[alike & near][::-1]] = hinge[alike & near][::-1]
        return found

    def _across_the_node(self, row: Floats, present: Ints) -> int:
        """The same hinge at the end of the next member; -1 if there is none."""
        place, length, conventions = _place(row), self._geometry.length, self._conventions
        side = round(place.at / length[place.member])
        at_end = abs(place.at / length[place.member] - side) < conventions.at_node
        if not (place.kind == HINGE and at_end and (place.member, side) in self._twins):
            return -1
        member, end = self._twins[place.member, side]
        sense = place.sense if end != side else -place.sense
        twin = np.array([[member, end * length[member], sense, HINGE]])
        hinge = int(self._near(twin, conventions.at_node)[0])
        if conventions.ends_apart:
            if hinge in present or hinge not in self._active:
                return -1
            self._places[hinge] = row
        return hinge


def _place(row: Floats) -> HingePlace:
    member, at, sense, kind, within = row.tolist()
    return HingePlace(int(member), at, sense, int(kind), int(within))


def _twins(statics: Statics) -> dict[tuple[int, int], tuple[int, int]]:
    """Pairs of (member, side) that share one moment."""
    geometry, nodal = statics.geometry, statics.loading.nodal
    turned = set(nodal.node[nodal.force[:, 2] != 0].tolist())
    joined = defaultdict(list)
    for member, side in np.argwhere(~geometry.released).tolist():
        joined[int(geometry.ends[member, side])].append((member, side))
    twins: dict[tuple[int, int], tuple[int, int]] = {}
    for node, ends in joined.items():
        if len(ends) == 2 and not geometry.held[node, 2] and node not in turned:
            twins |= {ends[0]: ends[1], ends[1]: ends[0]}
    return twins
