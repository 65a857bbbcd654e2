"""One combination on one imperfect shape, loaded to a given factor or to failure."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitframe.analyses.elastic.shape import DeflectedShape
from limitframe.analyses.elastic.state import Arrays, State, arrays_of
from limitframe.analyses.failure.equations import INITIAL, SLACK, Actions, Balance, Configuration
from limitframe.analyses.failure.imperfections import initial_shapes
from limitframe.analyses.failure.path import SecondOrderPath, Station
from limitframe.analyses.failure.proof import Residuals, checked
from limitframe.analyses.failure.structure import Structure
from limitframe.analyses.failure.yielding import YieldPlanes
from limitframe.analyses.incremental.events import HINGE, Event, EventLog
from limitframe.analyses.incremental.path import CONSTANT, FACTORED
from limitframe.errors import NoAnswerError, ProofError
from limitframe.model.frame import Frame, chosen_combinations, name_combination
from limitframe.model.geometry import Geometry
from limitframe.model.imperfections import Imperfections
from limitframe.model.loads import Combination
from limitframe.numerics.arrays import Floats, Ints, largest, summed
from limitframe.progress import Pauses, finished
from limitframe.statics import diagnosis
from limitframe.statics.assembly import Statics, assemble
from limitframe.statics.end_limits import MEMBER, WITHIN
from limitframe.statics.field import ForceField
from limitframe.wording import named, number

Shapes = Callable[[Structure, Actions, str], Iterable[tuple[float, Floats]]]
"""From a combination's loads and its name, the (sway, slopes) of each initial shape to be tried."""

# A trial holds about 25 kB for each member. With fewer members, the time saved is worth more.
WORTH_FREEING = 100
# As a share of the greatest Mp. Moments so small are lost in the rounding of the others.
_ALMOST_NONE = 1e-4


@dataclass(frozen=True)
class HingeRotation:
    """A hinge's plastic rotation in radians, which has the sign of the moment that formed it."""

    member: str
    at: float
    rotation: float
    moment: float
    within: str = "member"
    """What turns: the "member", or the "joint" or "support" at its end."""


class SecondOrderModel:
    """What the trials of one frame share. Unless `plastic`, ties go slack but nothing yields.

    `shapes` stands in for the sway and bows of the frame's imperfections. `stiffness` has a factor
    on each member's EI, on top of the imperfections' own.
    """

    def __init__(
        self,
        statics: Statics,
        *,
        plastic: bool = True,
        deflected: bool = True,
        shapes: Shapes | None = None,
        stiffness: Floats | None = None,
    ) -> None:
        statics = _weak_members_pinned(statics) if plastic else statics
        self.frame, self.plastic = statics.frame, plastic
        self.imperfections = statics.frame.imperfections or Imperfections()
        self.stiffness, self._shapes = stiffness, shapes or self._given_shapes
        on_ei = 1.0 if stiffness is None else stiffness
        self.structure = Structure(statics, self.imperfections.stiffness, deflected, on_ei)
        self._planes: dict[bytes, YieldPlanes] = {}

    def trials(self, combination: str | None, sense: float = 1.0) -> Iterator["Trial"]:
        """None of them is loaded yet. A `sense` of −1 reverses the factored loads."""
        structure = self.structure
        chosen = chosen_combinations(self.frame, combination, service=not self.plastic)
        for name, weights in chosen.items():
            weights = Combination(
                {c: sense * w for c, w in weights.factored.items()}, weights.constant
            )
            try:
                constant, factored = map(self._actions, (weights.constant, weights.factored))
            except NoAnswerError as error:
                name_combination(error, self.frame, name)
                raise
            together = Actions.stack(constant, factored).at(np.ones(2))
            for sway, shape in self._shapes(structure, together, name):
                actions = constant, factored, Actions.of_shape(structure, shape)
                yield Trial(self, name, weights, sway, actions)

    def planes(self, actions: Sequence[Actions]) -> YieldPlanes:
        """Trials share them if the same members have loads along their axes."""
        uniform = ~np.any([part.axial.any(axis=(0, 2)) for part in actions], axis=0)
        if (key := uniform.tobytes()) not in self._planes:
            self._planes[key] = YieldPlanes(self.structure, uniform, slack_only=not self.plastic)
        return self._planes[key]

    def _given_shapes(
        self, structure: Structure, loads: Actions, _: str
    ) -> Iterable[tuple[float, Floats]]:
        given = self.imperfections if structure.deflected else Imperfections()
        return initial_shapes(structure, given, loads)

    def _actions(self, by_case: Mapping[str, float]) -> Actions:
        structure = self.structure
        if not by_case:
            return Actions.of_shape(structure, np.zeros_like(structure.grid.weights))
        loads = structure.statics.load_set(by_case)
        diagnosis.require_stable(structure.statics, loads)
        return Actions.of(structure, loads)


def _weak_members_pinned(statics: Statics) -> Statics:
    """While nothing bends it, a member with no strength would seem to brace the frame."""
    frame = statics.frame
    pinned = {
        name: replace(member, release="both", joints={})
        for name, member in frame.members.items()
        if frame.section(name).mp == frame.section(name).hogging == 0 and member.release != "both"
    }
    return assemble(replace(frame, members={**frame.members, **pinned})) if pinned else statics


def _about_weak_members(frame: Frame) -> str:
    """The likely cause of a lost path, if the frame has it, and the mend."""
    mp = {name: frame.section(name).mp or 0.0 for name in frame.members}
    least = _ALMOST_NONE * max(mp.values())
    weak = [name for name in mp if 0 < mp[name] < least]
    mend = f" There is almost no plastic moment in {named('member', weak)}: make it exactly 0."
    return mend if weak else ""


class Trial:
    """`sway` is the lean that was added, positive to the right."""

    def __init__(
        self,
        model: SecondOrderModel,
        combination: str,
        weights: Combination,
        sway: float,
        actions: Sequence[Actions],
    ) -> None:
        self.model, self.combination, self.weights, self.sway = model, combination, weights, sway
        self.path = SecondOrderPath(model.structure, actions, model.planes(actions))

    def load(self, factor: float = np.inf) -> Generator[None, None, None]:
        """Step by step, on from any earlier load.

        Raises ProofError if the path is lost, or its end fails the check.
        """
        path, structure = self.path, self.model.structure
        for stale in ("state", "log"):
            vars(self).pop(stale, None)
        try:
            yield from path.follow(factor, constant_loads=any(self.weights.constant.values()))
            if structure.deflected:
                initial = path.stack.slope[INITIAL].transpose(0, 2, 1).reshape(-1, 2)
                self.residuals: Residuals = checked(
                    arrays_of(self.state), initial, structure, self.model.plastic
                )
        except (ProofError, np.linalg.LinAlgError) as error:
            why = error if isinstance(error, ProofError) else "Its equations became singular."
            raise ProofError(
                f"The second-order path could not be followed past {self.reached}. {why}"
                + _about_weak_members(self.model.frame) * self.model.plastic
            ) from None

    def rest(self) -> None:
        """Free a large frame's working arrays, of which a hundred trials' would fill the memory."""
        if len(self.model.frame.members) >= WORTH_FREEING:
            self.path.rest()
            vars(self).pop("state", None)

    @property
    def reached(self) -> str:
        """How far the path has come, in words."""
        last = self.path.stations[-1]
        return f"λ = {number(last.load)}" if last.stage == FACTORED else "the constant loads"

    @property
    def carried(self) -> bool:
        """Whether the frame still stands at the factor that was asked for."""
        return not self.path.cause

    @property
    def load_factor(self) -> float:
        """The factor reached: the peak unless `carried`, and 0 under the constant loads."""
        return float(self._top.state.factors[FACTORED])

    @property
    def constant_share(self) -> float:
        """How much of the constant loads is on."""
        return self._top.load if self._top.stage == CONSTANT else 1.0

    @property
    def cause(self) -> str:
        """Empty if `carried`, or else "mechanism", "instability" or "buckling"."""
        elastic = all(event.kind in ("slack", "taut") for event in self.events)
        return "buckling" if self.path.cause == "instability" and elastic else self.path.cause

    @cached_property
    def log(self) -> EventLog:
        return self.path.logged()

    @property
    def events(self) -> tuple[Event, ...]:
        return tuple(self.log.events)

    @cached_property
    def state(self) -> State:
        """The forces and displacements at `load_factor`."""
        return self.state_at(self._top)

    def state_at(self, station: Station) -> State:
        arrays = _arrays_of(self._balance(station.state), self.weights)
        factor = float(station.state.factors[FACTORED])
        return State(self.model.frame, self.combination, factor, arrays)

    @property
    def greatest_slope(self) -> float:
        """The most that any member has turned at `load_factor`, in radians."""
        return largest(self._balance(self._top.state).slope[:, 0])

    @property
    def hinge_rotations(self) -> tuple[HingeRotation, ...]:
        """Of every hinge that has formed up to `load_factor`, whether or not it has unloaded."""
        names, found = list(self.model.frame.members), []
        for record in self.log.records():
            member, at, _, kind, within = record.last
            if kind == HINGE:
                moment = self.state.moment(names[member], at)
                found.append(
                    HingeRotation(names[member], at, record.rotation, moment, WITHIN[within])
                )
        return tuple(found)

    @property
    def hinge_places(self) -> tuple[Ints, Floats]:
        """The member and the distance of every place where a member has turned plastically."""
        steps = range(self.path.peak + 1)
        places = {place for step in steps for place in self.log.at_yield(step).values()}
        turned = sorted(p[:2] for p in places if p.kind == HINGE and p.within == MEMBER)
        member, at = np.array(turned).reshape(-1, 2).T
        return member.astype(int), at

    @cached_property
    def whole_path(self) -> list[Station]:
        """With the falling branch, which is followed only when it is asked for."""
        finished(self.descend())
        return self.path.stations

    def descend(self) -> Pauses[None]:
        """Follow the falling branch step by step, on from where an earlier call was left."""
        # Not `yield from`, which would end the descent for good when a caller drops this.
        for _ in self._descent:
            yield

    @cached_property
    def _descent(self) -> Iterator[None]:
        return self.path.descend()

    def up_to_peak(self) -> "Trial":
        """A copy whose `whole_path` ends at the peak, to show until the falling branch is known."""
        cut = copy(self)
        cut.path = copy(self.path)
        cut.whole_path = cut.path.stations = self.path.stations[: self.path.peak + 1]
        return cut

    def arrays_at(self, position: float) -> Arrays:
        """At a position along `whole_path`, counted in stations, and straight between them."""
        stations = self.whole_path
        position = min(position, len(stations) - 1)
        first = int(position)
        following = stations[min(first + 1, len(stations) - 1)]
        between = stations[first].state.towards(following.state, position - first)
        return _arrays_of(self._balance(between), self.weights)

    def shape_at(self, station: Station) -> DeflectedShape:
        return _shape_of(self._balance(station.state))

    def _balance(self, state: Configuration) -> Balance:
        return Balance(self.model.structure, self.path.stack, state)

    @property
    def _top(self) -> Station:
        return self.path.stations[self.path.peak]


@dataclass(frozen=True, eq=False)
class DeflectedField(ForceField):
    """V = dM/ds is across the deflected member, so the nodes also feel N where that slopes."""

    slope: Floats
    """On each piece, its mean and its rise, with the imperfection."""

    def pull_on_nodes(self, geometry: Geometry) -> Floats:
        total, every = super().pull_on_nodes(geometry), np.arange(len(geometry.length))
        for side, piece in enumerate((self.pieces.first, self.pieces.last)):
            across = self.forces(piece, float(side))[:, 0] * (self.slope[piece] @ (1, side - 0.5))
            pull = geometry.to_global(every, 0 * across, across * (2 * side - 1))
            total[:, :2] += summed(geometry.ends[:, side], pull, len(total))
        return total


def _shape_of(balance: Balance) -> DeflectedShape:
    """The movement from the imperfect shape."""
    structure, initial = balance.structure, balance.stack.slope[-1]
    grid, statics = structure.grid, structure.statics
    length = grid.length * structure.unit_length
    mean, rise = np.moveaxis(balance.slope - initial, 1, 0)
    shortening = (grid.weights * (balance.slope**2 - initial**2)).sum(axis=1) / (2 * grid.length)
    strain = balance.tension[:, 0] * structure.compliance
    strain = strain - shortening * structure.shortens[:, None]
    along, across = np.zeros((2, *length.shape, 6))
    for polynomial, rate in ((along, strain), (across, mean)):
        gain = (rate - (rate * grid.share).sum(axis=1, keepdims=True)) * length
        polynomial[..., 0], polynomial[..., 1] = gain.cumsum(axis=1) - gain, gain
    across[..., 1] -= rise * length / 2
    across[..., 2] = rise * length / 2
    moves = balance.state.moves.copy()
    if statics.free_motions and not balance.tension.any():
        unsprung = structure.springs == 0
        moves[unsprung] -= statics.free_motions.part_of(moves[unsprung])
    nodes = structure.links.to_nodes(moves) + balance.actions.ground
    return DeflectedShape(
        statics.geometry, grid.pieces, nodes, along.reshape(-1, 6), across.reshape(-1, 6)
    )


def _arrays_of(balance: Balance, combination: Combination) -> Arrays:
    """A state in the frame's own units, in the form that every elastic state has."""
    structure, (axial, moment) = balance.structure, balance.field
    statics = structure.regridded
    field = DeflectedField(
        statics.pieces,
        axial.reshape(4, -1).T * structure.unit_force,
        moment.reshape(4, -1).T * structure.unit_moment,
        balance.slope.transpose(0, 2, 1).reshape(-1, 2),
    )
    constant, factored = map(statics.loading.weights, (combination.constant, combination.factored))
    share, factor, _ = balance.state.factors
    weights, slack = share * constant + factor * factored, balance.state.plastic[:, SLACK] > 0
    return Arrays(statics, weights, field, _shape_of(balance), "", slack)
