"""A damaged ship at rest, and the stability that she has left: everything that a survival criterion may ask for."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.mesh import Floats
from calc_engine.model import Opening
from calc_engine.ship import Ship
from calc_engine.statics.branch import LEVER_TOLERANCE
from calc_engine.statics.curve import GRAIN, PORT, SIDE_NAMES, STARBOARD, STRIDE, Curve
from calc_engine.statics.floating import Floating, Position
from calc_engine.statics.stability import GREATEST_HEEL, NO_LIST

# With less list than this, wind and waves may take her either way.
NEARLY_UPRIGHT = 1.0
LEVER_STEP = 0.25


@dataclass(frozen=True)
class RangeEnd:
    """Where the residual range ends. `search` means that it goes on past the angle that was asked for."""

    angle: float
    cause: Literal["opening", "vanishes", "plunges", "search"]
    opening: str | None = None


class _EveryOpening:
    """A vessel's openings with their positions, which her many floodings share."""

    def __init__(self, openings: Sequence[Opening]) -> None:
        self.openings, self.spaces = openings, frozenset(opening.space for opening in openings)
        self.of = lru_cache(maxsize=1024)(self._of)

    def _of(self, flooded: frozenset[str | None], kinds: tuple[str, ...]) -> tuple[list[Opening], Floats]:
        openings = [opening for opening in self.openings if opening.kind in kinds and opening.space not in flooded]
        return openings, np.array([opening.at for opening in openings], float).reshape(-1, 3)


class Openings:
    """Those that still count: one that leads into a flooded space no longer does."""

    # Known by identity, since comparing or hashing the openings costs more than it would save.
    _latest = _EveryOpening(())

    def __init__(self, ship: Ship, flooded: Collection[str]) -> None:
        self.ship, self._every = ship, Openings._latest
        if self._every.openings is not ship.vessel.openings:
            Openings._latest = self._every = _EveryOpening(ship.vessel.openings)
        self._flooded = self._every.spaces.intersection(flooded)

    @property
    def counted(self) -> list[Opening]:
        return [opening for opening in self._every.openings if opening.space not in self._flooded]

    def of(self, *kinds: str) -> tuple[list[Opening], Floats]:
        """With their positions. Both are shared, and must not be changed."""
        return self._every.of(self._flooded, kinds)


class Rest(ABC):
    """A position of rest, and the curve past it. Angles are towards `side`; `start` is the one at which she rests."""

    def __init__(self, openings: Openings, side: int, position: Position) -> None:
        self.ship, self.position, self._openings = openings.ship, position, openings
        self.name, self.start, self.heel = SIDE_NAMES[side], side * position.heel + 0.0, abs(position.heel)

    @abstractmethod
    def end(self, within: float = GREATEST_HEEL) -> RangeEnd:
        """Where GZ vanishes or an unprotected opening goes under, looking `within` degrees past rest and up to 90°."""

    @abstractmethod
    def greatest_lever(self, within: float = GREATEST_HEEL) -> float:
        """The greatest GZ in the range, or in its first `within` degrees."""

    @abstractmethod
    def area(self, within: float = GREATEST_HEEL) -> float:
        """Under GZ over the same angles, in m·rad."""

    @abstractmethod
    def levers(self, within: float) -> Floats:
        """GZ at every `LEVER_STEP` from upright to so far past her rest, or as far as she floats."""

    def range(self, within: float = GREATEST_HEEL) -> float:
        return self.end(within).angle - self.start

    def lowest_opening(self, *kinds: str) -> tuple[float, Opening] | None:
        """The opening of these kinds that is nearest the water at rest, and its height above it."""
        openings, points = self._openings.of(*kinds)
        if not openings:
            return None
        height, which = self.position.waterplane.lowest(points)
        return height, openings[which]

    @cached_property
    def deck_edge_freeboard(self) -> float:
        """At rest; negative when some of the deck edge is under water."""
        return self.position.waterplane.lowest(self.ship.deck_edge)[0]


class Residual(Rest):
    """Read from the converged curve."""

    def __init__(self, flooded: "Flooded", side: int, position: Position) -> None:
        super().__init__(flooded.counted, side, position)
        self.flooded, self.curve = flooded, flooded.curve.towards(side)
        self._end = RangeEnd(self.start, "search")

    def end(self, within: float = GREATEST_HEEL) -> RangeEnd:
        stop = min(self.start + within, GREATEST_HEEL)
        while self._end.cause == "search" and self._end.angle < stop:
            self._end = self._search(self._end.angle, min(self._end.angle + STRIDE, stop))
        return self._end if self._end.angle <= stop else RangeEnd(stop, "search")

    def greatest_lever(self, within: float = GREATEST_HEEL) -> float:
        stop = self.end(within).angle
        return max(self.curve.maximum(self.start, stop)[1], 0.0) if stop > self.start else 0.0

    def area(self, within: float = GREATEST_HEEL) -> float:
        stop = self.end(within).angle
        return max(self.curve.area(self.start, stop), 0.0) if stop > self.start else 0.0

    def levers(self, within: float) -> Floats:
        return self.curve.levers(np.arange(0.0, self.curve.reach(self.start + within), LEVER_STEP))

    def _search(self, start: float, stop: float) -> RangeEnd:
        reached = max(self.curve.reach(stop), start)
        end = RangeEnd(reached, "search")
        if (vanishes := self.curve.falls_to(0.0, start, reached)) is not None:
            end = RangeEnd(vanishes, "vanishes")
        openings, points = self._openings.of("unprotected")
        if under := self.curve.immersion(points, start, end.angle):
            return RangeEnd(under[0], "opening", openings[under[1]].name)
        if end.cause == "search" and reached < stop:
            try:
                self.curve.gz(stop)
            except NoEquilibriumError as error:
                if error.status == "not_converged":
                    raise
            return RangeEnd(reached, "plunges")
        return end


class Flooded:
    """One stage of flooding. Raises NoEquilibriumError if she sinks even when held upright.

    Openings that lead into the flooded `spaces` no longer count. The other arguments are those of `Curve`.
    """

    def __init__(
        self,
        ship: Ship,
        floating: Floating,
        spaces: Collection[str],
        like: Curve | None = None,
        start: Floats | None = None,
        tolerance: float = LEVER_TOLERANCE,
    ) -> None:
        self.ship, self.curve = ship, Curve(floating, like, start, tolerance)
        self.counted = Openings(ship, spaces)

    @property
    def openings(self) -> list[Opening]:
        return self.counted.counted

    @cached_property
    def equilibrium(self) -> Position:
        """Raises NoEquilibriumError if she capsizes, or goes down by one end as she heels."""
        return self.curve.equilibrium()

    @property
    def lolls(self) -> bool:
        return self.curve.upright.slope < 0 and abs(self.equilibrium.heel) > NO_LIST

    @cached_property
    def sides(self) -> list[Residual]:
        """Towards her list; and the other way too if she is nearly upright, or could loll to that side."""
        heel = self.equilibrium.heel
        side = PORT if heel < -NO_LIST else STARBOARD
        sides = [Residual(self, side, self.equilibrium)]
        if self.lolls and (other := self._loll_towards(-side, abs(heel))):
            sides.append(Residual(self, -side, other))
        elif abs(heel) < NEARLY_UPRIGHT:
            sides.append(Residual(self, -side, self.equilibrium))
        return sides

    def _loll_towards(self, side: int, within: float) -> Position | None:
        view = self.curve.towards(side)
        falls = view.falls_to(0.0, 0.0, within)
        if falls is None:
            return None
        rests = view.rises_to(0.0, falls + GRAIN, GREATEST_HEEL)
        if rests is None:
            reason = f"She could loll either way, and has no righting lever up to 90° to {SIDE_NAMES[side]}."
            raise NoEquilibriumError("capsizes", reason)
        return view.position(rests)
