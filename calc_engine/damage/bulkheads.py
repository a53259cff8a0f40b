"""The rules on where a damage may lie: between which bulkheads, and what of the machinery space."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import permutations

import numpy as np

from calc_engine.model.spaces import DRY_CARGO
from calc_engine.rules.damage.standard import DamageStandard, Placement
from calc_engine.ship import Compartment, Ship

SAME_PLACE = 0.01
# Shares of the length: within these a space counts as the after peak, and a machinery space as lying aft.
AFTER_PEAK, AFT = 0.15, 1 / 3
# A room with less than this share of the largest one's volume is not taken for the engine room.
AUXILIARY = 1 / 4


def machinery_rooms(ship: Ship) -> list[Compartment]:
    return [room for room in ship.spaces.values() if room.space.effective_use == "machinery"]


def machinery_spaces(ship: Ship) -> list[Compartment]:
    """Those that are named; or else the engine room, with any of that use that lie within its length."""
    if named := ship.vessel.damage.machinery_spaces:
        return [ship.spaces[name] for name in named]
    if not (rooms := machinery_rooms(ship)):
        return []
    aft, forward = _engine_room(ship, rooms).solid.bounds[:, 0] + (-SAME_PLACE, SAME_PLACE)
    return [room for room in rooms if aft < room.solid.bounds[0, 0] and room.solid.bounds[1, 0] < forward]


def _engine_room(ship: Ship, rooms: Sequence[Compartment]) -> Compartment:
    """The largest in the aftmost third of the hull that has one, passing over small rooms and the steering gear."""
    largest = max(rooms, key=lambda room: room.volume)
    rivals = [room for room in rooms if room.volume >= AUXILIARY * largest.volume and not _in_the_stern(ship, room)]
    return min([largest, *rivals], key=lambda room: (_from_aft(ship, room.solid.centroid[0]) // AFT, -room.volume))


def _in_the_stern(ship: Ship, room: Compartment) -> bool:
    """Over or in place of the after peak: no space lies abaft it."""
    aft, forward = room.solid.bounds[:, 0]
    aftmost = all(other.solid.bounds[1, 0] > aft + SAME_PLACE for other in ship.spaces.values())
    return aftmost and _from_aft(ship, forward) < AFTER_PEAK


def _from_aft(ship: Ship, x: float) -> float:
    """As a share of the hull's length."""
    return float((x - ship.moulded.bounds[0, 0]) / ship.moulded.size[0])


def excused_machinery(ship: Ship, where: Placement) -> list[Compartment]:
    """The spaces to which the rule's exception for the machinery space applies."""
    rooms = [] if where.machinery == "with_neighbours" else machinery_spaces(ship)
    if not rooms or not where.aft_only:
        return rooms
    aft = [room for room in rooms if _lies_aft(ship, room)]
    return aft if max(rooms, key=lambda room: room.volume) in aft else []


def _lies_aft(ship: Ship, room: Compartment) -> bool:
    """Wholly in the after third of the hull, with no cargo tank or hold abaft it."""
    aft, forward = room.solid.bounds[:, 0]
    cargo = (other for other in ship.spaces.values() if other.inside and _takes_cargo(ship, other))
    return _from_aft(ship, forward) <= AFT + 1e-9 and not any(other.solid.centroid[0] < aft for other in cargo)


def _takes_cargo(ship: Ship, room: Compartment) -> bool:
    """What lies in place of the after peak is no hold."""
    tank = room.space.tank
    return tank.content == "cargo" if tank else room.space.effective_use in DRY_CARGO and not _in_the_stern(ship, room)


def end_bulkheads(rooms: Sequence[Compartment]) -> tuple[float, float]:
    """Where the greater part of each end lies, so that a recess does not move the bulkhead."""
    ends = [[_largest_face(room, sign) for room in rooms] for sign in (-1, 1)]
    return min(ends[0]), max(ends[1])


def _largest_face(room: Compartment, sign: int) -> float:
    triangles = room.solid.mesh.triangles
    areas = sign * np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])[:, 0]
    square = (np.ptp(triangles[:, :, 0], axis=1) < SAME_PLACE / 10) & (areas > 0)
    places, which = np.unique(triangles[square, 0, 0].round(4), return_inverse=True)
    if not len(places):
        return float(room.solid.bounds[int(sign > 0), 0])
    return float(places[np.bincount(which, areas[square]).argmax()])


class Compartments:
    """Tells whether a set of spaces lies within one compartment, or two.

    Two spaces are parted by a bulkhead when one follows the other, and their parts within the penetration (`reach`)
    overlap by no more than a step. A tank that runs past a bulkhead floods with the spaces on either side of it.
    `pierced` says how much of each end of a space lies within the penetration, as those of a narrow wing tank do.
    """

    def __init__(
        self,
        ship: Ship,
        standard: DamageStandard,
        reach: Mapping[str, tuple[float, float]],
        pierced: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        self._ship, self._standard, self._reach, self._pierced = ship, standard, reach, pierced
        self._ends = {name: tuple(ship.spaces[name].solid.bounds[:, 0].tolist()) for name in reach}
        bounds = np.array([space.solid.bounds[:, 0] for space in ship.spaces.values()])
        # The peaks are those spaces beyond which there is no other, and not much of the hull.
        room, (stern, stem) = 0.05 * ship.vessel.length_bp, ship.moulded.bounds[:, 0]
        self._aftmost = {name for name, ends in self._ends.items() if ends[0] < min(bounds[:, 1].min(), stern + room)}
        self._foremost = {name for name, ends in self._ends.items() if ends[1] > max(bounds[:, 0].max(), stem - room)}
        self._parted = {pair for pair in permutations(reach, 2) if self._are_parted(*pair)}

    @property
    def longest(self) -> float:
        """No compartment is longer, even with the short ones that it may take in."""
        return (
            max((forward - aft for aft, forward in self._reach.values()), default=0.0) + self._standard.bulkhead_spacing
        )

    def is_one(self, names: Collection[str]) -> bool:
        """A bulkhead may be lost where what lies on one side of it is shorter than the least spacing."""
        parted = [pair for pair in permutations(names, 2) if pair in self._parted]
        return not parted or any(self._length(side) < self._standard.bulkhead_spacing for side in zip(*parted))  # noqa: B905

    def is_two(self, names: Collection[str]) -> bool:
        order = sorted(names, key=lambda name: sum(self._ends[name]))
        return any(self.is_one(order[:count]) and self.is_one(order[count:]) for count in range(len(order)))

    def _length(self, names: Sequence[str]) -> float:
        """A peak has one bulkhead only, so it is never too short."""
        if not (self._aftmost.isdisjoint(names) and self._foremost.isdisjoint(names)):
            return math.inf
        return max(self._ends[name][1] for name in names) - min(self._ends[name][0] for name in names) + 1e-6

    def _are_parted(self, aft: str, forward: str) -> bool:
        first, second, standard = self._ends[aft], self._ends[forward], self._standard
        if not (first[0] < second[0] - SAME_PLACE and first[1] < second[1] - SAME_PLACE):
            return False
        step = self._reach[aft][1] - self._reach[forward][0]
        if step > standard.longest_step + 1e-6 and not (self._is_after_peak(aft) and forward not in self._aftmost):
            return False
        pierced = self._is_pierced(aft, 1), self._is_pierced(forward, 0)
        if standard.loses_tank_bulkheads and any(pierced):
            return False
        return not (standard.main_bulkheads_only and self._lie_along_another(aft, forward, all(pierced)))

    def _is_pierced(self, name: str, end: int) -> bool:
        """Any part will do, except that a tank standing in a machinery space does not make a wing space of it."""
        machinery = self._ship.spaces[name].space.effective_use == "machinery"
        return self._pierced is not None and self._pierced[name][end] > (0.5 if machinery else 0.0)

    def _is_after_peak(self, name: str) -> bool:
        ship = self._ship
        short = self._ends[name][1] - ship.moulded.bounds[0, 0] < AFTER_PEAK * ship.vessel.length_bp
        return name in self._aftmost and short and ship.spaces[name].space.effective_use != "machinery"

    def _lie_along_another(self, aft: str, forward: str, pierced: bool) -> bool:
        """As two wing tanks do beside one hold, which the damage reaches too. A superstructure does not count.

        Two holds beside one long wing tank do not: it neither lies behind them, nor has the greater section.
        """
        section, step = max(self._section(aft), self._section(forward)), self._standard.longest_step
        return any(
            start < self._reach[aft][1] - step
            and end > self._reach[forward][0] + step
            and (pierced or self._section(name) > section)
            and self._ship.spaces[name].solid.centroid[2] < self._ship.vessel.depth
            for name, (start, end) in self._reach.items()
        )

    def _section(self, name: str) -> float:
        return float(self._ship.spaces[name].volume / (self._ends[name][1] - self._ends[name][0]))
